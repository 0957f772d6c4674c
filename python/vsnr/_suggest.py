"""Other ways to clean an image."""
from __future__ import annotations

import dataclasses
from typing import Any

from numpy.typing import ArrayLike

from . import _memory, _stack
from ._api import ChannelFilters
from ._containers import is_lazy
from ._denoiser import Progress, share
from ._filters import Filter
from ._request import Channel, Request
from ._settings import Settings


@dataclasses.dataclass(frozen=True)
class Suggestion:
    """One way to clean an image.

    Attributes
    ----------
    text
        A plain sentence that says what it removes.
    filters
        The filters that do it, with their weights.
    keywords
        The filters, and any options that are not the defaults: `denoise(image, **suggestion.keywords)`.
    """

    text: str
    filters: list[Filter] = dataclasses.field(hash=False)
    keywords: dict[str, Any] = dataclasses.field(repr=False, hash=False)


def suggest(image: ArrayLike, filters: ChannelFilters = None, *, instrument: str = "auto",
            mask: ArrayLike | None = None, channel_axis: int | None = None, progress: Progress = None,
            **options: Any) -> list[Any]:
    """One to six different ways to clean the image, best first, even if `detect` finds nothing.

    >>> for suggestion in vsnr.suggest(image):
    ...     show(vsnr.denoise(image, **suggestion.keywords), title=suggestion.text)

    It takes the arguments of `detect`. With `channel_axis` there is one list for each channel.
    """
    request = Request(image, filters, mask, channel_axis, progress, whole=False, instrument=instrument, **options)
    lists: list[Any] = [_of_channel(channel, share(progress, index, len(request.channels)))
                        for index, channel in enumerate(request.channels)]
    return list(lists[0]) if request.axis is None else lists


def _of_channel(channel: Channel, progress: Progress) -> list[Suggestion]:
    if is_lazy(channel.image):
        from . import _dask
        stack = _dask.surveyed(channel)
    else:
        stack = _memory.surveyed(channel, share(progress, 0, 2))
    return [Suggestion(text, list(own.filters or ()), own.changes_from(Settings.of()))
            for text, own in _stack.suggest(channel.settings, stack, share(progress, 1, 2))]
