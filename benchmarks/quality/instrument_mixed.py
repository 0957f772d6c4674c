"""Two noises in one image. The yardstick is what the filters that are found for each noise alone do together."""

import itertools
import zlib
from typing import Dict, List, NamedTuple, Sequence, Tuple

import numpy as np

import vsnr
from simulators import instrument_cases
from simulators import instrument_scanning as scanning
from simulators import instrument_scenes
from simulators import instrument_tomography as tomography
from simulators.instrument_parts import Draw, coordinates
from simulators.scenes import Array, Shape

NOISES = ("rows", "curtains", "oblique", "pickup", "rings", "scars")
PAIRS = tuple(itertools.combinations(NOISES, 2))


class Mixed(NamedTuple):
    """A scene, and each of the two noises that are added to it."""

    truth: Array
    noises: Tuple[Array, Array]


class _Aligned(Draw):
    """Draws of one size, with scan lines along the rows and the beam down the columns."""

    def __init__(self, seed: Sequence[int], samples: str, size: Shape) -> None:
        super().__init__(seed, samples, large=False)
        self.size = size

    def shape(self, low: int = 0, high: int = 0) -> Shape:
        return self.size

    def enlargement(self) -> float:
        return 1.0

    def axis(self, usual: float) -> float:
        return usual

    def angle(self, usual: float) -> float:
        return usual


def case(pair: Tuple[str, str], which: str, index: int) -> Mixed:
    seed = [zlib.crc32(f"{pair} {which}".encode()), index]
    samples = instrument_cases.SAMPLES[which]
    draw = _Aligned(seed, samples, Draw(seed, samples, large=False).shape(300, 450))
    first, second = (_noise(name, draw) for name in pair)
    return Mixed(instrument_scenes.micrograph(draw, draw.size)[1], (first, second))


def measure(mixed: Mixed) -> Tuple[float, float]:
    """The drops in error with no parameters, and with the filters of each noise alone."""
    image = mixed.truth + sum(mixed.noises)
    alone = [found for noise in mixed.noises
             for found in vsnr.detect(mixed.truth + noise, multiplicative=False, threads=1)]
    automatic, apart = (instrument_cases.drop_in_error(image, vsnr.denoise(image, filters, threads=1), mixed.truth)
                        for filters in (None, alone))
    return automatic, apart


def report(which: str, count: int) -> None:
    print(f"\nPairs of noises, {which} set: the drop in error, in dB")
    print(f"{'':20}{'cases':>6}{'together':>10}{'apart':>8}{'over 1 dB behind':>18}")
    rows: Dict[str, List[Tuple[float, float]]] = {}
    for pair in PAIRS:
        rows[" + ".join(pair)] = [measure(case(pair, which, index)) for index in range(count)]
    rows["all"] = [score for scores in rows.values() for score in scores]
    for name, scores in rows.items():
        together, apart = np.transpose(scores)
        print(f"{name:20}{len(scores):6}{together.mean():10.2f}{apart.mean():8.2f}{np.sum(together < apart - 1):18}")


def _noise(name: str, draw: _Aligned) -> Array:
    """For a scene of deviation 1."""
    if name in ("rows", "oblique"):
        angle = 0.0 if name == "rows" else draw.rng.uniform(20, 70) + draw.pick([0, 90])
        stripes = draw.lines(coordinates(draw.size, angle)[1], 0.1 if name == "rows" else draw.between(0.7, 1.5))
        return draw.between(0.15, 0.4) * stripes
    simulators = {"curtains": scanning.curtains, "pickup": scanning.ripple, "rings": tomography.rings,
                  "scars": scanning.scars}
    made = simulators[name](draw)
    noise: Array = made.image - made.truth.astype(np.float64)
    return draw.between(0.15, 0.4) * noise / float(noise.std())
