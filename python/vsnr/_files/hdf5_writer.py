"""Writes HDF5 files: a copy of the input's with its images replaced, or a new one.

An HDF5 file does not outlive a run that is killed while it writes, so the planes wait in a spool until all are there.
"""
from __future__ import annotations

import itertools
import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .._arrays import Array
from . import bdv_xml, provenance
from .arrays import WIDEST_CHUNK, Arrangement
from .hdf5 import Datasets, Hdf5Stack
from .hdf5_kinds import Level, links, text
from .hdf5_links import OuterLinks, renew_references
from .hdf5_sources import Place
from .model import Source, Storage, Target
from .pyramid import shrink
from .raw import Spool

_DEFLATE = {"compression": "gzip", "shuffle": True}
_FILTERS: dict[str | None, dict[str, Any]] = {None: {}, "none": {}, "deflate": _DEFLATE}


class Hdf5Target(Target):
    """One HDF5 file, with its XML file if it is BigDataViewer's."""

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        if storage.compression not in _FILTERS:
            raise ValueError(f"--compression is {storage.compression}; for HDF5 it must be none or deflate")
        self._stacks = [stack for stack in source.stacks if isinstance(stack, Hdf5Stack)]
        self.faithful = bool(self._stacks)
        self._xml = bdv_xml.pair(source.path)[1] if self.faithful else None
        suffix = path.suffix.lower()
        own = {".xml": bool(self._xml), ".ims": source.files[0].suffix.lower() == ".ims"}
        if not own.get(suffix, self.faithful or not suffix.startswith(".nx")):
            raise ValueError(f"{suffix} files are written only as copies of one; end the output's name in .h5")
        self._data = path.with_suffix(".h5") if suffix == ".xml" else path
        self._spools = [Spool(path.with_name(f".spool-{number}"), stack) for number, stack in enumerate(source.stacks)]
        if self.faithful:
            self._survey()
        else:
            source.only_stack("a new HDF5 file")

    def _survey(self) -> None:
        """Finds the datasets that must be made anew, and all their names. Others are written where they lie."""
        self._remade: list[list[str]] = []
        with h5py.File(self._stacks[0].path, "r") as file:
            members = list(links(file))
            aliases: dict[Any, list[str]] = {}
            for name, link, member in members:
                if member is not None and not isinstance(link, h5py.SoftLink):
                    aliases.setdefault(member.id, []).append(name)
            cleaned = set()
            for name in (name for stack in self._stacks for level in stack.image.levels for name in level.names.flat):
                dataset = file[str(name)]
                cleaned.add(Place.of(dataset))
                if dataset.id not in aliases:
                    raise ValueError(f"{name} is in a group of another file, {dataset.file.filename}; clean that file")
                # Writing to pixels that lie in other files would change those.
                if self.storage.compression or dataset.is_virtual or dataset.external or dataset.file != file:
                    self._remade.append(aliases[dataset.id])
            replaced = {name for names in self._remade for name in names}
            self._links = OuterLinks(file, [own for own in members if own[0] not in replaced], cleaned,
                                     {place for stack in self._stacks for place in stack.sources})
        self.notes += self._links.notes()

    def outputs(self) -> list[Path]:
        return [self._data, self._data.with_suffix(".xml")] if self._xml else [self._data]

    def create(self) -> None:
        for spool in self._spools:
            spool.create()

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        self._spools[stack].write(frames, samples, planes)

    def finish(self) -> None:
        if self.faithful:
            self._write_copy()
        else:
            self._write_new()
        with open(self._data, "r+b") as file:
            os.fsync(file.fileno())

    def _write_new(self) -> None:
        [spool] = self._spools
        stack = spool.stack
        options = _FILTERS[self.storage.compression]
        with h5py.File(self._data, "w") as file:
            provenance.renew(file.attrs, self.record)
            chunks = _frame_chunks(stack.shape, len(stack.leading)) if options else None
            dataset = file.create_dataset("data", stack.shape, stack.dtype, chunks=chunks, **options)
            for dimension, letter in zip(dataset.dims, stack.axes + stack.frame_axes):
                dimension.label = letter.lower()
            microns = stack.calibration.in_microns()
            if microns:
                dataset.attrs["element_size_um"] = [microns[axis] for axis in "ZYX" if axis in microns]
            for value in stack.possible([stack.no_data]):
                dataset.attrs["_FillValue"] = value
            _pour(spool, Arrangement.like(stack), dataset)

    def _write_copy(self) -> None:
        original = self._stacks[0].path
        shutil.copyfile(original, self._data)
        with h5py.File(original, "r") as old, h5py.File(self._data, "r+") as file:
            provenance.renew(file.attrs, self.record)
            for names in self._remade:
                _remake(old[names[0]], file, names, self.storage.compression)
            if self._remade:
                renew_references(old, file, [names[0] for names in self._remade])
            self._links.mend(old, file)
            for stack, spool in zip(self._stacks, self._spools):
                levels = stack.image.levels
                arrays = [Datasets(file, level, stack.image.dtype) for level in levels]
                _pour(spool, stack.arrangement, arrays[0])
                for number in range(1, len(levels)):
                    factors = np.divide(levels[number].scale, levels[number - 1].scale).tolist()
                    stated = [1.0] * levels[0].names.ndim + factors
                    shrink(arrays[number - 1], arrays[number], arrays[number].chunks, stated)
                for level in levels:
                    _recount(file, level)
        if self._xml:
            bdv_xml.copy(self._xml, self._data.with_suffix(".xml"), self._data.name)


