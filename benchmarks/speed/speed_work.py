"""The speed benchmark's rows of real work: what users run, beside pystripe and pyvsnr where those are installed."""

import collections
import dataclasses
import functools
import math
import sys
import warnings
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, List, Optional, Sequence

import numpy as np

import vsnr
from simulators.instrument_cases import drop_in_error
from simulators.instrument_parts import Pixels
from speed import speed_cases, speed_memory, speed_processes, speed_rivals
from speed.speed_cases import Sample
from speed.speed_timing import CURTAINS, Task, best_times, fftw_pair, striped, whole_call

ROUNDS = 5
# A task is not repeated once it has taken this many seconds in all. Rivals and detection get the fewer.
PATIENCE = 2.0
BRIEF_PATIENCE = 0.7
# Under the l1 prior, this level gives α = 0.05 ‖∇ψ‖₁, which suits stripes that start somewhere.
SPARSE_LEVEL = 19
# The rivals clean each plane on its own, so a few tell their time for one.
RIVALS_PLANES = 2


@dataclasses.dataclass
class Row:
    """The seconds for one plane, by each tool that was timed."""

    work: str
    seconds: Dict[str, float]
    notes: str = ""


class Bench:
    """Measures rows. FFTW's pair is timed before and after each, and its best time in the run is the unit of all."""

    def __init__(self, threads: int, side: int, planes: int, library: Optional[Path], package: Optional[Path]) -> None:
        self.threads, self.side, self.planes, self.library, self.package = threads, side, planes, library, package
        self.rivals = speed_rivals.installed()
        self.pair = math.inf
        self._pair = fftw_pair((side, side), threads)
        self._sizes: Dict[str, Sample] = {}

    def time_pair(self) -> None:
        self.pair = min(self.pair, best_times(self._pair, ROUNDS)["pair"])

    def automatic(self, work: str, sample: Sample, with_pyvsnr: bool = False) -> Iterator[Row]:
        image, found = sample.image, []
        planes = len(image) if image.ndim == 3 else 1
        detection = _best(lambda: found.append(vsnr.detect(image, threads=self.threads)), BRIEF_PATIENCE)
        results: List[Pixels] = []
        call = whole_call(image, None, threads=self.threads)
        seconds = _best(call if sample.truth is None else lambda: results.append(call()))
        notes = f"found {_names(found[0])}, in {1e3 * detection:.0f} ms"
        if sample.truth is not None and found[0]:
            notes += f"; error down by {drop_in_error(image, results[0], sample.truth):.1f} dB"
        yield Row(f"{work} ({sample.origin})", {"VSNR": seconds / planes, **self._rivals(image, with_pyvsnr)}, notes)

    def plane(self) -> Iterator[Row]:
        return self.automatic("Light-sheet plane", speed_cases.light_sheet(self.side), with_pyvsnr=True)

    def stack(self) -> Iterator[Row]:
        return self.automatic(f"Each plane of {self.planes}", speed_cases.light_sheet(self.side, self.planes), True)

    def kind(self, kind: str) -> Iterator[Row]:
        return self.automatic(kind, speed_cases.simulated(kind, self.side), with_pyvsnr=kind == "curtains")

    def clean(self) -> Iterator[Row]:
        return self.automatic("No stripes", speed_cases.clean(self.side))

    def l1(self) -> Iterator[Row]:
        image = speed_cases.light_sheet(self.side).image
        reach = self.side // 4
        along, across = np.arange(-reach, reach + 1), np.arange(-4, 5)[:, None]
        one_sided = (along >= 0) * np.exp(-abs(along) / 120 - across ** 2 / 2)
        filters = {"one-sided exponential": vsnr.Kernel(one_sided, level=SPARSE_LEVEL, prior="l1"),
                   "Gabor": vsnr.Gabor(length=60, width=1, angle=0, level=SPARSE_LEVEL, prior="l1"),
                   "Dirac": vsnr.Dirac(level=1, prior="l1")}
        for name, filter in filters.items():
            seconds = _best(whole_call(image, filter, threads=self.threads))
            yield Row(f"Light-sheet plane, l1 prior, {name}", {"VSNR": seconds}, f"level {filter.level:g}")

    def gaussian(self) -> Iterator[Row]:
        image, work = striped((self.side, self.side)), "A given Gaussian filter"
        rivals = self._rivals(image, with_pyvsnr=True)
        if self.library is None:
            seconds = _best(whole_call(image, CURTAINS, threads=self.threads))
            yield Row(work, {"VSNR": seconds, **rivals}, repr(CURTAINS))
            return
        times = speed_processes.build_times(image, self.threads, self.library, self.package)
        yield Row(work, {"VSNR": times["this"], **rivals}, repr(CURTAINS))
        yield Row("The same, by the other build", {"VSNR": times["other"]},
                  f"this one takes {times['this'] / times['other']:.2f} of its time")

    def command(self) -> Iterator[Row]:
        sample = speed_cases.light_sheet(self.side, self.planes)
        commands = {"VSNR": speed_processes.vsnr_command(self.threads)}
        if "pystripe" in self.rivals:
            theirs = functools.partial(speed_processes.pystripe_command, self.threads, speed_rivals.PYSTRIPE_SIGMA)
            commands.update(pystripe=theirs("--compression", "0"), compressing=theirs())
        times = speed_processes.command_times(sample.image, commands)
        notes = f"{1 / times['VSNR']:.1f} planes a second"
        if "pystripe" in times:
            notes += (f"; {times['VSNR'] / times['pystripe']:.2f} of the time of pystripe with {self.threads} workers, "
                      f"or {times['VSNR'] / times.pop('compressing'):.2f} if it compresses, as it does by default")
        yield Row(f"The command, each of {self.planes} files from disk to disk ({sample.origin})", times, notes)

    def peak(self) -> Iterator[Row]:
        for name, sample in self._large().items():
            amount = speed_memory.automatic(sample.image, self.threads)
            if amount is not None:
                yield Row(f"Peak memory at {2 * self.side}², {name}", {},
                          f"{amount:.1f} bytes a pixel, besides the image and the result")

    def tenfold(self) -> Iterator[Row]:
        small = round(2 * self.side / math.sqrt(10))
        for name, sample in self._large().items():
            images = sample.image, sample.image[:small, :small].copy()
            large, part = (_best(whole_call(image, None, threads=self.threads)) for image in images)
            found = " against ".join(_names(vsnr.detect(image, threads=self.threads)) for image in images)
            yield Row(f"{2 * self.side}² against its corner of {small}², {name}", {"VSNR": large},
                      f"{large / part:.1f} times the time for ten times the pixels; found {found}")

    def _large(self) -> Dict[str, Sample]:
        self._sizes = self._sizes or {"light sheet": speed_cases.light_sheet(2 * self.side),
                                      "curtains": speed_cases.simulated("curtains", 2 * self.side)}
        return self._sizes

    def _rivals(self, image: Pixels, with_pyvsnr: bool) -> Dict[str, float]:
        planes = image.reshape(-1, *image.shape[-2:])[:RIVALS_PLANES]
        return {name: _best(prepare(planes), BRIEF_PATIENCE) / len(planes) for name, prepare in self.rivals.items()
                if with_pyvsnr or name != "pyvsnr"}


