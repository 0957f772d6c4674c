"""The times of the speed benchmark. What is compared runs in turns, and the best time of each counts."""

import itertools
import math
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, Dict, Iterator, List, NamedTuple, Tuple

import numpy as np
import pyfftw
from numpy.typing import NDArray

import vsnr
from simulators import scenes

Image = NDArray[np.float32]
Task = Callable[[], object]

PLANE = (2048, 2048)
CURTAINS = vsnr.Gabor(length=60, width=1, angle=90, level=8)
OBLIQUE = vsnr.Gabor(length=60, width=1, angle=45, level=8)
LINES = vsnr.Gabor(length=math.inf, width=0.1, angle=90, level=8)
# White noise has power everywhere, so with it no frequency can be skipped.
EVERYWHERE = [CURTAINS, vsnr.Dirac(level=0.01)]
_unused_limits = itertools.count(1001)


class Figure(NamedTuple):
    name: str
    value: float
    unit: str


def striped(shape: Tuple[int, ...], like: vsnr.Gabor = CURTAINS) -> Image:
    """Cells under stripes of deviation 0.05 and white noise of 0.02. Large images repeat the cells."""
    plane = (shape[-2], shape[-1])
    cells = scenes.scene("cells", (min(plane[0], 1024), min(plane[1], 1024)))
    cells = np.pad(cells, [(0, n - size) for n, size in zip(plane, cells.shape)], mode="reflect")
    image = np.random.default_rng(0).standard_normal(shape, np.float32)
    image *= 0.02
    for z, values in enumerate(image.reshape(-1, *plane)):
        values += cells + 0.05 * scenes.stripes(plane, like.length, like.width, like.angle, seed=z)
    return image


def best_times(tasks: Dict[str, Task], rounds: int = 7) -> Dict[str, float]:
    best = dict.fromkeys(tasks, math.inf)
    for _ in range(rounds):
        for name, task in tasks.items():
            start = time.perf_counter()
            task()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def fftw_pair(shape: Tuple[int, ...], threads: int) -> Dict[str, Task]:
    """The pair, planned with FFTW_MEASURE. It is there twice so that it is also timed with warm caches."""
    real = pyfftw.zeros_aligned(shape, "float32")
    spectrum = pyfftw.zeros_aligned((*shape[:-1], shape[-1] // 2 + 1), "complex64")
    axes = tuple(range(len(shape)))
    plans = [pyfftw.FFTW(real, spectrum, axes, threads=threads),
             pyfftw.FFTW(spectrum, real, axes, "FFTW_BACKWARD", threads=threads)]
    real[:] = 0
    return dict.fromkeys(("cold pair", "pair"), lambda: [plan.execute() for plan in plans])


def whole_call(image: Image, filters: Any, **options: Any) -> Task:
    """A call that finds no plan to reuse, because its iteration limit has not been seen before."""
    return lambda: vsnr.denoise(image, filters, max_iterations=next(_unused_limits), **options)


def iteration_time(image: Image, filters: Any, pair: Dict[str, Task], **options: Any) -> Tuple[float, float]:
    """Seconds for one iteration, from the difference between 25 and 5 of them, and for one pair."""
    def run(count: int) -> Task:
        return lambda: vsnr.denoise(image, filters, tolerance=0, max_iterations=count, **options)

    times = best_times({**pair, "cold few": run(5), "few": run(5), "cold many": run(25), "many": run(25)}, rounds=4)
    return (times["many"] - times["few"]) / 20, times["pair"]


def figures(threads: int) -> Iterator[Figure]:
    yield from _planes(threads)
    yield from _scaling(threads)
    yield from _volumes(threads)


def _planes(threads: int) -> Iterator[Figure]:
    image, pair = striped(PLANE), fftw_pair(PLANE, threads)
    each, unit = iteration_time(image, EVERYWHERE, pair, boundary="periodic", threads=threads)
    yield Figure("FFTW pair, 2048²", 1e3 * unit, "ms")
    yield Figure("Iteration, 2048², periodic, every frequency", each / unit, "pairs")
    # It reads u0, and reads and writes the field and the relaxed noise once and the half-spectrum twice.
    moved = image.size * (4 + 2 * 8 + 2 * 4 + 4 * 4)
    yield Figure("Its share of the memory bandwidth", 100 * moved / each / _bandwidth(image.size * 20, threads), "%")
    for name, filters in (("curtains along an axis", CURTAINS), ("whole lines", LINES)):
        each, unit = iteration_time(image, filters, pair, boundary="periodic", threads=threads)
        yield Figure(f"Iteration, 2048², periodic, {name}", each / unit, "pairs")

    norm = np.linalg.norm(vsnr.decompose(image, CURTAINS).noise) / np.linalg.norm(image)
    calls = {"length 60, width 1": whole_call(image, CURTAINS, threads=threads),
             "the same at 45°": whole_call(striped(PLANE, OBLIQUE), OBLIQUE, threads=threads),
             "whole lines": whole_call(striped(PLANE, LINES), LINES, threads=threads),
             "no parameters": whole_call(image, None, threads=threads)}
    by_fraction = vsnr.Gabor(length=60, width=1, angle=90, fraction=float(norm))
    times = best_times({**pair, **calls, "fraction": whole_call(image, by_fraction, threads=threads)})
    yield Figure("Whole call, 2048², length 60, width 1", 1e3 * times["length 60, width 1"], "ms")
    for name in calls:
        yield Figure(f"Whole call, 2048², {name}", times[name] / times["pair"], "pairs")
    slowdown = times["fraction"] / times["length 60, width 1"]
    yield Figure("The same noise by fraction, against by level", slowdown, "times")


def _scaling(threads: int) -> Iterator[Figure]:
    shapes = {"plane": PLANE, "odd": (2363, 2885), "small": (1296, 1296), "large": (4096, 4096),
              "stack": (64, 256, 256)}
    images = {name: striped(shape) for name, shape in shapes.items()}
    tasks = {name: whole_call(image, CURTAINS, threads=threads) for name, image in images.items()}
    tasks.update({f"{name} alone": whole_call(images[name], CURTAINS, threads=1) for name in ("plane", "stack")})
    times = best_times(tasks, rounds=15)
    per_pixel = {name: times[name] / image.size for name, image in images.items()}
    yield Figure("2885 x 2363 against 2048², time a pixel", per_pixel["odd"] / per_pixel["plane"], "times")
    yield Figure("4096² against 1296² (ten times the pixels)", times["large"] / times["small"], "times")
    for name, label in (("plane", "2048²"), ("stack", "64 planes of 256²")):
        yield Figure(f"{threads} threads against 1, {label}", times[f"{name} alone"] / times[name], "times")


def _volumes(threads: int) -> Iterator[Figure]:
    shape = (256, 256, 256)
    volume, pair = striped(shape), fftw_pair(shape, threads)
    for name, filters in (("every frequency", EVERYWHERE), ("curtains along an axis", CURTAINS)):
        each, unit = iteration_time(volume, filters, pair, volume=True, boundary="periodic", threads=threads)
        yield Figure(f"Iteration, 256³, periodic, {name}", each / unit, "pairs")


def _bandwidth(size: int, threads: int) -> float:
    """Bytes a second that the threads read and write when they do nothing but negate this much memory in place."""
    parts: List[Image] = np.array_split(np.ones(size // 4, np.float32), threads)

    def negate(part: Image) -> None:
        for _ in range(10):
            np.negative(part, out=part)

    with ThreadPoolExecutor(threads) as pool:
        return 20 * size / best_times({"sweep": lambda: list(pool.map(negate, parts))})["sweep"]
