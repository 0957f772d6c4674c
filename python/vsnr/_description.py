"""What the library says of itself: its kinds of filter, its options, and the rules that hosts share."""
from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np

from ._arrays import Array
from ._handles import Report
from ._library import call


class Setting(NamedTuple):
    """A filter's parameter, or a general option. Its `type` is number, count, switch or choice."""

    name: str
    type: str
    help: str
    choices: tuple[str, ...]
    #: Whether a filter's value holds for the whole call.
    shared: bool


class Kind(NamedTuple):
    """A kind of filter. Several may be spelled as one `type`, with different values."""

    name: str
    type: str
    help: str
    needs_pixels: bool
    parameters: tuple[Setting, ...]
    #: A settings file with one filter of the kind.
    usual: bytes


def _describe() -> Report:
    report = Report()
    call("describe", report.address)
    return report


def _settings(report: Report, name: str) -> tuple[Setting, ...]:
    return tuple(Setting(item.text("name"), item.text("type"), item.text("help"),
                         tuple(choice.text("name") for choice in item.items("choices")), bool(item.number("shared")))
                 for item in report.items(name))


@functools.lru_cache(maxsize=None)
def kinds() -> dict[str, Kind]:
    """By name. Each type is also the name of its plainest kind."""
    listed = [Kind(item.text("name"), item.text("type"), item.text("help"), bool(item.number("needs_pixels")),
                   _settings(item, "parameters"), item.options().format().encode())
              for item in _describe().items("kinds")]
    return {kind.name: kind for kind in listed}


@functools.lru_cache(maxsize=None)
def general_options() -> tuple[Setting, ...]:
    return _settings(_describe(), "options")


def total_memory() -> int:
    """The machine's memory, or the limit of a job or container if that is lower.

    It is not what is free, which changes: a volume must be cut into the same slabs when a run goes on.
    """
    return int(_describe().number("memory"))


def most_reach() -> int:
    """The most planes on each side that any filter looks at."""
    return int(_describe().number("reach"))


def palette_annotations(colours: Array) -> tuple[float, ...]:
    """The entries of a (3, n) palette from 0 to 1 that are not intensities. Refuses a palette of colours."""
    entries, report = np.ascontiguousarray(colours.T, np.float64), Report()
    call("palette", entries.ctypes.data, len(entries), report.address)
    if not report.number("intensities"):
        raise ValueError("its pixels are indices into a palette of colours, not intensities; convert it to RGB first")
    return tuple(map(int, report.series("annotations")))
