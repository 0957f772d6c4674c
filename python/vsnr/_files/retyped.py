"""Describes an input as if it had another pixel type, for outputs that are to have that."""
from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Array
from .model import Source, Stack

# The ending of a result in a folder, where the input's own holds no other type or is written only as a copy.
_ENDINGS = {"png": ".tif", "jpeg": ".tif", "bmp": ".tif", "hdf5": ".h5"}


class RetypedStack(Stack):
    """Another stack's shape, axes and calibration. Writers lay it out anew, since the file's metadata names a type."""

    def __init__(self, stored: Stack, dtype: np.dtype[Any]) -> None:
        super().__init__(stored.leading, stored.axes, stored.samples, (stored.height, stored.width), dtype,
                         stored.interleaved)
        self.take_meaning(stored)
        self.time_step, self.in_seconds, self.origin = stored.time_step, stored.in_seconds, stored.origin
        self.bottom_up = stored.bottom_up
        #: The files of its planes, if the input has one for each.
        self.names = [name if name.lower().endswith((".tif", ".tiff")) else f"{Path(name).stem}.tif"
                      for name in getattr(stored, "names", ())]

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        raise NotImplementedError("only the input's own stack has pixels")


def retyped(source: Source, dtype: np.dtype[Any] | None) -> Source:
    """The source as an output of this type sees it."""
    if dtype is None or all(stack.dtype == dtype for stack in source.stacks):
        return source
    return _anew(source, dtype, "--dtype")


def of_noise(source: Source) -> Source:
    """The source as the output of its noise sees it: floats, of which no value or sample has a special meaning."""
    noise = _anew(source, np.dtype(np.float32), "--noise")
    for stack in noise.stacks:
        stack.alpha, stack.reserved, stack.no_data = None, (), None
    return noise


def _anew(source: Source, dtype: np.dtype[Any], flag: str) -> Source:
    if len(source.stacks) > 1:
        remedy = "; name one with --dataset" if source.format in ("zarr", "hdf5") else ""
        raise ValueError(f"{flag} takes one image, and the input holds {len(source.stacks)}{remedy}")
    ending = _ENDINGS.get(source.format)
    name = Path(source.result_name or source.path.name).with_suffix(ending).name if ending else source.result_name
    return dataclasses.replace(source, stacks=[RetypedStack(source.stacks[0], dtype)], result_name=name)
