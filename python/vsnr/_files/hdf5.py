"""Reads the images of HDF5 files through h5py."""
from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .._arrays import Array
from . import bdv_xml, real
from .arrays import ArrayStack
from .hdf5_kinds import Image, Level, find_images
from .hdf5_sources import sources
from .model import Layout, Source, reading

with contextlib.suppress(ImportError):
    import hdf5plugin  # noqa: F401


class Datasets:
    """A level's datasets as one array, which is indexed with an integer or a slice for each axis."""

    def __init__(self, file: Any, level: Level, dtype: np.dtype[Any]) -> None:
        self._file, self._level = file, level
        self.shape, self.dtype = level.names.shape + level.shape, dtype
        chunks = file[str(level.names.flat[0])].chunks
        self.chunks = chunks and (1,) * level.names.ndim + chunks

    def _select(self, index: tuple[Any, ...]) -> tuple[Array, tuple[Any, ...]]:
        outer = self._level.names.ndim
        inner = tuple(slice(*part.indices(size)) if isinstance(part, slice) else part
                      for part, size in zip(index[outer:], self._level.shape))
        return np.asarray(self._level.names[index[:outer]]), inner

    def __getitem__(self, index: tuple[Any, ...]) -> Array:
        names, inner = self._select(index)
        parts = [self._file[str(name)][inner].astype(self.dtype, copy=False) for name in names.flat]
        return np.reshape(parts if len(parts) > 1 else parts[0], names.shape + parts[0].shape)

    def __setitem__(self, index: tuple[Any, ...], values: Array) -> None:
        names, inner = self._select(index)
        for place in np.ndindex(names.shape):
            dataset = self._file[str(names[place])]
            # HDF5 would clamp where BigDataViewer wraps around.
            dataset[inner] = values[place].astype(dataset.dtype, copy=False)


class Hdf5Stack(ArrayStack):
    """The full-size level of an image."""

    def __init__(self, path: Path, file: Any, image: Image, layout: Layout) -> None:
        self.path, self.image = path, image
        #: The datasets that hold its pixels.
        self.sources = {place for level in image.levels for name in level.names.flat
                        for place in sources(file[str(name)])}
        array = Datasets(file, image.levels[0], image.dtype)
        super().__init__(str(path), array.shape, image.dtype, array.chunks, image.axes, layout)
        self.calibrate(dict(zip("XYZ", reversed(image.sizes))))
        self.set_no_data(image.no_data)
        if image.projections is not None and self.arrangement.leading != (0,):
            raise ValueError(f"its image_key says that the first axis counts frames, so --axes cannot be {layout.axes}")

    @contextlib.contextmanager
    def opened(self) -> Iterator[Any]:
        with h5py.File(self.path, "r") as file:
            yield Datasets(file, self.image.levels[0], self.image.dtype)

    def shown(self, frames: Sequence[int]) -> Array | None:
        if self.image.projections is None or self.image.projections.all():
            return None
        return np.broadcast_to(self.image.projections[list(frames), None, None], (len(frames), self.height, self.width))


def open_hdf5(given: Path, layout: Layout) -> Source:
    """`given` is the HDF5 file, or BigDataViewer's XML file."""
    path, xml = bdv_xml.pair(given)
    with reading(path), h5py.File(path, "r") as file:
        images = find_images(file, bdv_xml.read(xml) if xml else None, layout.datasets)
        stacks = [Hdf5Stack(path, file, image, layout) for image in images]
    holders = {place.file for stack in stacks for place in stack.sources} - {real(path)}
    notes = ["flat and dark fields are left as they are; correct with them before cleaning, since dividing by them "
             "afterwards brings the detector's pattern back"] if any(image.has_flats for image in images) else []
    return Source("hdf5", given, list(stacks), [path, *([xml] if xml else []), *sorted(holders)], notes)
