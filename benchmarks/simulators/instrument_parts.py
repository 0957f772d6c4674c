"""What the instrument simulators share: seeded draws, the geometry of stripes, and the camera.

Angles are in degrees: 0 runs to the right, and 90 downwards. Widths are the deviations of Gaussians, in pixels.
"""

import math
from typing import Any, NamedTuple, Optional, Sequence, Tuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from simulators.scenes import Array, Shape

Pixels = NDArray[Any]
Item = TypeVar("Item")


class Recording(NamedTuple):
    """What a simulator returns. The fields are those of instrument_cases.Case."""

    scene: str
    image: Pixels
    truth: Pixels
    twin: Pixels
    angles: Tuple[float, ...]
    dark: Optional[float] = None
    centre: Optional[Tuple[float, float]] = None


class Draw:
    """The random choices of one case."""

    def __init__(self, seed: Sequence[int], samples: str, large: bool) -> None:
        self.rng = np.random.default_rng(seed)
        self.samples = samples
        self.large = large

    def between(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return math.exp(self.rng.uniform(math.log(low), math.log(high)))

    def chance(self, probability: float) -> bool:
        return bool(self.rng.random() < probability)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self.rng.integers(len(items)))]

    def shape(self, low: int = 250, high: int = 600) -> Shape:
        """Never square. One in ten is small instead, and a large case has a side of 1,200 to 2,500."""
        if self.large:
            long = round(self.between(1201, 2500))
            short = round(long * self.rng.uniform(0.45, 0.9))
        else:
            low, high = (128, low) if self.chance(0.1) else (low, high)
            short, long = sorted(round(self.between(low, high)) for _ in range(2))
            long += short == long
        return (short, long) if self.chance(0.5) else (long, short)

    def stack(self, count: int, rows: int, columns: int) -> Tuple[int, int, int]:
        """The shape of a stack, from the sizes that its simulator drew. Its planes are never square."""
        return count, rows, columns + (rows == columns)

    def enlargement(self) -> float:
        """How much finer than usual the sampling is."""
        return self.between(1, 4) if self.large or self.chance(0.35) else 1.0

    def axis(self, usual: float) -> float:
        """The direction of a sensor's or a scan's lines, in either sense."""
        return (usual + 90.0 * self.chance(0.25) + 180.0 * self.chance(0.5)) % 360

    def angle(self, usual: float) -> float:
        """The direction of a beam: on an axis, a few degrees off it, or anywhere."""
        off = self.pick([0.0] * 4 + [self.rng.uniform(-4, 4)] * 3 + [self.rng.uniform(-45, 45)])
        return (self.axis(usual) + off) % 360

    def smooth(self, shape: Shape, scale: float) -> Array:
        """A random field of deviation 1 whose features are about `scale` pixels across."""
        step = max(1.0, scale / 3)
        coarse = self.rng.standard_normal([math.ceil(side / step) + 2 for side in shape])
        field = enlarge(ndimage.gaussian_filter(coarse, scale / step), step, shape)
        return (field - float(field.mean())) / float(field.std())

    def lines(self, across: Array, width: float) -> Array:
        """A random function of `across`, of deviation 1. A width near 0 makes each whole number independent."""
        places = across - math.floor(across.min())
        values = ndimage.gaussian_filter1d(self.rng.standard_normal(int(places.max()) + 2), width)
        return np.interp(places, np.arange(len(values)), (values - values.mean()) / values.std())


def enlarge(image: Array, factor: float, shape: Shape) -> Array:
    """The top left corner of the image, enlarged by cubic splines to fill `shape`."""
    for axis, side in enumerate(shape):
        places = np.arange(side) / factor
        if factor == 1:
            image = np.take(image, np.arange(side), axis)
            continue
        spline, first = ndimage.spline_filter1d(image, 3, axis), places.astype(int)
        t = np.expand_dims(places - first, 1 - axis)
        weights = ((1 - t) ** 3, 4 - 6 * t ** 2 + 3 * t ** 3, 1 + 3 * (t + t ** 2 - t ** 3), t ** 3)
        image = np.sum([weight / 6 * np.take(spline, first + tap - 1, axis, mode="clip")
                        for tap, weight in enumerate(weights)], axis=0)
    return image


