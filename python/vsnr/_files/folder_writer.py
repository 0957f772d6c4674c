"""Writes a folder of TIFF files."""
from __future__ import annotations

import itertools
import shutil
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from .._arrays import Array
from .folder import FolderStack
from .model import Source, Stack, Storage, Target
from .retyped import RetypedStack
from .tiff import TiffStack
from .tiff_output import Compressor
from .tiff_writer import TiffPixels, lay_out_copy, lay_out_member, lay_out_new

# Each holds a page in memory.
_MOST_FILES_COMPRESSED_AT_ONCE = 8


def _names(stack: Stack, prefix: str) -> list[str]:
    """The names of the input's files, or names that give each frame's place along the axes."""
    if isinstance(stack, (FolderStack, RetypedStack)) and stack.names:
        return stack.names
    return [prefix + "".join(f"_{axis.lower()}{index:0{len(str(size - 1))}}"
                             for axis, index, size in zip(stack.axes, place, stack.leading)) + ".tif"
            for place in np.ndindex(stack.leading)]


class FolderTarget(Target):
    """A file for each frame, or for each file of an OME data set."""

    def __init__(self, source: Source, path: Path, storage: Storage, prefix: str) -> None:
        super().__init__(source, path, storage)
        self.faithful = source.format == "folder" and not isinstance(source.stacks[0], RetypedStack)
        members = [stack for stack in source.stacks if isinstance(stack, TiffStack) and self.faithful]
        self._is_data_set = bool(members)
        #: The file and the page of each frame of each stack.
        self._places = [[(file.name, page) for file, page in stack.places()] for stack in members] or [
            [(name, 0) for name in _names(source.only_stack("a folder of planes"), prefix)]]
        self._files: dict[str, dict[int, tuple[Stack, int]]] = {}
        for stack, places in zip(source.stacks, self._places):
            for frame, (name, page) in enumerate(places):
                self._files.setdefault(name, {})[page] = stack, frame
        if sum(map(len, self._files.values())) != sum(stack.frames for stack in source.stacks) or any(
                max(pages) >= len(pages) for pages in self._files.values()):
            raise ValueError(f"the OME-XML in {source.path} does not list each page once; write one .ome.tif file")
        self._companions = [file for file in source.files if members and file.name not in self._files]
        self.notes = Compressor([source.stacks[0].tiff_page(0)], storage.compression).notes
        self._last: TiffPixels | None = None

    def outputs(self) -> list[Path]:
        return [self.path / name for name in (*self._files, *(file.name for file in self._companions))]

    def create(self) -> None:
        self.path.mkdir()
        for file in self._companions:
            shutil.copyfile(file, self.path / file.name)
        for name, pages in self._files.items():
            stack, frame = pages[0]
            if self._is_data_set:
                lay_out_member([pages[page] for page in range(len(pages))], self.path / name, self.record)
            elif isinstance(stack, FolderStack):
                lay_out_copy([stack.member(frame)], self.path / name, self.record)
            else:
                lay_out_new(stack, self.path / name, self.record, frame)

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        places = [self._places[stack][frame] for frame in frames]
        for name, run in itertools.groupby(range(len(frames)), lambda at: places[at][0]):
            indices = list(run)
            if self._last is None or self._last.path.name != name:
                self._last = TiffPixels(self.path / name)
            self._last.write(self.source.stacks[stack], [places[at][1] for at in indices], samples,
                             planes[indices[0]:indices[-1] + 1])

    def finish(self) -> None:
        plain = all(isinstance(stack, FolderStack) and not stack.compressed for stack in self.source.stacks)
        if plain and not self.storage.compression:
            return
        pool = ThreadPoolExecutor(min(self.threads, _MOST_FILES_COMPRESSED_AT_ONCE))
        try:
            list(pool.map(self._compress, self._files))
        finally:
            pool.shutdown(cancel_futures=True)

    def _compress(self, name: str) -> None:
        pages = self._files[name]
        stack, frame = pages[0]
        Compressor([stack.tiff_page(frame)], self.storage.compression).compress(self.path / name, len(pages))
