"""The image files of --mask, --protect and --repair, read frame by frame beside the input."""
from __future__ import annotations

import argparse
import dataclasses
import math
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._files import open_source, real, shown
from .._files.bitmap import open_bitmap
from .._files.model import Source, Stack
from .._files.turned import TurnedStack
from .staging import fingerprint

MASK_FLAGS = {
    "mask": "an image that is 0 at the pixels to leave out and leave alone",
    "protect": "an image that is not 0 where the specimen must not be taken for stripes",
    "repair": "an image that is not 0 at the pixels to fill in from across the stripes",
}


@dataclasses.dataclass(frozen=True)
class MaskFiles:
    """The opened files, by the names of their flags."""

    sources: dict[str, Source] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(cls, arguments: argparse.Namespace) -> MaskFiles:
        paths = {flag: Path(os.path.abspath(getattr(arguments, flag))) for flag in MASK_FLAGS
                 if getattr(arguments, flag) is not None}
        made = cls({flag: open_bitmap(path) or open_source(path) for flag, path in paths.items()})
        made.check_apart([Path(name) for name in (arguments.picture, arguments.suggest) if name])
        return made

    def stamps(self) -> list[str]:
        """What changes with the files, so that a stopped run does not go on with other masks."""
        return [fingerprint(source, flag) for flag, source in self.sources.items()]

    def check_apart(self, outputs: Sequence[Path]) -> None:
        for flag, source in self.sources.items():
            if real(source.path) in map(real, outputs):
                raise ValueError(f"{shown(source.path)} is the file of --{flag}, which is never written to; choose "
                                 "another output")

    def attach(self, stack: Stack) -> Stack:
        """Has the masks read with each of the stack's frames."""
        stack.masks = {flag: _Mask(source.stacks[0], _frames_for(stack, source.stacks[0], flag))
                       for flag, source in self.sources.items()}
        return stack


@dataclasses.dataclass(frozen=True)
class _Mask:
    """A mask file, and its frame for each of the input's. Jobs carry it to a cluster's workers."""

    stack: Stack
    frames: Array

    def __call__(self, frames: Sequence[int]) -> Array:
        """(frame, y, x), true where any colour is not 0 and not transparent."""
        distinct, places = np.unique(self.frames[list(frames)], return_inverse=True)
        marked = self.stack.read(distinct.tolist()) != 0
        alpha = self.stack.alpha
        planes = marked.any(1) if alpha is None else np.delete(marked, alpha, 1).any(1) & marked[:, alpha]
        return np.asarray(planes[places])


def _frames_for(stack: Stack, mask: Stack, flag: str) -> Array:
    """A mask has one plane, or one for each frame, for each frame of a channel, or for each depth."""
    if (mask.height, mask.width) == (stack.height, stack.width):
        choices = [""] if isinstance(stack, TurnedStack) else ["", stack.axes, stack.axes.replace("C", ""), "Z"]
        own = [size for size in mask.leading if size > 1]
        for axes in choices:
            shape = [size if axis in axes else 1 for axis, size in zip(stack.axes, stack.leading)]
            if own in ([size for size in shape if size > 1], [math.prod(shape)]):
                return np.broadcast_to(np.arange(mask.frames).reshape(shape), stack.leading).ravel()
    several = "" if isinstance(stack, TurnedStack) else ", or one for each of the input's"
    raise ValueError(f"the file of --{flag} is {mask}, and the input is cleaned as {stack}; it must have one plane "
                     f"of {stack.height} x {stack.width} pixels{several}")
