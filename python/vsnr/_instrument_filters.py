"""Filters for noise that is not the same everywhere: shadows, rings, whole lines and pick-up."""
from __future__ import annotations

from typing import Any

from ._filters import Filter


class Shadow(Filter):
    """Stripes that start somewhere and fade: shadows of a light sheet, curtains, scars.

    Level 1 is the usual weight, in any unit. The prior is "l1". See `Gabor` for `fan`, `bin` and `mirror`.

    Attributes
    ----------
    length
        The pixels over which a stripe fades to 1/e (120). With `math.inf` it lasts until something ends it.
    width
        The standard deviation across the stripe, in pixels (0.7).
    angle
        Where the stripes run to, in degrees clockwise on screen: 0 comes from the left, 90 (the default) from the
        top, 180 from the right.
    sharp
        Whether the stripes are scars: parts of one to three lines, with sharp sides (False). Each is then traced and
        taken off alone, whatever its length, width and sense, and no other pixel changes.
    """

    length: float
    width: float
    angle: float
    sharp: bool
    fan: float
    bin: int
    mirror: str

    _kind = "shadow"
    _always_shown = ("length", "width", "angle")

    def __init__(self, length: float | None = None, width: float | None = None, angle: float | None = None,
                 level: float | None = None, *, fraction: float | None = None, alpha: float | None = None,
                 prior: str | None = None, sharp: bool | None = None,
                 fan: float | None = None, bin: int | None = None, mirror: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Rings(Filter):
    """Rings and arcs in a reconstructed slice. The prior "l2" suits many faint rings, and "l1" a few strong arcs.

    Attributes
    ----------
    center_x, center_y
        The column and row of the centre. None (the default) has it found, once for all planes.
    length
        The degrees along a ring over which its strength changes. `math.inf` (the default) means whole rings.
    width
        The standard deviation across a ring, in pixels (0.7).
    """

    center_x: float | None
    center_y: float | None
    length: float
    width: float

    _kind = "rings"

    def __init__(self, center_x: float | None = None, center_y: float | None = None, *, length: float | None = None,
                 width: float | None = None, level: float | None = None, fraction: float | None = None,
                 alpha: float | None = None, prior: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Lines(Filter):
    """Whole lines that each have their own offset or gain. What is far broader or stronger than they are stays.

    Its weight is a level, and 1 is the usual one. See `Gabor` for `angle`, `fan`, `bin` and `mirror`.

    Attributes
    ----------
    width
        The pixels over which the errors of neighbouring lines are alike (0).
    gain
        Whether to remove the lines' gains, and not their offsets. Two filters remove both.
    drift
        If the lines also wander as a random walk, the size of its steps over that of their own errors (0).
    period
        If the errors repeat, as bars of any shape do, the pixels across the lines after which they do (0).
    """

    angle: float
    width: float
    gain: bool
    drift: float
    period: float
    fan: float
    bin: int
    mirror: str

    _kind = "lines"
    _always_shown = ("angle",)

    def __init__(self, angle: float | None = None, level: float | None = None, *, width: float | None = None,
                 gain: bool | None = None, drift: float | None = None, period: float | None = None,
                 fraction: float | None = None, alpha: float | None = None, prior: str | None = None,
                 fan: float | None = None, bin: int | None = None, mirror: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Pickup(Filter):
    """Electrical pick-up: a wave along the scan lines, whose phase may be new in each.

    Its weight is a level, and 1 is the usual one. See `Gabor` for `fan`, `bin` and `mirror`.

    Attributes
    ----------
    period
        The pixels from crest to crest along a line (10). A wave that is no sine takes a filter for each harmonic.
    angle
        The direction of the scan lines: 0 (the default) for rows, 90 for columns.
    """

    period: float
    angle: float
    fan: float
    bin: int
    mirror: str

    _kind = "pickup"
    _always_shown = ("period", "angle")

    def __init__(self, period: float | None = None, angle: float | None = None, level: float | None = None, *,
                 fraction: float | None = None, alpha: float | None = None, prior: str | None = None,
                 fan: float | None = None, bin: int | None = None, mirror: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Streaks(Filter):
    """Stripes of every width whose strength varies from place to place, such as an embryo's shadows in a light sheet.

    They are measured in each plane. Its weight is a level, and 1 is the usual one. See `Gabor` for `angle`, `fan`,
    `bin` and `mirror`.

    Attributes
    ----------
    width
        The standard deviation across the widest stripes, in pixels. None (the default) means a twentieth of the
        image's shorter side, and at least 24.
    """

    angle: float
    width: float | None
    fan: float
    bin: int
    mirror: str

    _kind = "streaks"
    _always_shown = ("angle",)

    def __init__(self, angle: float | None = None, level: float | None = None, *, width: float | None = None,
                 fraction: float | None = None, alpha: float | None = None, prior: str | None = None,
                 fan: float | None = None, bin: int | None = None, mirror: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Tiles(Filter):
    """A mosaic: the shading that its tiles share, and steps in gain from one tile, strip or lane to the next.

    What is not given is found. Its weight is a level, and 1 is the usual one.

    Attributes
    ----------
    period
        The pixels from one seam to the next; 0 for irregular seams, with no shading that repeats.
    period_along
        The same for the seams that cross those; `math.inf` for strips.
    overlap
        The pixels over which neighbouring tiles were blended; 0 for sharp steps.
    angle
        The direction of the seams: 90 (the default) for columns, 0 for rows.
    """

    period: float | None
    period_along: float | None
    overlap: float | None
    angle: float

    _kind = "tiles"

    def __init__(self, period: float | None = None, period_along: float | None = None, level: float | None = None, *,
                 overlap: float | None = None, angle: float | None = None, **others: Any) -> None:
        self._adopt(locals())
