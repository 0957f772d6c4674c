"""Seeded scenes and stripes, made with NumPy and SciPy alone so that they owe nothing to the library.

Scenes run from 0 to 1. Angles are in degrees: 0 along rows, 90 along columns, clockwise on screen.
"""

import math
from typing import Callable, Dict, Tuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, spatial

Array = NDArray[np.float64]
Shape = Tuple[int, int]


def psnr(image: Array, truth: Array, peak: float = 1.0) -> float:
    """Peak signal-to-noise ratio in dB; infinite for equal images."""
    error = float(np.mean((np.asarray(image, dtype=np.float64) - truth) ** 2))
    return math.inf if error == 0 else 10 * math.log10(peak ** 2 / error)


def scene(kind: str, shape: Shape = (512, 512), seed: int = 0) -> Array:
    """A stripe-free image of one of the kinds in SCENES."""
    image = SCENES[kind](shape, np.random.default_rng(seed))
    return (image - image.min()) / (image.max() - image.min())


def stripes(shape: Shape, length: float, width: float, angle: float, seed: int = 0, *,
            frequency: float = 0.0, density: float = 1.0) -> Array:
    """White noise shaped by a Gabor kernel, with mean 0 and deviation 1. It does not wrap around.

    An infinite length gives whole lines. With a density below 1, only that share of the sources is active.
    """
    rng = np.random.default_rng(seed)
    cos, sin = round(math.cos(math.radians(angle)), 15), round(math.sin(math.radians(angle)), 15)

    def sources(*size: int) -> Array:
        return rng.standard_normal(size) * (rng.random(size) < density)

    if math.isinf(length):
        y, x = np.indices(shape)
        across = y * cos - x * sin
        across -= across.min()
        reach = math.ceil(4 * width) + 1
        lines = sources(int(across.max()) + 2 * reach + 2)
        nearest = np.rint(across).astype(int)
        noise = np.zeros(shape)
        for step in range(-reach, reach + 1):
            noise += lines[nearest + step + reach] * np.exp(-(across - nearest - step) ** 2 / (2 * width ** 2))
    else:
        reach_y = math.ceil(3.5 * math.hypot(length * sin, width * cos))
        reach_x = math.ceil(3.5 * math.hypot(length * cos, width * sin))
        y, x = np.ogrid[-reach_y:reach_y + 1, -reach_x:reach_x + 1]
        along, across = (x * cos + y * sin) / length, (y * cos - x * sin) / width
        kernel = np.exp(-(along ** 2 + across ** 2) / 2) * np.cos(frequency * along)
        grid = fft.next_fast_len(shape[0] + 2 * reach_y, True), fft.next_fast_len(shape[1] + 2 * reach_x, True)
        field = fft.irfft2(fft.rfft2(sources(*grid)) * fft.rfft2(kernel, grid), grid)
        noise = field[2 * reach_y:2 * reach_y + shape[0], 2 * reach_x:2 * reach_x + shape[1]]
    return (noise - noise.mean()) / noise.std()


def _smooth(shape: Shape, rng: np.random.Generator, scale: float) -> Array:
    """A random field of deviation 1 whose features are about `scale` pixels across."""
    margin = math.ceil(3 * scale)
    grid = fft.next_fast_len(shape[0] + margin, True), fft.next_fast_len(shape[1] + margin, True)
    spectrum = ndimage.fourier_gaussian(fft.rfft2(rng.standard_normal(grid)), scale, grid[1])
    field = fft.irfft2(spectrum, grid)[:shape[0], :shape[1]]
    return (field - field.mean()) / field.std()


