"""The arrays of other libraries: Dask's, xarray's, and those that lie on disk. None of them is ever imported here."""
from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, Protocol, TypeVar

import numpy as np

from ._arrays import Array


class DaskCollection(Protocol):
    """What a Dask array and an xarray have in common, for type checkers."""

    def __dask_graph__(self) -> Any: ...


Kept = TypeVar("Kept", bound=DaskCollection)


def is_lazy(array: object) -> bool:
    """Whether this is a Dask array."""
    return isinstance(array, getattr(sys.modules.get("dask.array"), "Array", ()))


def is_labelled(array: object) -> bool:
    """Whether this is an xarray."""
    return isinstance(array, getattr(sys.modules.get("xarray"), "DataArray", ()))


def pixels_of(image: Any, whole: bool = True) -> Any:
    """A Dask or NumPy array. If not the `whole` is needed, an array that may lie on disk is left there."""
    if is_labelled(image) and (whole or image.chunks is not None):
        image = image.data
    if is_lazy(image):
        return image
    # Zarr's, h5py's and xarray's arrays all have chunks, even if those are None.
    on_disk = not whole and all(hasattr(image, name) for name in ("chunks", "shape", "dtype", "__getitem__"))
    return Unread(image) if on_disk else np.asarray(image)


class Unread:
    """A view of an array on disk, which is transposed and indexed without reading it. `np.asarray` reads it."""

    def __init__(self, array: Any, order: Sequence[int] | None = None, fixed: dict[int, int] | None = None) -> None:
        self._array = array
        self._order = list(range(len(array.shape)) if order is None else order)
        self._fixed = fixed or {}
        self.shape = tuple(array.shape[axis] for axis in self._order)
        self.ndim = len(self.shape)
        self.dtype = np.dtype(array.dtype)

    def transpose(self, order: Sequence[int]) -> Unread:
        return Unread(self._array, [self._order[axis] for axis in order], self._fixed)

    def __getitem__(self, index: int | tuple[int, ...]) -> Unread:
        places = index if isinstance(index, tuple) else (index,)
        return Unread(self._array, self._order[len(places):], {**self._fixed, **dict(zip(self._order, places))})

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        index = tuple(self._fixed.get(axis, slice(None)) for axis in range(len(self._array.shape)))
        stored = sorted(self._order)
        return np.asarray(self._array[index], dtype).transpose([stored.index(axis) for axis in self._order])
