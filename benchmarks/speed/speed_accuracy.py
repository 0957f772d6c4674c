"""How many iterations the quality benchmark's cases take, with open borders and the filters that are detected."""

import warnings
from typing import Any, Iterator

import numpy as np

import vsnr
from simulators import quality_cases
from simulators.scenes import Array
from speed.speed_timing import Figure

MOST_ITERATIONS = 200


def relative_error(noise: Any, exact: Any) -> float:
    return float(np.linalg.norm(noise - exact) / np.linalg.norm(exact))


def noise_of(image: Array, filters: Any, **options: Any) -> Any:
    return image - vsnr.denoise(image, filters, **options)


def iterations_to_one_percent(image: Array, filters: Any, exact: Any, **options: Any) -> int:
    return next((count for count in range(1, MOST_ITERATIONS) if 0.01 >= relative_error(
        noise_of(image, filters, tolerance=0, max_iterations=count, **options), exact)), MOST_ITERATIONS)


def figures(threads: int) -> Iterator[Figure]:
    warnings.simplefilter("ignore", vsnr.VsnrWarning)
    needed, taken, errors = [], [], []
    for case in quality_cases.cases():
        filters = vsnr.detect(case.image)
        if filters:
            exact = noise_of(case.image, filters, tolerance=0, max_iterations=1000, threads=threads)
            usual = vsnr.decompose(case.image, filters, threads=threads)
            needed.append(iterations_to_one_percent(case.image, filters, exact, threads=threads))
            taken.append(usual.iterations)
            errors.append(100 * relative_error(usual.noise, exact))

    yield Figure("Cases in which stripes were found", len(needed), "cases")
    yield Figure("To 1 % error, median", float(np.median(needed)), "iterations")
    yield Figure("To 1 % error, most", max(needed), "iterations")
    yield Figure("Cases that need more than 40", sum(count > 40 for count in needed), "cases")
    yield Figure("Taken at the default tolerance, median", float(np.median(taken)), "iterations")
    yield Figure("Error at the default tolerance, median", float(np.median(errors)), "%")
    yield Figure("Error at the default tolerance, largest", max(errors), "%")
