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
    settings, image, mask = channel.judged()
    if not isinstance(image, Unread):
        return _stack.detect(settings, image, mask, progress)
    if settings.resolved:
        return Outcome(settings)
    return _stack.detect_surveyed(settings, surveyed(channel, share(progress, 0, 2)), share(progress, 1, 2))


def surveyed(channel: Channel, progress: Progress) -> _stack.Surveyed:
    """Reads the planes one by one."""
    settings, image, mask = channel.judged()
    places = list(np.ndindex(image.shape[:-2]))

    def read(planes: Sequence[int]) -> tuple[Array, Array | None]:
        pixels = np.stack([np.asarray(image[places[plane]]) for plane in planes])
        return pixels, None if mask is None else np.stack([mask[places[plane]] for plane in planes])

    return _stack.Surveyed(np.concatenate([_stack.survey(settings, *read([plane]), share(progress, plane, len(places)))
                                           for plane in range(len(places))]), read)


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
