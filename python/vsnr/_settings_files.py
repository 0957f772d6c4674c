"""Reads and writes the settings of one channel or of several."""
from __future__ import annotations

import ctypes
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._handles import Report
from ._library import call
from ._settings import ByChannel, Settings, channels_of, write_whole

# Far above the library's own limit, which it reports; this only keeps a wrongly named image out of memory.
_MOST_BYTES_READ = 1 << 28


def load_settings(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Reads a settings file, a result that records its settings, or an older plugin's file, as keywords for `denoise`.

    >>> clean = vsnr.denoise(image, **vsnr.load_settings("curtains.txt"))

    If the file holds several channels, `filters` is a list for each, as is any option in which they differ.
    `denoise` then also needs `channel_axis`. Raises ValueError, with the line, for a file that cannot be understood.
    """
    first, *others = channels = [own.keywords() for own in read_channels(path)]
    return {name: ByChannel(own[name] for own in channels)
            if others and (name == "filters" or any(own[name] != value for own in others)) else value
            for name, value in first.items()}


def save_settings(path: str | os.PathLike[str], filters: Any = None, **options: Any) -> None:
    """Writes `denoise`'s filters and options as a settings file, which Fiji, C and the command read too.

    `filters` may be one list for each channel, as `detect` gives them.
    The file is written whole or not at all, and replaces any that is there.
    """
    given = channels_of(filters, options)
    write_whole(Path(path), format_channels(given if isinstance(given, list) else [given]).encode())


def read_channels(path: str | os.PathLike[str]) -> list[Settings]:
    """The settings of each channel. A single one serves any number of channels."""
    channels: list[Settings] = []
    for content in _contents(Path(path)):
        report = Report()
        try:
            call("settings_parse", content, len(content), report.address)
        except ValueError as error:
            raise ValueError(f"{os.fspath(path)}: {error}") from None
        channels += [Settings.read(item.options()) for item in report.items("channels")]
    return channels


def format_channels(channels: Sequence[Settings]) -> str:
    options, report = [own.options() for own in channels], Report()
    handles = (ctypes.c_void_p * len(options))(*(own._as_parameter_ for own in options))
    call("settings_format", handles, len(options), report.address)
    return report.text("text")


def _contents(path: Path) -> list[bytes]:
    """A settings file, or those that a result records: one for each channel, or one if they are all the same."""
    from ._files.provenance import settings_in
    recorded = settings_in(path)
    if recorded is not None:
        return [text.encode() for text in (recorded if len(set(recorded)) > 1 else recorded[:1])]
    with open(path, "rb") as file:
        return [file.read(min(os.fstat(file.fileno()).st_size or _MOST_BYTES_READ, _MOST_BYTES_READ))]
