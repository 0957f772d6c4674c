"""Reads TIFF files through tifffile, a page at a time."""
from __future__ import annotations

import contextlib
import logging
import math
import os
import re
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

from .._arrays import Array
from . import READABLE, tiff_calibration, tiff_metadata
from .model import GDAL_NODATA, Page, Source, Stack, palette_annotations, reading

_PALETTE, _YCBCR = 3, 6
_INTENSITIES = (0, 1, 2, _PALETTE, 5)
_JPEG = 7
# tifffile only logs these, and goes on with the pages that it could find.
_DAMAGE = re.compile("corrupted|invalid page offset|invalid offset to first page|circular|"
                     r"frames are missing|is missing \d+ (frames|pages)")


def _written_plane_by_plane(series: Sequence[Any]) -> bool:
    """Whether like planes without names were appended one at a time, so that each passes for an image of its own."""
    return len(series) > 1 and all(
        part.size == part.keyframe.size and not part.name and part.keyframe.hash == series[0].keyframe.hash
        and len(part.levels) == 1 for part in series)


class _Opened(logging.Handler):
    """The file last used, kept open because listing thousands of pages takes longer than reading one."""

    def __init__(self) -> None:
        super().__init__()
        self._turn = threading.RLock()
        self._key: object = None
        self._file: Any = None
        self._complaints: list[str] = []
        logging.getLogger("tifffile").addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        if _DAMAGE.search(record.getMessage()):
            self._complaints.append(re.sub("<.*?> ?", "", record.getMessage()))

    def close(self) -> None:
        with self._turn:
            if self._file is not None:
                self._file.close()
            self._key = self._file = None
            self._complaints.clear()

    def _open(self, path: Path, flags: dict[str, bool]) -> None:
        """Opens the file so that every version of tifffile finds the same series in it."""
        self.close()
        file = self._file = tifffile.TiffFile(path, **flags)
        if file.is_micromanager and "is_mmstack" not in flags and "mmstack" in tifffile.TIFF.FILE_FLAGS and (
                file.is_ome or "is_ome" in flags or not tiff_metadata.has_micromanager_header(file)):
            # The OME-XML says more than Micro-Manager's index, and only it goes into the copy.
            self._open(path, {**flags, "is_mmstack": False})
        elif "is_ome" in flags and "is_imagej" not in flags and file.pages and file.pages[0].is_ome and file.is_imagej:
            # Its description for ImageJ may count the planes of the whole data set.
            self._open(path, {**flags, "is_imagej": False})
        elif file.is_shaped and _written_plane_by_plane(file.series):
            self._open(path, {**flags, "is_shaped": False, "is_uniform": False})

    @contextlib.contextmanager
    def __call__(self, path: Path, alone: bool) -> Iterator[Any]:
        with self._turn:
            status = path.stat()
            key = (path, alone, status.st_ino, status.st_size, status.st_mtime_ns, os.getpid())
            if key != self._key:
                self.close()
                self._open(path, {"is_ome": False} if alone else {})
                if not self._file.series or self._complaints:
                    raise ValueError(f"it is damaged or cut short ({'; '.join(self._complaints) or 'no image'})")
                self._key = key
            yield self._file


_opened = _Opened()


@contextlib.contextmanager
def _reading(path: Path, alone: bool) -> Iterator[Any]:
    """The open file. A failure names it, with a remedy if there is one."""
    with reading(path):
        try:
            with _opened(path, alone) as file:
                yield file
        except (ImportError, MemoryError):
            raise
        except Exception as error:
            remedy = "; install it with: pip install imagecodecs" if "imagecodecs" in str(error) else ""
            if "not a TIFF" in str(error):
                remedy = f"; vsnr reads {READABLE}"
            raise ValueError(f"{error}{remedy}") from error


