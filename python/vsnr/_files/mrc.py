"""Reads and writes MRC files through mrcfile."""
from __future__ import annotations

import contextlib
import math
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import mrcfile
import mrcfile.utils
import numpy as np

from .._arrays import Array
from . import provenance
from .model import Calibration, NoImage, Source, Stack, Storage, Target, reading
from .raw import read_frames, write_frames

_TYPES = ("i1", "u1", "i2", "u2", "f2", "f4")
# IMOD's mark at byte 152 of the header. The lowest bit of the flags after it says that bytes are signed.
_IMOD_STAMP, _IMOD_PLACE = 1146047817, 152


@contextlib.contextmanager
def _mapped(path: Path, mode: str = "r") -> Iterator[Any]:
    """The file, even if it lacks the marks of MRC2014, as many microscopes' do."""
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        with mrcfile.mmap(path, mode, permissive=True) as file:
            if file.data is None:
                raise ValueError(f"it is damaged or cut short ({'; '.join(str(each.message) for each in complaints)})")
            yield file


def _has_signed_bytes(header: Any) -> bool:
    """As IMOD decides it: by its flag, or else if the header's range reaches further below 0 than above 128."""
    stamp, flags = np.frombuffer(header.tobytes(), header.nx.dtype, 2, _IMOD_PLACE)
    return bool(flags & 1 if stamp == _IMOD_STAMP else -header.dmin > max(0, header.dmax - 128))


class MrcStack(Stack):
    """The sections of a file, with rows and columns as they are stored."""

    bottom_up = True

    def __init__(self, path: Path, file: Any) -> None:
        header, shape = file.header, file.data.shape
        self.path, self.offset = path, header.nbytes + int(header.nsymbt)
        self.stored: np.dtype[Any] = file.data.dtype
        if self.stored == np.int8 and not _has_signed_bytes(header):
            self.stored = np.dtype(np.uint8)
        axes = "TZ" if len(shape) == 4 else "" if len(shape) == 2 else "I" if file.is_image_stack() else "Z"
        super().__init__(shape[:-2], axes, 1, shape[-2:], self.stored)
        # The cell is given along the specimen's axes, to which the columns, rows and sections are mapped.
        along = {1: (header.cella.x, header.mx), 2: (header.cella.y, header.my), 3: (header.cella.z, header.mz)}
        order = [int(axis) for axis in (header.mapc, header.mapr, header.maps)]
        sizes = zip("XYZ", (along[axis] for axis in (order if sorted(order) == [1, 2, 3] else along)))
        self.calibration = Calibration.of({axis: (float(f"{length / count:.7g}"), "Å")
                                           for axis, (length, count) in sizes if count > 0})

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        read_frames(self.path, self.offset, frames, pixels)
        if not self.stored.isnative:
            pixels.byteswap(inplace=True)


def _open(path: Path) -> MrcStack:
    with reading(path), _mapped(path) as file:
        return MrcStack(path, file)


def open_mrc(path: Path) -> Source:
    with open(path, "rb") as file:
        # Many other programs have files with this ending.
        if path.suffix.lower() == ".map" and file.read(211)[208:] != b"MAP":
            raise NoImage(f"cannot read {path}: it is not an MRC or CCP4 map")
    return Source("mrc", path, [_open(path)], [path])


def _label(header: Any, version: str) -> None:
    """Names the version in one of the ten short labels, if one is free. They have no room for the settings."""
    labels = [label for label in header.label[:max(0, header.nlabl)] if not label.startswith(b"VSNR ")]
    labels = [*labels, f"VSNR {version}: stripes removed".encode()][:len(header.label)]
    header.label, header.nlabl = labels + [b""] * (len(header.label) - len(labels)), len(labels)


class MrcTarget(Target):
    """A file with the input's header and extended header, or with a new one."""

    compresses = False
    bottom_up = True

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        stack = source.only_stack("an MRC file")
        self.faithful = isinstance(stack, MrcStack)
        if stack.samples > 1 or len(stack.leading) > 2 or stack.dtype.str[1:] not in _TYPES:
            raise ValueError("an MRC file holds grey pixels of 8 or 16-bit integers, or of 16 or 32-bit floats, along "
                             f"up to four axes, but the input is {stack}; write TIFF or Zarr")
        if stack.dtype == np.uint8 and not self.faithful:
            self.notes.append("MRC has no unsigned bytes, so the pixels are written with 16 bits")

    def create(self) -> None:
        stack = self.source.stacks[0]
        if isinstance(stack, MrcStack):
            with open(stack.path, "rb") as old, open(self.path, "wb") as new:
                new.write(old.read(stack.offset))
                new.truncate(stack.offset + stack.frames * stack.frame_bytes)
            return
        with mrcfile.new_mmap(self.path, stack.shape, mrcfile.utils.mode_from_dtype(stack.dtype)) as file:
            if stack.axes in ("T", "C"):
                file.set_image_stack()
            microns = stack.calibration.in_microns()
            file.voxel_size = tuple(1e4 * microns.get(axis, 0) for axis in "XYZ")
        if stack.dtype == np.int8:
            with open(self.path, "r+b") as new:
                new.seek(_IMOD_PLACE)
                new.write(np.array([_IMOD_STAMP, 1], np.int32).tobytes())

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        layout = _open(self.path)
        offsets = [layout.offset + frame * layout.frame_bytes for frame in frames]
        write_frames(self.path, offsets, layout, layout.stored, samples, planes)

    def finish(self) -> None:
        """Brings the header's statistics up to date, a frame at a time, where mrcfile would load all."""
        stack = _open(self.path)
        frames = (stack.read([frame]).astype(float) for frame in range(stack.frames))
        figures = [[own.size, own.min(), own.max(), own.mean(), own.var()]
                   for own in (frame[np.isfinite(frame)] for frame in frames) if own.size]
        with _mapped(self.path, "r+") as file:
            if self.record:
                _label(file.header, self.record[provenance.VERSION])
            file.reset_header_stats()
            if figures:
                count, low, high, mean, variance = np.transpose(figures)
                header, whole = file.header, np.average(mean, weights=count)
                header.dmin, header.dmax, header.dmean = low.min(), high.max(), whole
                header.rms = math.sqrt(np.average(variance + (mean - whole) ** 2, weights=count))
