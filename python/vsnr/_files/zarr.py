"""Reads and writes Zarr arrays, and the full-size level of OME-Zarr images, through zarr."""
from __future__ import annotations

import copy
import functools
import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from .._arrays import Array
from .model import Calibration, Source, Stack, Target

_AXES = {"t": "T", "time": "T", "z": "Z", "c": "C", "channel": "C", "band": "C", "s": "C", "i": "I"}
_WRITTEN_CHUNK = 2048


class ZarrStack(Stack):
    """An array whose last two axes are the plane, or the two before a last axis of channels."""

    def __init__(self, path: Path, array: Any, group: dict[str, Any] | None, channel_axis: int | None) -> None:
        self.path, self.group, self.stored_shape = path, group, array.shape
        if array.ndim < 2:
            raise ValueError(f"its shape is {array.shape}; it needs at least two axes, rows and columns")
        scales = group["multiscales"][0] if group else {}
        described = [axis if isinstance(axis, dict) else {"name": axis}
                     for axis in scales.get("axes") or array.attrs.get("_ARRAY_DIMENSIONS", "tczyx" if group else ())]
        if len(described) != array.ndim:
            described = [{"name": ""}] * array.ndim
        axes = "".join("C" if axis.get("type") == "channel" else _AXES.get(axis["name"].lower(), "Q")
                       for axis in described)
        last_is_samples = array.ndim > 2 and (axes[-1] == "C" or channel_axis in (-1, array.ndim - 1))
        if array.ndim > 2 and array.shape[-1] in (3, 4) and not last_is_samples and not described[-1]["name"]:
            raise ValueError(f"its shape is {array.shape}, and its axes have no names; "
                             "if the last holds colours, pass --channel-axis=-1")
        leading = array.ndim - 2 - last_is_samples
        super().__init__(array.shape[:leading], axes[:leading], array.shape[-1] if last_is_samples else 1,
                         array.shape[leading:leading + 2], array.dtype)
        self.block = array.chunks[leading - 1] if leading else 1
        self.calibration = _calibration(array.attrs, scales, described)
        if isinstance(array.attrs.get("_FillValue"), (int, float)):
            self.reserved = (array.attrs["_FillValue"],)

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        array = zarr.open_array(str(self.path), mode="r")
        for index, part in _runs(self.leading, frames):
            try:
                pixels[part] = array[index].reshape(pixels[part].shape)
            except (RuntimeError, ValueError) as error:
                raise ValueError(f"cannot read plane {frames[part.start]} of {self.path}: {error}") from error


def _runs(leading: Sequence[int], frames: Sequence[int]) -> Iterator[tuple[Any, slice]]:
    """Each run of neighbours along the last leading axis: its index in the array, and its place among `frames`."""
    if not leading:
        yield (), slice(0, 1)
        return
    for _, run in itertools.groupby(range(len(frames)), lambda at: (frames[at] - at, frames[at] // leading[-1])):
        places = list(run)
        *outer, start = map(int, np.unravel_index(frames[places[0]], leading))
        yield (*outer, slice(start, start + len(places))), slice(places[0], places[-1] + 1)


def _calibration(attributes: Any, scales: dict[str, Any], axes: list[dict[str, Any]]) -> Calibration:
    if not scales:
        return Calibration.named(attributes)
    scale = np.ones(len(axes))
    for owner in (scales["datasets"][0], scales):
        for transformation in owner.get("coordinateTransformations", ()):
            scale *= transformation.get("scale", 1)
    return Calibration.of({axis["name"].upper(): (float(size), axis.get("unit", ""))
                           for axis, size in zip(axes, scale) if axis["name"].upper() in ("Z", "Y", "X")})


def open_zarr(path: Path, channel_axis: int | None) -> Source:
    try:
        if (path / "zarr.json").exists():
            raise ValueError("it is in Zarr format 3, and only format 2 is read")
        node = zarr.open(str(path), mode="r")
        inner, group, notes = path, None, []
        if isinstance(node, zarr.Group):
            if "multiscales" not in node.attrs:
                raise ValueError(f"it is a group; name one of its members: {', '.join(sorted(node)) or 'it has none'}")
            group = node.attrs.asdict()
            name = group["multiscales"][0]["datasets"][0]["path"]
            others = sorted(set(node) - {name.split("/")[0]})
            notes = [f"only level {name} is written; left out: {', '.join(others)}"] if others else []
            inner, node = path / name, node[name]
        return Source("zarr", path, [ZarrStack(inner, node, group, channel_axis)], inner.rglob("*"), notes)
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise ValueError(f"cannot read {path}: {error}") from error


class ZarrTarget(Target):
    """An array whose chunks are one frame deep, so that no two writes share one."""

    def _array_path(self) -> Path:
        stack = self.source.stacks[0]
        return self.path / "0" if isinstance(stack, ZarrStack) and stack.group else self.path

    def create(self) -> None:
        stack = self.source.stacks[0]
        if not isinstance(stack, ZarrStack):
            chunks = (1,) * len(stack.leading) + tuple(min(size, _WRITTEN_CHUNK) for size in stack.frame_shape)
            array = zarr.open_array(str(self.path), mode="w", shape=stack.shape, chunks=chunks, dtype=stack.dtype)
            axes = list((stack.axes + stack.frame_axes).lower())
            array.attrs.update(_ARRAY_DIMENSIONS=axes, **stack.calibration.as_metadata())
            return
        if stack.group:
            attributes = copy.deepcopy(stack.group)
            scales = attributes["multiscales"][0]
            attributes["multiscales"] = [{**scales, "datasets": [{**scales["datasets"][0], "path": "0"}]}]
            zarr.open_group(str(self.path), mode="w").attrs.put(attributes)
        old = zarr.open_array(str(stack.path), mode="r")
        # Chunks that were deep become wide, so that their number does not grow by the depth.
        chunks = old.chunks[len(stack.leading):] if stack.block == 1 else tuple(
            min(size, _WRITTEN_CHUNK) for size in old.shape[len(stack.leading):])
        zarr.open_array(str(self._array_path()), mode="w", shape=old.shape, chunks=(1,) * len(stack.leading) + chunks,
                        dtype=old.dtype, compressor=old.compressor, fill_value=old.fill_value,
                        dimension_separator=getattr(old, "_dimension_separator", None)).attrs.put(old.attrs.asdict())

    @functools.cached_property
    def _array(self) -> Any:
        return zarr.open_array(str(self._array_path()), mode="r+")

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        layout = self.source.stacks[stack]
        for frame, given in zip(frames, planes):
            place = tuple(map(int, np.unravel_index(frame, layout.leading))) if layout.leading else ()
            if self._array.ndim == len(place) + 2:
                self._array[place] = given[0]
            elif layout.interleaved:
                self._array[(*place, ..., samples)] = np.moveaxis(given, 0, -1)
            else:
                self._array[(*place, samples)] = given

    def finish(self) -> None:
        # zarr writes each chunk under such a name first, and a killed run may have left one.
        for draft in self.path.rglob("*.partial"):
            draft.unlink()
