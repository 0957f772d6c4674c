"""Carries out a request on arrays that are in memory. Detection also takes arrays on disk."""
from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from . import _stack
from ._arrays import Array
from ._containers import Unread
from ._denoiser import Progress, share
from ._request import Channel, Request
from ._stack import Outcome


def detect(channel: Channel, progress: Progress) -> Outcome:
    """Finds what the channel's settings lack, once for all of its planes or volumes."""
    settings, image, mask = channel
    index = _stack.judged_volume(image.shape[:-3]) if settings.volume else ()
    image, mask = image[index], None if mask is None else mask[index]
    if isinstance(image, Unread):
        planes = _stack.sample_places(settings, image.shape[:-2])
        image, mask = (None if array is None else np.stack([np.asarray(array[plane]) for plane in planes])
                       for array in (image, mask))
    return _stack.detect(settings, image, mask, progress)


def solve(request: Request, result: Array, noise: Array | None = None,
          components: list[Array] | None = None) -> list[Outcome]:
    """Fills the outputs, and gives each channel's outcome.

    `components` starts empty, and grows to the most filters that a channel has.
    """
    outcomes = []
    for index, channel in enumerate(request.channels):
        progress = share(request.progress, index, len(request.channels))
        several_calls = channel.settings.volume and channel.image.ndim > 3
        found = []
        if not channel.settings.resolved and (several_calls or components is not None):
            found = [detect(channel, share(progress, 0, 2))]
            channel, progress = channel._replace(settings=found[0].to_solve), share(progress, 1, 2)
        outputs = [result]
        if noise is not None and components is not None:
            count = len(channel.settings.filters or ())
            components += [np.zeros(noise.shape, noise.dtype) for _ in range(count - len(components))]
            outputs += [noise, *components[:count]]
        solved = _solve_channel(channel, [request.split(output)[index] for output in outputs], progress)
        outcomes.append(Outcome.merge(found + solved))
    return outcomes


def _solve_channel(channel: Channel, outputs: Sequence[Array], progress: Progress) -> list[Outcome]:
    settings, image, mask = channel
    problems = list(np.ndindex(image.shape[:-3] if settings.volume else ()))
    outcomes = []
    for part, index in enumerate(problems):
        result, *others = (output[index] for output in outputs)
        outcomes.append(_stack.solve(settings, image[index], None if mask is None else mask[index], result,
                                     others[0] if others else None, others[1:], share(progress, part, len(problems)),
                                     figures=bool(others)))
    return outcomes
