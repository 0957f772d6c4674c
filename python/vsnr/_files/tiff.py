"""Reads TIFF files through tifffile, a page at a time."""
from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

from .._arrays import Array
from .._description import palette_annotations
from . import ome_sets, tiff_calibration, tiff_metadata
from .model import GDAL_NODATA, Page, Source, Stack
from .tiff_open import forget, opened

_PALETTE, _YCBCR = 3, 6
_INTENSITIES = (0, 1, 2, _PALETTE, 5)
_JPEG = 7
_NDTIFF_INDEX = "NDTiff.index"
# The kinds of series that may span files.
_SET_KINDS = ("ome", "ndtiff", "mmstack")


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
        self.set_time_step(*tiff_calibration.time_step(file, series, number))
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
        with opened(self.path, self.alone) as file:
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
        with opened(self.path, self.alone) as file:
            return np.array([file.series[self.mask_number][frame].asarray() != 0 for frame in frames])

    def tiff_page(self, frame: int) -> Page:
        with opened(self.path, self.alone) as file:
            series = self._series(file)
            if self.kind == "imagej" or self.back_to_back:
                return tiff_metadata.copy_page(series.keyframe)
            with _page(series, frame) as page:
                return tiff_metadata.copy_page(page.keyframe)

    def places(self) -> list[tuple[Path, int]]:
        """The file and the page of each frame of an image that may span files."""
        with opened(self.path, self.alone) as file:
            pages = [page for page in self._series(file) if page is not None]
            paths = {part.filehandle.path: self.path if part is file else _beside(self.path, Path(part.filehandle.path))
                     for part in {page.parent for page in pages}}
            return [(paths[page.parent.filehandle.path], page.index) for page in pages]

    def descriptions(self, stacks: Sequence[Stack]) -> tuple[bytes, ...]:
        """What this stack's first page says of the layout, in a copy of the file that holds these stacks."""
        with opened(self.path, self.alone) as file:
            return tiff_metadata.copy_descriptions(file, self._series(file), self, self is stacks[0],
                                                   [stack.frames for stack in stacks], self.alone)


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
        # A frame without an offset was found through an index, and has none.
        yield page.aspage() if page.offset else page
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


def _check_axes(path: Path, file: Any, stacks: Sequence[TiffStack]) -> None:
    """Refuses pages whose axes were recorded but cannot be read, since they may mix channels."""
    pages = sum(stack.frames for stack in stacks)
    if pages == 1 or stacks[0].kind not in tiff_metadata.PLAIN_KINDS:
        return
    if ome_sets.is_ome(file.pages[0].description):
        fault = ome_sets.fault(path, file.pages[0].description)
    elif tiff_metadata.has_ndtiff_header(file):
        fault = f"its {_NDTIFF_INDEX} is missing"
    else:
        return
    frame = stacks[0].frame_axes
    raise ValueError(f"{fault}, so the axes of its {pages} pages are unknown; pass --axes Z{frame} if they are one "
                     f"channel, or --axes C{frame} to judge each on its own")


def open_tiff(path: Path, alone: bool = False, axes_given: bool = False) -> Source:
    """Each full-size series is a stack. Reduced copies are left out, since they would keep the stripes."""
    stacks: list[TiffStack] = []
    reduced = 0
    forget()
    with opened(path, alone) as file:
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
        if not alone and not axes_given:
            _check_axes(path, file, stacks)
        others = {own for stack in stacks if stack.kind in _SET_KINDS for own, _ in stack.places()} - {path}
        master = ome_sets.master_name(file.pages[0].description) if stacks[0].kind == "ome" else None
    notes = [f"{reduced} reduced copies (overviews or thumbnails) are left out"] if reduced else []
    source = Source("tiff", path, list(stacks), [path, *sorted(others)], notes + lost)
    if master and path.with_name(master) not in source.files:
        source.files.append(path.with_name(master))
    if stacks[0].kind == "ndtiff":
        # The index gives the place of each plane's bytes, so it fits no other file.
        source.files.append(path.with_name(_NDTIFF_INDEX))
        source.result_name = f"{min([path, *others]).stem}.ome.tif"
        source.notes.append("NDTiff cannot be written, so the result is one file without an index")
    return source
