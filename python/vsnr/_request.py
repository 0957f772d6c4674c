"""A call's arguments, checked and split into channels. The arrays may be NumPy's or Dask's, or still on disk."""
from __future__ import annotations

import dataclasses
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _axes
from ._arrays import Array, check_image, pixel_type
from ._containers import is_labelled, is_lazy, pixels_of
from ._denoiser import Progress, check_progress
from ._figures import PlaneFigures
from ._findings import Finding
from ._handles import as_integer
from ._marks import join_marks
from ._settings import Settings, channels_of
from ._stack import Outcome, judged_volume


class VsnrWarning(UserWarning):
    """No stripes were found, they were taken for a gain, or the solver did not reach the tolerance."""


class Channel(NamedTuple):
    """What is judged as one. The mask is Boolean or holds marks, and has the image's shape."""

    settings: Settings
    image: Any
    mask: Any

    def judged(self) -> Channel:
        """The planes that detection looks at: all of them, or those of the middle volume."""
        index = judged_volume(self.image.shape[:-3]) if self.settings.volume else ()
        return Channel(self.settings, self.image[index], None if self.mask is None else self.mask[index])


class Request:
    """The arguments of `denoise`, `decompose` or `detect`. Only the last needs less than the `whole` image."""

    def __init__(self, image: Any, filters: Any, mask: Any, channel_axis: int | None, progress: Progress,
                 dtype: Any = None, axes: str | None = None, plane: str | None = None, whole: bool = True,
                 protect: Any = None, repair: Any = None, **options: Any) -> None:
        self.image = pixels_of(image, whole)
        if np.isnan(self.image.shape).any():
            raise ValueError("the Dask array's size is unknown; call its compute_chunk_sizes() first")
        check_image(self.image)
        check_progress(progress)
        self.progress = progress
        self.dtype = self.image.dtype if dtype is None else pixel_type(dtype, "dtype")
        self._source = image
        names = self._names(axes, channel_axis)
        self.axis = names.index("C") if "C" in names else None
        count = 1 if self.axis is None else self.image.shape[self.axis]
        settings = self._settings(filters, count, options)
        self._order = _working_order(names, plane, settings[0].volume)
        valid = join_marks(self._valid_pixels(mask), self._spread(protect, "protect"), self._spread(repair, "repair"))
        masks = [None] * count if valid is None else self.split(valid)
        self.channels = [Channel(*parts) for parts in zip(settings, self.split(self.image), masks)]

    def split(self, array: Any) -> list[Any]:
        """Views of each channel of an array that has the image's shape, with the plane's axes last."""
        turned = array if self._order == sorted(self._order) else array.transpose(self._order)
        return [turned] if self.axis is None else [turned[index] for index in range(turned.shape[0])]

    def join(self, channels: Sequence[Any]) -> Any:
        """Undoes `split`."""
        whole = channels[0] if self.axis is None else np.stack(channels)
        return whole if self._order == sorted(self._order) else whole.transpose(np.argsort(self._order).tolist())

    def like_input(self, array: Any) -> Any:
        """A result as an xarray or a masked array, if the input was one."""
        return self._source.copy(data=array) if is_labelled(self._source) else mask_like(self._source, array)

    def findings(self, outcomes: Sequence[Outcome]) -> list[Finding]:
        """Those of every channel. A remedy that gives one channel other filters keeps the other channels' own."""
        findings = []
        for index, outcome in enumerate(outcomes):
            for finding, _ in outcome.notes:
                remedy = finding.remedy
                if self.axis is not None and remedy and remedy.get("filters") is not None:
                    lists = [list(own.settings.filters or ()) for own in outcomes]
                    remedy = {**remedy, "filters": [*lists[:index], remedy["filters"], *lists[index + 1:]]}
                channel = None if self.axis is None else index
                findings.append(dataclasses.replace(finding, remedy=remedy, channel=channel))
        return findings

    def planes(self, outcomes: Sequence[Outcome]) -> list[PlaneFigures]:
        return [dataclasses.replace(plane, channel=None if self.axis is None else index)
                for index, outcome in enumerate(outcomes) for plane in outcome.planes]

    def _names(self, axes: str | None, channel_axis: int | None) -> str:
        """A letter for each axis, with C for the channels."""
        shape = self.image.shape
        channel = self._channel_axis(channel_axis)
        if axes is not None:
            names = _axes.checked(axes, shape, "axes").replace("S", "C")
            if channel is not None and names[channel] != "C":
                raise ValueError(f"channel_axis is {channel_axis}, but axes is {axes!r}; give only axes, with a C")
        else:
            words = list(self._source.dims) if is_labelled(self._source) else [""] * len(shape)
            if channel is not None:
                words = ["c" if index == channel else "" if _axes.letter(word) == "C" else word
                         for index, word in enumerate(words)]
            names = _axes.from_names(words)
            unnamed = channel is None and _axes.letter(words[-1]) == "Q" and names[-1] == "X"
            if unnamed and len(shape) > 2 and shape[-1] in (3, 4) and min(shape[-3:-1]) > 4:
                warnings.warn(f"an image of shape {shape} is taken as planes {shape[-1]} pixels wide; "
                              "if it is in colour, pass channel_axis=-1", VsnrWarning, stacklevel=4)
        if names.count("C") > 1:
            raise ValueError(f"the axes are {names}, with channels along more than one; pick one with channel_axis, "
                             "or give the others another letter in axes")
        return names

    def _channel_axis(self, axis: int | None) -> int | None:
        shape = self.image.shape
        if axis is None:
            return None
        if len(shape) < 3:
            raise ValueError(f"channel_axis is {axis!r}, but an image of shape {shape} has only rows and columns")
        return as_integer("channel_axis", axis, -len(shape), len(shape) - 1) % len(shape)

    def _valid_pixels(self, mask: Any) -> Any:
        valid = self._spread(mask, "the mask")
        if is_lazy(self.image):
            if isinstance(self.image._meta, np.ma.MaskedArray):
                hidden = self.image.map_blocks(np.ma.getmaskarray, meta=np.empty((0,) * self.image.ndim, bool))
                return ~hidden if valid is None else ~hidden & valid
        elif isinstance(self._source, np.ma.MaskedArray) and self._source.mask.any():
            return ~self._source.mask if valid is None else ~self._source.mask & valid
        return valid

    def _spread(self, mask: Any, name: str) -> Any:
        """A mask as Booleans of the image's shape."""
        if mask is None:
            return None
        if is_labelled(mask):
            if is_labelled(self._source) and set(mask.dims) <= set(self._source.dims):
                mask = mask.variable.set_dims(self._source.dims)
            mask = mask.data
        if not (is_lazy(mask) and is_lazy(self.image)):
            mask = np.asarray(np.ma.filled(mask, 0))
        if mask.dtype.kind not in "biuf":
            raise ValueError(f"{name}'s type is {mask.dtype}; it must be Boolean or numeric, true at the pixels meant")
        valid = mask if mask.dtype == bool else mask != 0
        shape = self.image.shape
        try:
            if self.axis is not None and valid.ndim < len(shape):
                valid = np.broadcast_to(valid, shape[:self.axis] + shape[self.axis + 1:])
                valid = valid[(slice(None),) * self.axis + (None,)]
            return np.broadcast_to(valid, shape)
        except ValueError:
            raise ValueError(f"{name} has shape {mask.shape}; it must have the image's, {shape}, "
                             "or that of one plane") from None

    def _settings(self, filters: Any, count: int, options: Mapping[str, Any]) -> list[Settings]:
        given = channels_of(filters, options)
        if not isinstance(given, list):
            return [given] * count
        if self.axis is None:
            raise ValueError("filters is a list of lists, one a channel, which needs channel_axis")
        if len(given) != count:
            raise ValueError(f"filters has {len(given)} lists; it must have one for each of the {count} channels")
        return given


def _working_order(names: str, plane: str | None, volume: bool) -> list[int]:
    """The axes in the order in which the library takes them: channels, the others, a volume's depth, the plane."""
    last = _axes.plane_axes(names, plane)
    others = _axes.beside_plane(names, last)
    return [*sorted(others, key=lambda axis: (others[axis] != "C", volume and others[axis] == "Z")), *last]


def mask_like(source: object, array: Array) -> Array:
    """`array`, masked as `source` is if that is a masked array."""
    if not isinstance(source, np.ma.MaskedArray):
        return array
    fill_value = source.fill_value if source.dtype == array.dtype else None
    return np.ma.MaskedArray(array, source.mask.copy(), fill_value=fill_value)


def by_channel(messages: Iterable[str]) -> str:
    """One message for each channel, as one text."""
    messages = list(messages)
    if len(set(messages)) == 1:
        return messages[0]
    return "\n".join(f"channel {index}: {message}" for index, message in enumerate(messages) if message)


def tell(message: str, stacklevel: int = 1) -> None:
    """Passes on the library's message, if there is one."""
    if message:
        warnings.warn(message, VsnrWarning, stacklevel=stacklevel + 1)
