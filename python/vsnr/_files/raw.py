"""Uncompressed frames at known places in a file."""
from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Array
from .model import Stack


def write_frames(path: Path, offsets: Sequence[int], stack: Stack, dtype: np.dtype[Any], samples: slice,
                 planes: Array) -> None:
    """Stores (frame, sample, y, x) planes as `dtype`, in frames that start at these offsets."""
    # Plain writes, because a full disk would end the process with SIGBUS under a memory map.
    with open(path, "r+b") as file:
        for offset, given in zip(offsets, planes):
            if stack.samples == 1:
                frame = np.ascontiguousarray(given, dtype)
            else:
                frame = np.empty(stack.frame_shape, dtype)
                if len(given) < stack.samples:
                    file.seek(offset)
                    file.readinto(frame.reshape(-1).view(np.uint8).data)
                stack.planes_of(frame)[0, samples] = given
            file.seek(offset)
            file.write(frame.reshape(-1).view(np.uint8).data)
        file.flush()
        os.fsync(file.fileno())


def read_frames(path: Path, offset: int, frames: Sequence[int], pixels: Array) -> None:
    """Fills an array with these of the frames that lie back to back from `offset` on."""
    with open(path, "rb") as file:
        for frame, into in zip(frames, pixels):
            file.seek(offset + frame * into.nbytes)
            if file.readinto(into.reshape(-1).view(np.uint8).data) < into.nbytes:
                raise ValueError(f"cannot read plane {frame} of {path}: it is cut short")


class Spool:
    """A working file with the frames of a stack back to back, where they wait for a writer that needs them all."""

    def __init__(self, path: Path, stack: Stack) -> None:
        self.path, self.stack = path, stack

    def create(self) -> None:
        with open(self.path, "wb") as file:
            file.truncate(self.stack.frames * self.stack.frame_bytes)

    def write(self, frames: Sequence[int], samples: slice, planes: Array) -> None:
        offsets = [frame * self.stack.frame_bytes for frame in frames]
        write_frames(self.path, offsets, self.stack, self.stack.dtype, samples, planes)

    def read(self, frames: Sequence[int]) -> Array:
        pixels = np.empty((len(frames), *self.stack.frame_shape), self.stack.dtype)
        read_frames(self.path, 0, frames, pixels)
        return self.stack.planes_of(pixels)
