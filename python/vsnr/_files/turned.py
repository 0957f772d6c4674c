"""Cleans planes that cut across a file's frames, such as the sinograms of projections, through working files."""
from __future__ import annotations

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .. import _axes
from .._arrays import Array
from .arrays import Arrangement
from .model import Calibration, Stack, Target
from .raw import Spool, read_frames

_ZEROS = 1 << 24


def oriented(stack: Stack, plane: str | None) -> Stack:
    """The stack whose frames are the planes to clean: this one, unless --axes or --plane puts them elsewhere."""
    names = stack.renamed or stack.axes + stack.frame_axes
    places = _axes.plane_axes(names, plane, "--")
    own = Arrangement.like(stack)
    if places == own.plane and (own.sample is None or names[own.sample] in "SC"):
        return stack
    return TurnedStack(stack, names, places)


class TurnedStack(Stack):
    """Another stack's pixels with its axes in another order. They are read from the copy that `copy_to` makes."""

    def __init__(self, stored: Stack, names: str, plane: tuple[int, int]) -> None:
        own = Arrangement.like(stored)
        others = _axes.beside_plane(names, plane)
        samples = [axis for axis in others if axis == own.sample and others[axis] == "C"]
        leading = [axis for axis in others if axis not in samples]
        super().__init__([stored.shape[axis] for axis in leading], "".join(others[axis] for axis in leading),
                         stored.samples if samples else 1, [stored.shape[axis] for axis in plane], stored.dtype, False)
        place = [*leading, *samples, *plane].index
        #: Where the stored frames lie in an array of this stack's shape.
        self.stored = Arrangement(self.shape, tuple(map(place, own.leading)),
                                  None if own.sample is None else place(own.sample),
                                  (place(own.plane[0]), place(own.plane[1])))
        self.take_meaning(stored)
        self.alpha = self.alpha if samples else None
        roles = {"Y": plane[0], "X": plane[1], **{"Z": axis for axis in leading if others[axis] == "Z"}}
        spatial = {_axes.depth_axis(stored.axes): "Z", own.plane[0]: "Y", own.plane[1]: "X"}
        sizes, unit = stored.calibration.sizes, stored.calibration.unit
        self.calibration = Calibration.of({role: (sizes.get(spatial.get(axis, "")), unit)
                                           for role, axis in roles.items()})
        self._masked = stored.shown([0]) is not None
        self.path = Path()

    def copy_to(self, path: Path, stored: Stack) -> None:
        """Makes the copy, unless an earlier run left it."""
        self.path = path
        if path.exists():
            return
        draft, pixels = path.with_suffix(".draft"), math.prod(self.shape)
        _reserve(draft, pixels * (self.dtype.itemsize + self._masked))
        for frames in stored.blocks():
            planes, mask = stored.read(frames), stored.shown(frames)
            self._store(draft, 0, frames, planes)
            if mask is not None:
                self._store(draft, pixels * self.dtype.itemsize, frames, np.broadcast_to(mask[:, None], planes.shape))
        with open(draft, "r+b") as file:
            os.fsync(file.fileno())
        os.replace(draft, path)

    def _store(self, path: Path, offset: int, frames: Sequence[int], planes: Array) -> None:
        self.stored.write(np.memmap(path, planes.dtype, "r+", offset, self.shape), frames, slice(None), planes)

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        read_frames(self.path, 0, frames, pixels)

    def shown(self, frames: Sequence[int]) -> Array | None:
        if not self._masked:
            return None
        masks = np.empty((len(frames), self.samples, self.height, self.width), bool)
        read_frames(self.path, self.frames * self.frame_bytes, frames, masks)
        return masks[:, 0]


def _reserve(path: Path, size: int) -> None:
    """Makes a file with all its space on the disk, since a memory map answers a full disk with SIGBUS."""
    with open(path, "wb") as file:
        for start in range(0, size, _ZEROS):
            file.write(bytes(min(_ZEROS, size - start)))


class TurnedTarget:
    """Stands before a target, and keeps the cleaned planes of turned stacks until all of them are there."""

    def __init__(self, target: Target, stacks: Sequence[Stack]) -> None:
        self._target = target
        self._turned = {number: (stack, Spool(target.path.with_name(f".turned-{number}"), stack))
                        for number, stack in enumerate(stacks) if isinstance(stack, TurnedStack)}

    def create(self) -> None:
        self._target.create()
        for _, spool in self._turned.values():
            spool.create()

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        if stack in self._turned:
            self._turned[stack][1].write(frames, samples, planes)
        else:
            self._store(stack, frames, samples, planes)

    def _store(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        """Keeps the picture upright where one format starts with the lowest row and the other does not."""
        flipped = self._target.bottom_up != self._target.source.stacks[stack].bottom_up
        self._target.write(stack, frames, samples, planes[:, :, ::-1] if flipped else planes)

    def turn_back(self) -> None:
        """Writes the turned stacks to the target, in the frames of the input."""
        for number, (turned, spool) in self._turned.items():
            stored = self._target.source.stacks[number]
            for frames in stored.blocks():
                planes = np.empty((len(frames), stored.samples, stored.height, stored.width), stored.dtype)
                cleaned: Any = np.memmap(spool.path, stored.dtype, "r", 0, turned.shape)
                turned.stored.read(cleaned, frames, planes)
                self._store(number, frames, slice(0, stored.samples), planes)
