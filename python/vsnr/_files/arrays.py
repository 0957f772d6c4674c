"""Stacks that are stored as arrays of any number of axes, in any order, as in Zarr and HDF5."""
from __future__ import annotations

import abc
import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ContextManager

import numpy as np

from .. import _axes
from .._arrays import Array
from .model import Calibration, Layout, Stack, reading

#: The longest side of a chunk that is made anew.
WIDEST_CHUNK = 2048


@dataclasses.dataclass(frozen=True)
class Arrangement:
    """Which axes of an array count a stack's frames, which holds its samples, and which are its plane."""

    shape: tuple[int, ...]
    leading: tuple[int, ...]
    sample: int | None
    plane: tuple[int, int]

    @classmethod
    def like(cls, stack: Stack) -> Arrangement:
        """That of an array with the stack's own shape."""
        count, frame = len(stack.leading), stack.frame_axes
        return cls(stack.shape, tuple(range(count)), count + frame.index("S") if "S" in frame else None,
                   (count + frame.index("Y"), count + frame.index("X")))

    def read(self, array: Any, frames: Sequence[int], planes: Array) -> None:
        """Fills (frame, sample, y, x) planes."""
        for index, part in self._runs(frames, slice(None)):
            planes[part] = np.asarray(array[index]).transpose(self._ranks()).reshape(planes[part].shape)

    def write(self, array: Any, frames: Sequence[int], samples: slice, planes: Array) -> None:
        """Stores (frame, sample, y, x) planes."""
        for index, part in self._runs(frames, samples):
            given = planes[part if self.leading else 0, 0 if self.sample is None else slice(None)]
            array[index] = given.transpose(np.argsort(self._ranks()))

    def _ranks(self) -> list[int]:
        """Where the axes of a run's frames, samples, rows and columns are in the part of the array that holds it."""
        axes = [*self.leading[-1:], *([] if self.sample is None else [self.sample]), *self.plane]
        return [sorted(axes).index(axis) for axis in axes]

    def _runs(self, frames: Sequence[int], samples: slice) -> Iterator[tuple[tuple[Any, ...], slice]]:
        """Each run of neighbours along the last leading axis: its index in the array, and its place among `frames`."""
        index: list[Any] = [samples if axis == self.sample else slice(None) for axis in range(len(self.shape))]
        lengths = [self.shape[axis] for axis in self.leading] or [1]
        for _, run in itertools.groupby(range(len(frames)), lambda at: (frames[at] - at, frames[at] // lengths[-1])):
            places = list(run)
            *outer, start = map(int, np.unravel_index(frames[places[0]], lengths))
            for axis, place in zip(self.leading, [*outer, slice(start, start + len(places))]):
                index[axis] = place
            yield tuple(index), slice(places[0], places[-1] + 1)


def _letters(shape: Sequence[int], names: Sequence[str], layout: Layout) -> str:
    """A letter for each axis, from the user or else from the file's names, which are empty where it has none."""
    if len(shape) < 2:
        raise ValueError(f"its shape is {tuple(shape)}; it needs at least two axes, rows and columns")
    words = list(_axes.checked(layout.axes, shape, "--axes") if layout.axes is not None else names)
    words = words if len(words) == len(shape) else [""] * len(shape)
    channel = layout.channel_axis
    if channel is not None:
        # The flag outranks the file's name for a last axis, where colours are often taken for columns.
        free = layout.axes is None and channel in (-1, len(shape) - 1)
        fits = -len(shape) <= channel < len(shape) and (free or _axes.letter(words[channel]) not in "YX")
        if len(shape) < 3 or not fits:
            raise ValueError(f"--channel-axis is {channel}, which is no axis of channels in its shape, {tuple(shape)}")
        words[channel] = "C"
    if layout.axes is not None:
        return "".join(words).replace("S", "C")
    letters = _axes.from_names(words)
    if len(shape) > 2 and shape[-1] in (3, 4) and letters[-1] == "X" and _axes.letter(words[-1]) != "X":
        raise ValueError(f"its shape is {tuple(shape)}, and no name says what its last axis is; if it holds colours, "
                         f"pass --channel-axis=-1, and otherwise --axes {letters}")
    return letters


class ArrayStack(Stack):
    """An array whose plane is its Y and X axes, wherever they are. A last axis of channels holds the samples."""

    def __init__(self, title: str, shape: Sequence[int], dtype: Any, chunks: Sequence[int] | None,
                 names: Sequence[str], layout: Layout) -> None:
        self.title = title
        self.letters = _letters(shape, names, layout)
        # --plane speaks of the axes by their names, so for it the rows must really be Y.
        plane = _axes.plane_axes(self.letters, None if layout.plane is None else "YX")
        others = _axes.beside_plane(self.letters, plane)
        sample = len(shape) - 1 if others.get(len(shape) - 1) == "C" else None
        leading = tuple(axis for axis in others if axis != sample)
        self.arrangement = Arrangement(tuple(shape), leading, sample, plane)
        super().__init__([shape[axis] for axis in leading], "".join(others[axis] for axis in leading),
                         1 if sample is None else shape[sample], [shape[axis] for axis in plane], dtype)
        self.block = chunks[leading[-1]] if leading and chunks else 1

    def __str__(self) -> str:
        return f"{' x '.join(map(str, self.arrangement.shape))} ({self.letters}), {self.dtype}"

    def calibrate(self, sizes: Mapping[str, tuple[Any, str]]) -> None:
        """Takes a size and a unit for those of the letters Z, Y and X that have one."""
        rows, columns = (self.letters[axis] for axis in self.arrangement.plane)
        roles = {"Z": "Z", rows: "Y", columns: "X"}
        self.calibration = Calibration.of({role: sizes[letter] for letter, role in roles.items() if letter in sizes})

    @abc.abstractmethod
    def opened(self) -> ContextManager[Any]:
        """The array, to be indexed with an integer or a slice for each axis."""

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        with reading(f"{self.title}, from plane {frames[0]} on"), self.opened() as array:
            self.arrangement.read(array, frames, self.planes_of(pixels))
