"""A folder of TIFF files, one frame each."""
from __future__ import annotations

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._arrays import Array
from . import TIFF_SUFFIXES
from .model import Page, Source, Stack, Target
from .tiff import open_tiff
from .tiff_writer import TiffPixels, lay_out_copy, lay_out_new


class FolderStack(Stack):
    """The files in order, with the first one's calibration."""

    def __init__(self, folder: Path, names: Sequence[str]) -> None:
        self.folder, self.names = folder, names
        source = self._open(0)
        [first] = source.stacks
        super().__init__([len(names)], "I", first.samples, (first.height, first.width), first.dtype, first.interleaved)
        self.calibration = first.calibration
        self.alpha, self.premultiplied, self.reserved = first.alpha, first.premultiplied, first.reserved
        self._masked = first.shown([0]) is not None
        self.notes = source.notes
        for index in range(1, len(names)):
            source = self._open(index)
            [other] = source.stacks
            if (other.shape, other.dtype, other.alpha) != (first.shape, first.dtype, first.alpha):
                raise ValueError(f"{folder / names[index]} is {other}, but {names[0]} is {first}; "
                                 "the planes of a folder must be alike")
            if _no_data(other) != _no_data(first):
                raise ValueError(f"the no-data values of {folder / names[index]} are {_no_data(other)}, but those of "
                                 f"{names[0]} are {_no_data(first)}; the planes of a folder must be alike")
            self._masked = self._masked or other.shown([0]) is not None
            self.notes += [note for note in source.notes if note not in self.notes]

    def _open(self, frame: int) -> Source:
        path = self.folder / self.names[frame]
        source = open_tiff(path, alone=True)
        stacks = source.stacks
        if len(stacks) > 1 or stacks[0].frames > 1:
            raise ValueError(f"{path} holds {sum(stack.frames for stack in stacks)} planes, but a folder is read as "
                             "one plane a file; clean such files one at a time")
        return source

    def member(self, frame: int) -> Stack:
        return self._open(frame).stacks[0]

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        for index, frame in enumerate(frames):
            self.member(frame).fill([0], pixels[index:index + 1])

    def shown(self, frames: Sequence[int]) -> Array | None:
        if not self._masked:
            return None
        masks = [self.member(frame).shown([0]) for frame in frames]
        return np.array([np.ones((self.height, self.width), bool) if mask is None else mask[0] for mask in masks])

    def tiff_page(self, frame: int) -> Page:
        return self.member(frame).tiff_page(0)


def _no_data(stack: Stack) -> list[float]:
    """The reserved values but NaN, which is left alone in every file."""
    return [value for value in stack.reserved if not math.isnan(value)]


def _natural_order(name: str) -> tuple[list[object], str]:
    """Puts slice2 before slice10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name.lower()))], name


def open_folder(path: Path) -> Source:
    names = sorted((file.name for file in path.iterdir()
                    if file.suffix.lower() in TIFF_SUFFIXES and not file.name.startswith(".")), key=_natural_order)
    if not names:
        raise ValueError(f"{path} holds no TIFF files, and is not a Zarr store")
    stack = FolderStack(path, names)
    return Source("folder", path, [stack], [path / name for name in names], stack.notes)


class FolderTarget(Target):
    """Files with the names of the input's, or named after each frame's place along the axes."""

    def _file(self, frame: int) -> Path:
        stack = self.source.stacks[0]
        if isinstance(stack, FolderStack):
            return self.path / stack.names[frame]
        place = np.unravel_index(frame, stack.leading) if stack.leading else ()
        parts = [f"_{axis.lower()}{index:0{len(str(size - 1))}}"
                 for axis, index, size in zip(stack.axes, place, stack.leading)]
        return self.path / f"plane{''.join(parts)}.tif"

    def create(self) -> None:
        self.path.mkdir()
        stack = self.source.stacks[0]
        for frame in range(stack.frames):
            if isinstance(stack, FolderStack):
                lay_out_copy([stack.member(frame)], self._file(frame))
            else:
                lay_out_new(stack, self._file(frame), frame)

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        for index, frame in enumerate(frames):
            TiffPixels(self._file(frame)).write(self.source.stacks[stack], [0], samples, planes[index:index + 1])
