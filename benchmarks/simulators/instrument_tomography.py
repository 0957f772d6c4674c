"""Tomography: a detector's unequal pixels draw lines in a sinogram, and rings in the slice made from it.

A sinogram has one row for each view. Lengths in the object are in half widths of the detector.
"""

import math

import numpy as np
from scipy import ndimage

from simulators import instrument_scenes
from simulators.instrument_parts import Draw, Recording, added, quantise
from simulators.scenes import Array, Shape

ANGLES = (90.0,)


def dense_inclusion(draw: Draw) -> Recording:
    """Transmission through a specimen with a part that lets almost nothing through."""
    shape, sweep = draw.shape(), draw.pick([math.pi, 2 * math.pi])
    radius = draw.rng.uniform(0.55, 0.85)
    body = _ellipse(draw, shape, sweep, draw.rng.uniform(0.02, 0.12), radius, draw.rng.uniform(0.6, 0.95))
    body = body / body.max() + 0.3 * _grains(draw, shape, sweep, 0.7 * radius)
    metal = _ellipse(draw, shape, sweep, draw.rng.uniform(0.1, 0.45), draw.between(0.06, 0.25), 0.8)
    absorbance = draw.between(0.5, 2) * body + draw.between(2.5, 6) * metal / metal.max()
    photons, gain = draw.between(3000, 50000), np.exp(draw.between(0.01, 0.06) * _defects(draw, shape[1]))
    transmission = np.exp(-ndimage.gaussian_filter1d(absorbance, 0.7)) + 0.002
    counts, twin = draw.rng.poisson(photons * transmission * gain), draw.rng.poisson(photons * transmission)
    unit, dtype = (min(1, 40000 / photons), np.uint16) if draw.chance(0.4) else (1 / photons, np.float32)
    image = quantise(unit * counts, dtype)
    return Recording("phantom", image, (image / gain).astype(np.float32), quantise(unit * twin, dtype), ANGLES, 0.0)


def centred_tube(draw: Draw) -> Recording:
    """Absorbance of a capillary on the rotation axis, whose walls run along the stripes."""
    shape, sweep = draw.shape(), draw.pick([math.pi, 2 * math.pi])
    outer, off_axis = draw.rng.uniform(0.45, 0.9), draw.pick([0.0, draw.between(0.3, 3) / shape[1]])
    inner = outer * draw.rng.uniform(0.75, 0.95)
    places = np.linspace(-1, 1, shape[1]) - draw.rng.uniform(-0.03, 0.03)
    places = places - 2 * off_axis * np.cos(np.linspace(0, sweep, shape[0]) + draw.rng.uniform(0, 7))[:, None]
    glass, bore = (np.sqrt(np.maximum(radius ** 2 - places ** 2, 0)) for radius in (outer, inner))
    tube = glass - draw.rng.uniform(0.3, 1) * bore
    absorbance = tube / tube.max() + draw.between(0.1, 0.6) * _grains(draw, shape, sweep, 0.8 * inner)
    absorbance = ndimage.gaussian_filter1d(draw.between(0.4, 1.5) * absorbance, draw.between(0.5, 1.5))
    clean = absorbance + draw.rng.standard_normal(shape) * np.exp(absorbance / 2) / math.sqrt(draw.between(3e3, 1e5))
    return added("capillary", clean, draw.between(0.005, 0.04) * _defects(draw, shape[1]), ANGLES, np.float32)


