"""Scores the real images against their references, counts the lookalikes that change, and draws contact sheets."""

from pathlib import Path
from typing import List, NamedTuple, Sequence

import numpy as np
from PIL import Image, ImageDraw

import vsnr
from quality import real_cases
from quality.real_cases import PASS, VISIBLE, agreement, noise_of
from simulators.instrument_parts import Pixels

SUGGESTIONS = 4
PANEL, ROWS_IN_SHEET = 480, 4


class Row(NamedTuple):
    """One line of a contact sheet."""

    title: str
    image: Pixels
    noise: Pixels


def report(folder: Path) -> None:
    _write_sheets(_report_striped(), folder, "striped")
    _write_sheets(_report_lookalikes(), folder, "lookalike")
    print(f"\nThe contact sheets are in {folder}: the input, the result and the noise of each image.")


def _report_striped() -> List[Row]:
    print(f"\nReal striped images: the agreement of the removed noise with the reference's; {PASS} passes")
    print(f"{'':30}{'reference':>10}{'no parameters':>15}{'instrument':>12}{f'best of {SUGGESTIONS}':>11}")
    rows, passed = [], []
    for case in real_cases.striped():
        image = real_cases.channels(case.path)[0]
        rows.append(Row(case.path.name, image, noise_of(image)))
        if case.reference != "none":
            reference = case.reference_noise(image)
            suggested = [noise_of(image, filters=each.filters) for each in vsnr.suggest(image)[:SUGGESTIONS]]
            scores = (agreement(rows[-1].noise, reference),
                      agreement(noise_of(image, instrument=case.instrument), reference),
                      max(agreement(noise, reference) for noise in suggested))
            print(f"{case.path.stem:30}{case.reference:>10}{scores[0]:15.2f}{scores[1]:12.2f}{scores[2]:11.2f}")
            passed += [np.greater_equal(scores, PASS)] if case.reference == "good" else []
    totals = np.sum(passed, axis=0)
    print(f"{f'passed, of the {len(passed)} good ones':40}{totals[0]:15}{totals[1]:12}{totals[2]:11}")
    return rows


def _report_lookalikes() -> List[Row]:
    paths = real_cases.lookalikes()
    print(f"\nOf {len(paths)} stripe-free lookalikes, those that change by over {VISIBLE:.0%} of their range")
    rows = []
    for variant, make in real_cases.VARIANTS.items():
        changed, unwarned = [], 0
        for path in paths:
            images = [make(channel) for channel in real_cases.channels(path)]
            results = [(image, vsnr.decompose(image, dtype=np.float64)) for image in images]
            image, result = max(results, key=lambda each: real_cases.change(each[0], each[1].noise))
            if real_cases.change(image, result.noise) > VISIBLE:
                warned = any(finding.code == "may_be_specimen" for finding in result.findings)
                changed.append(path.stem + ("" if warned else " (no warning)"))
                unwarned += not warned
                rows.append(Row(f"{path.name}, {variant}", image, result.noise))
        print(f"{variant}: {len(changed)}, of which {unwarned} without a warning. {', '.join(changed)}")
    return rows


def _write_sheets(rows: Sequence[Row], folder: Path, name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob(f"{name}-*.png"):
        old.unlink()
    for first in range(0, len(rows), ROWS_IN_SHEET):
        sheet = Image.new("L", (3 * (PANEL + 4), ROWS_IN_SHEET * (PANEL + 16)), 32)
        for place, row in enumerate(rows[first:first + ROWS_IN_SHEET]):
            ImageDraw.Draw(sheet).text((2, place * (PANEL + 16) + 2), row.title, 255)
            for column, panel in enumerate(_panels(row)):
                sheet.paste(panel, (column * (PANEL + 4), place * (PANEL + 16) + 16))
        sheet.save(folder / f"{name}-{first // ROWS_IN_SHEET + 1:02}.png")


def _panels(row: Row) -> List[Image.Image]:
    """The middle of the middle plane, pixel for pixel."""
    height, width = row.image.shape[-2:]
    top, left = max(0, (height - PANEL) // 2), max(0, (width - PANEL) // 2)
    image, noise = (each.reshape(-1, height, width)[each.size // (2 * height * width), top:top + PANEL,
                                                    left:left + PANEL] for each in (row.image, row.noise))
    (low, high), reach = np.nanpercentile(image, [0.5, 99.5]), 3 * np.nanstd(noise) + 1e-30
    shown = ((image, low, high), (image - noise, low, high), (noise, -reach, reach))
    return [Image.fromarray(np.interp(values, (black, white), (0, 255)).astype(np.uint8))
            for values, black, white in shown]