def coordinates(shape: Shape, angle: float) -> Tuple[Array, Array]:
    """Each pixel's place along stripes at this angle and across them, both from 0."""
    cos, sin = round(math.cos(math.radians(angle)), 15), round(math.sin(math.radians(angle)), 15)
    y, x = np.ogrid[:shape[0], :shape[1]]
    along, across = x * cos + y * sin, y * cos - x * sin
    return along - along.min(), across - across.min()


def streaks(draw: Draw, along: Array, across: Array, sources: NDArray[np.intp], heights: Array, width: float,
            length: float, flanks: float = 0.0) -> Array:
    """Streaks that start at the pixels `sources` (flat indices) and fade exponentially.

    Each has its own width and length, spread around those given. `flanks` is the share of a streak that comes back
    beside it with the other sign, as refracted light and redeposited matter do.
    """
    step = width / 2
    rows, columns = (across - across.min()) / step, (along - along.min()) / max(step, 1)
    field = np.zeros((int(rows.max()) + 2, int(columns.max()) + 2))
    widths = 2 * np.exp(draw.rng.uniform(-0.45, 0.45, len(sources)))
    lengths = length / max(step, 1) * draw.rng.lognormal(0, 0.4, len(sources))
    for row, column, height, wide, long in zip(rows.flat[sources], columns.flat[sources], heights, widths, lengths):
        reach = wide * (9 if flanks else 4)
        top, bottom = max(0, int(row - reach)), min(field.shape[0], int(row + reach) + 2)
        left, right = int(column), min(field.shape[1], int(column + 7 * long) + 2)
        offset, distance = (np.arange(top, bottom) - row) / wide, np.arange(right - left)
        profile = np.exp(-offset ** 2 / 2) - flanks / 2.5 * np.exp(-(offset / 2.5) ** 2 / 2)
        onset = -np.expm1(-(distance + 1) * max(step, 1) / (wide * step))
        field[top:bottom, left:right] += np.outer(height * profile, onset * np.exp(-distance / long))
    result: Array = ndimage.map_coordinates(field, [rows, columns], order=1)
    return result


def quantise(values: Array, dtype: type) -> Pixels:
    """As a converter stores them: integers are rounded and clipped."""
    if np.issubdtype(dtype, np.integer):
        values = np.clip(np.rint(values), 0, np.iinfo(dtype).max)
    return values.astype(dtype)


def added(scene: str, clean: Array, stripes: Array, angles: Tuple[float, ...], dtype: type) -> Recording:
    """Stripes added to an image that already has its noise. The truth is clipped as the image is."""
    striped = clean + stripes
    image = quantise(striped, dtype)
    truth = clean
    if np.issubdtype(dtype, np.integer):
        truth = np.clip(clean + np.rint(striped) - striped, 0, np.iinfo(dtype).max)
    return Recording(scene, image, truth.astype(np.float32), quantise(clean, dtype), angles)


def photograph(draw: Draw, scene: str, photons: Array, gain: Array, angles: Tuple[float, ...]) -> Recording:
    """A 16-bit camera's picture of photons × gain. The truth has the same counts over the gain, and the read noise."""
    dark = float(draw.pick([100, 100, round(draw.between(20, 2000))]))
    per_photon = min(draw.pick([1.0, draw.between(0.5, 4)]), 50000 / float(np.max(photons * np.maximum(gain, 1))))
    floor = dark + draw.between(0.8, 4) * draw.rng.standard_normal(photons.shape)
    signal = per_photon * draw.rng.poisson(photons * gain)
    image = quantise(floor + signal, np.uint16)
    twin = quantise(floor + per_photon * draw.rng.poisson(photons), np.uint16)
    return Recording(scene, image, (image + signal * (1 / gain - 1)).astype(np.float32), twin, angles, dark)
