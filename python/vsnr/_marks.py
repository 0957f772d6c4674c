"""Joins `mask`, `protect` and `repair` into the one image of marks that the library takes."""
from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array, describe
from ._library import Image

# VSNR_MARK_ in vsnr.h.
_IGNORE, _USE, _PROTECT, _REPAIR = (np.uint8(mark) for mark in range(4))


def join_marks(valid: Any, protect: Any, repair: Any) -> Any:
    """Bytes of marks from Boolean arrays of one shape, or just `valid` if there is nothing else. Any may be None.

    A pixel that is not valid is ignored whatever else is said of it, and repair goes before protection.
    """
    if protect is None and repair is None:
        return valid
    marks: Any = _USE
    for where, mark in ((protect, _PROTECT), (repair, _REPAIR)):
        if where is not None:
            marks, shape = np.where(_unrepeated(where), mark, marks), where.shape
    if valid is not None:
        marks = np.where(_unrepeated(valid), marks, _IGNORE)
    return np.broadcast_to(marks.astype(np.uint8), shape)


def describe_mask(mask: Array) -> Image:
    """Booleans, or what `join_marks` gave, for the library."""
    described = describe(mask.view(np.uint8))
    described.holds_marks = mask.dtype != bool
    return described


def has_marks(arguments: tuple[object, ...]) -> bool:
    """Whether a call with these arguments needs the option marks."""
    return any(getattr(argument, "holds_marks", False) for argument in arguments)


def _unrepeated(array: Any) -> Any:
    """One plane that was broadcast to a whole stack, as one plane again."""
    if not isinstance(array, np.ndarray):
        return array
    return array[tuple(slice(None if stride else 1) for stride in array.strides)]
