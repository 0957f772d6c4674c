"""`decompose` on a Dask array."""
from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from dask.base import compute

from . import _dask, _parts
from ._arrays import noise_type
from ._decomposition import Decomposition, facts_of, filters_of
from ._request import Request
from ._stack import Outcome


class LazyDecomposition(Decomposition):
    """Its arrays are Dask's, and every other attribute is computed when it is first read."""

    _request: Request

    def __init__(self, request: Request) -> None:
        vars(self)["_request"] = request
        both = _dask.solve(request, _parts.image_and_noise(request.dtype, self._noise_type))
        vars(self).update(image=request.like_input(both["image"]), noise=request.like_input(both["noise"]))

    def __repr__(self) -> str:
        return f"<lazy Decomposition of {self.image!r}>"

    def __getattribute__(self, name: str) -> Any:
        # Not __getattr__, which the fields' defaults would keep from being called.
        if name in Decomposition.__dataclass_fields__ and name not in vars(self):
            vars(self).update(self._compute(name))
        return super().__getattribute__(name)

    @property
    def _noise_type(self) -> np.dtype[Any]:
        return noise_type(self._request.image.dtype, self._request.dtype)

    @cached_property
    def _found(self) -> list[Outcome]:
        return _dask.detect(self._request)

    def _compute(self, name: str) -> dict[str, Any]:
        """This attribute, and those that come with it."""
        request = self._request
        if name == "filters":
            return {name: filters_of(request, self._found)}
        if name == "components":
            dtype = _parts.components(max(len(own.settings.filters or ()) for own in self._found), self._noise_type)
            parts = _dask.solve(request, dtype, self._found) if dtype.names else {}
            return {name: [request.like_input(parts[own]) for own in dtype.names or ()]}
        solved = _dask.solve(request, _parts.outcomes(request.dtype), self._found)[request.dtype.str]
        channels = compute(*(own[..., :1, :1] for own in request.split(solved)))
        return facts_of(request, [Outcome.merge([found, *np.asarray(planes).ravel()])
                                  for found, planes in zip(self._found, channels)])
