"""Light microscopes and their cameras: shadows of a light sheet, mosaics, and sensors with unequal lines."""

import math
from typing import Sequence, Tuple

import numpy as np

from simulators import instrument_scenes
from simulators.instrument_parts import Draw, Recording, added, coordinates, photograph, streaks
from simulators.scenes import Array, Shape


def light_sheet(draw: Draw) -> Recording:
    """Shadows and bright streaks start at absorbers inside a specimen, and multiply the light."""
    return _light_sheet(draw, draw.between(150, 5000))


def light_sheet_dim(draw: Draw) -> Recording:
    return _light_sheet(draw, draw.between(12, 120))


def light_sheet_three(draw: Draw) -> Recording:
    """Three sheets, so that each absorber casts three shadows."""
    apart = draw.rng.uniform(5, 16)
    return _light_sheet(draw, draw.between(100, 5000), sheets=(-apart, 0, apart))


def light_sheet_fan(draw: Draw) -> Recording:
    """A sheet that spreads from a point outside the image, or less often converges on one."""
    return _light_sheet(draw, draw.between(100, 5000), fan=draw.rng.uniform(2, 12) * draw.pick([1, 1, 1, -1]))


def light_sheet_wide(draw: Draw) -> Recording:
    """Fine sampling: faint shadows under photon noise, up to a tenth of the image wide at half their depth."""
    shape, angle = draw.shape(400, 900), draw.angle(0)
    name, light = instrument_scenes.fluorescence(draw, shape, draw.between(2, 5))
    light = 1 + draw.between(0.1, 0.4) * (light - 1) / max(1.0, float(light.std()) / 0.4)
    width, inside = draw.between(2, min(shape) / 30), np.ones(shape)
    gain = _illumination(draw, inside, [coordinates(shape, angle)], width, draw.between(0.025, 0.12))
    return photograph(draw, name, draw.between(20, 300) * light, gain, (angle,))


def light_sheet_embryo(draw: Draw) -> Recording:
    """Organs of unlike brightness in a bright skin, under patches of short shadows that refraction bends."""
    shape, angle = draw.shape(350, 700), draw.angle(0)
    name, light, inside = instrument_scenes.embryo(draw, shape)
    along, across = _beam(shape, angle, draw.pick([0.0, draw.rng.uniform(-4, 4)]))
    scale = min(shape) / 7
    beam = along, across + math.radians(draw.rng.uniform(1, 6)) * math.sqrt(2) * scale * draw.smooth(shape, scale)
    absorbing = inside * (draw.smooth(shape, min(shape) / 8) > -0.3)
    gain, deviation = np.ones(shape), draw.between(0.05, 0.14)
    for width in draw.between(0.9, 1.6) * np.array([1, 2.5, 6]):
        gain *= _illumination(draw, absorbing, [beam], width, deviation, reach=(0.1, 0.4))
    return photograph(draw, name, draw.between(80, 2000) * (light + draw.between(0.002, 0.05)), gain, (angle,))