class TiffStack(Stack):
    """One series of a file. With `alone`, the other files of an OME data set are not looked at."""

    def __init__(self, path: Path, alone: bool, file: Any, number: int, level: int = 0) -> None:
        self.path, self.alone, self.number, self.level = path, alone, number, level
        self.mask_number: int | None = None
        series = self._series(file)
        page = series.keyframe
        _check_pixels(page)
        leading = next(size for size in range(series.ndim + 1)
                       if math.prod(series.shape[:size]) * page.size == series.size)
        axes = re.sub("[XYS]", "Q", series.axes[:leading])
        super().__init__(series.shape[:leading], axes, page.samplesperpixel, (page.imagelength, page.imagewidth),
                         page.dtype, interleaved=page.planarconfig == 1)
        self.kind = series.kind.lower()
        #: Whether the frames follow one another in the file, where they may have no pages of their own.
        self.back_to_back = self.kind in ("imagej", "shaped", "stk") and series.dataoffset is not None
        self.compressed = page.compression != 1
        self.calibration = tiff_calibration.calibration(file, series, number)
        #: Whether each page has a description of tifffile's, and they differ, so that the copy keeps them all.
        self.described_apart = False
        if self.kind in tiff_metadata.PLAIN_KINDS and tiff_metadata.shaped(page):
            self.described_apart = len({part.aspage().description for part in series}) > 1
            self.axes = self.axes.replace("I", "Z") if "Z" in self.calibration.sizes else self.axes
        first_extra = self.samples - len(page.extrasamples)
        for sample, meaning in enumerate(page.extrasamples, first_extra):
            if meaning in (1, 2):
                self.alpha, self.premultiplied = sample, meaning == 1
        if page.photometric == _PALETTE and not file.is_imagej:
            colours = np.asarray(page.colormap, float)
            self.reserved = palette_annotations(colours / (65535 if colours.max() > 255 else 255))
        if GDAL_NODATA in page.tags:
            self.set_no_data(float(page.tags[GDAL_NODATA].value.replace(",", ".")))

    def _series(self, file: Any) -> Any:
        return file.series[self.number].levels[self.level]

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        with _reading(self.path, self.alone) as file:
            series = self._series(file)
            for frame, into in zip(frames, pixels):
                if self.back_to_back:
                    _read_into(file, series.dataoffset + frame * self.frame_bytes, into)
                    continue
                with _page(series, frame) as page:
                    if _is_stored_as(page, into):
                        _read_into(page.parent, page.dataoffsets[0], into)
                        continue
                    decoded = _decode(page)
                if decoded.size != into.size or decoded.dtype.newbyteorder("=") != self.dtype or (
                        decoded.ndim > 1 and decoded.squeeze().shape != into.squeeze().shape):
                    raise ValueError(f"plane {frame} is {decoded.shape}, {decoded.dtype}, unlike the first")
                into[...] = decoded.reshape(into.shape)

    def shown(self, frames: Sequence[int]) -> Array | None:
        if self.mask_number is None:
            return None
        with _reading(self.path, self.alone) as file:
            return np.array([file.series[self.mask_number][frame].asarray() != 0 for frame in frames])

    def tiff_page(self, frame: int) -> Page:
        with _reading(self.path, self.alone) as file:
            series = self._series(file)
            if self.kind == "imagej" or self.back_to_back:
                return tiff_metadata.copy_page(series.keyframe)
            with _page(series, frame) as page:
                return tiff_metadata.copy_page(page.keyframe)

    def places(self) -> list[tuple[Path, int]]:
        """The file and the page of each frame of an OME image."""
        with _reading(self.path, self.alone) as file:
            pages = [page for page in self._series(file) if page is not None]
            paths = {part.filehandle.path: self.path if part is file else _beside(self.path, Path(part.filehandle.path))
                     for part in {page.parent for page in pages}}
            return [(paths[page.parent.filehandle.path], page.index) for page in pages]

    def descriptions(self, stacks: Sequence[Stack]) -> tuple[bytes, ...]:
        """What this stack's first page says of the layout, in a copy of the file that holds these stacks."""
        with _reading(self.path, self.alone) as file:
            return tiff_metadata.copy_descriptions(file, self._series(file), self, self is stacks[0],
                                                   [stack.frames for stack in stacks])


def _beside(path: Path, real: Path) -> Path:
    """The name under which a file lies beside `path`, if it does. tifffile has resolved any links."""
    sibling = path.with_name(real.name)
    return sibling if sibling.exists() and sibling.samefile(real) else real


