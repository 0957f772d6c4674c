"""pyvsnr beside this library on the same periodic problem, at equal iterations and at equal accuracy."""

import sys
from pathlib import Path
from typing import Any, Iterator, List

import vsnr
from speed_accuracy import iterations_to_one_percent, noise_of, relative_error
from speed_timing import CURTAINS, PLANE, Figure, best_times, fftw_pair, striped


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
        theirs = [{"name": "Gabor", "noise_level": CURTAINS.level, "sigma": (1, 60), "theta": 0}]
        solvers["pyvsnr"] = lambda count, _: vsnr2d(image, theirs, maxit=count, algo="numpy", norm=False)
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
