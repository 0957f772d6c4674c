"""Mosaics: tiles that share one shading, and tiles or strips that each have their own gain."""

import math
from typing import Tuple

import numpy as np

from simulators import instrument_scenes
from simulators.instrument_parts import Draw, Recording, photograph
from simulators.scenes import Array


def tile_seams(draw: Draw) -> Recording:
    """Tiles or strips that are darker towards their rims, butted or blended, and at times of unequal gain."""
    shape = draw.shape(300, 700)
    period, overlap = min(shape) / draw.between(2.8, 10), draw.pick([0, 0, 0.05, 0.1, 0.2])
    strips = draw.pick([None, None, None, 0, 1])
    (rows, y), (columns, x) = (
        _whole(side) if axis == strips else _tiles(draw, side, period * draw.pick([1, 1, 0.75, 1.2]), overlap)
        for axis, side in enumerate(shape))
    depth, power, spread = draw.between(0.1, 0.7), draw.pick([1, 1, 2, 3]), draw.pick([0, 0, 0.02, 0.06])
    middle = draw.rng.normal(0, 0.15, 2) * [strips != 0, strips != 1]
    gain = np.zeros(shape)
    for row, down in zip(rows, y):
        for column, across in zip(columns, x):
            part = np.ix_(row > 0, column > 0)
            squares = (down[part[0]] - middle[0]) ** 2 + (across[part[1]] - middle[1]) ** 2
            shading = 1 / (1 + depth * (squares ** power if power < 3 else down[part[0]] ** 6 + across[part[1]] ** 6))
            gain[part] += row[part[0]] * column[part[1]] * shading * draw.rng.lognormal(0, spread)
    angles = (90.0, 0.0) if strips is None else (90.0 * (1 - strips),)
    return _recorded(draw, gain, angles)


def fused_strips(draw: Draw) -> Recording:
    """Lanes of equal or unequal widths, or a few tiles, that differ in gain alone."""
    shape, axis, overlap = draw.shape(300, 700), draw.pick([0, 1, 1, None]), draw.pick([0, 0, 0, 0.03])
    uneven = draw.pick([0, 0, 0.2])
    rows, columns = (_tiles(draw, side, side / draw.between(2.5, 8), overlap, uneven)[0] if axis in (each, None)
                     else _whole(side)[0] for each, side in enumerate(shape))
    gains = draw.rng.lognormal(0, draw.between(0.03, 0.2), (len(rows), len(columns)))
    return _recorded(draw, rows.T @ gains @ columns, (90.0, 0.0) if axis is None else (90.0 * axis,))


def _whole(side: int) -> Tuple[Array, Array]:
    return np.ones((1, side)), np.zeros((1, side))


def _tiles(draw: Draw, side: int, period: float, overlap: float, uneven: float = 0) -> Tuple[Array, Array]:
    """For each tile along an axis, its share of each pixel, and the pixel's place in it from -1 to 1."""
    count = math.ceil(side / period) + 3
    first = -1 - draw.pick([0, draw.rng.random()])
    seams = period * (first + np.arange(count) + uneven * draw.rng.uniform(-1, 1, count))
    places = np.arange(side) + 0.5 - seams[:, None]
    beyond = np.clip(0.5 + places / max(overlap * period, 1e-6), 0, 1)
    return beyond[:-1] - beyond[1:], (2 * places[:-1] / period - 1) / (1 + overlap)


def _recorded(draw: Draw, gain: Array, angles: Tuple[float, ...]) -> Recording:
    shape = (gain.shape[0], gain.shape[1])
    name, light = instrument_scenes.fluorescence(draw, shape, draw.enlargement())
    if draw.chance(0.3):
        light = light * (0.02 + instrument_scenes.outline(draw, shape))
    return photograph(draw, name, draw.between(40, 3000) * light, gain / gain.mean(), angles)
