"""The rivals as their users run them; and pyvsnr on the same periodic problem, at equal iterations and accuracy."""

import sys
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, List

import numpy as np

import vsnr
from quality.quality_tuned import import_pystripe
from simulators.instrument_parts import Pixels
from speed.speed_accuracy import iterations_to_one_percent, noise_of, relative_error
from speed.speed_timing import CURTAINS, PLANE, Figure, Task, best_times, fftw_pair, striped

PYSTRIPE_SIGMA = 128
PYVSNR_FILTERS = [{"name": "Gabor", "noise_level": CURTAINS.level, "sigma": (CURTAINS.width, CURTAINS.length),
                   "theta": 0}]
METHODS = {"pystripe": f"pystripe filters one band, with a sigma of {PYSTRIPE_SIGMA}, and has one thread for a plane.",
           "pyvsnr": "pyvsnr runs its default of 20 iterations on the processor, with one given Gabor filter."}


def _pystripe(planes: Pixels) -> Task:
    filter_streaks = import_pystripe()
    if planes.dtype != np.uint16:
        planes = np.interp(planes, (planes.min(), planes.max()), (1000, 45000)).astype(np.uint16)
    return lambda: [filter_streaks(plane, [PYSTRIPE_SIGMA] * 2, 0, "db3") for plane in planes]


def _pyvsnr(planes: Pixels) -> Task:
    from pyvsnr import vsnr2d
    return lambda: vsnr2d(planes.astype(np.float32), PYVSNR_FILTERS, algo="numpy")


def installed() -> Dict[str, Callable[[Pixels], Task]]:
    """For each rival that can be imported, what makes its task of cleaning a stack. It says which cannot."""
    rivals = {}
    for name, prepare in {"pystripe": _pystripe, "pyvsnr": _pyvsnr}.items():
        try:
            prepare(np.eye(2)[None])
            rivals[name] = prepare
        except ImportError as error:
            print(f"{name} is left out: {error}.", file=sys.stderr)
    return rivals


def figures(threads: int) -> Iterator[Figure]:
    image = striped(PLANE)
    options: Any = {"boundary": "periodic", "threads": threads}
    exact = noise_of(image, CURTAINS, tolerance=0, max_iterations=1000, **options)
    solvers: Any = {"VSNR": lambda count, call: vsnr.denoise(
        # The limit is new at each call, so that no plan is reused.
        image, CURTAINS, tolerance=0, max_iterations=count, memory_limit=2 ** 40 + call, **options)}
    needed = {"VSNR": iterations_to_one_percent(image, CURTAINS, exact, **options)}
    try:
        from pyvsnr import vsnr2d
    except ImportError:
        print("pyvsnr cannot be imported, so it is left out.", file=sys.stderr)
    else:
        solvers["pyvsnr"] = lambda count, _: vsnr2d(image, PYVSNR_FILTERS, maxit=count, algo="numpy", norm=False)
        needed["pyvsnr"] = next(count for count in (*range(8, 16), 20, 25, 30, 40, 50, 70, 100, 200, 1000)
                                if relative_error(image - solvers["pyvsnr"](count, 0), exact) <= 0.01)

    pair, calls = fftw_pair(PLANE, threads), iter(range(1, 1000))
    for name, solve in solvers.items():
        times = best_times({**pair, "twenty": lambda: solve(20, next(calls)),
                            "enough": lambda: solve(needed[name], next(calls))}, rounds=5 if name == "VSNR" else 2)
        yield Figure(f"{name}, 20 iterations", times["twenty"] / times["pair"], "pairs")
        yield Figure(f"{name}, error after them", 100 * relative_error(image - solve(20, 0), exact), "%")
        yield Figure(f"{name}, iterations to 1 % error", needed[name], "iterations")
        yield Figure(f"{name}, to 1 % error", times["enough"] / times["pair"], "pairs")


def plot(results: List[Figure], path: Path) -> None:
    import matplotlib
    matplotlib.use("Agg")
    from matplotlib import pyplot

    bars = [figure for figure in reversed(results) if figure.unit == "pairs"]
    chart, axes = pyplot.subplots(figsize=(7, 2.2), layout="constrained")
    drawn = axes.barh([bar.name for bar in bars], [bar.value for bar in bars],
                      color=["#1b6ca8" if bar.name.startswith("VSNR") else "#999999" for bar in bars])
    axes.bar_label(drawn, fmt="%.0f", padding=3)
    axes.set_xlabel("Whole call at 2048², in FFTW pairs")
    axes.spines[["top", "right"]].set_visible(False)
    chart.savefig(path, dpi=110)
