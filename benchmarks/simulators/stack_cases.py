"""Stacks, volumes and movies with simulated noise, over the real clean stacks in VSNR_TEST_DATA and a generated one."""

import os
from pathlib import Path
from typing import Callable, Dict, List, NamedTuple, Tuple

import numpy as np
import tifffile
from scipy import ndimage, signal

from simulators.instrument_parts import Draw
from simulators.scenes import Array

REAL = ("clean/em_celegans_stack3d", "clean/fluo_envelopes_stack3d", "lookalike/chromosome_stack",
        "lookalike/fib_shale_stack", "lookalike/ls_axons_volume", "lookalike/ls_cellseg3d_volume",
        "lookalike/ls_clearmap_stack")
SIDE = 160


class Stack(NamedTuple):
    """A simulated stack. Within each part, the stripes are alike."""

    image: Array
    truth: Array
    parts: Tuple[slice, ...] = (slice(None),)


def scene_names() -> List[str]:
    return ["generated", *(REAL if "VSNR_TEST_DATA" in os.environ else ())]


def scene(name: str, draw: Draw, depth: int) -> Array:
    """A crop. If the stack is too shallow, it is run through forwards and backwards."""
    if name == "generated":
        cells = ndimage.gaussian_filter(draw.rng.standard_normal((depth, SIDE, SIDE)), 4)
        return 300 + 100 * np.tanh(2 * cells / cells.std()) + 15 * draw.rng.standard_normal(cells.shape)
    whole = tifffile.imread(Path(os.environ["VSNR_TEST_DATA"], f"{name}.tif")).astype(np.float64)
    whole = np.pad(whole, ((0, max(0, depth - len(whole))), (0, 0), (0, 0)), "reflect")
    z, y, x = (draw.rng.integers(max(0, side - size) + 1) for side, size in zip(whole.shape, (depth, SIDE, SIDE)))
    return whole[z:z + depth, y:y + SIDE, x:x + SIDE]


def stripes(draw: Draw, truth: Array, curtains: bool, depth: float = 0, tilt: float = 0) -> Array:
    """Stripes down the columns, or `tilt` degrees off, that are plain to see against the scene's detail."""
    planes, height, width = truth.shape
    size, length, across = (planes + 12, height + 100, width), draw.between(30, 80), draw.between(0.6, 1.2)
    noise = draw.rng.standard_normal(size)
    if curtains:
        sources = noise * (draw.rng.random(size) < 1 / draw.between(400, 1500) / max(1, 2.5 * depth))
        noise = signal.lfilter([1], [1, -np.exp(-0.6 / length)], sources, axis=1)
    noise = ndimage.gaussian_filter(noise, (depth, 0 if curtains else 0.7 * length, across), mode="wrap")[6:-6, 100:]
    if tilt:
        shifts = np.tan(np.radians(tilt)) * np.arange(height)[:, None] * np.fft.rfftfreq(width)
        noise = np.fft.irfft(np.fft.rfft(noise) * np.exp(-2j * np.pi * shifts), width)
    return noise * draw.between(0.35, 0.75) * _detail(truth) / noise.std()


def burst(name: str, draw: Draw) -> Stack:
    """Stripes in a few planes."""
    truth, start, count = scene(name, draw, 60), int(draw.rng.integers(3, 45)), int(draw.rng.integers(4, 12))
    image = truth.copy()
    image[start:start + count] += stripes(draw, truth[start:start + count], draw.chance(0.5))
    return Stack(image, truth, (slice(start), slice(start, start + count), slice(start + count, None)))


def onset(name: str, draw: Draw) -> Stack:
    """Stripes that last a few planes each, from some plane on."""
    truth, start = scene(name, draw, 40), int(draw.rng.integers(10, 30))
    image = truth.copy()
    image[start:] += stripes(draw, truth[start:], draw.chance(0.5), depth=1.5)
    return Stack(image, truth, (slice(start), slice(start, None)))


