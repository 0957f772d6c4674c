"""The record that a result keeps of how it was made: named texts, as in the properties of Fiji's results."""
from __future__ import annotations

import itertools
import re
from collections.abc import Mapping, MutableMapping, Sequence
from pathlib import Path
from typing import Any

from .._library import version
from . import bdv_xml, format_of, is_zarr
from .model import reading
from .zarr_nodes import Node

PREFIX = "VSNR_"
VERSION = "VSNR_version"
_MARKS = {
    "tiff": rb"II[*+]\x00|MM\x00[*+]", "png": rb"\x89PNG", "hdf5": rb"(.{512})*\x89HDF|(<.*)?<SpimData",
    "mrc": rb".{208}MAP[ \x00][D\x11]",
}


def _key(index: int) -> str:
    return f"VSNR_settings_{index + 1}" if index else "VSNR_settings"


def of(settings: Sequence[str]) -> dict[str, str]:
    """The record of a result that was made with these settings files."""
    return {VERSION: version(), **{_key(index): text for index, text in enumerate(settings)}}


def renew(properties: MutableMapping[str, Any], record: Mapping[str, str]) -> None:
    """Puts a record in the place of any that the input had, which would be taken for the result's."""
    for key in [key for key in properties if key.startswith(PREFIX)]:
        del properties[key]
    properties.update(record)


def _format(path: Path) -> str | None:
    """By the content, since a settings file may have any name."""
    if not path.is_file():
        return "zarr" if is_zarr(path) else None
    with open(path, "rb") as file:
        start = file.read(4096)
    return next((format for format, mark in _MARKS.items() if re.match(mark, start, re.DOTALL)), None)


def _properties(path: Path, format: str | None) -> Mapping[str, Any]:
    if format == "zarr":
        return Node(path).attributes
    if format == "tiff":
        from .imagej_properties import read
        return read(path)
    if format == "hdf5":
        import h5py
        with h5py.File(bdv_xml.pair(path)[0], "r") as file:
            return {key: file.attrs[key] for key in file.attrs if key.startswith(PREFIX)}
    if format == "png":
        from PIL import Image
        with Image.open(path) as picture:
            return dict(picture.info)
    return {}


def _texts(path: Path, format: str | None) -> tuple[str, ...]:
    with reading(path):
        properties = _properties(path, format)
    keys = itertools.takewhile(properties.__contains__, map(_key, itertools.count()))
    return tuple(str(properties[key]) for key in keys)


def settings_in(path: Path) -> list[str] | None:
    """The settings files that a result records; None if the path is no image or folder."""
    format = _format(path)
    if path.is_dir() and format != "zarr":
        found = {_texts(file, format_of(file.name)) for file in path.iterdir() if format_of(file.name)}
    elif format:
        found = {_texts(path, format)}
    else:
        return None
    if len(found) > 1:
        raise ValueError(f"the images in {path} were not all made with the same settings; name one of them")
    if not any(found):
        why = "MRC files have no room for them" if format == "mrc" else "it is no result of VSNR, or has lost them"
        raise ValueError(f"{path} records no settings: {why}")
    return list(found.pop())
