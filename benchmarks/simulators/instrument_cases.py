"""The cases of the instrument benchmark: stripes as microscopes, scanners and tomographs make them.

A case depends on its kind, set and index alone, and on whether VSNR_TEST_DATA is set. Constants are chosen on "tuning"
and checked on "validation". Nobody studies "sealed": only its totals are read, so they tell what to expect of new data.
The sets have their own seeds, but cut their scenes from the same few microscopy images. The set "lookalike" cuts
them from the stripe-free images that look striped instead.
"""

import zlib
from dataclasses import dataclass
from typing import Callable, Dict, Iterator, Optional, Sequence, Tuple

import numpy as np

from simulators import instrument_light as light
from simulators import instrument_scanning as scanning
from simulators import instrument_scenes
from simulators import instrument_tiles as tiles
from simulators import instrument_tomography as tomography
from simulators import quality_cases
from simulators import scenes
from simulators.instrument_parts import Draw, Pixels, Recording, added

SETS = ("tuning", "validation", "sealed", "lookalike")
SAMPLES = {**dict(zip(SETS, quality_cases.SETS)), "lookalike": "lookalike"}
LARGE_EVERY = 12


@dataclass(frozen=True, eq=False)
class Case:
    """One acquisition: a plane, or a stack with the frames first.

    truth   `image` without its stripes, as float32. It keeps the photon and read noise, which are not to be removed.
    twin    The same acquisition by an instrument that makes no stripes, in the type of `image`.
    angles  Where each family of stripes runs to, in degrees below 360: 0 is to the right, and 90 is down. A fan and
            three sheets give their middle, a ripple gives its scan lines, and rings give none.
    dark    The dark level if the stripes are a gain, else None.
    centre  The row and column of the middle of rings, else None.
    """

    name: str
    kind: str
    image: Pixels
    truth: Pixels
    twin: Pixels
    angles: Tuple[float, ...]
    dark: Optional[float]
    centre: Optional[Tuple[float, float]]

    @property
    def angle(self) -> Optional[float]:
        """That of the first family."""
        return self.angles[0] if self.angles else None

    def score(self, result: Pixels) -> float:
        return drop_in_error(self.image, result, self.truth)


def drop_in_error(image: Pixels, result: Pixels, truth: Pixels) -> float:
    """10 log10(var(image − truth) / var(result − truth)): in dB, a constant aside, and at most 100."""
    before, after = (np.var(np.subtract(each, truth, dtype=np.float64)) for each in (image, result))
    return float(10 * np.log10(before / np.maximum(after, 1e-10 * before)))


def stationary(draw: Draw) -> Recording:
    """The paper's noise, drawn as in quality_cases: additive, Gaussian, and alike across the image."""
    shape, kind = draw.shape(), draw.pick(quality_cases.KINDS)
    name, clean = instrument_scenes.scene(draw, shape)
    clean = clean + draw.pick(quality_cases.WHITE_NOISES) * draw.rng.standard_normal(shape)
    families = quality_cases._draw(kind, draw.pick(quality_cases.DEVIATIONS), draw.rng)
    stripes = np.sum([deviation * scenes.stripes(shape, length, width, angle, int(draw.rng.integers(1 << 30)))
                      for length, width, angle, deviation in families], axis=0)
    return added(f"{name}, {kind}", clean, stripes, tuple(family.angle for family in families), np.float32)


SIMULATORS: Dict[str, Callable[[Draw], Recording]] = {simulator.__name__: simulator for simulator in (
    light.light_sheet, light.light_sheet_dim, light.light_sheet_wide, light.light_sheet_three, light.light_sheet_fan,
    tomography.dense_inclusion, light.mosaic, scanning.clipped, scanning.curtains, scanning.curtains_local,
    scanning.scan_lines, scanning.scars, scanning.line_drift, light.detector, scanning.ripple, tomography.rings,
    light.drifting_bars, tomography.centred_tube, tomography.smooth_sinograms, light.fixed_pattern, stationary,
    light.light_sheet_embryo, tiles.tile_seams, tiles.fused_strips, scanning.afm_plateau,
    scanning.raw_drift)}
KINDS = tuple(SIMULATORS)


def case(kind: str, which: str, index: int) -> Case:
    """Any index from 0 will do. One plane in twelve is large, but never the first two of a kind."""
    if kind not in KINDS:
        raise ValueError(f"kind is {kind!r}; it must be one of {', '.join(KINDS)}")
    if which not in SETS:
        raise ValueError(f"the set is {which!r}; it must be one of {', '.join(SETS)}")
    seed = zlib.crc32(f"{kind} {which}".encode())
    made = SIMULATORS[kind](Draw([seed, index], SAMPLES[which], index % LARGE_EVERY == 2 + seed % (LARGE_EVERY - 2)))
    name = f"{kind} {index} ({made.scene}, {'×'.join(map(str, made.image.shape))} {made.image.dtype})"
    return Case(name, kind, made.image, made.truth, made.twin, made.angles, made.dark, made.centre)


def cases(which: str, kinds: Sequence[str] = KINDS, count: int = 8) -> Iterator[Case]:
    """The first `count` cases of each kind, made as they are asked for."""
    return (case(kind, which, index) for kind in kinds for index in range(count))
