"""Writes Zarr stores: a copy of the input's, a new array, or a new OME-Zarr image."""
from __future__ import annotations

import dataclasses
import json
import math
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from .._arrays import Array
from .._axes import with_depth
from . import provenance
from .arrays import WIDEST_CHUNK, Arrangement
from .model import Source, Stack, Storage, Target
from .pyramid import shrink
from .zarr import HAS_FORMAT_3, NEEDS_FORMAT_3, Level, ZarrStack, open_array
from .zarr_nodes import Node

_SMALLEST_LEVEL = 256
# The compressor of format 2, and the codecs of format 3 that follow "bytes".
_CODECS: dict[str, tuple[Any, list[Any]]] = {
    "none": (None, []),
    "deflate": ({"id": "gzip", "level": 5}, [{"name": "gzip", "configuration": {"level": 5}}]),
    "zstd": ({"id": "zstd", "level": 3}, [{"name": "zstd", "configuration": {"level": 3, "checksum": False}}]),
}
_BYTES = {"name": "bytes", "configuration": {"endian": "little"}}
_OME_TYPES = {"T": "time", "C": "channel", "Z": "space", "Y": "space", "X": "space"}


def _save(path: Path, content: dict[str, Any]) -> None:
    path.write_text(json.dumps(content, indent=2))


def _renew_record(path: Path, record: Mapping[str, str]) -> None:
    node = Node(path)
    attributes = dict(node.attributes)
    provenance.renew(attributes, record)
    if attributes != node.attributes and node.format == 3:
        _save(path / node.file, {**node.metadata, "attributes": attributes})
    elif attributes != node.attributes:
        _save(path / ".zattrs", attributes)


def zarr_target(source: Source, path: Path, storage: Storage) -> Target:
    if storage.compression not in (None, *_CODECS):
        raise ValueError(f"--compression is {storage.compression}; for Zarr it must be {', '.join(_CODECS)}")
    first = source.stacks[0]
    own = Node(first.path).format if isinstance(first, ZarrStack) else None
    version = storage.zarr_format or own or 2
    if version == 3 and not HAS_FORMAT_3:
        raise ValueError(NEEDS_FORMAT_3)
    is_ome = isinstance(first, ZarrStack) and first.is_ome
    wants_ome = is_ome or ".ome." in path.name.lower()
    if version == own and wants_ome == is_ome:
        return _Copy(source, path, storage)
    return (_NewImage if wants_ome else _NewArray)(source, path, Storage(storage.compression, version))


class _Store(Target):
    """Arrays whose chunks are one frame deep, so that no two writes share one."""

    #: The levels of each stack in the output, and how the stack lies in them.
    images: list[tuple[Sequence[Level], Arrangement]]

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        levels, arrangement = self.images[stack]
        arrangement.write(open_array(levels[0].path, "r+"), frames, samples, planes)

    def finish(self) -> None:
        _renew_record(self.path, self.record)
        for levels, _ in self.images:
            for large, small in zip(levels, levels[1:]):
                stated = [new / old if old else 0 for old, new in zip(large.scale or (), small.scale or ())]
                array = open_array(small.path, "r+")
                shrink(open_array(large.path, "r"), array, getattr(array, "shards", None) or array.chunks, stated)
        # zarr writes each chunk under such a name first, and a killed run may have left one.
        for draft in self.path.rglob("*.partial"):
            draft.unlink()


class _Copy(_Store):
    """The input's store with all that it holds, but for the pixels of its images."""

    faithful = True

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        self._stacks = [stack for stack in source.stacks if isinstance(stack, ZarrStack)]
        self.images = [([Level(self._place(level.path), level.scale) for level in stack.levels], stack.arrangement)
                       for stack in self._stacks]

    def _place(self, original: Path) -> Path:
        return self.path / original.relative_to(self.source.path)

    def create(self) -> None:
        cleaned = {level.path: stack for stack in self._stacks for level in stack.levels}
        changed = {holder for path in cleaned for holder in (path, *path.parents)}
        for node in Node(self.source.path).walk():
            place = self._place(node.path)
            place.mkdir(exist_ok=True)
            if node.path in cleaned:
                metadata = node.with_thin_chunks(cleaned[node.path].arrangement.leading, WIDEST_CHUNK)
                _save(place / node.file, _compressed(metadata, self.storage.compression))
                files = list(node.path.glob(".zattrs"))
            else:
                files = list(filter(Path.is_file, node.path.rglob("*") if node.is_array else node.path.iterdir()))
            for file in files:
                self._place(file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, self._place(file))
            if node.path in changed:
                _renew_record(place, {})

    def finish(self) -> None:
        super().finish()
        for node in reversed(list(Node(self.path).walk())):
            if node.consolidated:
                _consolidate(node)


def _consolidate(group: Node) -> None:
    """Brings the group's copy of its members' metadata up to date."""
    if group.format == 2:
        zarr.consolidate_metadata(str(group.path))
        return
    members = group.metadata["consolidated_metadata"]["metadata"]
    for name in members:
        node = Node(group.path / name)
        members[name] = node.metadata if node.is_array else {**members[name], "attributes": node.attributes}
    _save(group.path / group.file, group.metadata)