def _frame_chunks(shape: Sequence[int], leading: int) -> tuple[int, ...]:
    return (1,) * leading + tuple(min(size, WIDEST_CHUNK) for size in shape[leading:])


def _pour(spool: Spool, arrangement: Arrangement, array: Any) -> None:
    for frames in spool.stack.blocks():
        arrangement.write(array, frames, slice(None), spool.read(frames))


def _remake(old: Any, file: Any, names: Sequence[str], compression: str | None) -> None:
    """Puts a blank dataset of the file's own, with the old one's attributes and scales, under each of its names."""
    scales = [[scale.name for scale in dimension.values() if scale.name in file] for dimension in old.dims]
    # To look at a virtual dataset of open-ended length, HDF5 would try to open its sources for writing.
    if any(scales) and isinstance(file.get(names[0], getlink=True), h5py.HardLink):
        for dimension, own in zip(file[names[0]].dims, scales):
            for scale in own:
                dimension.detach_scale(file[scale])
    for name in names:
        del file[name]
    options = _FILTERS["deflate" if compression is None and old.compression else compression]
    chunks = old.chunks or (_frame_chunks(old.shape, old.ndim - 2) if options else None)
    is_filled = old.id.get_create_plist().fill_value_defined() == h5py.h5d.FILL_VALUE_USER_DEFINED
    new = file.create_dataset(names[0], old.shape, old.dtype, chunks=chunks, fletcher32=old.fletcher32,
                              fillvalue=old.fillvalue if is_filled else None,
                              maxshape=old.maxshape if old.chunks else None, **options)
    for key in old.attrs.keys() - {"DIMENSION_LIST"}:
        new.attrs.create(key, old.attrs[key], dtype=old.attrs.get_id(key).dtype)
    for dimension, own in zip(new.dims, scales):
        for scale in own:
            dimension.attach_scale(file[scale])
    for name in names[1:]:
        file[name] = new


def _recount(file: Any, level: Level) -> None:
    """Counts Imaris's histograms again, over the ranges that they had."""
    for name in map(str, level.names.flat):
        dataset, group = file[name], file[name.rpartition("/")[0] or "/"]
        for bins in ("", "1024"):
            if f"Histogram{bins}" in group and f"HistogramMin{bins}" in group.attrs:
                histogram = group[f"Histogram{bins}"]
                low, high = (float(text(group.attrs[f"Histogram{end}{bins}"])) for end in ("Min", "Max"))
                histogram[...] = sum(np.histogram(values.clip(low, high), len(histogram), (low, high))[0]
                                     for values in _parts(dataset, level.shape))


def _parts(dataset: Any, shape: Sequence[int]) -> Iterator[Array]:
    """The used voxels of a (z, y, x) dataset, a row of chunks at a time."""
    depth, height, width = shape
    deep, high, _ = dataset.chunks or (1, height, width)
    for z, y in itertools.product(range(0, depth, deep), range(0, height, high)):
        yield dataset[z:min(z + deep, depth), y:min(y + high, height), :width].astype(np.float32)