@contextlib.contextmanager
def _page(series: Any, frame: int) -> Iterator[Any]:
    """A frame's page. Another file of the data set is open only meanwhile, since there may be thousands."""
    page = series[frame]
    if page is None:
        raise ValueError(f"plane {frame} is missing; it may be in another file of the data set")
    handle = page.parent.filehandle
    was_closed = handle.closed
    if was_closed:
        handle.open()
    try:
        # tifffile assumes that a frame is laid out as the first; its own tags say whether it is.
        yield page if getattr(page, "is_virtual", False) else page.aspage()
    finally:
        if was_closed:
            handle.close()


def _check_pixels(page: Any) -> None:
    if page.dtype is None or page.dtype.kind not in "iuf" or isinstance(page.bitspersample, tuple):
        raise ValueError(f"its pixels ({page.bitspersample}-bit, {page.dtype}) are not intensities that can be cleaned")
    if page.photometric not in _INTENSITIES and (page.photometric, page.compression) != (_YCBCR, _JPEG):
        name = getattr(page.photometric, "name", page.photometric)
        raise ValueError(f"its colours are stored as {name}; convert it to grey or RGB first")
    if page.imagedepth > 1:
        raise ValueError("its pages are volumes (ImageDepth); save it with one plane a page")


def _is_stored_as(page: Any, frame: Array) -> bool:
    """Whether a page's bytes are these pixels, apart from their byte order."""
    return isinstance(page, tifffile.TiffPage) and page.is_final and (page.shape, page.dtype) == (
        frame.shape, frame.dtype)


def _read_into(file: Any, offset: int, frame: Array) -> None:
    stored = np.ascontiguousarray(frame)
    file.filehandle.seek(offset)
    if file.filehandle.readinto(stored.reshape(-1).view(np.uint8).data) < stored.nbytes:
        raise ValueError("it is cut short")
    if not frame.dtype.newbyteorder(file.byteorder).isnative:
        stored.byteswap(inplace=True)
    if stored is not frame:
        frame[...] = stored


def _decode(page: Any) -> Array:
    end = max(offset + count for offset, count in zip(page.dataoffsets, page.databytecounts))
    if end > page.parent.filehandle.size and (page.keyframe.compression != 1 or not page.is_contiguous):
        raise ValueError("it is cut short")
    try:
        return np.asarray(page.asarray())
    except Exception as error:
        if "imagecodecs" not in str(error) or not _pillow_is_faithful(page.keyframe):
            raise
        try:
            from .png import decode_page
            return decode_page(page.parent.filehandle.path, page.index, page.dtype)
        except (ImportError, OSError):
            raise error from None


def _pillow_is_faithful(page: Any) -> bool:
    """Whether Pillow gives this page's stored values. Others it narrows, inverts, turns or swaps in silence."""
    upright = 274 not in page.tags or page.tags[274].value == 1
    if page.photometric == 0 or page.extrasamples or not upright or not page.bitspersample == 8 * page.dtype.itemsize:
        return False
    if page.dtype == np.uint8:
        return True
    return bool(page.samplesperpixel == 1 and page.dtype.char in "Hhf" and page.parent.byteorder == "<")


def open_tiff(path: Path, alone: bool = False) -> Source:
    """Each full-size series is a stack. Reduced copies are left out, since they would keep the stripes."""
    stacks: list[TiffStack] = []
    reduced = 0
    _opened.close()
    with _reading(path, alone) as file:
        any_full_size = not all(series.keyframe.is_reduced for series in file.series)
        for number, series in enumerate(file.series):
            for level, part in enumerate(series.levels):
                page = part.keyframe
                if (page.is_reduced and (level or any_full_size)) or (level and page.is_subifd):
                    reduced += 1
                elif not page.is_mask:
                    stacks.append(TiffStack(path, alone, file, number, level))
                elif stacks and part.size == stacks[-1].frames * stacks[-1].height * stacks[-1].width:
                    stacks[-1].mask_number = number
                else:
                    raise ValueError("it has a mask that fits none of its images")
        lost = tiff_metadata.losses(file)
        others = {own for stack in stacks if stack.kind == "ome" for own, _ in stack.places()} - {path}
    notes = [f"{reduced} reduced copies (overviews or thumbnails) are left out"] if reduced else []
    return Source("tiff", path, list(stacks), [path, *sorted(others)], notes + lost)