def _compressed(metadata: dict[str, Any], compression: str | None) -> dict[str, Any]:
    """An array's metadata with the compression that was asked for, if any was."""
    if compression is not None and metadata["zarr_format"] == 2:
        metadata["compressor"] = _CODECS[compression][0]
    elif compression is not None:
        shards = [codec["configuration"] for codec in metadata["codecs"] if codec["name"] == "sharding_indexed"]
        (shards[0] if shards else metadata)["codecs"] = [_BYTES, *_CODECS[compression][1]]
    return metadata


def _create_array(path: Path, stack: Stack, arrangement: Arrangement, storage: Storage, names: Sequence[str],
                  fill: float | None, separator: str) -> Any:
    shape = arrangement.shape
    whole = (*arrangement.plane, len(shape) - 1)
    chunks = tuple(min(size, WIDEST_CHUNK) if axis in whole else 1 for axis, size in enumerate(shape))
    options: dict[str, Any] = {"zarr_format": storage.zarr_format} if HAS_FORMAT_3 else {}
    options.update({"dimension_names": names} if storage.zarr_format == 3 else {"dimension_separator": separator})
    zarr.create(shape, chunks=chunks, dtype=stack.dtype, fill_value=fill, store=str(path), **options)
    node = Node(path)
    _save(path / node.file, _compressed(node.metadata, storage.compression))
    return open_array(path, "r+")


class _NewArray(_Store):
    """One array, with its axes named and its no-data marked as xarray does it."""

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        self.images = [([Level(path)], Arrangement.like(source.only_stack("a new Zarr array")))]

    def create(self) -> None:
        stack = self.source.stacks[0]
        names = list((stack.axes + stack.frame_axes).lower())
        fill = next((value.item() for value in stack.possible([stack.no_data]) if not np.isnan(value)), None)
        array = _create_array(self.path, stack, self.images[0][1], self.storage, names, fill, ".")
        attributes = stack.calibration.as_metadata()
        if self.storage.zarr_format == 2:
            attributes["_ARRAY_DIMENSIONS"] = names
        elif fill is not None:
            attributes["missing_value"] = fill
        array.attrs.update(attributes)


class _NewImage(_Store):
    """An OME-Zarr image, of version 0.4 in format 2 and 0.5 in format 3. Each level halves the rows and columns."""

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        stack = source.only_stack("a new OME-Zarr image")
        leading = with_depth(stack.axes)
        kept = [(letter, size) for letter, size in zip(leading + stack.frame_axes.replace("S", "C"), stack.shape)
                if size > 1 or letter in _OME_TYPES]
        sizes = dict(kept)
        if len(sizes) < len(kept) or sizes.keys() - _OME_TYPES.keys():
            raise ValueError(f"OME-Zarr holds one axis each of T, C, Z, Y and X, but the input is {stack}; "
                             "name its axes with --axes, or write a plain .zarr")
        self._letters = [letter for letter in _OME_TYPES if letter in sizes]
        place = self._letters.index
        arrangement = Arrangement(tuple(sizes[letter] for letter in self._letters),
                                  tuple(place(letter) for letter in leading if letter in sizes),
                                  place("C") if stack.samples > 1 else None, (place("Y"), place("X")))
        microns = stack.calibration.in_microns()
        self._units = dict.fromkeys(microns, "micrometer")
        self._units.update({"T": "second"} if stack.in_seconds else {})
        voxel = {**(microns or stack.calibration.sizes), "T": stack.time_step or 1.0}
        count = 1 + max(0, math.ceil(math.log2(max(stack.height, stack.width) / _SMALLEST_LEVEL)))
        self.images = [([Level(path / str(level), tuple(voxel.get(letter, 1.0) * (2 ** level if letter in "YX" else 1)
                                                        for letter in self._letters))
                         for level in range(count)], arrangement)]

    def create(self) -> None:
        [(levels, arrangement)] = self.images
        group = zarr.open_group(str(self.path), mode="w",
                                **({"zarr_format": self.storage.zarr_format} if HAS_FORMAT_3 else {}))
        names = [letter.lower() for letter in self._letters]
        origin = self.source.stacks[0].origin
        datasets = []
        for number, level in enumerate(levels):
            shape = tuple(-(-size // 2 ** number) if axis in arrangement.plane else size
                          for axis, size in enumerate(arrangement.shape))
            _create_array(level.path, self.source.stacks[0], dataclasses.replace(arrangement, shape=shape),
                          self.storage, names, 0, "/")
            # A mean lies at the centre of the pixels that it was taken over.
            shift = [float(f"{origin.get(letter, 0) * full + (own - full) / 2:.15g}")
                     for letter, own, full in zip(self._letters, level.scale or (), levels[0].scale or ())]
            datasets.append({"path": level.path.name, "coordinateTransformations": [
                {"type": "scale", "scale": level.scale}, {"type": "translation", "translation": shift}]})
        axes = [{"name": letter.lower(), "type": _OME_TYPES[letter],
                 **({"unit": self._units[letter]} if letter in self._units else {})} for letter in self._letters]
        multiscale: dict[str, Any] = {
            "name": self.path.name.split(".")[0], "axes": axes, "datasets": datasets, "type": "mean"}
        if self.storage.zarr_format == 2:
            group.attrs["multiscales"] = [{"version": "0.4", **multiscale}]
        else:
            group.attrs["ome"] = {"version": "0.5", "multiscales": [multiscale]}
