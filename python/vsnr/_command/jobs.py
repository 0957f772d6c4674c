"""Pieces of work that read a few frames and return a result. They run here, or on a cluster's workers."""
from __future__ import annotations

import abc
import dataclasses
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import _stack
from .._arrays import Array, deliver, writable
from .._denoiser import Progress, share
from .._files.model import Stack
from .._marks import join_marks
from .._settings import Settings


@dataclasses.dataclass(frozen=True)
class Frames:
    """Frames in memory, as (frame, sample, y, x), with the (frame, y, x) pixels that are visible or marked."""

    stack: Stack
    planes: Array
    visible: Array | None
    protect: Array | None = None
    repair: Array | None = None

    @classmethod
    def read(cls, stack: Stack, frames: Sequence[int]) -> Frames:
        planes, visible = stack.read(frames), stack.shown(frames)
        if stack.alpha is not None:
            alpha = planes[:, stack.alpha]
            # A premultiplied colour is an intensity only where it is opaque.
            opaque = 1 if stack.dtype.kind == "f" else np.iinfo(stack.dtype).max
            seen = alpha >= opaque if stack.premultiplied else alpha > 0
            visible = seen if visible is None else seen & visible
        if stack.kept_out:
            inside = np.ones(planes.shape[2:], bool)
            inside[stack.kept_out] = False
            visible = np.broadcast_to(inside, planes[:, 0].shape) if visible is None else visible & inside
        masks = {name: read(frames) for name, read in stack.masks.items()}
        if "mask" in masks:
            visible = masks["mask"] if visible is None else masks["mask"] & visible
        return cls(stack, planes, visible, masks.get("protect"), masks.get("repair"))

    def channel(self, sample: int) -> tuple[Array, Array | None]:
        """One sample's planes, and their mask if any pixel is to be left alone or is marked."""
        image, mask = self.planes[:, sample], self.visible
        for value in self.stack.possible(self.stack.reserved):
            mask = image != value if mask is None else mask & (image != value)
        return image, join_marks(None if mask is None or mask.all() else mask, self.protect, self.repair)


@dataclasses.dataclass(frozen=True)
class Job(abc.ABC):
    """Work on neighbouring samples of some frames, each with its settings; None for alpha."""

    stack: Stack
    frames: Sequence[int]
    first_sample: int
    settings: Sequence[Settings | None]

    @property
    def pixels(self) -> int:
        return len(self.frames) * len(self.settings) * self.stack.height * self.stack.width

    def read(self) -> Frames:
        return Frames.read(self.stack, self.frames)

    @abc.abstractmethod
    def work(self, frames: Frames, progress: Progress = None) -> Any:
        """The result, from what `read` gave."""


class Measuring(Job):
    """Sums up one sample, for the weight that a volume's slabs share."""

    def work(self, frames: Frames, progress: Progress = None) -> Array:
        [settings] = filter(None, self.settings)
        return _stack.measure(settings, *frames.channel(self.first_sample))


class Cleaned(NamedTuple):
    """The kept frames of a job, their noise if it was asked for, and how each sample went."""

    planes: Array
    noise: Any
    outcomes: list[_stack.Outcome | None]


class Surveying(Job):
    """Takes the cheap look at each sample that has settings."""

    def work(self, frames: Frames, progress: Progress = None) -> list[Array | None]:
        return [_stack.survey(settings, *frames.channel(sample)) if settings else None
                for sample, settings in enumerate(self.settings)]


@dataclasses.dataclass(frozen=True)
class Cleaning(Job):
    """Cleans frames of the source's stack number `number`, and returns those that are `kept`."""

    number: int
    place: _stack.Place
    #: The result's type, if it is not the input's.
    dtype: np.dtype[Any] | None = None
    with_noise: bool = False
    figures: bool = False

    @property
    def kept(self) -> slice:
        return slice(self.place.keep_start - self.place.start, self.place.keep_stop - self.place.start)

    @property
    def name(self) -> str:
        """The same in every run with the same input and settings."""
        return f"{self.number}.{self.frames[self.kept][0]}.{self.first_sample}"

    @property
    def samples(self) -> slice:
        return slice(self.first_sample, self.first_sample + len(self.settings))

    def work(self, frames: Frames, progress: Progress = None) -> Cleaned:
        given = frames.planes[:, self.samples]
        dtype = given.dtype if self.dtype is None else self.dtype
        result, noise = writable(given.shape, dtype), np.zeros(given.shape, np.float32) if self.with_noise else None
        outcomes: list[_stack.Outcome | None] = [None] * len(self.settings)
        for index, settings in enumerate(self.settings):
            if settings is None:
                result[:, index] = given[:, index]
            else:
                outcomes[index] = _stack.solve(settings, *frames.channel(self.first_sample + index), result[:, index],
                                               None if noise is None else noise[:, index], figures=self.figures,
                                               progress=share(progress, index, len(self.settings)), place=self.place)
        cleaned = deliver(result[self.kept], dtype)
        _avoid(self.stack.possible(self.stack.reserved), cleaned, given[self.kept])
        return Cleaned(cleaned, None if noise is None else noise[self.kept], outcomes)


def _avoid(reserved: Array, cleaned: Array, given: Array) -> None:
    """Moves pixels that were cleaned onto a reserved value back towards their old one, so that none turns no-data."""
    if not reserved.size:
        return
    hit = np.nonzero(np.isin(cleaned, reserved) & (cleaned != given))
    values, old = cleaned[hit], given[hit].astype(cleaned.dtype)
    while (stuck := np.isin(values, reserved)).any():
        step = np.nextafter(values, old) if values.dtype.kind == "f" else np.where(old > values, values + 1, values - 1)
        values = np.where(stuck, step, values)
    cleaned[hit] = values
