"""What every file format is reduced to: stacks of frames to read, and a target to write them to."""
from __future__ import annotations

import abc
import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Array, pixel_type

_MICRONS = {
    "pm": 1e-6, "å": 1e-4, "angstrom": 1e-4, "nm": 1e-3, "nanometer": 1e-3, "um": 1, "µm": 1, "μm": 1, "micron": 1,
    "microns": 1, "micrometer": 1, "mm": 1e3, "millimeter": 1e3, "cm": 1e4, "inch": 25400, "m": 1e6, "meter": 1e6,
}


@dataclasses.dataclass(frozen=True)
class Calibration:
    """The size of a voxel along those of the axes Z, Y and X where the file gives it, in one unit."""

    sizes: dict[str, float] = dataclasses.field(default_factory=dict)
    unit: str = ""

    @classmethod
    def of(cls, given: dict[str, tuple[Any, str]]) -> Calibration:
        """From each axis's size and unit. Sizes that make no sense, or cannot be put in X's unit, are left out."""
        unit = given.get("X", (None, ""))[1]
        sizes = {}
        for axis, (size, own) in given.items():
            factor = 1 if own == unit else _MICRONS.get(own.lower(), math.nan) / _MICRONS.get(unit.lower(), math.nan)
            if isinstance(size, (int, float)) and 0 < size * factor < math.inf:
                sizes[axis] = float(size * factor)
        return cls(sizes, unit) if {"X", "Y"} <= sizes.keys() else cls()

    @classmethod
    def named(cls, metadata: Mapping[str, Any]) -> Calibration:
        """Reads what `as_metadata` wrote."""
        sizes = metadata.get("spacing")
        pairs = sizes.items() if isinstance(sizes, dict) else {}.items()
        return cls.of({axis.upper(): (size, str(metadata.get("unit", ""))) for axis, size in pairs})

    def as_metadata(self) -> dict[str, Any]:
        """For formats that have no place of their own for it."""
        sizes = {axis.lower(): size for axis, size in self.sizes.items()}
        return {"spacing": sizes, "unit": self.unit} if sizes else {}

    def in_microns(self) -> dict[str, float]:
        factor = _MICRONS.get(self.unit.lower())
        return {axis: size * factor for axis, size in self.sizes.items()} if factor else {}


class Stack(abc.ABC):
    """Frames of one size and type. A frame is a plane for each sample: one, or the colours or bands of a picture.

    Frames are numbered in C order over the leading axes. A stack is pickled to reach a cluster's workers.
    """

    calibration = Calibration()
    #: The sample that holds opacity, and whether the others were multiplied by it.
    alpha: int | None = None
    premultiplied = False
    #: Values that are not intensities: no-data, or the colours of a palette's annotations.
    reserved: tuple[float, ...] = ()
    #: How many neighbouring frames are decoded together.
    block = 1

    def __init__(self, leading: Sequence[int], axes: str, samples: int, plane: Sequence[int], dtype: Any,
                 interleaved: bool = True) -> None:
        self.leading = tuple(leading)
        self.axes = axes
        self.samples = samples
        self.height, self.width = plane
        self.dtype = pixel_type(dtype, "the pixel type").newbyteorder("=")
        self.interleaved = interleaved
        if 0 in self.shape:
            raise ValueError(f"the image is empty: its shape is {self.shape}")

    @property
    def frames(self) -> int:
        return math.prod(self.leading)

    @property
    def frame_axes(self) -> str:
        return "YX" if self.samples == 1 else "YXS" if self.interleaved else "SYX"

    @property
    def frame_shape(self) -> tuple[int, ...]:
        return tuple({"S": self.samples, "Y": self.height, "X": self.width}[axis] for axis in self.frame_axes)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.leading + self.frame_shape

    @property
    def frame_bytes(self) -> int:
        return math.prod(self.frame_shape) * self.dtype.itemsize

    def __str__(self) -> str:
        return f"{' x '.join(map(str, self.shape))} ({self.axes}{self.frame_axes}), {self.dtype}"

    def planes_of(self, frames: Array) -> Array:
        """A (frame, sample, y, x) view of frames in their stored layout."""
        if self.frame_axes == "YXS":
            return np.moveaxis(frames.reshape(-1, *self.frame_shape), -1, 1)
        return frames.reshape(-1, self.samples, self.height, self.width)

    def read(self, frames: Sequence[int]) -> Array:
        """These frames, as (frame, sample, y, x)."""
        pixels = np.empty((len(frames), *self.frame_shape), self.dtype)
        self.fill(frames, pixels)
        return self.planes_of(pixels)

    @abc.abstractmethod
    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        """Reads frames into an array, in their stored layout."""

    def shown(self, frames: Sequence[int]) -> Array | None:
        """The file's own mask as (frame, y, x), true where there is data."""
        return None

    def tiff_page(self, frame: int) -> Page:
        """How this frame is written as a TIFF page."""
        colours = self.samples - (self.alpha is not None)
        rgb = self.interleaved and colours == 3
        options: dict[str, Any] = {"photometric": "rgb" if rgb else "minisblack"}
        if self.samples > 1:
            options["planarconfig"] = "contig" if self.interleaved else "separate"
        if self.alpha is not None:
            options["extrasamples"] = ["unassalpha"]
        return Page(options)


@dataclasses.dataclass(frozen=True)
class Page:
    """A TIFF page without its pixels: keywords of tifffile's writer, and tags as bytes in the file's order."""

    options: dict[str, Any]
    tags: tuple[tuple[Any, ...], ...] = ()
    descriptions: tuple[bytes, ...] = ()
    byteorder: str = "<"
    bigtiff: bool = False


@dataclasses.dataclass
class Source:
    """An opened input. `files` are those whose change makes a half-done run useless."""

    format: str
    path: Path
    stacks: list[Stack]
    files: Iterable[Path]
    notes: list[str] = dataclasses.field(default_factory=list)


class Target(abc.ABC):
    """An output under construction, whose planes arrive in any order, and maybe over several runs."""

    def __init__(self, source: Source, path: Path) -> None:
        self.source = source
        self.path = path

    @abc.abstractmethod
    def create(self) -> None:
        """Lays out the output, with its metadata and no pixels yet."""

    @abc.abstractmethod
    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        """Stores (frame, sample, y, x) planes of one of the source's stacks."""

    def finish(self) -> None:
        """Called once every plane is written."""


def palette_annotations(colours: Array) -> tuple[float, ...]:
    """The entries of a (3, n) palette from 0 to 1 that are not intensities. Refuses a palette of colours."""
    steps = np.diff(colours, axis=1)
    if (steps >= 0).all() or (steps <= 0).all():
        return ()
    grey = np.abs(colours - np.linspace(0, 1, colours.shape[1])).max(axis=0) < 0.006
    if grey.mean() < 0.75:
        raise ValueError("its pixels are indices into a palette of colours, not intensities; convert it to RGB first")
    return tuple(np.flatnonzero(~grey).tolist())