def _cells(shape: Shape, rng: np.random.Generator) -> Array:
    """Textured ellipses on a dark, uneven background."""
    image = np.zeros(shape)
    for _ in range(max(3, shape[0] * shape[1] // 4000)):
        row, column, turn = rng.integers(shape[0]), rng.integers(shape[1]), rng.uniform(0, math.pi)
        major, minor = rng.uniform(10, 30), rng.uniform(8, 18)
        box = np.s_[max(row - 30, 0):min(row + 31, shape[0]), max(column - 30, 0):min(column + 31, shape[1])]
        y, x = np.mgrid[box] - np.array([row, column]).reshape(2, 1, 1)
        along, across = x * math.cos(turn) + y * math.sin(turn), y * math.cos(turn) - x * math.sin(turn)
        image[box][(along / major) ** 2 + (across / minor) ** 2 < 1] = rng.uniform(0.3, 1)
    return ndimage.gaussian_filter(image * (1 + 0.12 * _smooth(shape, rng, 2)), 1) + 0.02 * _smooth(shape, rng, 40)


def _membranes(shape: Shape, rng: np.random.Generator) -> Array:
    """Grainy compartments between thin dark walls, as in electron microscopy."""
    centres = rng.random((max(4, shape[0] * shape[1] // 5000), 2)) * shape
    places = np.stack([axis + 4 * _smooth(shape, rng, 20) for axis in np.indices(shape)], axis=-1)
    distance, owner = spatial.cKDTree(centres).query(places, k=2)
    walls = np.exp(-((distance[..., 1] - distance[..., 0]) / 3) ** 2)
    inside = rng.uniform(0.55, 0.9, len(centres))[owner[..., 0]] + 0.04 * _smooth(shape, rng, 1.2)
    return ndimage.gaussian_filter(inside * (1 - 0.8 * walls), 0.7)


def _fibres(shape: Shape, rng: np.random.Generator) -> Array:
    """Long bright fibres that bend gently and share a rough direction."""
    image, heading = np.zeros(shape), rng.uniform(0, math.pi)
    for _ in range(max(4, shape[0] * shape[1] // 2500)):
        steps = int(rng.uniform(300, 1200))
        turn = heading + rng.normal(0, 0.3) + np.cumsum(rng.normal(0, 0.006, steps))
        path = np.cumsum([np.sin(turn), np.cos(turn)], axis=1) / 4
        path += (rng.random(2) * shape - path[:, steps // 2])[:, None]
        path = path[:, np.all((path >= 0) & (path < np.array(shape)[:, None]), axis=0)].astype(int)
        np.add.at(image, tuple(path), rng.uniform(0.3, 1))
    return ndimage.gaussian_filter(image, 1.3) + 0.03 * _smooth(shape, rng, 30)


def _edges(shape: Shape, rng: np.random.Generator) -> Array:
    """Rectangles and a few straight edges across the whole image, some exactly along its axes."""
    y, x = np.indices(shape)
    image = 0.04 * _smooth(shape, rng, 25) + 0.01 * _smooth(shape, rng, 1.5)
    for turn in (0, math.pi / 2, *rng.uniform(0, math.pi, 2)):
        row, column = rng.uniform(0.2, 0.8, 2) * shape
        image += rng.uniform(0.1, 0.3) * ((y - row) * math.cos(turn) > (x - column) * math.sin(turn))
    for _ in range(6):
        (row, column), (height, width) = rng.random(2) * shape, rng.uniform(0.04, 0.2, 2) * shape
        image += rng.uniform(-0.3, 0.3) * ((abs(y - row) < height) & (abs(x - column) < width))
    return ndimage.gaussian_filter(image, 0.7)


def _clouds(shape: Shape, rng: np.random.Generator) -> Array:
    """Detail at every scale and no edge at all, like a rough surface."""
    return np.sum([scale ** 0.7 * _smooth(shape, rng, scale) for scale in (1, 2, 4, 8, 16, 32)], axis=0)


def _spots(shape: Shape, rng: np.random.Generator) -> Array:
    """Beads of very unequal brightness on a flat background."""
    beads = (rng.random(shape) < 0.002) * rng.lognormal(0, 0.6, shape)
    return ndimage.gaussian_filter(beads, 2)


SCENES: Dict[str, Callable[[Shape, np.random.Generator], Array]] = {
    "cells": _cells, "membranes": _membranes, "fibres": _fibres, "edges": _edges, "clouds": _clouds, "spots": _spots,
}
