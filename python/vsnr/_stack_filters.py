"""Filters that compare each plane of a stack with its neighbours."""
from __future__ import annotations

from typing import Any

from ._filters import Filter


class Waver(Filter):
    """Rows or columns of a movie that waver from frame to frame, while the scene holds still.

    Each frame is compared with those around it, and loses only what runs right across it. Cells that flash keep their
    time course. Level 1 is the usual weight.

    Attributes
    ----------
    angle
        0 (the default) for rows, 90 for columns.
    frames
        The frames on each side that a frame is compared with (10).
    black
        If set, the lines' gains waver, on what the pixels hold above this value. Otherwise their offsets do.
    """

    angle: float
    frames: int
    black: float | None

    _kind = "waver"
    _always_shown = ("angle",)

    def __init__(self, angle: float | None = None, level: float | None = None, *, frames: int | None = None,
                 black: float | None = None, **others: Any) -> None:
        self._adopt(locals())


class Flicker(Filter):
    """Sections that each have their own brightness and contrast. Slow changes through the stack stay.

    Level 1 removes all of a section's difference from the course of its neighbours.

    Attributes
    ----------
    sections
        The sections on each side that a section is compared with (8).
    """

    sections: int

    _kind = "flicker"

    def __init__(self, sections: int | None = None, level: float | None = None, **others: Any) -> None:
        self._adopt(locals())
