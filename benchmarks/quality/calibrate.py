"""Fits the detector's calibration to the tuning cases of the quality benchmark.

Each value in Calibration.cs is tried a step higher and a step lower, one after the other, and a step is kept if it
raises the score by more than chance would. The score is the mean drop in error of the instrument cases and of the
stationary ones, less a price for each stripe-free image that is changed. The values are constants of the library,
so each trial builds an engine of its own from a copy of the source, and has processes of its own.
"""

import argparse
import multiprocessing
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Dict, List, NamedTuple, Optional, Sequence, Tuple
from unittest import mock

import numpy as np

import vsnr
from simulators import instrument_cases, quality_cases
from simulators.instrument_parts import Pixels

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "src/Vsnr.Core/Estimation/Calibration.cs"
VALUE = re.compile(r"(\w+) = ([-+.e\d]+)(?=[,;])")
GROUPS = ("instruments", "stationary", "clean")

CHANGED_PRICE = 20.0
"""What it costs, in dB of one case, to change a clean image."""

LEAST_GAIN = 0.02
"""A step must gain this many dB, and twice the standard error of its gain."""


class Trial(NamedTuple):
    """An image of one of the GROUPS. A clean one has no truth."""

    group: str
    image: Pixels
    truth: Optional[Pixels]


Known = Dict[str, float]


def read_values(source: str) -> Dict[str, float]:
    return {name: float(value) for name, value in VALUE.findall(source)}


def with_values(source: str, values: Dict[str, float]) -> str:
    unknown = sorted(values.keys() - read_values(source).keys())
    if unknown:
        raise ValueError(f"{SOURCE.name} has no value named {' or '.join(unknown)}")
    return VALUE.sub(lambda found: f"{found[1]} = {values[found[1]]:g}" if found[1] in values else found[0], source)


def build_library(values: Dict[str, float], folder: Path) -> Path:
    """Builds this processor's engine with other values, and returns the path of a loader beside it."""
    source = with_values(SOURCE.read_text("utf-8"), values)
    loader, engine = Path(os.environ["VSNR_LIBRARY"]), vsnr.engine()
    shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("bin", "obj"))
    shutil.copy(ROOT / "Directory.Build.props", folder)
    (folder / SOURCE.relative_to(ROOT)).write_text(source, "utf-8")
    subprocess.run(["dotnet", "publish", "src/Vsnr.Native", "-c", "Release", "--use-current-runtime", "-v", "quiet",
                    f"-p:Engine={engine}", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false",
                    "--disable-build-servers"], cwd=folder, check=True)
    built, = (folder / "src/Vsnr.Native/bin/engines").rglob(f"*{loader.suffix}")
    shutil.copy(built, folder / f"{loader.stem}-{engine}{loader.suffix}")
    return Path(shutil.copy(loader, folder))


def trials(kinds: Sequence[str], count: int) -> List[Trial]:
    cases = list(instrument_cases.cases("tuning", kinds, count))
    stationary = list(quality_cases.cases("tuning")) if "stationary" in kinds else []
    return ([Trial("instruments", case.image, case.truth) for case in cases]
            + [Trial("stationary", case.image, case.truth) for case in stationary]
            + [Trial("clean", case.twin, None) for case in cases])


def score_one(trial: Trial, known: Known) -> Tuple[str, float]:
    """The filters found and their score. Filters that were scored before are not solved for again."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        filters = vsnr.detect(trial.image, threads=1)
        key = repr(filters)
        if trial.truth is None:
            return key, -CHANGED_PRICE * bool(filters)
        return key, known[key] if key in known else instrument_cases.drop_in_error(
            trial.image, vsnr.denoise(trial.image, filters, threads=1, dtype=np.float32), trial.truth)


class Judge:
    """Scores calibrations on a list of trials."""

    def __init__(self, cases: Sequence[Trial], processes: int) -> None:
        self.cases, self.processes = cases, processes
        self.known: List[Known] = [{} for _ in cases]
        self.groups = np.array([case.group for case in cases])

    def scores(self, values: Dict[str, float]) -> Pixels:
        with tempfile.TemporaryDirectory() as folder:
            library = str(build_library(values, Path(folder))) if values else os.environ["VSNR_LIBRARY"]
            # A worker loads the library while it imports this module, so it must inherit the path.
            with mock.patch.dict(os.environ, VSNR_LIBRARY=library), \
                    ProcessPoolExecutor(self.processes, multiprocessing.get_context("spawn")) as pool:
                results = list(pool.map(score_one, self.cases, self.known))
        for known, (key, score) in zip(self.known, results):
            known[key] = score
        return np.array([score for _, score in results])

    def compare(self, label: str, changes: Pixels) -> float:
        """Prints what a trial changed, and returns by how much it clears the bar for being kept."""
        parts = {group: changes[self.groups == group] for group in GROUPS if group in self.groups}
        print(f"{label:36}" + "".join(f"  {group} {part.mean():+.3f}" for group, part in parts.items()), flush=True)
        return float(changes.mean() - max(LEAST_GAIN, 2 * changes.std() / np.sqrt(len(changes))))


def main() -> None:
    source = SOURCE.read_text("utf-8")
    values = read_values(source)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME[=VALUE]",
                        help="the values to fit (default: all). With a value, that alone is tried; 0 or 1e9 "
                             "switches most rules off")
    parser.add_argument("--step", type=float, default=1.4, help="the factor of a step (default: 1.4)")
    parser.add_argument("--kinds", nargs="+", choices=instrument_cases.KINDS, default=instrument_cases.KINDS,
                        metavar="KIND")
    parser.add_argument("--count", type=int, default=8, help="the cases of each kind (default: 8)")
    parser.add_argument("--threads", type=int, default=2, help="the number of processes")
    parser.add_argument("--write", action="store_true", help="write the values that were kept to Calibration.cs")
    arguments = parser.parse_args()
    asked = [name.partition("=")[::2] for name in arguments.names or values]
    for name, value in asked:
        if name not in values or not re.fullmatch(r"(-?\d*\.?\d+(e-?\d+)?)?", value):
            parser.error(f"{name}={value} is not a number for a name in {SOURCE.name}")

    judge = Judge(trials(arguments.kinds, arguments.count), arguments.threads)
    kept: Dict[str, float] = {}
    best = judge.scores(kept)
    for name, value in asked:
        steps = [float(f"{values[name] * arguments.step ** power:.2g}") for power in (1, -1)]
        for candidate in [float(value)] if value else steps:
            scores = judge.scores({**kept, name: candidate})
            if judge.compare(f"{name} {values[name]:g} -> {candidate:g}", scores - best) > 0:
                kept[name], best = candidate, scores
                break

    print("Kept:", ", ".join(f"{name} = {value:g}" for name, value in kept.items()) or "nothing")
    if arguments.write:
        SOURCE.write_text(with_values(source, kept), "utf-8")


if __name__ == "__main__":
    main()
