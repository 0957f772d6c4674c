"""Finds the images among many inputs and in trees of folders, and the other files."""
from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Sequence
from pathlib import Path

from .._files import PLANE_FORMATS, format_of, is_zarr, open_file, open_sources, real, shown, with_axes
from .._files.folder import data_set_files, likeness, open_data_set, open_planes
from .._files.model import Layout, NoImage, Source
from .._files.sequences import natural_order, sequence_of
from .errors import Failures
from .staging import SUFFIX


@dataclasses.dataclass
class Survey:
    """Opened inputs with the folders that their results go in, files to copy, and folders to make."""

    layout: Layout
    output: Path
    failures: Failures
    images: list[tuple[Source, Path]] = dataclasses.field(default_factory=list)
    copies: list[tuple[Path, Path]] = dataclasses.field(default_factory=list)
    folders: list[Path] = dataclasses.field(default_factory=list)
    #: Every file that was met, whether or not it could be read.
    inputs: set[Path] = dataclasses.field(default_factory=set)
    _taken: set[Path] = dataclasses.field(default_factory=set)
    #: HDF5 files, with the folders for their results and whether they were met in a tree.
    _waiting: list[tuple[Path, Path, bool]] = dataclasses.field(default_factory=list)

    def add(self, paths: Sequence[Path], recursive: bool) -> None:
        """Each input under its own name. A folder that is the only input is mirrored in the output itself."""
        self.inputs.update(paths)
        for path in dict.fromkeys(paths):
            with self.failures.noted(shown(path)):
                mirror = self.output if len(paths) == 1 else self.output / path.name
                if not path.is_dir() or is_zarr(path):
                    self._add_file(path, self.output)
                elif recursive:
                    self._add_tree(path, mirror, ())
                else:
                    for source in open_sources(path, self.layout, self.output):
                        self._add(source, mirror)
        self._add_hdf5()
        self.copies = [(file, copy) for file, copy in self.copies if file not in self._taken]

    def _add_hdf5(self) -> None:
        """A file to whose images another links is part of that one, which alone says what its frames are."""
        links: dict[Path, set[Path]] = {}
        for path, _, _ in self._waiting:
            # The lack of h5py is reported for each file below.
            with contextlib.suppress(ImportError):
                from .._files.hdf5_sources import linked_files
                links[path] = linked_files(path)
        masters = {file: path for path, files in links.items() for file in files}
        for path, folder, in_tree in self._waiting:
            if real(path) not in masters and path not in self._taken:
                with self.failures.noted(shown(path)):
                    try:
                        self._add(with_axes(open_file(path, self.layout), self.layout), folder)
                    except NoImage:
                        if not in_tree:
                            raise
                        self.copies.append((path, folder / path.name))
        for path, folder, _ in self._waiting:
            if real(path) in masters:
                with self.failures.noted(shown(path)):
                    self._add_part(path, folder, masters[real(path)], links)

    def _add_part(self, path: Path, folder: Path, master: Path, links: dict[Path, set[Path]]) -> None:
        opened = [source for source, _ in self.images if real(path) in links.get(source.files[0], ())]
        if not opened:
            raise ValueError(f"it is part of {shown(master)}, and is not cleaned without it")
        is_held = any(real(path) in source.files for source in opened)
        opened[0].notes.append(f"{shown(path)} is part of it, and " + (
            "gets no result of its own" if is_held else "is copied as it is; --dataset can name its images"))
        if not is_held:
            self.copies.append((path, folder / path.name))

    def _add(self, source: Source, folder: Path) -> None:
        self.images.append((source, folder))
        self.inputs.update(source.files)
        self._taken.update(source.files)

    def _add_file(self, path: Path, folder: Path, planes: dict[object, list[Source]] | None = None) -> None:
        """Adds a file, or the data set that it is part of. If it is one plane, it goes among `planes` instead."""
        if path in self._taken:
            return
        if format_of(path.name) == "hdf5" and path.is_file():
            self._waiting.append((path, folder, planes is not None))
            return
        source = open_file(path, self.layout, alone=True)
        files = data_set_files(source, self.layout)
        if files:
            self._taken.update(files)
            self._add(with_axes(open_data_set(source.path, files), self.layout), folder)
        elif planes is not None and source.format in PLANE_FORMATS and sum(own.frames for own in source.stacks) == 1:
            [stack] = source.stacks
            sequence = sequence_of(path.name, self.layout, stack.frame_axes)
            planes.setdefault((source.format, likeness(stack), sequence), []).append(source)
        else:
            self._add(with_axes(self._reopened(source), self.layout), folder)

    def _reopened(self, source: Source) -> Source:
        """A file with its OME metadata heeded, unless that names files which are absent."""
        if source.format != "tiff" or source.incomplete:
            return source
        return open_file(source.path, self.layout)

    def _add_tree(self, folder: Path, mirror: Path, above: tuple[Path, ...]) -> None:
        if real(folder) in above:
            raise ValueError(f"it is a link to {real(folder)}, which holds it")
        entries = sorted((entry for entry in folder.iterdir() if not entry.name.endswith(SUFFIX)
                          and real(entry) != self.output), key=lambda entry: natural_order(entry.name))
        self.folders.append(mirror)
        self.inputs.update(entry for entry in entries if not entry.is_dir())
        planes: dict[object, list[Source]] = {}
        others = []
        for entry in entries:
            with self.failures.noted(shown(entry)):
                try:
                    if entry.is_dir() and not is_zarr(entry):
                        self._add_tree(entry, mirror / entry.name, (*above, real(folder)))
                    elif entry.is_dir() or format_of(entry.name):
                        self._add_file(entry, mirror, planes)
                    else:
                        others.append(entry)
                except NoImage:
                    others.append(entry)
        # A data set's XML may be in a later file than its first planes.
        for members in filter(None, ([own for own in like if own.path not in self._taken] for like in planes.values())):
            with self.failures.noted(shown(folder if len(members) > 1 else members[0].path)):
                source = open_planes(folder, members, self.layout) if len(members) > 1 else self._reopened(members[0])
                self._add(with_axes(source, self.layout), mirror)
        self.copies += [(entry, mirror / entry.name) for entry in others]
