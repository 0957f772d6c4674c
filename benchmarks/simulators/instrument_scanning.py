"""Instruments that mill or scan: curtains of an ion beam, and the faults of scan lines."""

import math
from typing import Tuple

import numpy as np
from numpy.typing import NDArray

from simulators.instrument_parts import Draw, Recording, added, coordinates, streaks
from simulators.instrument_scenes import micrograph, surface
from simulators.scenes import Array


def curtains(draw: Draw) -> Recording:
    """Ion milling: light and dark ridges start at pores, and fade."""
    shape, angle, enlargement = draw.shape(), draw.angle(90), draw.enlargement()
    name, clean = micrograph(draw, shape, enlargement)
    count = max(15, round(clean.size / enlargement ** 2 / draw.between(300, 3000)))
    ridges = _ridges(draw, *coordinates(shape, angle), draw.rng.integers(clean.size, size=count), enlargement)
    return _store(draw, name, clean, draw.between(0.1, 0.6) * ridges, angle)


def curtains_local(draw: Draw) -> Recording:
    """Strong curtains under one inclusion."""
    shape, angle, enlargement = draw.shape(), draw.angle(90), draw.enlargement()
    name, clean = micrograph(draw, shape, enlargement)
    along, across = coordinates(shape, angle)
    depth, side = ((place - place.mean()) / min(shape) for place in (along, across))
    span = draw.between(0.05, 0.2)
    inclusion = np.hypot((depth - draw.rng.uniform(-0.4, 0.1)) / draw.between(0.02, 0.08),
                         (side - draw.rng.uniform(-0.25, 0.25)) / span) < 1
    count = max(6, round(span * min(shape) / enlargement * draw.between(0.3, 1.5)))
    ridges = _ridges(draw, along, across, draw.rng.choice(np.flatnonzero(inclusion), count), enlargement)
    return _store(draw, name, clean, draw.between(0.1, 0.4) * ridges, angle)


def clipped(draw: Draw) -> Recording:
    """Curtains under so much contrast that pixels are clipped at 0 and 255."""
    shape, angle, enlargement = draw.shape(), draw.angle(90), draw.enlargement()
    name, clean = micrograph(draw, shape, enlargement)
    along, across = coordinates(shape, angle)
    if draw.chance(0.5):
        stripes = draw.lines(across, draw.between(0.5, 2) * enlargement)
    else:
        count = max(15, round(clean.size / enlargement ** 2 / draw.between(100, 600)))
        stripes = _ridges(draw, along, across, draw.rng.integers(clean.size, size=count), enlargement)
    black, white = np.quantile(clean, [draw.between(0.01, 0.15), 1 - draw.between(0.02, 0.2)])
    return added(name, 255 * (clean - black) / (white - black), draw.between(6, 30) * stripes, (angle,), np.uint8)


def scan_lines(draw: Draw) -> Recording:
    """A probe microscope: an offset and a tilt in each line, jumps within some, and scars."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = surface(draw, shape) if draw.chance(0.4) else micrograph(draw, shape)
    along, across = coordinates(shape, angle)
    faults = draw.lines(across, draw.between(0.2, 1))
    faults += draw.between(0.5, 3) * draw.lines(across, 0.1) * (along / along.max() - 0.5)
    line, count = across.astype(int), int(across.max()) + 1
    jumps = draw.rng.normal(0, 2, count) * (draw.rng.random(count) < draw.between(0.02, 0.2))
    faults += jumps[line] * (along > draw.rng.uniform(0, along.max(), count)[line])
    faults += draw.between(2, 6) * _scars(draw, along, across, round(count * draw.between(0.02, 0.2)))
    return added(name, clean, draw.between(0.1, 0.6) * clean.std() * faults / faults.std(), (angle,), np.float32)


def scars(draw: Draw) -> Recording:
    """The tip loses the surface for a part of a line, and nothing else is wrong."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = surface(draw, shape)
    marks = _scars(draw, *coordinates(shape, angle), round(draw.between(5, 40)))
    return added(name, clean, draw.between(1, 8) * draw.pick([1, 1, 1, -1]) * marks, (angle,), np.float32)