def turn(name: str, draw: Draw) -> Stack:
    """The direction changes, as it does between two light sheets."""
    truth, start, tilt = scene(name, draw, 30), int(draw.rng.integers(8, 22)), draw.between(3, 15)
    noise = [stripes(draw, truth[:start], False, tilt=tilt), stripes(draw, truth[start:], False, tilt=-tilt)]
    return Stack(truth + np.concatenate(noise), truth, (slice(start), slice(start, None)))


def ramp(name: str, draw: Draw) -> Stack:
    """The stripes grow sixfold through the stack."""
    truth = scene(name, draw, 48)
    growth = np.geomspace(0.4, 2.4, len(truth))[:, None, None]
    return Stack(truth + growth * stripes(draw, truth, False), truth, tuple(slice(z, z + 12) for z in range(0, 48, 12)))


def steady(name: str, draw: Draw) -> Stack:
    """The stripes never change."""
    truth = scene(name, draw, 40)
    return Stack(truth + stripes(draw, truth, draw.chance(0.5), depth=draw.pick([0, 2])), truth)


def volume(curtains: bool, lasting: bool) -> Callable[[str, Draw], Stack]:
    """Stripes that last several planes, or are new in each."""
    def make(name: str, draw: Draw) -> Stack:
        truth = scene(name, draw, 8 if name.endswith("shale_stack") else 10)
        return Stack(truth + stripes(draw, truth, curtains, draw.between(1, 3) if lasting else 0), truth)
    return make


def rings(name: str, draw: Draw) -> Stack:
    """Rings around the middle, which are new in each plane."""
    truth = scene(name, draw, 8)
    radius = np.hypot(*(np.indices(truth.shape[1:]).T - (np.array(truth.shape[1:]) - 1) / 2).T)
    return Stack(truth + 0.5 * _detail(truth) * np.stack([draw.lines(radius, 0.8) for _ in truth]), truth)


def movie(name: str, draw: Draw) -> Stack:
    """A still scene of few photons, in which cells flash and the gains of the rows waver."""
    still = ndimage.gaussian_filter(scene(name, draw, 1)[0], 1)
    light = np.tile(draw.between(5, 40) * (0.2 + (still - still.min()) / (still.mean() - still.min())), (30, 1, 1))
    y, x = np.indices(still.shape)
    for _ in range(8):
        cell = np.hypot(y - draw.rng.integers(y.max()), x - draw.rng.integers(x.max())) < 6
        course = signal.lfilter([1], [1, -0.6], draw.rng.random(len(light)) < 0.1)
        light *= 1 + course[:, None, None] * cell
    truth = draw.rng.poisson(light).astype(np.float64)
    gains = ndimage.gaussian_filter1d(draw.rng.standard_normal(truth.shape[:2]), draw.between(0.5, 5))
    return Stack(100 + truth * (1 + draw.between(0.015, 0.05) * gains[..., None] / gains.std()), 100 + truth)


def flicker(name: str, draw: Draw) -> Stack:
    """Each section has a brightness and a contrast of its own."""
    truth = scene(name, draw, 24)
    offsets, gains = draw.rng.standard_normal((2, len(truth), 1, 1))
    means = truth.mean((1, 2), keepdims=True)
    return Stack(means + (truth - means) * np.exp(0.1 * gains) + 0.35 * truth.std() * offsets, truth)


def _detail(truth: Array) -> float:
    return float((truth - ndimage.gaussian_filter(truth, (0, 12, 12))).std())


Makers = Dict[str, Callable[[str, Draw], Stack]]
CHANGING: Makers = {"burst": burst, "onset": onset, "turn": turn, "ramp": ramp, "steady": steady}
VOLUMES: Makers = {"new stripes": volume(False, False), "lasting stripes": volume(False, True),
                   "new curtains": volume(True, False), "lasting curtains": volume(True, True), "rings": rings}
