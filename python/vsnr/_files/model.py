"""What every file format is reduced to: stacks of frames to read, and a target to write them to."""
from __future__ import annotations

import abc
import contextlib
import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Callable

import numpy as np

from .._arrays import Array, pixel_type
from .units import MICRONS, SECONDS

GDAL_NODATA = 42113
_MOST_PIXELS_COPIED_TOGETHER = 1 << 27


class NoImage(ValueError):
    """A file that is sound, and holds nothing to clean."""


@contextlib.contextmanager
def reading(what: object) -> Iterator[None]:
    """Whatever a library or a codec raises for a bad file becomes a message with its name."""
    try:
        yield
    except (ImportError, MemoryError):
        raise
    except Exception as error:
        raise (NoImage if isinstance(error, NoImage) else ValueError)(f"cannot read {what}: {error}") from error


@dataclasses.dataclass(frozen=True)
class Layout:
    """What the user says of an input: --axes, --plane, --channel-axis, --dataset, and --one-stack or --separate."""

    axes: str | None = None
    plane: str | None = None
    channel_axis: int | None = None
    datasets: tuple[str, ...] = ()
    #: Whether the like planes of a folder are all one stack, or none are; None if their names decide.
    one_stack: bool | None = None


@dataclasses.dataclass(frozen=True)
class Storage:
    """What the user says of an output: --compression and --zarr-format."""

    compression: str | None = None
    zarr_format: int | None = None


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
            factor = 1 if own == unit else MICRONS.get(own.lower(), math.nan) / MICRONS.get(unit.lower(), math.nan)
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
        factor = MICRONS.get(self.unit.lower())
        return {axis: float(f"{size * factor:.15g}") for axis, size in self.sizes.items()} if factor else {}


class Stack(abc.ABC):
    """Frames of one size and type. A frame is a plane for each sample: one, or the colours or bands of a picture.

    Frames are numbered in C order over the leading axes. A stack is pickled to reach a cluster's workers.
    """

    calibration = Calibration()
    #: From one time point to the next, and whether that is in seconds or in no known unit.
    time_step: float | None = None
    in_seconds = False
    #: Where the first pixel lies on the stage, in steps along the axes that have these letters.
    origin: Mapping[str, float] = {}
    #: What reads the user's masks for some frames, by the names mask, protect and repair.
    masks: Mapping[str, Callable[[Sequence[int]], Array]] = {}
    #: The sample that holds opacity, and whether the others were multiplied by it.
    alpha: int | None = None
    premultiplied = False
    #: Values that are not intensities: no-data, or the colours of a palette's annotations.
    reserved: tuple[float, ...] = ()
    #: The one of them that marks pixels without data.
    no_data: float | None = None
    #: The user's letters for all axes, if they differ from the file's within a frame.
    renamed = ""
    #: How many neighbouring frames are decoded together.
    block = 1
    #: Whether it has compressed TIFF pages.
    compressed = False
    #: Whether its first row is the lowest.
    bottom_up = False
    #: The rows and columns that the user keeps out of the cleaning.
    kept_out: tuple[slice, slice] | None = None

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

    def blocks(self) -> Iterator[range]:
        """All frames, in runs that fit in memory and that begin where the file's chunks do."""
        size = max(1, _MOST_PIXELS_COPIED_TOGETHER // math.prod(self.frame_shape))
        size -= size % self.block if size > self.block else 0
        run = self.leading[-1] if self.leading else 1
        for first in range(0, self.frames, run):
            yield from (range(start, min(start + size, first + run)) for start in range(first, first + run, size))

    def take_meaning(self, other: Stack) -> None:
        """Adopts what another stack says of its samples and values."""
        self.calibration, self.alpha, self.premultiplied = other.calibration, other.alpha, other.premultiplied
        self.reserved, self.no_data = other.reserved, other.no_data

    def set_time_step(self, step: object, unit: str) -> None:
        """Takes the step that a file gives, if it makes sense."""
        if isinstance(step, (int, float)) and 0 < step < math.inf:
            self.time_step, self.in_seconds = float(f"{step * SECONDS.get(unit, 1):.15g}"), unit in SECONDS

    def set_no_data(self, value: object) -> None:
        """Reserves a value that a file gives for pixels without data, if it is a number."""
        if isinstance(value, (int, float, np.integer, np.floating)):
            self.no_data = value.item() if isinstance(value, np.generic) else value
            self.reserved += (self.no_data,)

    def possible(self, values: Sequence[float | None]) -> Array:
        """Those of the values that a pixel of the stack's type can have."""
        numbers = [value for value in values if value is not None]
        if self.dtype.kind == "f":
            # A no-data value is text, which may round to just past the type's largest value.
            limit = float(np.finfo(self.dtype).max)
            return np.array([np.clip(value, -limit, limit) for value in numbers], self.dtype)
        limits = np.iinfo(self.dtype)
        return np.array([value for value in numbers if limits.min <= value <= limits.max and value == int(value)],
                        self.dtype)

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
        return Page(options, () if self.no_data is None else ((GDAL_NODATA, 2, 0, repr(self.no_data), True),))


@dataclasses.dataclass(frozen=True)
class Page:
    """A TIFF page without its pixels: keywords of tifffile's writer, and tags as bytes in the file's order."""

    options: dict[str, Any]
    tags: tuple[tuple[Any, ...], ...] = ()
    descriptions: tuple[bytes, ...] = ()
    byteorder: str = "<"
    bigtiff: bool = False
    #: How the original's pixels are stored, as the values of the tags.
    compression: int = 1
    predictor: int = 1


@dataclasses.dataclass
class Source:
    """An opened input. `files` are the files and Zarr stores whose change makes a half-done run useless."""

    format: str
    path: Path
    stacks: list[Stack]
    files: list[Path]
    notes: list[str] = dataclasses.field(default_factory=list)
    #: Whether this is a lone plane of an OME data set that lacks others.
    incomplete: bool = False
    #: The name of its result in a folder, if that cannot have its own name and format.
    result_name: str = ""

    @property
    def pixels(self) -> int:
        return sum(math.prod(stack.shape) for stack in self.stacks)

    def only_stack(self, output: str) -> Stack:
        """The stack, for an output that holds just one."""
        if len(self.stacks) > 1:
            own = "a TIFF file or a folder" if self.format == "folder" else f"in the same format ({self.format})"
            remedy = ", or --dataset must name one" if self.format in ("zarr", "hdf5") else ""
            raise ValueError(f"the input holds {len(self.stacks)} separate images, which {output} cannot; "
                             f"the output must be {own}{remedy}")
        return self.stacks[0]


class Target(abc.ABC):
    """An output under construction, whose planes arrive in any order, and maybe over several runs."""

    #: Whether the output has all the metadata of the input, as a copy in the same format does.
    faithful = False
    #: Whether the format has a choice of compression.
    compresses = True
    #: Whether the format's first row is the lowest.
    bottom_up = False
    #: How many threads `finish` may use.
    threads = 1

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        self.source = source
        self.path = path
        self.storage = storage
        self.notes: list[str] = []
        #: How the result was made, as `provenance.of` gives it. It is set before `create`.
        self.record: Mapping[str, str] = {}

    def outputs(self) -> list[Path]:
        """The files and folders that make up the finished output."""
        return [self.path]

    @abc.abstractmethod
    def create(self) -> None:
        """Lays out the output, with its metadata and no pixels yet."""

    @abc.abstractmethod
    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        """Stores (frame, sample, y, x) planes of one of the source's stacks."""

    def finish(self) -> None:
        """Called once every plane is written, and again if a run ends before it returns."""