ROWS: Dict[str, Callable[[Bench], Iterator[Row]]] = {
    "plane": Bench.plane, "stack": Bench.stack,
    **{kind: functools.partial(Bench.kind, kind=kind) for kind in ("curtains", *speed_cases.KINDS)},
    "clean": Bench.clean, "l1": Bench.l1, "gaussian": Bench.gaussian, "command": Bench.command, "peak": Bench.peak,
    "tenfold": Bench.tenfold}


def _best(task: Task, patience: float = PATIENCE) -> float:
    times: List[float] = []
    while len(times) < ROUNDS and sum(times) < patience:
        times.append(best_times({"task": task}, rounds=1)["task"])
    return min(times)


def _names(filters: Sequence[Any]) -> str:
    """Such as "2 gabor, shadow, as a gain"."""
    counts = collections.Counter(type(filter).__name__.lower() for filter in filters)
    names = [name if count == 1 else f"{count} {name}" for name, count in counts.items()]
    return ", ".join(names + ["as a gain"] * any(filter.dark is not None for filter in filters)) or "nothing"


def report(bench: Bench, names: Sequence[str]) -> None:
    """Measures these rows, and prints them as a table."""
    warnings.simplefilter("ignore", vsnr.VsnrWarning)
    rows: List[Row] = []
    for name in names:
        print(f"measuring {name}", file=sys.stderr, flush=True)
        bench.time_pair()
        rows += ROWS[name](bench)
    bench.time_pair()

    print(f"\nOn the {vsnr.engine()} engine, at {bench.side}², with no parameters unless a filter is named. "
          f"Detection counts. An FFTW pair takes {1e3 * bench.pair:.3g} ms.")
    for rival in bench.rivals:
        print(speed_rivals.METHODS[rival])
    tools = ["VSNR", *bench.rivals]
    print(f"\n| Work | {' | '.join(f'{tool}, ms | {tool}, pairs' for tool in tools)} | Notes |")
    print(f"|{' --- |' * (2 * len(tools) + 2)}")
    for row in rows:
        cells = [" | " if time is None else f"{1e3 * time:.0f} | {time / bench.pair:.1f}"
                 for time in map(row.seconds.get, tools)]
        print(f"| {row.work} | {' | '.join(cells)} | {row.notes} |", flush=True)
