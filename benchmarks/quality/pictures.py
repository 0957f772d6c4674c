"""Draws the pictures of docs/instruments.md and the README: simulated stripes, cleaned with no parameters.

Each instrument is shown by the case whose score is the median of the first few of its kind, so none is picked for its
looks. Only generated scenes are used, whatever VSNR_TEST_DATA says, since other images may not be published.
"""

import argparse
import os
from pathlib import Path
from typing import Dict, List, NamedTuple, Sequence

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import vsnr
from simulators import instrument_cases
from simulators.instrument_parts import Pixels

TITLES = {"light_sheet": "Light sheet", "curtains": "FIB-SEM", "scan_lines": "AFM", "rings": "Tomography",
          "detector": "Line sensor", "ripple": "Scanning microscope"}
CANDIDATES = 9
# The most pixels that are shown along each axis. Images are cropped to these, since shrinking would hide thin stripes.
SIDE, OVERVIEW_SIDE = 280, 156


class Shown(NamedTuple):
    score: float
    description: str
    before: Pixels
    after: Pixels


def middle(image: Pixels, most: int) -> Pixels:
    side = min(most, *image.shape)
    square: Pixels = image[tuple(slice((size - side) // 2, (size + side) // 2) for size in image.shape)]
    return square


def cleaned(case: instrument_cases.Case) -> Shown:
    result = vsnr.decompose(case.image, dtype=np.float32)
    return Shown(case.score(result.image), f"{case.name}: {result.filters}", middle(case.image, SIDE),
                 middle(result.image, SIDE))


def typical(kind: str) -> Shown:
    candidates = map(cleaned, instrument_cases.cases("validation", [kind], CANDIDATES))
    return sorted(candidates, key=lambda each: each.score)[CANDIDATES // 2]


def panels(shown: Shown) -> List[Pixels]:
    """Before, after and the noise around mid-grey, all with the same contrast, from 0 to 1."""
    black, white = np.quantile(shown.before, [0.002, 0.998])
    noise = shown.before - shown.after
    return [(shown.before - black) / (white - black), (shown.after - black) / (white - black),
            0.5 + (noise - np.median(noise)) / (white - black)]


def draw(rows: Sequence[Sequence[Pixels]], titles: Sequence[str], labels: Sequence[str], inches: float,
         path: Path) -> None:
    figure = Figure(figsize=(inches * len(titles), inches * len(rows) + 0.2), layout="constrained")
    grid = figure.subplots(len(rows), len(titles), squeeze=False)
    for axis, image in zip(grid.flat, (image for row in rows for image in row)):
        axis.imshow(image, cmap="gray", vmin=0, vmax=1)
        axis.set(xticks=[], yticks=[])
    for axis, title in zip(grid[0], titles):
        axis.set_title(title, fontsize=10)
    for axis, label in zip(grid[:, 0], labels):
        axis.set_ylabel(label)
    figure.savefig(path, dpi=100)
    Image.open(path).convert("L").quantize(64).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(__file__).resolve().parents[2] / "docs/images",
                        help="where the pictures go (default: docs/images)")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    os.environ.pop("VSNR_TEST_DATA", None)

    drawn: Dict[str, List[Pixels]] = {}
    for kind, title in TITLES.items():
        shown = typical(kind)
        print(f"{shown.score:.1f} dB, {shown.description}")
        drawn[title] = panels(shown)
        draw([drawn[title]], ["Before (simulated)", "After", "Removed noise"], [], 2.85,
             folder / f"instrument-{kind.replace('_', '-')}.png")
    overview = [[middle(each[row], OVERVIEW_SIDE) for each in drawn.values()] for row in range(2)]
    draw(overview, list(drawn), ["Before", "After"], 1.7, folder / "instruments.png")


if __name__ == "__main__":
    main()
