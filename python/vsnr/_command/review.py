"""Keeps the journal of what became of each image, from which the library makes the figures and --report."""
from __future__ import annotations

import dataclasses
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._arrays import Array
from .._files import shown
from .._handles import Report
from .._library import call
from .._settings import write_whole
from .._stack import Outcome
from .display import Console
from .errors import writing
from .jobs import Cleaning
from .places import check_parents

# Without a report, these places in each channel are measured, for its one line of figures.
_SAMPLED = (0.25, 0.5, 0.75)
# A journal of this many bytes, some 2,000 images, takes no more thumbnails, so that it still fits in memory.
_FULL = 1 << 28


def _field(value: object) -> bytes:
    return str(value).replace("%", "%25").replace("\t", "%09").replace("\n", "%0A").encode(errors="backslashreplace")


def _line(*fields: object) -> bytes:
    """A line of the journal that vsnr.h describes, without the image's name."""
    return b"\t".join(map(_field, ("", *fields, "."))) + b"\n"


def named(name: str, lines: bytes | bytearray) -> bytes:
    return b"".join(_field(name) + line + b"\n" for line in lines.split(b"\n") if line)


def sparing(lines: bytes, journal_size: int) -> bytes:
    """The lines, without their thumbnails if the journal is full."""
    return lines if journal_size < _FULL else re.sub(rb"(?m)^\t[^\t]*\tpicture\t.*", b"", lines)


def failure(name: str, reason: str) -> bytes:
    return named(name, _line("", "failed", reason))


def review(journal: bytes) -> Report:
    """The library's texts summary, html and csv, and its list of rows."""
    report = Report()
    call("review", journal, len(journal), report.address)
    return report


def report_files(name: str | None) -> list[Path]:
    """The page and the table that --report names."""
    if name is None:
        return []
    if Path(name).suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"--report is {name}; its name must end in .html")
    return [Path(name), Path(name).with_suffix(".csv")]


def check_report(files: Sequence[Path], overwrite: bool) -> None:
    """Finds out before the work, not after it, if the files cannot be written."""
    for file in files:
        check_parents(file)
        if file.is_dir():
            raise ValueError(f"{file} is a folder; the report needs a file of its own")
        if os.path.lexists(file) and not overwrite:
            raise ValueError(f"{file} exists; pass --overwrite to replace it")


def write_report(files: Sequence[Path], report: Report, console: Console) -> None:
    for path, text in zip(files, ("html", "csv")):
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(path, report.text(text).encode())
    if files:
        console.say(f"wrote {shown(files[0])} and {files[1].name}")


class _Row(NamedTuple):
    """One sample of some frames of a stack, which are judged together."""

    label: str
    frames: Array
    sample: int


class Account:
    """The journal's lines for one input."""

    def __init__(self, with_report: bool, with_line: bool) -> None:
        self._with_report, self._with_line = with_report, with_line
        self._rows: list[_Row] = []
        #: For each stack's number and frame, the first of its rows and its place in them.
        self._places: dict[tuple[int, int], tuple[int, int]] = {}
        self._file: Path | None = None
        self.lines = bytearray()

    def start(self, label: str, number: int, frames: Array, sample: int, found: Outcome, is_trial: bool) -> None:
        """Opens the row of a channel that was judged."""
        for place, frame in enumerate(frames.ravel().tolist()):
            self._places.setdefault((number, frame), (len(self._rows), place))
        self._rows.append(_Row(label, frames, sample))
        settings = found.settings.replace(threads=0).options().format()
        self.lines += _line(label, "trial" if is_trial else "settings", settings, frames.size)
        self.lines += _line(label, "record", found.record, 0, 0, 0)

    def measured(self, job: Cleaning) -> Cleaning:
        """The job, with figures if they are wanted of it."""
        wanted = self._with_report or (self._with_line and self.holds(job, *_SAMPLED))
        return dataclasses.replace(job, figures=wanted)

    def holds(self, job: Cleaning, *shares: float) -> bool:
        """Whether a job keeps a plane that lies so far through its channel."""
        kept = job.frames[job.kept]
        row, start = self._places[job.number, kept[0]]
        return any(start <= int(share * self._rows[row].frames.size) < start + len(kept) for share in shares)

    def lacks(self, job: Cleaning) -> bool:
        """Whether the report needs a job's thumbnails. An earlier run may have had no report."""
        return self._with_report and self.holds(job, 0.5)

    def keep_in(self, file: Path) -> None:
        """Takes up the lines of an earlier run from a file, which also gets those that follow."""
        self._file = file
        self.lines += file.read_bytes() + b"\n" if file.exists() else b""

    def add(self, job: Cleaning, outcomes: Sequence[Outcome | None]) -> None:
        """Notes how each sample of a job went."""
        kept = job.frames[job.kept]
        (index, first), start = self._places[job.number, job.frames[0]], self._places[job.number, kept[0]][1]
        rows = {row.sample: row for row in self._rows if row.frames is self._rows[index].frames}
        lines = b"\n"
        for sample, outcome in enumerate(outcomes, job.first_sample):
            if outcome and outcome.record:
                lines += _line(rows[sample].label, "record", outcome.record, first, start, start + len(kept))
            if outcome and self._with_report and self.holds(job, 0.5):
                lines += _line(rows[sample].label, "picture", outcome.picture, first)
        self.lines += lines
        if self._file:
            with open(self._file, "ab") as file:
                file.write(lines)

    def figures(self) -> list[str]:
        """A line for each channel that was measured."""
        rows = review(named("", self.lines)).items("rows") if self._with_line else []
        return [f"{row.text('channel')}: {row.text('figures')}".removeprefix(": ")
                for row in rows if row.text("figures")]
