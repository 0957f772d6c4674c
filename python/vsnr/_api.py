"""denoise, decompose and detect."""
from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Union, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _memory
from ._arrays import Array, deliver, noise_type, writable
from ._containers import Kept, is_lazy, pixels_of
from ._decomposition import Decomposition, facts_of, filters_of
from ._denoiser import Progress, share
from ._filters import Filter
from ._request import Request, by_channel, tell
from ._settings import Multiplicative

ChannelFilters = Union[Filter, Iterable[Filter], Sequence[Iterable[Filter]], None]


@overload
def denoise(
    image: Kept, filters: ChannelFilters = None, *, instrument: str = "auto", strength: float = 1,
    volume: bool = False, spacing: Sequence[float] | None = None, boundary: str = "open",
    multiplicative: Multiplicative = "auto", mask: ArrayLike | None = None, tolerance: float = 0.01,
    max_iterations: int | None = None, threads: int | None = None, dtype: DTypeLike = None,
    channel_axis: int | None = None, progress: Progress = None, model: str | None = None, offset: float | None = None,
    keep_mean: bool | None = None, memory_limit: int | None = None, slab_depth: int | None = None,
    slab_overlap: int | None = None, axes: str | None = None, plane: str | None = None,
    protect: ArrayLike | None = None, repair: ArrayLike | None = None,
) -> Kept: ...


@overload
def denoise(
    image: ArrayLike, filters: ChannelFilters = None, *, instrument: str = "auto", strength: float = 1,
    volume: bool = False, spacing: Sequence[float] | None = None, boundary: str = "open",
    multiplicative: Multiplicative = "auto", mask: ArrayLike | None = None, tolerance: float = 0.01,
    max_iterations: int | None = None, threads: int | None = None, dtype: DTypeLike = None,
    channel_axis: int | None = None, progress: Progress = None, model: str | None = None, offset: float | None = None,
    keep_mean: bool | None = None, memory_limit: int | None = None, slab_depth: int | None = None,
    slab_overlap: int | None = None, axes: str | None = None, plane: str | None = None,
    protect: ArrayLike | None = None, repair: ArrayLike | None = None,
) -> Array: ...


def denoise(
    image: Any, filters: ChannelFilters = None, *, instrument: str = "auto", strength: float = 1,
    volume: bool = False, spacing: Sequence[float] | None = None, boundary: str = "open",
    multiplicative: Multiplicative = "auto", mask: ArrayLike | None = None, tolerance: float = 0.01,
    max_iterations: int | None = None, threads: int | None = None, dtype: DTypeLike = None,
    channel_axis: int | None = None, progress: Progress = None, model: str | None = None, offset: float | None = None,
    keep_mean: bool | None = None, memory_limit: int | None = None, slab_depth: int | None = None,
    slab_overlap: int | None = None, axes: str | None = None, plane: str | None = None,
    protect: ArrayLike | None = None, repair: ArrayLike | None = None,
) -> Any:
    """Removes stripes and other stationary noise, and returns a new array of the same shape and type.

    >>> clean = vsnr.denoise(image)
    >>> clean = vsnr.denoise(image, vsnr.Gabor(length=60, width=1, angle=90, level=8))

    Parameters
    ----------
    image
        The last two axes are the plane, and leading axes count the planes of a stack. NaN, infinite and masked
        (`numpy.ma`) pixels are left out and come back unchanged. A Dask array gives a lazy Dask array.
        An xarray gives an xarray, and the names of its dimensions serve as `axes`.
    filters
        One filter or several. None has them detected, once for each channel; an empty list removes nothing.
        With `channel_axis`, it may be one list for each channel.
    instrument
        What took the picture: "light_sheet", "fib_sem", "probe", "ct_slice", "sinogram", "camera", "scanning" or
        "mosaic". Only that instrument's kinds of noise are then sought, and on less evidence.
    strength
        Scales every filter's weight: above 1 removes more, and 0 removes nothing.
    volume
        Whether the last three axes are one 3D problem.
    spacing
        The size of a voxel, (z, y, x), or (y, x) for planes. Only the ratios matter.
    boundary
        "open", or "periodic" for an image and noise that wrap around, as in other VSNR tools.
    multiplicative
        Whether the noise is a gain. "auto" leaves it to the filters' `dark`, which detection fills in.
    mask
        True where pixels count; the others come back unchanged. It is broadcast to the image's shape.
    protect
        True where pixels have no say in the estimate, but still lose the stripes found around them. Like `mask`.
    repair
        True where pixels are to be filled in from across the stripes. Like `mask`.
    tolerance
        About the relative error of the removed noise. 0 runs exactly `max_iterations`.
    max_iterations
        The most for one plane or volume.
    threads
        One for each processor by default. The result does not depend on it.
    dtype
        The result's type. Integers are rounded and clamped, never rescaled.
    channel_axis
        The axis of colours or stains, each of which is judged on its own: -1 for an RGB picture.
    progress
        Called on this thread with the share done, from 0 to 1. What it raises stops the call, and is passed on.
    model
        "tv", which keeps edges, or "h1", the linear model of the older plugins.
    offset
        Added to every pixel first and taken off at the end: minus a camera's dark level, say.
        None has a gain's dark level detected.
    keep_mean
        Whether the image keeps its mean, as it does by default.
    memory_limit
        The most working memory, in bytes. A volume that needs more is solved in overlapping slabs, and
        a stack with `shared` stripes in shorter runs.
    slab_depth, slab_overlap
        The planes that each slab contributes, and the extra ones that it sees on each side.
    axes
        A letter for each axis, such as "ZCYX": T for time, Z for depth or angle, C for channels, Y and X.
    plane
        The axes of the rows and the columns that are cleaned: "ZX" cleans projections as sinograms.
        Angles and `spacing` refer to this plane. The result keeps the image's order of axes.

    Raises
    ------
    ValueError
        For a bad argument, with the cause.
    MemoryError
        Before any work, with the amount needed and the remedy.

    Warns
    -----
    VsnrWarning
        Of each `Finding`, such as that no stripes were found, with the keywords of its remedy.
    """
    request = Request(**locals())
    if is_lazy(request.image):
        from . import _dask
        return request.like_input(_dask.solve(request, request.dtype))
    result = writable(request.image.shape, request.dtype)
    tell(by_channel(outcome.advice() for outcome in _memory.solve(request, result)), stacklevel=2)
    return request.like_input(deliver(result, request.dtype))


