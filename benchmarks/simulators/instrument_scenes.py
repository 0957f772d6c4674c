"""What the simulated instruments look at: microscopy images, generated scenes, specimens and surfaces."""

import functools
import math
import os
from typing import Dict, Tuple

import numpy as np
from scipy import ndimage

from quality import real_cases
from simulators import quality_cases, scenes
from simulators.instrument_parts import Draw, enlarge
from simulators.scenes import Array, Shape

LARGEST_GENERATED = 900


def scene(draw: Draw, shape: Shape, enlargement: float = 1.0) -> Tuple[str, Array]:
    """A name and an image from 0 to 1. Where there are microscopy images, two in three are cut from one."""
    rng = np.random.default_rng(draw.rng.integers(1 << 62))
    samples = _samples(draw.samples) if "VSNR_TEST_DATA" in os.environ else {}
    if samples and rng.random() < 2 / 3:
        name = list(samples)[rng.integers(len(samples))]
        source = np.rot90(samples[name], int(rng.integers(4)))[::rng.choice([-1, 1])]
        enlargement = max(enlargement, min(2.5, max(np.divide(shape, source.shape))))
        for axis, side in enumerate(shape):
            needed, present = math.ceil(side / enlargement), source.shape[axis]
            places = (rng.integers(max(1, present - needed + 1)) + np.arange(needed)) % (2 * present)
            source = np.take(source, np.minimum(places, 2 * present - 1 - places), axis)
    else:
        name = list(scenes.SCENES)[rng.integers(len(scenes.SCENES))]
        enlargement = max(enlargement, max(shape) / LARGEST_GENERATED)
        rows, columns = (max(64, math.ceil(side / enlargement)) for side in shape)
        source = scenes.scene(name, (rows, columns), int(rng.integers(1 << 62)))
    image = enlarge(source, enlargement, shape)
    return name, (image - image.min()) / (image.max() - image.min())


def fluorescence(draw: Draw, shape: Shape, enlargement: float = 1.0) -> Tuple[str, Array]:
    """A scene over some autofluorescence, with a mean of 1."""
    name, image = scene(draw, shape, enlargement)
    image = image + draw.between(0.1, 1) * image.mean()
    return name, image / image.mean()


def micrograph(draw: Draw, shape: Shape, enlargement: float = 1.0) -> Tuple[str, Array]:
    """A scene with a deviation of 1 around 0, under white noise."""
    name, image = scene(draw, shape, enlargement)
    return name, (image - image.mean()) / image.std() + draw.between(0.03, 0.4) * draw.rng.standard_normal(shape)


def outline(draw: Draw, shape: Shape) -> Array:
    """1 inside a specimen and 0 in the empty field. One in five fills the frame, and some others touch its border."""
    if draw.chance(0.2):
        return np.ones(shape)
    y, x = ((np.arange(side) / side - draw.rng.uniform(0.42, 0.58)) / draw.rng.uniform(0.3, 0.55) for side in shape)
    depth = 1 - np.hypot(y[:, None], x) + draw.rng.uniform(0.03, 0.1) * draw.smooth(shape, min(shape) / 10)
    inside: Array = np.clip(0.5 + depth * min(shape) / 2 / draw.between(2, 12), 0, 1)
    return inside


def embryo(draw: Draw, shape: Shape) -> Tuple[str, Array, Array]:
    """A name, the light and the outline of a specimen with dark cavities, bright organs and a skin of nuclei."""
    name, texture = fluorescence(draw, shape)
    inside, organs = outline(draw, shape), np.zeros(shape)
    for step in (-draw.between(0.7, 1.5), draw.between(0.3, 0.9), -draw.between(0.2, 0.6)):
        organs += step * (draw.smooth(shape, min(shape) / draw.between(7, 16)) > draw.rng.uniform(0.3, 1.1))
    skin = 4 * inside * (1 - inside) * np.maximum(draw.smooth(shape, 2), 0)
    tissue = np.exp(ndimage.gaussian_filter(organs, draw.between(1, 3))) * texture ** draw.between(0.2, 0.7)
    return name, inside * tissue + skin, inside


def surface(draw: Draw, shape: Shape) -> Tuple[str, Array]:
    """Heights on a flat support, as under a probe microscope: strands 1 high, at times islands and a tilt."""
    name, heights = "strands", np.zeros(shape)
    for _ in range(math.ceil(shape[0] * shape[1] / draw.between(2500, 15000))):
        turn = draw.rng.uniform(0, 2 * math.pi) + np.cumsum(draw.rng.normal(0, 0.12, draw.rng.integers(80, 400)))
        path = np.cumsum([np.sin(turn), np.cos(turn)], axis=1) / 2 + (draw.rng.random(2) * shape)[:, None]
        heights[tuple(path[:, np.all((path >= 0) & (path < np.array(shape)[:, None]), axis=0)].astype(int))] = 1
    tip = draw.between(1, 2.5)
    heights *= 2.2 * tip
    if draw.chance(0.6):
        name = "islands"
        islands = draw.smooth(shape, min(shape) / draw.between(10, 30)) > draw.rng.uniform(0.6, 1.6)
        heights[islands] = draw.between(2, 12)
    heights = ndimage.gaussian_filter(heights, tip) + draw.between(0.03, 0.2) * draw.rng.standard_normal(shape)
    if draw.chance(0.5):
        y, x = (draw.rng.normal(0, 2) * np.linspace(0, 1, side) for side in shape)
        heights += y[:, None] + x
    return name, heights


@functools.lru_cache(maxsize=None)
def _samples(which: str) -> Dict[str, Array]:
    if which == "lookalike":
        planes = {path.stem: real_cases.channels(path)[0] for path in real_cases.lookalikes()}
        return {name: (plane[len(plane) // 2] if plane.ndim == 3 else plane).astype(np.float64)
                for name, plane in planes.items()}
    return {name: image for name, image in quality_cases.clean_images(which).items() if name not in scenes.SCENES}