def smooth_sinograms(draw: Draw) -> Recording:
    """A stack of small, nearly noiseless sinograms of smooth objects, some of them close to the axis."""
    count, views, columns = draw.stack(*(round(draw.between(*limits)) for limits in ((8, 48), (90, 180), (128, 256))))
    heights, turns = np.linspace(-1, 1, count), np.linspace(0, draw.pick([math.pi, 2 * math.pi]), views)
    clean = np.zeros((count, views, columns))
    for _ in range(draw.rng.integers(4, 14)):
        size, middles = draw.between(0.06, 0.3), draw.between(0.02, 0.6) * np.cos(turns + draw.rng.uniform(0, 7))
        trace = np.exp(-((np.linspace(-1, 1, columns) - middles[:, None]) / size) ** 2 / 2)
        section = np.exp(-((heights - draw.rng.uniform(-0.8, 0.8)) / draw.between(0.2, 0.8)) ** 2 / 2)
        clean += draw.between(0.3, 1) * section[:, None, None] * trace
    clean = 1000 + 400 * (clean / clean.std() + draw.between(0.0005, 0.02) * draw.rng.standard_normal(clean.shape))
    width = draw.pick([0.1, draw.between(0.5, 1.2)])
    defects = draw.lines(np.arange(count * columns, dtype=float), width).reshape(count, 1, columns)
    return added("blobs", clean, draw.between(12, 100) * defects, ANGLES, draw.pick([np.float32, np.uint16]))


def rings(draw: Draw) -> Recording:
    """A reconstructed slice with the axis off the middle. A scan over half a turn gives half circles."""
    shape, enlargement = draw.shape(), draw.enlargement()
    name, clean = instrument_scenes.micrograph(draw, shape, enlargement)
    row, column = (side * (0.5 + draw.pick([0.02, 0.1, 0.25]) * draw.rng.uniform(-1, 1)) for side in shape)
    y, x = np.ogrid[:shape[0], :shape[1]]
    radius, width = np.hypot(y - row, x - column), draw.between(0.5, 1.5) * enlargement
    circles = draw.lines(radius, width)
    if draw.chance(0.35):
        name, turn = f"{name}, half circles", draw.pick([0.0, draw.rng.uniform(0, math.pi)])
        half = np.clip(0.5 + ((y - row) * math.cos(turn) - (x - column) * math.sin(turn)) / 4, 0, 1)
        circles = half * circles + (1 - half) * draw.lines(radius, width)
    if draw.chance(0.3):
        circles *= abs(circles) ** 1.5
    circles /= (1 + radius / 20) ** draw.rng.uniform(0, 0.5)
    circles *= draw.between(0.1, 0.5) / circles.std()
    unit, level, dtype = (1000, 20000, np.uint16) if draw.chance(0.4) else (0.002, 0.005, np.float32)
    return added(name, level + unit * clean, unit * circles, (), dtype)._replace(centre=(row, column))


def _defects(draw: Draw, count: int) -> Array:
    """The errors of a row of detector pixels, of deviation 1: at times blurred, at times with a few bad pixels."""
    errors = draw.lines(np.arange(count, dtype=float), draw.pick([0.1, 0.1, draw.between(0.5, 2)]))
    if draw.chance(0.4):
        errors += draw.rng.normal(0, 5, count) * (draw.rng.random(count) < 0.02)
    return errors / float(errors.std())


def _ellipse(draw: Draw, shape: Shape, sweep: float, distance: float, radius: float, aspect: float) -> Array:
    """The Radon transform of an ellipse at this distance from the axis, placed and turned at random."""
    turns = np.linspace(0, sweep, shape[0], endpoint=False)[:, None]
    bearing, tilt = draw.rng.uniform(0, 2 * math.pi, 2)
    places = np.linspace(-1, 1, shape[1]) - distance * np.cos(turns - bearing)
    reach = radius ** 2 * (np.cos(turns - tilt) ** 2 + (aspect * np.sin(turns - tilt)) ** 2)
    chords: Array = 2 * aspect * radius ** 2 / reach * np.sqrt(np.maximum(reach - places ** 2, 0))
    return chords


def _grains(draw: Draw, shape: Shape, sweep: float, within: float) -> Array:
    """The projection of small grains, from 0 to 1."""
    total = np.zeros(shape)
    for _ in range(round(draw.between(6, 30))):
        total += draw.between(0.3, 1) * _ellipse(draw, shape, sweep, within * math.sqrt(draw.rng.random()),
                                                 within * draw.between(0.02, 0.2), draw.rng.uniform(0.5, 1))
    total /= total.max()
    return total
