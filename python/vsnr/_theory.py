"""The paper's analysis, its closed form for small α, and simulated noise."""
from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arrays import Array, as_image, deliver, describe, noise_type, pixel_type, readable, writable
from ._decomposition import Decomposition
from ._denoiser import Progress, check_progress, run
from ._filters import Filter
from ._handles import Report, as_integer, as_number, as_text
from ._settings import Filters, Settings
from ._stack import describe_outputs


@dataclasses.dataclass(frozen=True, eq=False)
class Analysis:
    """What the paper can say of one filter on one image, with periodic borders.

    Attributes
    ----------
    alpha
        The filter's α; for a level, the paper's analytic one.
    image_norm
        The image's Euclidean norm.
    upper_bound, lower_bound
        Bounds on the norm of the removed noise. The lower one is None where it does not hold.
    berry_esseen
        A bound on how far the noise is from Gaussian. Below 0.4, a Gaussian prior serves.
    advice
        The same in words.
    alphas, norms, upper_bounds, lower_bounds
        The norm that was really removed, and its bounds, over a range of α. NaN is a bound that does not hold.
    """

    alpha: float
    image_norm: float
    upper_bound: float
    lower_bound: float | None
    berry_esseen: float
    advice: str
    alphas: Array = dataclasses.field(repr=False)
    norms: Array = dataclasses.field(repr=False)
    upper_bounds: Array = dataclasses.field(repr=False)
    lower_bounds: Array = dataclasses.field(repr=False)


def _prepare(image: ArrayLike, filters: Filters, options: dict[str, Any]) -> tuple[Array, Settings]:
    if isinstance(image, np.ma.MaskedArray) and image.mask.any():
        raise ValueError("the image has masked pixels, which only denoise, decompose and detect can leave out")
    pixels, settings = as_image(image), Settings.of(filters, **options)
    if settings.volume and pixels.ndim > 3:
        raise ValueError(f"the image has shape {pixels.shape}; pass one (z, y, x) volume at a time")
    return pixels, settings


def analyze(image: ArrayLike, filter: Filter, *, gamma: float = 1, points: int = 0, progress: Progress = None,
            **options: Any) -> Analysis:
    """Analyses one filter on one plane or volume.

    `gamma` is the share of nonzero values in the white noise behind the pattern, and `points` the number of
    solves for the curves over α. The options are those of `denoise`. The paper knows only a `Dirac`, a `Kernel`
    and a `Gabor` without a fan.
    """
    check_progress(progress)
    pixels, settings = _prepare(image, [filter], options)
    report = Report()
    run(settings, pixels.size, progress, "analyze", describe(readable(pixels)), 0, as_number("gamma", gamma),
        as_integer("points", points, 0, 2 ** 31 - 1), report.address)
    lower_bound = report.number("lower_bound")
    return Analysis(
        report.number("alpha"), report.number("image_norm"), report.number("upper_bound"),
        None if math.isnan(lower_bound) else lower_bound, report.number("berry_esseen"), report.text("advice"),
        *(np.array(report.series(name)) for name in ("alphas", "norms", "upper_bounds", "lower_bounds")))


def small_alpha(image: ArrayLike, filters: Filters, *, dtype: DTypeLike = None, **options: Any) -> Decomposition:
    """The closed-form solution that the paper's problem has once every α is small enough.

    The options are those of `denoise`, and the filters those that `analyze` takes.
    """
    pixels, settings = _prepare(image, filters, options)
    wanted = pixels.dtype if dtype is None else pixel_type(dtype, "dtype")
    result = writable(pixels.shape, wanted)
    noise = np.empty(pixels.shape, noise_type(pixels.dtype, wanted))
    components = [np.empty_like(noise) for _ in settings.filters or ()]
    run(settings, pixels.size, None, "small_alpha", describe(readable(pixels)),
        *describe_outputs(result, noise, components))
    return Decomposition(deliver(result, wanted), noise, components, list(settings.filters or ()))


def simulate(image: ArrayLike, filters: Filters, *, sigma: float, distribution: str = "gaussian", gamma: float = 1,
             seed: int = 0, dtype: DTypeLike = None, **options: Any) -> Array:
    """The image plus the noise of the filters.

    A `Shadow` looks like one with few sources: "bernoulli" and a `gamma` near 0.001. `Rings` without a centre lie
    around the middle of the image. The gains of `Lines` act on a pixel's distance from the plane's mean.

    Parameters
    ----------
    sigma
        The noise's standard deviation; with `multiplicative=True`, that of the gain's logarithm.
    distribution
        "gaussian", or "bernoulli": uniform at a share `gamma` of the pixels, and 0 elsewhere.
    seed
        The same seed gives the same noise.
    dtype
        The result's type; the image's by default, which rounds and clamps integers.
    **options
        `volume`, `boundary` and `multiplicative`, as in `denoise`.
    """
    pixels, settings = _prepare(image, filters, options)
    wanted = pixels.dtype if dtype is None else pixel_type(dtype, "dtype")
    result = writable(pixels.shape, wanted)
    run(settings, pixels.size, None, "simulate", describe(readable(pixels)), as_text("distribution", distribution),
        as_number("sigma", sigma), as_number("gamma", gamma), as_integer("seed", seed, 0, 2 ** 64 - 1),
        describe(result), None)
    return deliver(result, wanted)
