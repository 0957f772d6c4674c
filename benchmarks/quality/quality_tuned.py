"""The best that this library and two others do on stationary noise, with settings searched against the truth."""

import itertools
import math
from typing import Any, Callable, Dict, List, Sequence

import numpy as np

import vsnr
from simulators.quality_cases import Case
from simulators.scenes import psnr

Tuner = Callable[[Case], float]


def best_score(score: Callable[[float], float]) -> float:
    """The highest score(factor): uphill from 1 in factors of 2, then once more at the top of a parabola."""
    known: Dict[float, float] = {}

    def at(power: float) -> float:
        if power not in known:
            known[power] = score(2.0 ** power)
        return known[power]

    centre = 0
    while abs(centre) < 20 and max(at(centre - 1), at(centre + 1)) > at(centre) + 0.002:
        centre += 1 if at(centre + 1) > at(centre - 1) else -1
    bend = 2 * at(centre) - at(centre - 1) - at(centre + 1)
    if bend > 0:
        at(centre + max(-1.0, min(1.0, (at(centre + 1) - at(centre - 1)) / (2 * bend))))
    return max(known.values())


def true_filters(case: Case) -> List[vsnr.Gabor]:
    """The kernels that made the stripes, with levels near the best and in the proportion of their deviations."""
    shapes = [vsnr.Gabor(length=each.length, width=each.width, angle=each.angle, level=1) for each in case.stripes]
    alphas = vsnr.decompose(case.image, shapes, max_iterations=1, tolerance=0).alphas
    y, x = np.indices(case.image.shape) - np.array(case.image.shape).reshape(2, 1, 1) // 2
    filters = []
    for shape, alpha, family in zip(shapes, alphas, case.stripes):
        cos, sin = math.cos(math.radians(family.angle)), math.sin(math.radians(family.angle))
        energy = np.exp(-((x * cos + y * sin) / family.length) ** 2 - ((y * cos - x * sin) / family.width) ** 2).sum()
        filters.append(shape.replace(level=float(alpha * 10 * family.deviation ** 2 / energy)))
    return filters


def oracle(case: Case) -> float:
    filters = true_filters(case)
    return best_score(lambda factor: psnr(vsnr.denoise(case.image, filters, strength=factor), case.truth))


def rivals() -> Dict[str, Tuner]:
    """Those that can be imported."""
    found: Dict[str, Tuner] = {}
    try:
        from pyvsnr import vsnr2d
        found["pyvsnr"] = lambda case: _pyvsnr(vsnr2d, case)
    except ImportError as error:
        print(f"pyvsnr is left out: {error}.")
    try:
        filter_streaks = import_pystripe()
        found["pystripe"] = lambda case: _pystripe(filter_streaks, case)
    except ImportError as error:
        print(f"pystripe is left out: {error}.")
    return found


def import_pystripe() -> Any:
    """Its filter_streaks, which needs the alias `float` that NumPy 1.24 dropped."""
    from pystripe.core import filter_streaks
    vars(np).setdefault("float", float)
    return filter_streaks


def _pyvsnr(vsnr2d: Any, case: Case) -> float:
    """The true filters at their best level, with its default 20 iterations and without its rescaling."""
    def score(factor: float) -> float:
        filters = [{"name": "Gabor", "noise_level": factor * (each.level or 0), "theta": each.angle - 90,
                    "sigma": (each.width, min(each.length, 1e6))} for each in ours]
        return _score_with_mean(vsnr2d(case.image.astype(np.float32), filters, algo="numpy", norm=False), case)

    ours = true_filters(case)
    return best_score(score)


def _pystripe(filter_streaks: Any, case: Case) -> float:
    """The best of a grid of settings, along the nearer axis of each family.

    It works on the logarithm of 16-bit pixels, so the image sits on a pedestal, where that is nearly linear.
    """
    def score(sigma: float, level: int, wavelet: str) -> float:
        pixels = 8000 * (case.image + 4)
        for turn in turns:
            cleaned = filter_streaks(np.rot90(pixels, turn), [sigma, sigma], level, wavelet, threshold=1)
            pixels = np.rot90(cleaned, -turn)
        return _score_with_mean(pixels / 8000, case)

    turns: Sequence[int] = sorted({round(family.angle / 90) % 2 for family in case.stripes})
    settings = itertools.product((1, 2, 4, 8, 16, 32, 64, 128), (1, 2, 3, 4, 0), ("db3", "db9"))
    return max(itertools.starmap(score, settings))


def _score_with_mean(result: Any, case: Case) -> float:
    """A rival is not charged for moving the mean."""
    return psnr(result - np.mean(result, dtype=np.float64) + case.truth.mean(), case.truth)
