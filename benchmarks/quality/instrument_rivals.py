"""pystripe and algotom on the instrument cases, each at the best of a small grid searched against the truth.

They are told the stripes' angles, the middle of rings and the dark level, which the automatic mode has to find.
"""

import math
from functools import partial
from typing import Any, Callable, Dict, List, Optional, Tuple

import numpy as np
from scipy import ndimage

from quality.quality_tuned import import_pystripe
from simulators.instrument_cases import Case, drop_in_error
from simulators.instrument_parts import Pixels, coordinates

Setting = Callable[[Pixels], Pixels]
"""Cleans a plane whose stripes run along its rows."""

SEARCHED_FRAMES = 3


def pystripe(dark: Optional[float]) -> List[Setting]:
    filter_streaks = import_pystripe()

    def clean(plane: Pixels, sigma: float, level: int) -> Pixels:
        """It filters the logarithm of 16-bit pixels. For stripes that are no gain, a pedestal makes that linear."""
        span = float(np.ptp(plane))
        zero = plane.min() - (4 * span if dark is None else 0.02 * span)
        unit = 45000 / (plane.max() - zero)
        cleaned: Pixels = filter_streaks(unit * (plane - zero), [sigma, sigma], level, "db3", threshold=1) / unit
        return cleaned + float(zero)

    return [partial(clean, sigma=sigma, level=level) for sigma in (2, 8, 32, 128) for level in (2, 4, 0)]


def algotom(dark: Optional[float]) -> List[Setting]:
    from algotom.prep import removal

    def clean(plane: Pixels, method: Any, **options: float) -> Pixels:
        cleaned: Pixels = method(np.ascontiguousarray(plane.T), **options)
        return cleaned.T

    return [*(partial(clean, method=removal.remove_stripe_based_sorting, size=size) for size in (5, 11, 31)),
            *(partial(clean, method=removal.remove_stripe_based_filtering, sigma=sigma, size=11) for sigma in (3, 12)),
            *(partial(clean, method=removal.remove_stripe_based_normalization, sigma=sigma) for sigma in (3, 15)),
            partial(clean, method=removal.remove_stripe_based_wavelet_fft, level=4, size=1)]


GRIDS: Dict[str, Callable[[Optional[float]], List[Setting]]] = {"pystripe": pystripe, "algotom": algotom}


def available() -> List[str]:
    """The rivals that can be imported. It prints why the others cannot."""
    names = []
    for name, grid in GRIDS.items():
        try:
            grid(None)
            names.append(name)
        except ImportError as error:
            print(f"{name} is left out: {error}.")
    return names


def best_score(rival: str, case: Case) -> float:
    """A stack is cleaned frame by frame, with the setting that is best on a few of them."""
    planes, truths = (each.reshape(-1, *each.shape[-2:]).astype(np.float32) for each in (case.image, case.truth))
    views = [_Straightened(planes[0].shape, angle, case.centre) for angle in case.angles or (None,)]

    def cleaned(setting: Setting, frames: Pixels) -> Pixels:
        for view in views:
            frames = np.stack([view.clean(setting, frame) for frame in frames])
        return frames

    few = slice(None, None, math.ceil(len(planes) / SEARCHED_FRAMES))
    settings = GRIDS[rival](case.dark)
    scores = [drop_in_error(planes[few], cleaned(setting, planes[few]), truths[few]) for setting in settings]
    best = int(np.nanargmax(scores))
    return scores[best] if few.step == 1 else drop_in_error(planes, cleaned(settings[best], planes), truths)


class _Straightened:
    """Shows a rival the stripes along the rows. Only what it removes is resampled back, so nothing is blurred."""

    def __init__(self, shape: Tuple[int, ...], angle: Optional[float], centre: Optional[Tuple[float, float]]) -> None:
        self.turns = round(angle / 90) if angle is not None and angle % 90 == 0 else None
        self.last: Optional[Tuple[Pixels, Pixels]] = None
        if centre is not None:
            y, x = np.indices(shape) - np.reshape(centre, (2, 1, 1))
            count = 2 * max(shape)
            self.back = np.array([np.hypot(y, x), (np.arctan2(y, x) / (2 * math.pi) + 0.5) * (count - 1)])
            radii, turns = np.arange(self.back[0].max() + 1)[:, None], np.linspace(-math.pi, math.pi, count)
            self.forth = np.array([centre[0] + radii * np.sin(turns), centre[1] + radii * np.cos(turns)])
        elif angle is not None and self.turns is None:
            self.back = np.array(coordinates((shape[0], shape[1]), angle)[::-1])
            across, along = np.indices(self.back.max(axis=(1, 2)).astype(int) + 2) - self.back[:, :1, :1]
            cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            self.forth = np.array([along * sin + across * cos, along * cos - across * sin])

    def clean(self, setting: Setting, plane: Pixels) -> Pixels:
        if self.turns is not None:
            return np.rot90(setting(np.rot90(plane, self.turns).copy()), -self.turns)
        if self.last is None or not np.array_equal(self.last[0], plane):
            self.last = plane, ndimage.map_coordinates(plane, self.forth, mode="mirror")
        straight = self.last[1]
        cleaned: Pixels = plane - ndimage.map_coordinates(straight - setting(straight.copy()), self.back, mode="mirror")
        return cleaned