def line_drift(draw: Draw) -> Recording:
    """Line offsets that wander as a random walk, on a flat support."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = surface(draw, shape)
    line = coordinates(shape, angle)[1].astype(int)
    steps, jitter = draw.rng.standard_normal((2, line.max() + 1))
    offsets = draw.between(0.04, 0.4) * (np.cumsum(steps) + draw.between(0.2, 2.5) * jitter)
    return added(name, clean, offsets[line], (angle,), np.float32)


def afm_plateau(draw: Draw) -> Recording:
    """An island, flat or domed, fills most of some scan lines, or all of them. The lines' offsets wander."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = surface(draw, shape)
    along, across = coordinates(shape, angle)
    depth = 1 - np.hypot((along / along.max() - draw.rng.uniform(0.45, 0.55)) / draw.rng.uniform(0.35, 0.55),
                         (across / across.max() - draw.rng.uniform(0.35, 0.65)) / draw.rng.uniform(0.15, 0.35))
    depth += draw.rng.uniform(0.02, 0.1) * draw.smooth(shape, min(shape) / 20)
    top = draw.between(1.5, 15) * (1 + draw.pick([0, 0, 0, 0.5]) * depth)
    clean = clean + top * np.clip(0.5 + depth * min(shape) / 4 / draw.between(2, 8), 0, 1)
    steps, jitter = draw.rng.standard_normal((2, int(across.max()) + 1))
    offsets = draw.between(0.1, 0.6) * (jitter + draw.pick([0, draw.between(0.05, 1)]) * np.cumsum(steps))
    return added(f"{name} and a plateau", clean, offsets[across.astype(int)], (angle,), np.float32)


def raw_drift(draw: Draw) -> Recording:
    """A scanner creeps by many times the specimen's height, quickly at first, and at times it jumps."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = surface(draw, shape)
    line = coordinates(shape, angle)[1].astype(int)
    time, steps = np.linspace(0, 1, line.max() + 1), draw.rng.standard_normal(line.max() + 1)
    creep = np.exp(-time / draw.between(0.15, 2)) + 0.01 * draw.lines(time * len(time), len(time) / 20)
    creep *= draw.pick([-1, 1]) * draw.between(5, 60) * np.ptp(clean) / np.ptp(creep)
    offsets = creep + draw.between(0.02, 0.3) * np.cumsum(steps * np.where(draw.rng.random(len(steps)) < 0.01, 10, 1))
    return added(name, clean, offsets[line], (angle,), np.float32)


def ripple(draw: Draw) -> Recording:
    """Electrical pick-up: one frequency along the line. Its phase is new in each line, or advances unsteadily."""
    shape, angle = draw.shape(), draw.axis(0)
    name, clean = micrograph(draw, shape, draw.enlargement())
    along, across = coordinates(shape, angle)
    count = int(across.max()) + 1
    unsteadiness = draw.pick([10.0, draw.between(0.1, 1)])
    phases = np.cumsum(draw.rng.normal(draw.rng.uniform(-math.pi, math.pi), unsteadiness, count))
    wave = np.sin(2 * math.pi * along / draw.between(3.5, 50) + phases[across.astype(int)])
    return _store(draw, name, clean, draw.between(0.1, 0.7) * wave, angle)


def _ridges(draw: Draw, along: Array, across: Array, pores: NDArray[np.intp], enlargement: float) -> Array:
    """Curtains of deviation 1."""
    heights = draw.rng.lognormal(0, 0.6, len(pores)) * draw.rng.choice([-1, 1], len(pores))
    ridges = streaks(draw, along, across, pores, heights, draw.between(0.6, 2) * enlargement,
                     draw.between(40, 400) * enlargement, draw.pick([0.0, 1.0, draw.rng.uniform(0.3, 1)]))
    return ridges / float(ridges.std())


def _scars(draw: Draw, along: Array, across: Array, count: int) -> Array:
    """Parts of one to three lines, about 1 high, which end abruptly or relax."""
    marks = np.zeros((int(across.max()) + 1, int(along.max()) + 1))
    usual, relaxation = draw.between(0.05, 0.3) * marks.shape[1], draw.pick([0, 0, 2.5])
    for _ in range(count):
        line, start = draw.rng.integers(marks.shape[0]), draw.rng.integers(marks.shape[1])
        mark = marks[line:line + draw.pick([1, 1, 1, 2, 2, 3]), start:start + round(usual * draw.between(0.4, 2.5))]
        mark += draw.between(0.5, 1.5) * np.exp(-relaxation * np.linspace(0, 1, mark.shape[1]))
    placed: Array = marks[across.astype(int), along.astype(int)]
    return placed


def _store(draw: Draw, name: str, clean: Array, stripes: Array, angle: float) -> Recording:
    """In one of the pixel types of electron microscopes, with the contrast set so that next to nothing is clipped."""
    types: Tuple[Tuple[type, float], ...] = ((np.uint8, 255), (np.uint16, draw.between(1000, 65535)), (np.float32, 1))
    dtype, white = draw.pick(types)
    low, high = np.quantile([clean, clean + stripes], [0.0001, 0.9999])
    unit = 0.9 * white / (high - low)
    return added(name, 0.05 * white + unit * (clean - low), unit * stripes, (angle,), dtype)
