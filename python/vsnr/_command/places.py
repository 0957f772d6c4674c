"""Where an input's result goes, and the places where it must not."""
from __future__ import annotations

import contextlib
import dataclasses
import os
import re
from collections.abc import Sequence
from pathlib import Path

from .._files import FORMATS, format_of, is_zarr, open_source, real
from .._files.model import Source
from .errors import EXPECTED

_WRITTEN = {suffix: format for suffix, format in FORMATS.items() if format not in ("jpeg", "bmp")}
_WRITTEN.update({".zarr": "zarr", ".xml": "hdf5", "": "folder"})


@dataclasses.dataclass(frozen=True)
class Destination:
    """An output and its format. The files of a folder that is `spread` go beside `path`, among whatever is there."""

    path: Path
    format: str
    spread: bool = False
    prefix: str = "plane"


def names_folder(name: str) -> bool:
    return name.endswith(("/", os.sep))


def under_own_name(source: Source, folder: Path) -> Destination:
    """The same name and format in another folder; for the planes of a folder, each file's."""
    if source.format == "folder":
        return Destination(folder / source.files[0].name, "folder", spread=True)
    if source.result_name:
        return Destination(folder / source.result_name, _WRITTEN[Path(source.result_name).suffix])
    return Destination(folder / source.path.name, source.format)


def format_asked(name: str, from_folder: bool) -> str | None:
    """The format that the output's name, as it was typed, asks for when there is one input."""
    typed = Path(name)
    format = _WRITTEN.get(typed.suffix.lower(), "folder" if names_folder(name) or from_folder else None)
    return "zarr" if format == "folder" and is_zarr(typed.parent) else format


def destination(name: str, source: Source) -> Destination:
    """The place and format of the result of a lone input."""
    typed, path = Path(name), Path(os.path.realpath(name))
    format = format_asked(name, source.format == "folder")
    if format is None:
        raise ValueError(f"cannot write {typed.suffix} files; end the output's name in .tif, .png, .zarr, .h5 or .mrc, "
                         "or in / for a folder")
    if format != "folder" or source.format == "folder":
        return Destination(path, format)
    is_plane = source.stacks[0].frames == 1
    if len(source.stacks) > 1 or source.result_name or (is_plane and source.format not in ("zarr", "hdf5", "mrc")) or (
            names_folder(name) and source.format in ("hdf5", "mrc")):
        return under_own_name(source, path)
    if is_plane or names_folder(name):
        prefix = re.sub(r"(?i)(\.ome)?\.\w+$", "", source.path.name)
        return Destination(path / source.path.name, format, spread=True, prefix=prefix)
    return Destination(path, format)


def check_places(outputs: Sequence[Path], source: Source, overwrite: bool) -> None:
    """Refuses outputs that would cost the user a file."""
    read, files = real(source.path), set(map(real, source.files))
    holders = {read, *read.parents, *files, *(parent for file in files for parent in file.parents)}
    for output in outputs:
        place = real(output)
        if place in holders or (output.exists() and output.samefile(read)):
            raise ValueError(f"{output} is or holds the input, which is never written to; choose another output")
        is_plane = place.parent == read and format_of(place.name) == format_of(source.files[0].name)
        if read in place.parents and (is_zarr(read) or is_plane):
            raise ValueError(f"{output} would become part of the input; choose another output")
        if os.path.ismount(output) or place == Path.cwd():
            raise ValueError(f"{output} is a mount point or the current folder, which cannot be replaced; "
                             "name a new folder inside it")
        check_parents(output)
        if os.path.lexists(output) and not (output.is_dir() and not any(output.iterdir())):
            _check_replacement(output, source, overwrite)


def check_parents(output: Path) -> None:
    nearest = next(parent for parent in output.absolute().parents if os.path.lexists(parent))
    if not nearest.is_dir():
        raise ValueError(f"{nearest} is not a folder, so {output.name} cannot be written in it")


def _check_replacement(output: Path, source: Source, overwrite: bool) -> None:
    loss = ""
    if output.is_dir() and not is_zarr(output):
        entries = list(output.iterdir())
        loss = f", which deletes every file in it ({len(entries)}), or name a new file or folder inside it"
        planes = "png" if source.format == "folder" and format_of(source.files[0].name) != "tiff" else "tiff"
        expected = {".DS_Store", *(file.name for file in source.files if source.format == "folder")}
        for entry in entries:
            if entry.is_dir() or (FORMATS.get(entry.suffix.lower()) != planes and entry.name not in expected):
                raise ValueError(f"{output} holds {entry.name}, which is no {planes.upper()} plane, "
                                 "so it is not replaced")
    if overwrite:
        return
    if _may_be_an_input(output, source.path):
        raise ValueError(f"{output} exists, and may be raw data like {source.path.name}. To clean both, name a folder "
                         f"last, as in: vsnr {source.path.name} {output.name} FOLDER/. If it is an earlier result, "
                         "remove it or choose another name")
    raise ValueError(f"{output} exists; pass --overwrite to replace it{loss}")


def _may_be_an_input(output: Path, read: Path) -> bool:
    """Whether a pattern such as *.tif could have matched both, in the order in which a shell lists them."""
    in_order = read.name < output.name or read.name.lower() < output.name.lower()
    if output.parent != read.parent.resolve() or output.suffix.lower() != read.suffix.lower() or not in_order:
        return False
    if output.is_dir() or read.is_dir():
        return output.is_dir() and read.is_dir()
    with contextlib.suppress(*EXPECTED), open(read, "rb") as first, open(output, "rb") as second:
        # A file that starts as the input does is of its kind, even if it cannot be read without some flag.
        return first.read(2) == second.read(2) or bool(open_source(output))
    return False
