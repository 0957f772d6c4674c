"""The filter for pixels that recorded nothing."""
from __future__ import annotations

from typing import Any

from ._filters import Filter


class Dropouts(Filter):
    """Rows or columns that recorded nothing. They are filled from their surroundings, and from the next frames.

    At level 1 a line is lost if three quarters of it hold one value. A higher level finds shorter parts.

    Attributes
    ----------
    angle
        0 (the default) for rows, 90 for columns.
    clipped
        Whether to fill, in place of whole lines, the specks that stripes pushed to `clip_low` or `clip_high` (False).
    """

    angle: float
    clipped: bool

    _kind = "dropouts"
    _always_shown = ("angle",)

    def __init__(self, angle: float | None = None, level: float | None = None, *, clipped: bool | None = None,
                 **others: Any) -> None:
        self._adopt(locals())
