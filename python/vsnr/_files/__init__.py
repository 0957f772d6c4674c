"""Opens the command's input and output. Each format's package is imported only when the format is met."""
from __future__ import annotations

import dataclasses
import errno
import os
from pathlib import Path

from .. import _axes
from .arrays import ArrayStack
from .model import Layout, Source, Stack, Storage, Target, reading

READABLE = "TIFF, PNG, JPEG, BMP, HDF5, MRC, Zarr and folders of planes"
TIFF_SUFFIXES = (".tif", ".tiff", ".btf", ".tf8")
#: The formats whose files can be the planes of a folder.
PLANE_FORMATS = ("tiff", "png", "jpeg", "bmp")
_SUFFIXES = {
    "tiff": TIFF_SUFFIXES, "png": (".png",), "jpeg": (".jpg", ".jpeg"), "bmp": (".bmp",),
    "hdf5": (".h5", ".hdf5", ".hdf", ".he5", ".nxs", ".nx", ".nx5", ".ims"),
    "mrc": (".mrc", ".mrcs", ".rec", ".st", ".ali", ".map"),
}
FORMATS = {suffix: format for format, suffixes in _SUFFIXES.items() for suffix in suffixes}


def is_zarr(path: Path) -> bool:
    return any((path / name).is_file() for name in (".zarray", ".zgroup", "zarr.json"))


def format_of(name: str) -> str | None:
    """The format of a file that is met in a folder, by its name. Hidden files are no images."""
    return None if name.startswith(".") else FORMATS.get(Path(name).suffix.lower())


def real(path: Path) -> Path:
    """The path with its links resolved. Path.resolve fails on a link to itself."""
    return Path(os.path.realpath(path))


def shown(path: Path) -> str:
    """A path as the user would type it."""
    return str(path.relative_to(Path.cwd()) if Path.cwd() in path.parents else path)


def png_name(name: str) -> str:
    """The name under which a picture is written. JPEG would lose part of what was gained."""
    return name if name.lower().endswith(".png") else Path(name).with_suffix(".png").name


def open_file(path: Path, layout: Layout = Layout(), alone: bool = False) -> Source:
    """A file or Zarr store as it describes itself. With `alone`, no other file of an OME data set is looked at."""
    if not path.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    format = "hdf5" if path.suffix.lower() == ".xml" else FORMATS.get(path.suffix.lower(), "tiff")
    if is_zarr(path):
        from .zarr import open_zarr
        return open_zarr(path, layout)
    if not path.is_file():
        raise ValueError(f"cannot read {path}: it is not a plain file")
    if path.suffix.lower() == ".ome":
        from .ome_sets import first_member
        with reading(path):
            path = first_member(path)
    if format == "hdf5":
        from .hdf5 import open_hdf5
        return open_hdf5(path, layout)
    if format == "mrc":
        from .mrc import open_mrc
        return open_mrc(path)
    if format == "tiff":
        from .tiff import open_tiff
        return open_tiff(path, alone, layout.axes is not None)
    from .png import open_picture
    return open_picture(path, format)


def open_sources(path: Path, layout: Layout = Layout(), output: Path | None = None) -> list[Source]:
    """Reads the input's layout and metadata, but no pixels. A folder is read without the `output` in it."""
    if path.is_dir() and not is_zarr(path):
        from .folder import open_folder
        return [with_axes(source, layout) for source in open_folder(path, layout, output)]
    return [with_axes(open_file(path, layout), layout)]


def open_source(path: Path, layout: Layout = Layout(), output: Path | None = None) -> Source:
    """The same where there must be one result, so that a folder's planes are one stack whatever their names."""
    if layout.one_stack is False and path.is_dir() and not is_zarr(path):
        raise ValueError(f"--separate gives each file of {shown(path)} its own result, so the output must be a folder")
    [source] = open_sources(path, dataclasses.replace(layout, one_stack=True), output)
    return source


def with_axes(source: Source, layout: Layout) -> Source:
    """Gives the axes the names that the user has for them. Arrays took those when they were opened."""
    for stack in source.stacks:
        if not isinstance(stack, ArrayStack):
            _rename(stack, layout)
    return source


def _rename(stack: Stack, layout: Layout) -> None:
    names = list(stack.axes + stack.frame_axes if layout.axes is None else
                 _axes.checked(layout.axes, stack.shape, "--axes"))
    channel = layout.channel_axis
    if channel is not None:
        if channel not in range(-len(names), len(names)) or names[channel] in "XY":
            raise ValueError(f"--channel-axis is {channel}, which is no axis of channels in {stack}; "
                             "if its axes are wrong, name them with --axes")
        names[channel] = "C"
    leading, frame = "".join(names[:len(stack.axes)]), "".join(names[len(stack.axes):])
    if frame.replace("C", "S") == stack.frame_axes:
        stack.axes = leading.replace("S", "C")
    else:
        stack.renamed = leading + frame


def open_target(format: str, source: Source, path: Path, storage: Storage = Storage(), prefix: str = "plane") -> Target:
    """The output at `path`, which is not touched yet. New files in a folder have names that start with `prefix`."""
    if format == "zarr":
        from .zarr_writer import zarr_target
        return zarr_target(source, path, storage)
    if format == "hdf5":
        from .hdf5_writer import Hdf5Target
        return Hdf5Target(source, path, storage)
    if format == "mrc":
        from .mrc import MrcTarget
        return MrcTarget(source, path, storage)
    if format == "png":
        from .png import PngTarget
        return PngTarget(source, path, storage)
    if format == "tiff":
        from .tiff_writer import TiffTarget
        return TiffTarget(source, path, storage)
    from .folder import FolderStack
    first = source.stacks[0]
    if isinstance(first, FolderStack) and format_of(first.names[0]) != "tiff":
        from .png import PngFolderTarget
        return PngFolderTarget(source, path, storage, first)
    from .folder_writer import FolderTarget
    return FolderTarget(source, path, storage, prefix)
