"""The parts of a decomposition as the pixels of one array, so that one Dask graph can carry any of them.

The array's type says which: fields for the image and its noise, a field for each component, or one field with
the `Outcome` of each pixel's plane.
"""
from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from . import _stack
from ._arrays import Array, deliver, writable
from ._settings import Settings


def image_and_noise(image: np.dtype[Any], noise: np.dtype[Any]) -> np.dtype[Any]:
    return np.dtype([("image", image), ("noise", noise)])


def components(count: int, noise: np.dtype[Any]) -> np.dtype[Any]:
    return np.dtype([(f"filter_{index}", noise) for index in range(count)])


def outcomes(image: np.dtype[Any]) -> np.dtype[Any]:
    """The field's name carries the result's type, on which the figures depend."""
    return np.dtype([(image.str, object)])


def is_asked(dtype: np.dtype[Any]) -> bool:
    return dtype.names is not None


def solve(settings: Settings, image: Array, mask: Array | None, dtype: np.dtype[Any], place: _stack.Place) -> Array:
    names, parts = dtype.names or (), np.zeros(image.shape, dtype)
    if dtype.hasobject:
        outcome = _stack.solve(settings, image, mask, writable(image.shape, np.dtype(names[0])), figures=True,
                               place=place)
        for index, plane in zip(np.ndindex(image.shape[:-2]), outcome.planes):
            parts[names[0]][index] = dataclasses.replace(outcome, planes=(plane,), record="", picture="")
    elif names[0] == "image":
        result, noise = writable(image.shape, dtype["image"]), np.empty(image.shape, dtype["noise"])
        _stack.solve(settings, image, mask, result, noise, place=place)
        parts["image"], parts["noise"] = deliver(result, dtype["image"]), noise
    else:
        own = [parts[name] for name in names[:len(settings.filters or ())]]
        # With the noise at hand, the components are rounded to add up to it.
        result, noise = np.empty(image.shape, dtype[0]), np.empty(image.shape, dtype[0])
        _stack.solve(settings, image, mask, result, noise, own, place=place)
    return parts
