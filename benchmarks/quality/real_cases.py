"""Real images from the folder that VSNR_TEST_DATA names: striped ones with references, and stripe-free lookalikes."""

import csv
import os
from pathlib import Path
from typing import Callable, Dict, List, NamedTuple

import numpy as np
import tifffile
from PIL import Image
from scipy import fft, ndimage

import vsnr
from simulators.instrument_parts import Pixels

PASS = 0.7
"""The agreement from which an image counts as cleaned."""

VISIBLE = 0.01
"""The change, as a share of the range, from which a lookalike counts as changed."""

VARIANTS: Dict[str, Callable[[Pixels], Pixels]] = {
    "as they are": lambda image: image,
    "cropped": lambda image: image[..., image.shape[-2] // 5:, :3 * image.shape[-1] // 4],
    "turned": lambda image: _inscribed(ndimage.rotate(image.astype(np.float32), 20, (-2, -1), reshape=False)),
    "rescaled": lambda image: ndimage.zoom(image.astype(np.float32), (1,) * (image.ndim - 2) + (0.7, 0.7)),
}


class Striped(NamedTuple):
    """A row of real/INDEX.tsv. A `good` reference can be scored; the others are only for the eye."""

    path: Path
    instrument: str
    reference: str

    def reference_noise(self, image: Pixels) -> Pixels:
        settings = vsnr.load_settings(self.path.parent / "references" / f"{self.path.stem}.txt")
        return noise_of(image, **settings)


def striped() -> List[Striped]:
    folder = Path(os.environ["VSNR_TEST_DATA"], "real")
    with open(folder / "INDEX.tsv", encoding="utf-8", newline="") as index:
        return [Striped(folder / row["file"], row["instrument"], row["reference"])
                for row in csv.DictReader(index, delimiter="\t")]


def lookalikes() -> List[Path]:
    return sorted(Path(os.environ["VSNR_TEST_DATA"], "lookalike").glob("*.tif"))


def channels(path: Path) -> List[Pixels]:
    """Each channel of a file, as a plane or a stack."""
    image = tifffile.imread(path) if path.suffix == ".tif" else np.asarray(Image.open(path))
    if image.ndim == 3 and min(image.shape) <= 3:
        return list(np.moveaxis(image, int(np.argmin(image.shape)), 0))
    return [image]


def noise_of(image: Pixels, **keywords: object) -> Pixels:
    """What `denoise` takes off, before rounding."""
    noise: Pixels = image - vsnr.denoise(image, dtype=np.float64, **keywords)
    return noise


def agreement(noise: Pixels, reference: Pixels) -> float:
    """1 for the reference's noise, 0 for none, and below 0 for far too much. Grain and broad shading do not count."""
    height, width = reference.shape[-2:]
    squares = (np.pi * np.arange(height)[:, None] / height) ** 2 + (np.pi * np.arange(width) / width) ** 2
    band = np.exp(-squares * 0.7 ** 2 / 2) - np.exp(-squares * (max(height, width) / 16) ** 2 / 2)
    ours, theirs = (band * fft.dctn(np.nan_to_num(each), axes=(-2, -1), norm="ortho") for each in (noise, reference))
    return float(1 - np.sum((ours - theirs) ** 2) / np.sum(theirs ** 2))


def change(image: Pixels, noise: Pixels) -> float:
    """The root mean square of the noise, over the image's range without its outermost half percents."""
    low, high = np.nanpercentile(image, [0.5, 99.5])
    return float(np.sqrt(np.nanmean(noise ** 2)) / (high - low)) if high > low else 0.0


def _inscribed(image: Pixels) -> Pixels:
    """The middle of a turned image, without the corners that came from outside it."""
    height, width = image.shape[-2:]
    side = int(min(height, width) / 1.3)
    top, left = (height - side) // 2, (width - side) // 2
    return image[..., top:top + side, left:left + side]
