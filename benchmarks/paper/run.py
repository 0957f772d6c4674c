"""Redoes the experiments of Fehrenbach and Weiss (2014), and prints the results beside theirs as Markdown tables."""

import argparse
import io
import math
import sys
from pathlib import Path
from typing import Dict, Iterable, Sequence

import numpy as np
from PIL import Image

import vsnr
from paper import paper_experiments as experiments, paper_plots as plots
from paper.paper_experiments import GAMMAS, LENGTHS
from simulators.scenes import SCENES, Array, psnr, scene

# Strong and faint noise, for the bounds.
NOISE_DECIBELS = (6, 26)

# The paper's figures, in the order of GAMMAS.
PRINTED_L1 = (27.09, 16.41, 17.65, 18.61, 14.29, 17.67)
PRINTED_L2 = (16.87, 15.87, 17.53, 18.24, 15.41, 18.15)
PRINTED_BERRY_ESSEEN = (
    (1.00, 1.00, 1.00, 1.00, 1.00), (1.00, 1.00, 0.98, 0.82, 0.69), (0.88, 0.62, 0.44, 0.37, 0.31),
    (0.62, 0.44, 0.31, 0.26, 0.22), (0.28, 0.20, 0.14, 0.12, 0.10), (0.20, 0.14, 0.10, 0.08, 0.07),
)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(row), "|", flush=True)


def read(path: Path) -> Array:
    """The first plane of an image file, in grey, from 0 to 1."""
    with Image.open(path) as file:
        image = np.asarray(file.convert("F") if file.mode == "P" or len(file.getbands()) > 1 else file, np.float64)
    if not np.isfinite(image).all() or image.min() == image.max():
        raise ValueError("it must have finite pixels that are not all equal")
    return (image - image.min()) / (image.max() - image.min())


def report_restorations(images: Dict[str, Array], folder: Path) -> None:
    lines = {name: experiments.line_noise(truth) for name, truth in images.items()}
    gains = {name: experiments.row_gains(truth) for name, truth in images.items()}
    table("Line noise (PSNR) and row gains (SNR), in dB",
          ["Image", "Lines: noisy", "restored", "with no parameters", "Gains: noisy", "restored", "gained"],
          [["the paper's", "16.5", "32.3", "", "10.6", "29.1", "18.5"]]
          + [[name, *(f"{score:.1f}" for score in (
              lines[name].before, lines[name].after, psnr(vsnr.denoise(lines[name].noisy), truth),
              gains[name].before, gains[name].after, gains[name].after - gains[name].before))]
             for name, truth in images.items()])

    trials = {name: [experiments.priors(truth, gamma) for gamma in GAMMAS] for name, truth in images.items()}
    table("SNR with l1 / with l2, in dB, from 6.02", ["Image", *(f"γ = {gamma}" for gamma in GAMMAS)],
          [["the paper's", *(f"{l1:.1f} / {l2:.1f}" for l1, l2 in zip(PRINTED_L1, PRINTED_L2))]]
          + [[name, *(f"{l1.after:.1f} / {l2.after:.1f}" for l1, l2 in row)] for name, row in trials.items()])

    first = next(iter(images))
    plots.restorations(lines[first], gains[first], trials[first][0], folder / "paper-restorations.png")
    plots.priors({name: [l1.after - l2.after for l1, l2 in row] for name, row in trials.items()},
                 [l1 - l2 for l1, l2 in zip(PRINTED_L1, PRINTED_L2)], folder / "paper-priors.png")


def report_berry_esseen() -> None:
    def cell(length: float, gamma: float, printed: float) -> str:
        as_variances = experiments.berry_esseen(math.sqrt(length), math.sqrt(2), gamma)
        return f"{printed:.2f} / {as_variances:.2f} / {experiments.berry_esseen(length, 2, gamma):.2f}"

    table("Berry-Esseen bound: printed / with σ read as variances / by the formula",
          ["γ", *(f"σ₁ = {length}" for length in LENGTHS)],
          [[str(gamma), *(cell(length, gamma, printed) for length, printed in zip(LENGTHS, row))]
           for gamma, row in zip(GAMMAS, PRINTED_BERRY_ESSEEN)])


def report_bounds(images: Dict[str, Array], folder: Path) -> None:
    rows = []
    for decibels in NOISE_DECIBELS:
        curves = {kind: [experiments.bounds(truth, pattern, decibels) for truth in images.values()]
                  for kind, pattern in experiments.BOUND_FILTERS.items()}
        ratios = [np.array([curve.ratios for curve in column]) for column in curves.values()]
        rows.append([f"{decibels} dB", *(f"{ratio.min():.2f} to {ratio.max():.1f}" for ratio in ratios)])
        if decibels == NOISE_DECIBELS[0]:
            plots.bounds({kind: column[0] for kind, column in curves.items()}, folder / "paper-bounds.png")
    table("The paper's estimate of the removed norm over the true one: least to largest, over α and the images",
          ["SNR", *experiments.BOUND_FILTERS], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image", nargs="?", type=Path, help="a clean image to use in place of the generated scenes")
    parser.add_argument("--size", type=int, default=256, help="the side of the generated scenes (default: 256)")
    parser.add_argument("--plots", type=Path, default=Path("vsnr-paper"), help="their folder (default: vsnr-paper)")
    arguments = parser.parse_args()
    if arguments.size < 64:
        parser.error(f"--size is {arguments.size}; it must be at least 64")
    try:
        images = ({arguments.image.name: read(arguments.image)} if arguments.image
                  else {kind: scene(kind, (arguments.size, arguments.size)) for kind in SCENES})
    except (OSError, ValueError) as error:
        parser.error(f"cannot use {arguments.image}: {error}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    arguments.plots.mkdir(parents=True, exist_ok=True)
    report_restorations(images, arguments.plots)
    report_berry_esseen()
    report_bounds(images, arguments.plots)
    print(f"\nThe plots are in {arguments.plots}.")


if __name__ == "__main__":
    main()
