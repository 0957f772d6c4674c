"""Appends pages through tifffile's writer, old or new, and compresses a finished file."""
from __future__ import annotations

import functools
import hashlib
import inspect
import io
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tifffile

from .._arrays import Array
from .model import Page, Stack
from .tiff_metadata import copy_page

_NONE, _DEFLATE, _DIFFERENCES = 1, 8, 2
_CODES = {"none": _NONE, "deflate": _DEFLATE, "lzw": 5, "packbits": 32773, "lzma": 34925, "zstd": 50000}
_JPEG = (6, 7)
_CLASSIC_BYTES = 2 ** 32 - 2 ** 26


def needs_bigtiff(stacks: Sequence[Stack], frames: int | None = None) -> bool:
    """Whether the pixels, with ample room for tags and masks, pass the 4 GB of a classic TIFF."""
    return sum((frames or stack.frames) * (stack.frame_bytes * 1.13 + 65536) for stack in stacks) > _CLASSIC_BYTES


def open_writer(path: Path, byteorder: str, bigtiff: bool, kind: str = "generic") -> Any:
    """A writer that describes the file as "ome", "imagej" or "shaped", or adds nothing."""
    has_kinds = "kind" in inspect.signature(tifffile.TiffWriter).parameters
    options: dict[str, Any] = {"kind": kind} if has_kinds else {"ome": kind == "ome", "imagej": kind == "imagej"}
    return tifffile.TiffWriter(path, byteorder=byteorder, bigtiff=bigtiff, **options)


def append(writer: Any, page: Page, descriptions: Sequence[bytes], frame_shape: Sequence[int], **options: Any) -> None:
    """Appends pages with this one's tags. The options give their `data`, or only their `shape` and `dtype`."""
    # tifffile writes a tag twice only if it is given by name.
    tags = [("ImageDescription", 2, 0, description, True) for description in descriptions[1:]] + list(page.tags)
    if len(frame_shape) == 2 and frame_shape[1] == 1:
        # Without these, tifffile takes a last axis of length 1 for the samples.
        options.update(planarconfig="contig", extrasamples=())
    writer.write(extratags=tags, software=False, description=descriptions[0] if descriptions else None,
                 **{"metadata": None, **page.options, **options})


@functools.lru_cache(maxsize=None)
def _can_write(code: int) -> bool:
    try:
        tifffile.imwrite(io.BytesIO(), np.zeros((2, 2), np.uint8), compression=code)
        return True
    except (ImportError, KeyError, ValueError, NotImplementedError):
        return False


class Compressor:
    """The compression that was asked for, or else that of the original pages. JPEG would lose what was gained."""

    def __init__(self, originals: Sequence[Page], asked: str | None) -> None:
        self.notes: list[str] = []
        compressed = [page for page in originals if page.compression not in (_NONE, *_JPEG)]
        self._differences = any(page.predictor == _DIFFERENCES for page in compressed)
        self._code = _CODES[asked] if asked else compressed[0].compression if compressed else _NONE
        if self._code not in _CODES.values():
            self._code = _DEFLATE
        if not _can_write(self._code):
            name = next(name for name, code in _CODES.items() if code == self._code)
            need = f"writing {name} needs the imagecodecs package (pip install imagecodecs)"
            if asked:
                raise ValueError(f"{need}; --compression deflate does not")
            self.notes, self._code = [f"{need}, so deflate is used"], _DEFLATE

    def compress(self, path: Path, frames: int) -> None:
        """Replaces a file of so many frames by its compressed copy."""
        if self._code == _NONE:
            return
        packed = path.with_name(f".{hashlib.sha256(os.fsencode(path.name)).hexdigest()}.packed")
        with tifffile.TiffFile(path, is_scanimage=False) as file:
            # LZW can make noise half as large again.
            bigtiff = file.is_bigtiff or path.stat().st_size * (1.5 if self._code == 5 else 1.01) > _CLASSIC_BYTES
            with open_writer(packed, file.byteorder, bigtiff) as writer:
                for page, pixels in _pages(file, frames):
                    differences = self._differences and pixels.dtype.kind in "iu" and pixels.itemsize < 8
                    append(writer, page, page.descriptions, pixels.shape, data=pixels, compression=self._code,
                           predictor=differences and self._code != _CODES["packbits"],
                           subfiletype=4 if pixels.dtype == bool else 0)
        with open(packed, "r+b") as written:
            os.fsync(written.fileno())
        os.replace(packed, path)


def _pages(file: Any, frames: int) -> Iterator[tuple[Page, Array]]:
    """Each page with its pixels, and a page for each frame that an ImageJ file past 4 GB gives none."""
    for page in file.pages:
        yield copy_page(page), page.asarray().reshape(page.shape)
    first = file.pages[0]
    for frame in range(len(file.pages), frames):
        file.filehandle.seek(first.dataoffsets[0] + frame * first.nbytes)
        pixels = file.filehandle.read_array(first.dtype.newbyteorder(file.byteorder), first.size)
        yield Page(copy_page(first).options), pixels.reshape(first.shape)
