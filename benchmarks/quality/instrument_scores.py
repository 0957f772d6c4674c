"""Scores the automatic mode and its rivals on the instrument cases, and prints a row for each kind."""

import multiprocessing
import os
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from typing import Dict, List, NamedTuple, Sequence

import numpy as np

import vsnr
from quality import instrument_rivals
from simulators import instrument_cases

WORSE = -0.1
"""A case that scores below this, in dB, ends worse than its input."""


class Score(NamedTuple):
    """The drops in error of one case, in dB, and whether its stripe-free twin came back unchanged."""

    name: str
    automatic: float
    rivals: Dict[str, float]
    twin_unchanged: bool


def measure(kind: str, index: int, which: str, rivals: Sequence[str]) -> Score:
    """Results are scored as floats, so that no tool is charged for rounding."""
    case = instrument_cases.case(kind, which, index)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return Score(case.name, case.score(vsnr.denoise(case.image, threads=1, dtype=np.float32)),
                     {name: instrument_rivals.best_score(name, case) for name in rivals},
                     np.array_equal(vsnr.denoise(case.twin, threads=1), case.twin))


def report(which: str, kinds: Sequence[str], count: int, with_rivals: bool, verbose: bool, processes: int) -> None:
    if verbose and which == "sealed":
        raise ValueError("the set is sealed, so its single cases are not shown; use tuning or validation")
    rivals = instrument_rivals.available() if with_rivals else []
    print(f"\nInstrument stripes, {which} set: the drop in error, in dB, with no parameters")
    print(f"worse: cases that end over {-WORSE} dB worse than their input. unchanged: of their stripe-free twins.")
    if rivals:
        print(f"{' and '.join(rivals)}: the mean, with each case's settings searched against the truth.")
    print(f"{'':20}{'cases':>6}{'mean':>8}{'worst':>8}{'worse':>8}{''.join(f'{name:>10}' for name in rivals)}"
          f"{'unchanged':>11}")

    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    everything: List[Score] = []
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        results = pool.map(partial(measure, which=which, rivals=rivals),
                           [kind for kind in kinds for _ in range(count)], list(range(count)) * len(kinds))
        for kind in kinds:
            scores = list(islice(results, count))
            everything += scores
            print(_row(kind, scores), flush=True)
            for score in scores if verbose else ():
                others = "".join(f", {name} {value:.1f}" for name, value in score.rivals.items())
                twin = "" if score.twin_unchanged else ", twin changed"
                print(f"  {score.name}: {score.automatic:.1f}{others}{twin}")
    print(_row("all", everything))


def _row(label: str, scores: Sequence[Score]) -> str:
    drops = np.array([score.automatic for score in scores])
    rivals = "".join(f"{np.mean([score.rivals[name] for score in scores]):10.2f}" for name in scores[0].rivals)
    return (f"{label:20}{len(scores):6}{drops.mean():8.2f}{drops.min():8.2f}{np.mean(~(drops >= WORSE)):8.0%}{rivals}"
            f"{np.mean([score.twin_unchanged for score in scores]):11.0%}")
