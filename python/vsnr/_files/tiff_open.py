"""Opens a TIFF file so that every version of tifffile finds the same series in it."""
from __future__ import annotations

import contextlib
import logging
import os
import re
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import tifffile

from . import READABLE, ome_sets, tiff_metadata
from .model import reading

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

    def _open(self, path: Path, flags: dict[str, Any]) -> None:
        self.close()
        file = self._file = tifffile.TiffFile(path, **flags)
        if not flags and file.is_ome and (xml := ome_sets.master_xml(path, file.pages[0].description)):
            self._open(path, {"omexml": xml})
        elif file.is_micromanager and "is_mmstack" not in flags and "mmstack" in tifffile.TIFF.FILE_FLAGS and (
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
#: Has the next use of a file read it anew, with the other files of its data set.
forget = _opened.close


@contextlib.contextmanager
def opened(path: Path, alone: bool) -> Iterator[Any]:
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
