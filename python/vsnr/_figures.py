"""What a call did to each plane, in numbers."""
from __future__ import annotations

import dataclasses

from ._handles import Report


@dataclasses.dataclass(frozen=True)
class PlaneFigures:
    """What was done to one plane.

    Attributes
    ----------
    removed
        The root mean square of the noise, in the pixels' unit.
    stripes_before, stripes_after
        How far lines stand out in the input and in the result: 0 if they do not, and 1 if they are twice as strong as
        equally fine detail in other directions. Blurring does not lower it.
    clipped
        The pixels whose cleaned value lay outside the range of the result's type.
    filled
        The pixels that were filled in from their neighbours.
    contrast
        The standard deviation of the input, from a sample of its pixels, to hold `removed` against.
    channel
        The index of the plane's channel; None without channels.
    """

    removed: float
    stripes_before: float
    stripes_after: float
    clipped: int
    filled: int
    contrast: float
    channel: int | None = None


def read_planes(report: Report) -> tuple[PlaneFigures, ...]:
    names = ("removed", "stripes_before", "stripes_after", "clipped", "filled", "contrast")
    return tuple(PlaneFigures(removed, before, after, int(clipped), int(filled), contrast)
                 for removed, before, after, clipped, filled, contrast in zip(*map(report.series, names)))
