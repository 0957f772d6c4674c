"""pyvsnr's interface, so that its users change one import: `from vsnr.compat import vsnr2d`."""
from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _stack
from ._arrays import Array, as_image, deliver, writable
from ._filters import Dirac, Filter, Gabor, Kernel
from ._handles import as_number
from ._library import engine
from ._settings import Settings

__all__ = ["vsnr2d"]

_FINE_TOLERANCE = 1e-4


def vsnr2d(imgs: ArrayLike, filters: Iterable[Mapping[str, Any]], maxit: int = 20, algo: str = "auto",
           beta: float = 10.0, norm: bool = True, cvg_threshold: float = 0, return_cvg: bool = False,
           verbose: bool = False) -> Any:
    """Solves pyvsnr's problem, with its arguments: periodic borders, and each plane on its own.

    Parameters
    ----------
    imgs
        One plane, or a stack of them.
    filters
        Dictionaries such as `{"name": "Gabor", "noise_level": 30, "sigma": (1, 30), "theta": 0}` and
        `{"name": "Dirac", "noise_level": 0.35}`. The first sigma lies along `theta`, and the second across it.
    maxit
        The most iterations. Fewer are run once the noise is within 0.01 % of the solution.
    algo, beta
        Accepted and not used: the processor does the work, and the step size comes from the data.
    norm
        Maps each plane to 0..1 first, then clips the result to 0..1 and stretches it over the plane's old range.
    cvg_threshold
        If above 0, the estimated relative error of the noise at which to stop.
    return_cvg
        Whether to return that estimate after each iteration too, as (result, list).
    verbose
        Whether to print the engine's name.

    Returns
    -------
    The result in the input's type, without any axis of length 1. Integers are rounded, where pyvsnr truncates.
    """
    if algo not in ("auto", "cupy", "cuda", "numpy"):
        raise ValueError(f"algo is {algo!r}; it must be 'auto', 'cupy', 'cuda' or 'numpy'")
    if isinstance(filters, Mapping) or not isinstance(filters, Iterable):
        raise ValueError(f"filters is {filters!r}; it must be a list of dictionaries")
    images = as_image(imgs.get() if hasattr(imgs, "__cuda_array_interface__") else imgs)  # type: ignore[union-attr]
    settings = Settings.of([_filter(entry, images.shape[-2:]) for entry in filters], boundary="periodic",
                           keep_mean=False, max_iterations=maxit, tolerance=cvg_threshold or _FINE_TOLERANCE)
    if verbose:
        print(f"vsnr runs on its {engine()} engine")
    result = writable(images.shape, images.dtype)
    if norm:
        outcomes = [_solve_stretched(settings, images[index], result[index]) for index in np.ndindex(images.shape[:-2])]
    else:
        outcomes = [_stack.solve(settings, images, None, result)]
    result = deliver(result, images.dtype).squeeze()
    return (result, list(_stack.Outcome.merge(outcomes).convergence)) if return_cvg else result


def _filter(entry: Mapping[str, Any], shape: tuple[int, ...]) -> Filter:
    if not isinstance(entry, Mapping) or entry.get("name") not in ("Dirac", "Gabor"):
        raise ValueError(f"a filter is {entry!r}; it must be a dictionary whose name is 'Dirac' or 'Gabor'")
    for key in ("noise_level",) if entry["name"] == "Dirac" else ("noise_level", "sigma", "theta"):
        if key not in entry:
            raise ValueError(f"the filter {entry!r} lacks {key!r}")
    level = as_number("noise_level", entry["noise_level"])
    if entry["name"] == "Dirac":
        return Dirac(level)
    if np.shape(entry["sigma"]) != (2,):
        raise ValueError(f"sigma is {entry['sigma']!r}; it must be two numbers, along theta and across it")
    return Kernel(_sampled(Gabor(entry["sigma"][0], entry["sigma"][1], entry["theta"]), shape), level)


def _sampled(gabor: Gabor, shape: tuple[int, ...]) -> Array:
    """The pattern as pyvsnr samples it: cut off by the image's frame, and between two pixels on an odd side.

    For a thin stripe that is quite another filter than a `Gabor`, which is always centred on a pixel.
    """
    cos, sin = math.cos(math.radians(gabor.angle)), math.sin(math.radians(gabor.angle))
    length, width = min(gabor.length, 1e15), min(gabor.width, 1e15)
    reaches = math.hypot(length * sin, width * cos), math.hypot(length * cos, width * sin)
    offsets = [size / 2 + 1 - np.arange(size) for size in shape]
    y, x = np.ix_(*(offset[abs(offset) <= 7 * reach + 2] for offset, reach in zip(offsets, reaches)))
    distance = ((x * cos + y * sin) / length) ** 2 + ((y * cos - x * sin) / width) ** 2
    return np.asarray(np.exp((distance.min() - distance) / 2))


def _solve_stretched(settings: Settings, plane: Array, result: Array) -> _stack.Outcome:
    """norm=True. The problem does not depend on the unit, so of the map to 0..1 only the shift is needed."""
    finite = np.isfinite(plane)
    values = plane[finite]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    if low == high:
        result[...] = plane
        return _stack.Outcome(settings)
    cleaned, outcome = _stack.clean(settings.replace(offset=-low), plane, None, np.dtype(np.float64))
    clipped = cleaned[finite].clip(low, high)
    cleaned[finite] = np.interp(clipped, (clipped.min(), clipped.max()), (low, high))
    result[...] = np.rint(cleaned) if result.dtype.kind in "iu" else cleaned
    return outcome
