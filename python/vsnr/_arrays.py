"""Describes NumPy arrays to the library, copying only what it cannot read in place."""
from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._library import Image

Array = NDArray[Any]

_TYPES = {np.dtype(name): code for code, name in enumerate(("u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"), 1)}
_EXACT_INTEGERS = 2 ** 53


def pixel_type(dtype: DTypeLike, name: str) -> np.dtype[Any]:
    """`dtype`, if pixels can have it."""
    try:
        checked = np.dtype(dtype)
    except TypeError:
        raise ValueError(f"{name} is {dtype!r}; it must be a NumPy type, such as 'float32'") from None
    if checked.kind not in "iuf" or checked.itemsize > 8:
        raise ValueError(f"{name} is {checked}; it must be an integer or floating-point type of up to 64 bits")
    return checked


def check_image(image: Any, name: str = "the image") -> None:
    """Refuses a NumPy or Dask array that is not one or more planes of pixels."""
    pixel_type(image.dtype, f"the type of {name}")
    if image.ndim < 2:
        raise ValueError(f"{name} has shape {image.shape}; it needs at least two axes, rows and columns")
    if 0 in image.shape:
        raise ValueError(f"{name} is empty: its shape is {image.shape}")


def as_image(image: ArrayLike, name: str = "the image") -> Array:
    """The pixels as a plain array, without a copy."""
    array = np.asarray(image)
    check_image(array, name)
    return array


def _carrier(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type in which the library reads and writes pixels of `dtype`."""
    native = dtype.newbyteorder("=")
    return native if native in _TYPES else np.dtype("f4" if dtype.kind == "f" else "f8")


def noise_type(*dtypes: np.dtype[Any]) -> np.dtype[Any]:
    """The type of the noise of such pixels: float64 if any of them has 64 bits, and otherwise float32."""
    return np.dtype(np.float64 if any(dtype.itemsize == 8 for dtype in dtypes) else np.float32)


def readable(array: Array) -> Array:
    """`array` itself, or a copy if the library cannot read its type or byte order."""
    if array.dtype.kind in "iu" and array.itemsize == 8:
        largest = max(int(array.max()), -int(array.min()))
        if largest > _EXACT_INTEGERS:
            raise ValueError(f"a pixel has magnitude {largest}; {array.dtype} is exact only up to 2**53, "
                             "so subtract an offset or convert to float64")
    return array.astype(_carrier(array.dtype), copy=False)


def writable(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """An array for the library to fill, which `deliver` turns into one of `dtype`."""
    return np.empty(shape, _carrier(dtype))


def deliver(filled: Array, dtype: np.dtype[Any]) -> Array:
    """Takes over an array from `writable`, rounding and clamping it to a type that the library lacks."""
    if filled.dtype == dtype:
        return filled
    if filled.dtype == dtype.newbyteorder("="):
        return filled.byteswap(inplace=True).view(dtype)
    if dtype.kind == "f":
        limit = float(np.finfo(dtype).max)
        np.clip(filled, -limit, limit, out=filled, where=np.isfinite(filled))
    else:
        limits = np.iinfo(dtype)
        np.rint(np.nan_to_num(filled, copy=False), out=filled)
        np.clip(filled, float(limits.min), np.nextafter(float(limits.max), 0), out=filled)
    return filled.astype(dtype)


def distinct_planes(array: Array) -> Array:
    """A view in which each leading axis that NumPy only repeats has length 1."""
    return array[tuple(slice(None if stride else 1) for stride in array.strides[:-2])]


def _pixels_overlap(array: Array) -> bool:
    """Whether a plane's pixels share memory, as in broadcast and sliding-window views, which the library refuses."""
    extent = array.itemsize
    for stride, size in sorted((abs(array.strides[axis]), array.shape[axis]) for axis in (-2, -1)):
        if size > 1:
            if stride < extent:
                return True
            extent += stride * (size - 1)
    return False


def describe(array: Array) -> Image:
    """A vsnr_image over a readable array, whose leading axes become planes. It keeps the array alive."""
    if _pixels_overlap(array):
        array = np.broadcast_to(distinct_planes(array).copy(), array.shape)
    planes = np.array([array.__array_interface__["data"][0]], np.intp)
    for size, stride in zip(array.shape[:-2], array.strides[:-2]):
        planes = np.add.outer(planes, np.arange(size, dtype=np.intp) * stride).ravel()
    image = Image(struct_size=ctypes.sizeof(Image), type=_TYPES[array.dtype],
                  width=array.shape[-1], height=array.shape[-2], depth=planes.size, planes=planes.ctypes.data,
                  x_stride=array.strides[-1], y_stride=array.strides[-2])
    image.owners = array, planes
    return image
