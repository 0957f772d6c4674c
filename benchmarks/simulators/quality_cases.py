"""The cases of the quality benchmark: clean images, and the same images under simulated stripes.

Each set has its own scenes and stripes, and takes the sample images' planes, channels and turns in rotation. The
detector's constants were chosen on "tuning". "large" has generated scenes only, of a size at which the detector reads a
part. The worst cases of "held-out", "fresh" and "large" have been studied, and six of the further sets. Whoever studies
more must add new sets, or the figures will flatter.
"""

import math
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Dict, Iterator, NamedTuple, Tuple

import numpy as np

from simulators import scenes
from simulators.scenes import Array

FURTHER = tuple(f"further-{number}" for number in range(1, 11))
SETS = ("tuning", "held-out", "fresh", *FURTHER, "large")
KINDS = ("lines", "oblique lines", "curtains", "oblique curtains", "short", "wide", "two scales", "two directions")
DEVIATIONS = (0.005, 0.015, 0.04, 0.1, 0.25)
WHITE_NOISES = (0.0, 0.02)


class Stripes(NamedTuple):
    """One family of stripes: its Gabor kernel, and its deviation in an image that runs from 0 to 1."""

    length: float
    width: float
    angle: float
    deviation: float


@dataclass(frozen=True)
class Case:
    """`image` is `truth` plus the stripes. White noise, if any, belongs to the truth: it is not to be removed."""

    name: str
    kind: str
    stripes: Tuple[Stripes, ...]
    white_noise: float
    truth: Array
    image: Array


def clean_images(which: str = "held-out") -> Dict[str, Array]:
    """The generated scenes and, where VSNR_TEST_DATA is set, the images in its folder `clean`, from 0 to 1."""
    turn = SETS.index(which)
    shape = ((480, 480), (450, 540), (520, 440))[turn % 3] if which != "large" else (1700, 2048)
    images = {kind: scenes.scene(kind, shape, seed=1 + 100 * turn) for kind in scenes.SCENES}
    if "VSNR_TEST_DATA" in os.environ and which != "large":
        for path in sorted(Path(os.environ["VSNR_TEST_DATA"], "clean").iterdir()):
            plane = np.rot90(_read_plane(path, turn), turn)
            images[path.stem] = (plane - plane.min()) / (plane.max() - plane.min())
    return images


def cases(which: str = "held-out") -> Iterator[Case]:
    """Every clean image under every kind of stripes, the deviations and white noises taken in turn."""
    turn = SETS.index(which)
    for i, (name, clean) in enumerate(clean_images(which).items()):
        for j, kind in enumerate(KINDS):
            rng = np.random.default_rng([turn, i, j])
            white_noise = WHITE_NOISES[(i + j + j // 2 + turn // 3) % len(WHITE_NOISES)]
            families = _draw(kind, DEVIATIONS[(2 * i + j + turn // 3) % len(DEVIATIONS)], rng)
            truth = clean + white_noise * rng.standard_normal(clean.shape)
            image = truth.copy()
            for length, width, angle, deviation in families:
                image += deviation * scenes.stripes(clean.shape, length, width, angle, int(rng.integers(1 << 30)))
            yield Case(f"{name}, {kind}", kind, families, white_noise, truth, image)


def twin(case: Case) -> Case:
    """The same image, with the stripes' own ramp counted as shading of the scene."""
    angle, (y, x) = math.radians(case.stripes[0].angle), np.indices(case.image.shape)
    across = y * math.cos(angle) - x * math.sin(angle)
    across -= across.mean()
    return replace(case, truth=case.truth + across * np.sum(across * (case.image - case.truth)) / np.sum(across ** 2))


def _draw(kind: str, deviation: float, rng: np.random.Generator) -> Tuple[Stripes, ...]:
    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    axis, oblique, share = 90.0 * int(rng.integers(2)), rng.uniform(0, 180), deviation / math.sqrt(2)
    return {
        "lines": (Stripes(math.inf, float(rng.choice([0.1, 0.1, 0.7, 1.5])), axis, deviation),),
        "oblique lines": (Stripes(math.inf, between(0.7, 2), oblique, deviation),),
        "curtains": (Stripes(between(30, 200), between(0.5, 2), axis, deviation),),
        "oblique curtains": (Stripes(between(30, 150), between(0.7, 2), oblique, deviation),),
        "short": (Stripes(between(10, 25), between(0.6, 1.2), float(rng.choice([axis, oblique])), deviation),),
        "wide": (Stripes(between(80, 300), between(2.5, 5), float(rng.choice([axis, oblique])), deviation),),
        "two scales": (Stripes(between(25, 80), between(0.6, 1), axis, share),
                       Stripes(between(150, 400), between(3, 6), axis, share)),
        "two directions": (Stripes(math.inf, 0.1, axis, share),
                           Stripes(between(40, 400), between(0.7, 1.5), axis + float(rng.choice([90, 55, 30])), share)),
    }[kind]


def _read_plane(path: Path, turn: int) -> Array:
    if path.suffix == ".png":
        from PIL import Image
        pixels = np.moveaxis(np.atleast_3d(np.asarray(Image.open(path))), -1, 0)
    else:
        import tifffile
        pixels = tifffile.imread(path)
    planes = pixels.reshape(-1, *pixels.shape[-2:])
    return planes[(1 + turn) % 3 * len(planes) // 3].astype(np.float64)