def mosaic(draw: Draw) -> Recording:
    """Stitched tiles, each with its own stripes, in a border of zeros."""
    shape, angle, enlargement = draw.shape(), draw.axis(90), draw.enlargement()
    name, light = instrument_scenes.fluorescence(draw, shape, enlargement)
    along, across = coordinates(shape, angle)
    rows, columns = draw.pick([2, 2, 3, 4]), draw.pick([1, 2, 3])
    tiles = (along * rows // (along.max() + 1)) * columns + across * columns // (across.max() + 1)
    lines = draw.lines(across + tiles * (across.max() + 50), draw.between(0.4, 2) * enlargement)
    gain = np.exp(draw.between(0.02, 0.15) * lines)
    recording = photograph(draw, name, draw.between(100, 3000) * light, gain, (angle,))

    if draw.chance(0.5):
        covered = np.ones(shape, bool)
        for place, side in zip(coordinates(shape, draw.rng.uniform(-12, 12)), shape[::-1]):
            covered &= abs(place - place.mean()) < draw.rng.uniform(0.38, 0.47) * side
    else:
        covered = (tiles != draw.pick([0, -1]) % (rows * columns)) | (columns == 1)
        for place in (along, across):
            start, end = draw.rng.uniform(0.01, 0.1, (2, rows * columns))[:, tiles.astype(int)]
            covered &= (place > start * place.max()) & (place < (1 - end) * place.max())
    return recording._replace(image=recording.image * covered, truth=recording.truth * covered,
                              twin=recording.twin * covered)


def detector(draw: Draw) -> Recording:
    """Each line of the sensor has its own gain and offset. At times these alternate, or step between amplifiers."""
    shape, angle = draw.shape(), draw.axis(90)
    name, clean = instrument_scenes.micrograph(draw, shape, draw.enlargement())
    clean, across = clean - clean.min(), coordinates(shape, angle)[1]
    offsets = draw.lines(across, 0.1)
    if draw.chance(0.25):
        offsets += draw.between(0.5, 2) * (across % 2 - 0.5)
    if draw.chance(0.25):
        offsets += draw.lines(across // draw.pick([16, 32, 64]), 0.1)
    stripes = draw.between(0.015, 0.1) * draw.lines(across, 0.1) * clean + draw.between(0.03, 0.25) * offsets
    unit = min(draw.between(40, 1000), 30000 / clean.max())
    return added(name, unit * (clean + 2), unit * stripes, (angle,), draw.pick([np.uint16, np.float32]))


def drifting_bars(draw: Draw) -> Recording:
    """Interference: oblique bars, periodic but no sine, that move from frame to frame."""
    name, light = _frames(draw, int(draw.rng.integers(4, 13)), independent=False)
    angle = draw.rng.uniform(10, 80) + 90 * draw.chance(0.5)
    across = coordinates((light.shape[1], light.shape[2]), angle)[1]
    phases = across / draw.between(10, 80) + draw.rng.uniform(0.1, 0.9) * np.arange(len(light))[:, None, None]
    bars = np.clip(0.5 + draw.between(2, 30) * (np.cos(2 * math.pi * phases) - draw.rng.uniform(0, 0.7)), 0, 1)
    per_photon = draw.between(2, 20)
    clean = per_photon * draw.rng.poisson(draw.between(10, 100) * light).astype(float)
    depth = draw.between(0.3, 1.5) * float(clean.std())
    return added(name, clean + depth + 100, depth * draw.pick([-1, -1, 1]) * bars, (angle,), np.uint16)


def fixed_pattern(draw: Draw) -> Recording:
    """A stack whose frames all have the same stripes: a sensor's offsets or gains, or curtains."""
    pattern, independent = draw.pick(["offsets", "gains", "curtains"]), draw.chance(0.5)
    name, light = _frames(draw, round(draw.between(6, 40)), independent)
    name += f", {pattern}, {'independent frames' if independent else 'z stack'}"
    shape, photons = (light.shape[1], light.shape[2]), draw.between(30, 2000) * light
    angle = draw.angle(90) if pattern == "curtains" else draw.axis(90)
    along, across = coordinates(shape, angle)
    if pattern == "curtains":
        sources = draw.rng.integers(along.size, size=round(along.size / draw.between(200, 1000)))
        stripes = streaks(draw, along, across, sources, draw.rng.laplace(size=len(sources)), draw.between(0.6, 2),
                          draw.between(50, 400), draw.rng.uniform(0, 1))
    else:
        stripes = draw.lines(across, draw.pick([0.1, 0.1, draw.between(0.6, 3)]))
    stripes /= stripes.std()
    if pattern == "gains":
        return photograph(draw, name, photons, np.exp(draw.between(0.015, 0.12) * stripes), (angle,))
    clean = draw.rng.poisson(photons) + draw.between(1, 4) * draw.rng.standard_normal(photons.shape)
    stripes *= draw.between(0.04, 0.4) * clean.std()
    return added(name, clean + 100 - stripes.min(), stripes, (angle,), np.uint16)


def _light_sheet(draw: Draw, photons: float, sheets: Sequence[float] = (0,), fan: float = 0) -> Recording:
    shape, angle, enlargement = draw.shape(), draw.angle(0), draw.enlargement()
    name, light = instrument_scenes.fluorescence(draw, shape, enlargement)
    inside = instrument_scenes.outline(draw, shape)
    beams = [_beam(shape, angle + turn, fan) for turn in sheets]
    gain = _illumination(draw, inside, beams, draw.between(0.7, 2.5) * enlargement, draw.between(0.06, 0.3))
    haze = draw.pick([0.0, draw.between(0.002, 0.05)])
    return photograph(draw, name, photons * (light * inside + haze), gain, (angle,))


def _beam(shape: Shape, angle: float, fan: float) -> Tuple[Array, Array]:
    """Places along and across rays that turn by `fan` degrees from the middle of the image to its side."""
    along, across = coordinates(shape, angle)
    across -= across.mean()
    spread = math.tan(math.radians(fan)) / across.max()
    return along, across / np.maximum(1 + spread * (along - along.mean()), 0.3)


def _illumination(draw: Draw, inside: Array, beams: Sequence[Tuple[Array, Array]], width: float,
                  deviation: float, reach: Tuple[float, float] = (0.15, 2)) -> Array:
    """Beer and Lambert's law behind absorbers and lenses in the specimen, averaged over the beams, around 1."""
    places = np.flatnonzero(inside > 0.5)
    count = max(12, round(math.sqrt(len(places)) / width * draw.between(0.3, 3)))
    sources = draw.rng.choice(places, count)
    depths = draw.rng.lognormal(0, 0.6, count) * np.where(draw.rng.random(count) < draw.rng.uniform(0, 0.4), 0.6, -1)
    length, flanks = max(inside.shape) * draw.between(*reach), draw.pick([0.0, draw.rng.uniform(0.3, 1)])
    gain = np.zeros(inside.shape)
    for along, across in beams:
        shadows = streaks(draw, along, across, sources, depths, width, length, flanks)
        shadows -= _attenuation(along, shadows, inside)
        gain += np.exp(np.clip(deviation * shadows / shadows.flat[places].std(), -2.5, 1))
    gain /= gain.flat[places].mean()
    return gain


def _attenuation(along: Array, shadows: Array, inside: Array) -> Array:
    """The mean loss of light with depth. No image tells it from the specimen, so it does not count as stripes."""
    depth = along / along.max()
    loss: Array = np.polyval(np.polyfit(depth.flat[::11], shadows.flat[::11], 2, w=inside.flat[::11]), depth)
    return loss


def _frames(draw: Draw, count: int, independent: bool) -> Tuple[str, Array]:
    """Small planes with a mean near 1: separate fields of one slide, or a slow passage from one field to another."""
    count, rows, columns = draw.stack(count, *(round(draw.between(128, 400 if draw.large else 220)) for _ in range(2)))
    name, slide = instrument_scenes.fluorescence(draw, (2 * rows + 100, 2 * columns + 100))

    def field() -> Array:
        source = np.rot90(slide, draw.pick([0, 2]))[::draw.pick([-1, 1])]
        top, left = draw.rng.integers(rows + 100), draw.rng.integers(columns + 100)
        return source[top:top + rows, left:left + columns]

    if independent:
        return name, np.stack([field() for _ in range(count)])
    depths = np.arange(count) / draw.between(4, 30)
    keys = np.stack([field() for _ in range(int(depths[-1]) + 2)])
    below, share = depths.astype(int), (depths % 1)[:, None, None]
    return name, (1 - share) * keys[below] + share * keys[below + 1]
