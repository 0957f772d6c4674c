"""Rebuilds the smaller levels of a pyramid as means of the level above."""
from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Array

_MOST_PIXELS_READ = 1 << 25


def _factor(large: int, small: int, stated: float) -> float:
    """By how much an axis shrinks: a whole number if one fits, whichever way its writer rounded the length."""
    for factor in (round(stated), round(large / small)):
        if factor >= 1 and small in (large // factor, -(-large // factor)):
            return factor
    return large / small


def shrink(large: Any, small: Any, chunks: Sequence[int] | None, stated: Sequence[float] | None = None) -> None:
    """Fills the array `small` in whole chunks. `stated` are the factors along each axis, if the file gives them."""
    factors = [_factor(*axis) for axis in zip(large.shape, small.shape, stated or [0] * len(small.shape))]
    steps = list(chunks or [1] * len(factors))
    for axis in reversed(range(len(steps))):
        room = max(1, int(_MOST_PIXELS_READ // (math.prod(steps) * math.prod(factors))))
        steps[axis] = min(steps[axis] * room, small.shape[axis])
    for corner in itertools.product(*(range(0, size, step) for size, step in zip(small.shape, steps))):
        part = tuple(slice(start, min(start + step, size)) for start, step, size in zip(corner, steps, small.shape))
        edges = [np.minimum((np.arange(span.start, span.stop + 1) * factor).astype(int), size)
                 for span, factor, size in zip(part, factors, large.shape)]
        small[part] = _means(large, edges, np.dtype(small.dtype))


def _means(large: Any, edges: Sequence[Array], dtype: np.dtype[Any]) -> Array:
    """The means of the boxes between these edges along each axis."""
    values = np.asarray(large[tuple(slice(int(own[0]), int(max(own[-1], own[-2] + 1))) for own in edges)])
    for axis, own in enumerate(edges):
        counts = np.diff(own)
        if (counts != 1).any():
            values = np.add.reduceat(values, own[:-1] - own[0], axis, np.float64)
            values /= np.maximum(counts, 1).reshape([-1 if other == axis else 1 for other in range(values.ndim)])
    return np.asarray(np.rint(values) if dtype.kind in "iu" and values.dtype.kind == "f" else values, dtype)
