"""A folder of files that make one image: a plane in each, or the files of an OME data set."""
from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from .._arrays import Array
from . import PLANE_FORMATS, format_of, is_zarr, open_file, real
from .model import Layout, Page, Source, Stack
from .sequences import leading_axes, natural_order, sequence_of


class FolderStack(Stack):
    """The files in order, with the first one's calibration. `members` are the opened files."""

    def __init__(self, folder: Path, members: Iterable[Source], layout: Layout) -> None:
        self.folder = folder
        self.names: list[str] = []
        self.notes: list[str] = []
        self._masked = False
        for source in members:
            if len(source.stacks) > 1 or source.stacks[0].frames > 1:
                raise ValueError(f"{source.path} holds {sum(stack.frames for stack in source.stacks)} planes, but a "
                                 "folder is read as one plane a file; pass --recursive to clean each such file")
            [other] = source.stacks
            if not self.names:
                first = other
            self.names.append(source.path.name)
            if likeness(other)[0] != likeness(first)[0]:
                raise ValueError(f"{source.path} is {other}, but {self.names[0]} is {first}; the planes of a folder "
                                 "must be alike, unless --recursive is passed")
            if likeness(other) != likeness(first):
                raise ValueError(f"the no-data values of {source.path} are {list(likeness(other)[1])}, but those of "
                                 f"{self.names[0]} are {list(likeness(first)[1])}; "
                                 "the planes of a folder must be alike")
            self._masked = self._masked or other.shown([0]) is not None
            self.compressed = self.compressed or other.compressed
            self.notes += [note for note in source.notes if note not in self.notes]
        try:
            leading, axes = leading_axes(self.names, layout.axes, first.frame_axes)
        except ValueError as error:
            raise ValueError(f"cannot read {folder}: {error}") from None
        super().__init__(leading, axes, first.samples, (first.height, first.width), first.dtype, first.interleaved)
        self.take_meaning(first)

    def member(self, frame: int) -> Stack:
        return open_file(self.folder / self.names[frame], alone=True).stacks[0]

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        for index, frame in enumerate(frames):
            self.member(frame).fill([0], pixels[index:index + 1])

    def shown(self, frames: Sequence[int]) -> Array | None:
        if not self._masked:
            return None
        masks = [self.member(frame).shown([0]) for frame in frames]
        return np.array([np.ones((self.height, self.width), bool) if mask is None else mask[0] for mask in masks])

    def tiff_page(self, frame: int) -> Page:
        return self.member(frame).tiff_page(0)


def likeness(stack: Stack) -> tuple[object, tuple[float, ...]]:
    """What the planes of one stack share: their form, and the reserved values but NaN, which is always left alone."""
    form = stack.frame_shape, stack.dtype, stack.alpha
    return form, tuple(value for value in stack.reserved if not math.isnan(value))


def open_planes(folder: Path, members: Iterable[Source], layout: Layout) -> Source:
    stack = FolderStack(folder, members, layout)
    return Source("folder", folder, [stack], [folder / name for name in stack.names], stack.notes)


def data_set_files(member: Source, layout: Layout) -> list[Path]:
    """The files of the OME data set that a TIFF file belongs to, if several are in its folder."""
    if member.format != "tiff":
        return []
    from . import ome_sets
    path, descriptions = member.path, member.stacks[0].tiff_page(0).descriptions
    xml = next((text for text in descriptions if text.rstrip().endswith(b"OME>")), b"").decode(errors="replace")
    names = ome_sets.pixel_files(ome_sets.master_xml(path, xml) or xml)
    if len(names) < 2:
        return []
    present = names & set(os.listdir(path.parent))
    # Lone planes can do without the XML. A file of many needs it for their axes, and may hold a whole image.
    if present != names and sum(stack.frames for stack in member.stacks) == 1:
        member.incomplete = True
        member.notes.append("some files that the OME-XML lists are not in the folder, so its axes are not used")
        return []
    if damage := ome_sets.damage(xml):
        if layout.axes is None:
            raise ValueError(f"cannot read {path}: {damage}, so the axes of its data set are unknown; name those of "
                             "its folder with --axes")
        return []
    files = [path.with_name(name) for name in sorted(present, key=natural_order)]
    return files if len(files) > 1 and path in files else []


def open_data_set(member: Path, files: list[Path]) -> Source:
    whole = open_file(member)
    found = [file for file in whole.files if format_of(file.name) or file in files]
    if set(found) != set(files):
        raise ValueError(f"cannot read {member}: its OME-XML lists {len(files)} files, but planes were found in "
                         f"{len(found)}")
    companions = [file for file in whole.files if file not in found]
    return Source("folder", member.parent, whole.stacks, files + companions, whole.notes)


def _images_below(folder: Path, output: Path | None) -> int:
    """How many images the subfolders hold, apart from the output and the drafts of outputs."""
    count = 0
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".") and not name.endswith(".vsnr-partial")
                      and real(Path(parent, name)) != output]
        stores = [name for name in folders if is_zarr(Path(parent, name))]
        folders[:] = [name for name in folders if name not in stores]
        count += len(stores) + (0 if Path(parent) == folder else sum(map(bool, map(format_of, files))))
    return count


def _open_sequences(first: Source, names: Sequence[str], layout: Layout) -> list[Source]:
    """A stack for each sequence among the names of the files beside the first."""
    folder = first.path.parent
    sequences: dict[str, list[Path]] = {}
    for name in names:
        sequences.setdefault(sequence_of(name, layout, first.stacks[0].frame_axes), []).append(folder / name)
    sources = []
    for files in sequences.values():
        members = (first if file == first.path else open_file(file, alone=True) for file in files)
        stack = open_planes(folder, members, layout)
        sources.append(open_file(files[0], alone=True) if len(files) == 1 and len(sequences) > 1 else stack)
    return sources


def open_folder(path: Path, layout: Layout, output: Path | None) -> list[Source]:
    """The images that a folder's planes make: its TIFF files, or else its PNG, JPEG or BMP files."""
    images = sorted((file.name for file in path.iterdir() if format_of(file.name) and not file.is_dir()),
                    key=natural_order)
    by_format = [[name for name in images if format_of(name) == own] for own in PLANE_FORMATS]
    names = max(by_format, key=bool)
    others = len(images) - len(names) + _images_below(path, output)
    if not names and not others:
        raise ValueError(f"{path} holds no TIFF files or other images, and is not a Zarr store")
    if not names or (layout.axes is None and others > (len(names) if len(names) > 1 else 0)):
        alone = ", or --axes to clean only those planes, as one stack" if names else ""
        raise ValueError(f"{path} holds {others} images in subfolders or other formats, beside {len(names)} planes of "
                         f"its own; pass --recursive to clean them all{alone}")
    first = open_file(path / names[0], alone=True)
    files = data_set_files(first, layout)
    if files and len(files) < len(names):
        raise ValueError(f"{path} holds {len(names)} TIFF files, of which {len(files)} make an OME data set; "
                         "pass --recursive to clean them all")
    if len(first.files) > 1 and first.result_name and {path / name for name in names} <= set(first.files):
        sources = [first]
    else:
        sources = [open_data_set(first.path, files)] if files else _open_sequences(first, names, layout)
    if others:
        sources[0].notes.append(f"{others} images in subfolders or other formats are left out; "
                                "--recursive cleans them too")
    return sources
