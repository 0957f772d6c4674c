"""How far the solver can be trusted: against reference results, at borders, beside bright objects, and in slabs."""

import math
import os
from pathlib import Path
from typing import Any, Dict, List

import numpy as np

import vsnr
from simulators import scenes
from simulators.scenes import Array
from speed.speed_accuracy import noise_of, relative_error

SHAPE = (400, 400)
DEVIATION = 0.05
REFERENCES: Dict[str, List[vsnr.Filter]] = {
    "dirac": [vsnr.Dirac(level=0.15)],
    "oblique": [vsnr.Gabor(length=10, width=1, angle=25, level=3)],
    "two_filters": [vsnr.Gabor(length=8, width=0.7, angle=90, level=2), vsnr.Dirac(level=0.05)],
}


def table(*header: str) -> None:
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def grainy(kind: str, seed: int = 0) -> Array:
    return scenes.scene(kind, SHAPE, seed) + 0.02 * np.random.default_rng(seed).standard_normal(SHAPE)


def references() -> None:
    if "VSNR_TEST_DATA" not in os.environ:
        print("VSNR_TEST_DATA is not set, so there are no reference results to compare with.")
        return
    import tifffile
    table("Reference", "Error at the default tolerance", "At 0.0001")
    for name, filters in REFERENCES.items():
        image, result = (tifffile.imread(Path(os.environ["VSNR_TEST_DATA"], "reference", f"{name}_{part}.tif"))
                         for part in ("input", "result"))
        errors = [relative_error(noise_of(image, filters, boundary="periodic", tolerance=tolerance), image - result)
                  for tolerance in (0.01, 1e-4)]
        row(name, *(f"{100 * error:.2g} %" for error in errors))


def borders() -> None:
    def best(image: Array, truth: Array, like: vsnr.Gabor, boundary: Any) -> float:
        return max(scenes.psnr(vsnr.denoise(image, like.replace(level=2.0 ** k), boundary=boundary), truth)
                   for k in range(-2, 11))

    table("Stripes", "Open ahead of periodic, mean", "Least")
    for length, angle in ((15, 90), (60, 90), (60, 25), (150, 0), (math.inf, 0)):
        gains = []
        for seed, kind in enumerate(scenes.SCENES):
            truth, like = grainy(kind, seed), vsnr.Gabor(length=length, width=1, angle=angle)
            image = truth + 2 * DEVIATION * scenes.stripes(SHAPE, length, 1, angle, seed)
            gains.append(best(image, truth, like, "open") - best(image, truth, like, "periodic"))
        row(f"length {length}, angle {angle}", f"{np.mean(gains):.1f} dB", f"{min(gains):.1f} dB")


def bright_objects() -> None:
    distance = np.hypot(*(np.indices(SHAPE) - 200))
    image = grainy("cells") + DEVIATION * scenes.stripes(SHAPE, 60, 1, 90)
    by_level = vsnr.Gabor(length=60, width=1, angle=90, level=8)
    weights = {"Detected": None, "By alpha": by_level.replace(alpha=vsnr.decompose(image, by_level).alphas[0]),
               "By level": by_level}
    table("Added to the image", *weights)
    objects = {"A pixel of 1,000": 1000 * (distance == 0), "A cell of 50, 30 pixels wide": 50 * (distance < 15)}
    for name, added in objects.items():
        changes = [np.abs(noise_of(image + added, each) - noise_of(image, each)).max() for each in weights.values()]
        row(name, *(f"{100 * change / DEVIATION:.0f} %" for change in changes))


def slabs() -> None:
    shape = (160, 96, 96)
    truth = np.stack([np.roll(grainy("cells"), z // 2, axis=1)[:96, :96] for z in range(shape[0])])
    table("Filter", "Slabs against the whole volume")
    for length, width, depth, level in ((30, 1, 1, 10), (30, 1, 4, 10), (math.inf, 0.1, 0.1, 20), (30, 4, 1, 100)):
        like = vsnr.Gabor(length=length, width=width, depth=depth, level=level)
        image = vsnr.simulate(truth, like, sigma=DEVIATION, volume=True)
        error = relative_error(noise_of(image, like, volume=True, slab_depth=24), noise_of(image, like, volume=True))
        row(f"length {length}, width {width}, depth {depth}, level {level}", f"{100 * error:.1f} %")


if __name__ == "__main__":
    references()
    borders()
    bright_objects()
    slabs()
