"""Opens the command's input and output. tifffile, Pillow and zarr are imported only when their format is met."""
from __future__ import annotations

import errno
import os
from pathlib import Path

from .model import Source, Target

TIFF_SUFFIXES = (".tif", ".tiff", ".btf", ".tf8")
_FORMATS = {".png": "png", ".zarr": "zarr", "": "folder", **dict.fromkeys(TIFF_SUFFIXES, "tiff")}


def is_zarr(path: Path) -> bool:
    return any((path / name).is_file() for name in (".zarray", ".zgroup", "zarr.json"))


def open_source(path: Path, channel_axis: int | None = None) -> Source:
    """Reads the input's layout and metadata, but no pixels."""
    if not path.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    if is_zarr(path):
        from .zarr import open_zarr
        source = open_zarr(path, channel_axis)
    elif path.is_dir():
        from .folder import open_folder
        source = open_folder(path)
    elif path.suffix.lower() == ".png":
        from .png import open_png
        source = open_png(path)
    else:
        from .tiff import open_tiff
        source = open_tiff(path)
    if channel_axis is None:
        return source
    for stack in source.stacks:
        axes = stack.axes + stack.frame_axes
        if channel_axis not in range(-len(axes), len(axes)) or axes[channel_axis] in "XY":
            raise ValueError(f"--channel-axis is {channel_axis}, which is no axis of channels in {stack}")
        stack.axes = "".join("C" if index == channel_axis % len(axes) else axis
                             for index, axis in enumerate(stack.axes))
    return source


def output_format(name: str, source: Source) -> str:
    """The format that the output's name, as it was typed, asks for."""
    path = Path(name)
    folder = name.endswith(("/", os.sep)) or source.format == "folder"
    format = _FORMATS.get(path.suffix.lower(), "folder" if folder else None)
    if format == "folder" and is_zarr(path.parent):
        format = "zarr"
    if format is None:
        raise ValueError(f"cannot write {path.suffix} files; end the output's name in .tif, .png or .zarr, "
                         "or in / for a folder of TIFF planes")
    if len(source.stacks) > 1 and format != "tiff":
        raise ValueError(f"the input holds {len(source.stacks)} separate images, so the output must be a TIFF file")
    return format


def open_target(format: str, source: Source, path: Path) -> Target:
    """The output at `path`, which is not touched yet."""
    if format == "zarr":
        from .zarr import ZarrTarget
        return ZarrTarget(source, path)
    if format == "folder":
        from .folder import FolderTarget
        return FolderTarget(source, path)
    if format == "png":
        from .png import PngTarget
        return PngTarget(source, path)
    from .tiff_writer import TiffTarget
    return TiffTarget(source, path)