def decompose(
    image: ArrayLike, filters: ChannelFilters = None, *, instrument: str = "auto", strength: float = 1,
    volume: bool = False, spacing: Sequence[float] | None = None, boundary: str = "open",
    multiplicative: Multiplicative = "auto", mask: ArrayLike | None = None, tolerance: float = 0.01,
    max_iterations: int | None = None, threads: int | None = None, dtype: DTypeLike = None,
    channel_axis: int | None = None, progress: Progress = None, model: str | None = None, offset: float | None = None,
    keep_mean: bool | None = None, memory_limit: int | None = None, slab_depth: int | None = None,
    slab_overlap: int | None = None, axes: str | None = None, plane: str | None = None,
    protect: ArrayLike | None = None, repair: ArrayLike | None = None,
) -> Decomposition:
    """`denoise`, with the noise, each filter's share of it, and how the solver fared.

    It gives no warning, since the message is in the result. Of a Dask array, the image, the noise and the components
    are lazy, and the other attributes are computed when first read. With `progress` it is computed at once.
    """
    if progress is not None and is_lazy(pixels_of(image, whole=False)):
        image = image.compute()  # type: ignore[union-attr]
    request = Request(**locals())
    if is_lazy(request.image):
        from ._lazy import LazyDecomposition
        return LazyDecomposition(request)
    result = writable(request.image.shape, request.dtype)
    noise = np.empty(result.shape, noise_type(request.image.dtype, request.dtype))
    components: list[Array] = []
    outcomes = _memory.solve(request, result, noise, components)
    return Decomposition(request.like_input(deliver(result, request.dtype)), request.like_input(noise),
                         [request.like_input(component) for component in components], **facts_of(request, outcomes))


def detect(image: ArrayLike, filters: ChannelFilters = None, *, instrument: str = "auto",
           mask: ArrayLike | None = None, channel_axis: int | None = None, progress: Progress = None,
           **options: Any) -> list[Any]:
    """The filters that `denoise` would use, with their weights; none for a clean image.

    It takes the arguments of `denoise`, to which the list can be passed back for the same result. Given filters
    keep their shape, and get a weight and a noise model if they lack a weight.
    With `channel_axis` there is one list for each channel. Of a Dask, Zarr, h5py or xarray array, only a few planes
    are held at a time.

    Warns
    -----
    VsnrWarning
        If the stripes were taken for a gain, or look like one.
    """
    request = Request(image, filters, mask, channel_axis, progress, whole=False, instrument=instrument, **options)
    if is_lazy(request.image):
        from . import _dask
        outcomes = _dask.detect(request)
    else:
        outcomes = [_memory.detect(channel, share(progress, index, len(request.channels)))
                    for index, channel in enumerate(request.channels)]
    if any(outcome.looks_multiplicative for outcome in outcomes):
        tell(by_channel(outcome.advice() for outcome in outcomes), stacklevel=2)
    return filters_of(request, outcomes)
