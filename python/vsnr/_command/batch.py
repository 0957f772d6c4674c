"""One run of the command: a single input, or many, of which any may fail without stopping the others."""
from __future__ import annotations

import argparse
import collections
import os
import shutil
from pathlib import Path
from typing import TypeVar

import numpy as np

from .._files import bdv_xml, is_zarr, open_source, open_sources, real, shown
from .._files.model import Layout, Source, Storage
from .._files.retyped import of_noise, retyped
from .._library import version
from .._settings_files import format_channels
from . import review, suggestions
from .arguments import settings_of
from .display import Console
from .errors import Failures, writing
from .extras import Extras
from .keep_out import KeepOut
from .masks import MaskFiles
from .outputs import Output
from .places import check_parents, check_places, destination, format_asked, names_folder, under_own_name
from .run import Orders, Task
from .runners import Runner, connect
from .staging import SUFFIX, fingerprint, partial
from .survey import Survey

Place = TypeVar("Place", str, Path)


def run(arguments: argparse.Namespace, console: Console) -> int:
    """Returns the exit status."""
    extra_files = arguments.picture, arguments.save_settings, arguments.report, arguments.noise
    if "-" in (*arguments.inputs, arguments.output, arguments.suggest, *extra_files):
        raise ValueError("- stands for a pipe, and vsnr reads and writes only files; name one, or write ./- for a "
                         "file called so")
    if arguments.detect_only and arguments.noise:
        raise ValueError("--detect-only writes no image, so it cannot go with --noise")
    report = review.report_files(arguments.report)
    orders = Orders(settings_of(arguments), arguments.spacing is not None,
                    Layout(arguments.axes, arguments.plane, arguments.channel_axis, tuple(arguments.dataset),
                           arguments.one_stack),
                    Storage(arguments.compression, arguments.zarr_format), arguments.overwrite, MaskFiles.of(arguments),
                    np.dtype(arguments.dtype) if arguments.dtype else None,
                    None if arguments.keep_out is None else KeepOut.parse(arguments.keep_out), bool(report))
    extras = Extras(arguments.save_settings, arguments.picture)
    inputs = [Path(os.path.abspath(name)) for name in arguments.inputs]
    if arguments.suggest is not None:
        if len(inputs) > 1 or arguments.recursive or arguments.output or any(extra_files):
            raise ValueError("--suggest looks at one input and writes only its sheet: vsnr IN --suggest SHEET.png")
        suggestions.run(open_source(inputs[0], orders.layout), Path(arguments.suggest), orders, console)
        return 0
    output = None if arguments.detect_only else real(Path(arguments.output))
    if len(inputs) > 1 or arguments.recursive:
        for name in (arguments.output, arguments.noise):
            if name:
                _check_folder(name, real(Path(name)), inputs)
        return _Batch(inputs, output, orders, arguments, console).run()
    source, *others = (open_sources(inputs[0], orders.layout, output)
                       if not output or format_asked(arguments.output, True) == "folder" else
                       [open_source(inputs[0], orders.layout, output)])
    if others:
        return _Batch(inputs, output, orders, arguments, console).run()
    outputs = [Output(own, destination(name, own), orders.storage)
               for name, own in _written(source, arguments.output, arguments.noise, orders)]
    task = Task(arguments.inputs[0], source, outputs, orders, extras)
    task.check()
    review.check_report(report, orders.overwrite)
    check_places(report, source, overwrite=True)
    with connect(arguments.scheduler) as runner:
        lines = task.run(runner, console, console.progress)
    if report:
        review.write_report(report, review.review(review.named(task.name, lines)), console)
    return 0


def _written(source: Source, result: Place | None, noise: Place | None, orders: Orders) -> list[tuple[Place, Source]]:
    """The places of the result and the noise, where they are wanted, each with the input as it is written there."""
    written = [(result, retyped(source, orders.dtype))] if result else []
    return written + [(noise, of_noise(source))] if noise else written


def _check_folder(name: str, output: Path, inputs: list[Path]) -> None:
    if is_zarr(output) or not (output.is_dir() or not output.exists() and (names_folder(name) or not output.suffix)):
        raise ValueError(f"the last name, {name}, must be the folder for the results when there are several inputs "
                         "or --recursive; add one, such as clean/")
    if output in map(real, inputs):
        raise ValueError(f"{name} is an input, which is never written to; choose another output")
    check_parents(output)


class _Batch:
    """Many inputs into one folder. Until all are done, a record there lists those that are, so that a run can go on."""

    def __init__(self, inputs: list[Path], output: Path | None, orders: Orders, arguments: argparse.Namespace,
                 console: Console) -> None:
        """Without an `output`, the inputs are only tried."""
        self._orders, self._arguments, self._console = orders, arguments, console
        self._record = output and output / f".finished{SUFFIX}"
        self._report = review.report_files(arguments.report)
        self._journal = bytearray()
        self._failures = Failures(console.warn)
        self._survey = Survey(orders.layout, output or Path(SUFFIX), self._failures)
        self._survey.add(inputs, arguments.recursive)
        self._inputs = set(map(real, self._survey.inputs))
        self._claims = collections.Counter(copy for _, copy in self._survey.copies)

    def run(self) -> int:
        resumed = self._record is not None and self._record.exists()
        review.check_report(self._report, self._orders.overwrite or resumed)
        for file in map(real, self._report):
            self._claims[file] += 1
            self._check_claim(file)
        tasks = self._tasks()
        left = self._unfinished(tasks, self._record) if self._record and resumed else tasks
        ready = []
        for task in left:
            with self._failures.noted(task.name):
                task.check()
                ready.append(task)
        with connect(self._arguments.scheduler) as runner:
            self._clean(ready, runner)
        failed = self._failures.names
        reviewed = review.review(b"".join([self._journal, *map(review.failure, failed, self._failures.reasons)]))
        self._console.say(reviewed.text("summary"))
        if self._record:
            self._copy()
        review.write_report(self._report, reviewed, self._console)
        if failed:
            self._console.warn("\n  ".join([f"{len(failed)} failed; the same command tries these again:", *failed]))
            return 1
        if self._record:
            self._record.unlink(missing_ok=True)
        return 0

    def _unfinished(self, tasks: list[Task], record: Path) -> list[Task]:
        """The record has each finished task's lines of the journal under its stamp, and then the stamp alone."""
        lines: dict[bytes, list[bytes]] = collections.defaultdict(list)
        for line in record.read_bytes().split(b"\n"):
            stamp, tab, rest = line.partition(b"\t")
            lines[stamp].append(tab + rest)
        left = []
        for task in tasks:
            own = lines[self._stamp(task).encode()]
            if b"" in own:
                self._journal += review.named(task.name, b"\n".join(own))
            else:
                left.append(task)
        if len(left) < len(tasks):
            self._console.say(f"resuming: {len(tasks) - len(left)} of {len(tasks)} images were done")
        return left

    def _tasks(self) -> list[Task]:
        """A task for each image whose outputs are neither inputs nor another's outputs."""
        survey, arguments, tasks = self._survey, self._arguments, []
        stacks_in = collections.Counter(source.path for source, _ in survey.images)
        for source, folder in survey.images:
            whole = stacks_in[source.path] == 1
            name = shown(source.path) if whole else f"{shown(source.files[0])} and {len(source.files) - 1} more"
            with self._failures.noted(name):
                noise = real(Path(arguments.noise)) / folder.relative_to(survey.output) if arguments.noise else None
                outputs = [Output(own, under_own_name(own, place), self._orders.storage)
                           for place, own in _written(source, folder if self._record else None, noise, self._orders)]
                tag = "-".join(under_own_name(source, folder).path.relative_to(survey.output).parts)
                extras = Extras(arguments.save_settings, arguments.picture, tag)
                tasks.append(Task(name, source, outputs, self._orders, extras))
        self._claims.update(path for task in tasks for path in task.paths)
        safe = []
        for task in tasks:
            with self._failures.noted(task.name):
                for path in task.paths:
                    self._check_claim(path)
                safe.append(task)
        return safe

    def _check_claim(self, output: Path) -> None:
        if real(output) in self._inputs:
            raise ValueError(f"{shown(output)} is an input, which is never written to; choose another output")
        if self._claims[output] > 1:
            raise ValueError(f"another input would also be written as {shown(output)}; clean them into separate "
                             "folders, or pass a folder that holds both with --recursive")

    def _stamp(self, task: Task) -> str:
        """Changes with the input, the flags that decide the result, and the result itself."""
        orders = self._orders
        written = [(str(path), path.exists() and path.stat().st_mtime_ns) for path in task.paths]
        settings = format_channels([own.replace(threads=0) for own in orders.channels])
        return fingerprint(task.source, version(), settings, orders.decisions(), written)

    def _clean(self, tasks: list[Task], runner: Runner) -> None:
        total, before = sum(task.source.pixels for task in tasks), 0
        for task in tasks:
            pixels = task.source.pixels
            with self._failures.noted(task.name):
                lines = task.run(runner, self._console,
                                 lambda share: self._console.progress((before + share * pixels) / total),
                                 f"{task.name}: ")
                lines = review.sparing(lines, len(self._journal))
                self._journal += review.named(task.name, lines)
                if self._record:
                    stamp = self._stamp(task)
                    with writing(self._record), open(self._record, "ab") as record:
                        record.write(b"\n%s%s\n" % (review.named(stamp, lines), stamp.encode()))
            before += pixels

    def _copy(self) -> None:
        for folder in self._survey.folders:
            with self._failures.noted(shown(folder)), writing(folder):
                folder.mkdir(parents=True, exist_ok=True)
        copied = []
        for original, copy in self._survey.copies:
            with self._failures.noted(shown(original)), writing(copy):
                self._check_claim(copy)
                _copy_whole(original, copy, self._orders.overwrite)
                copied.append(copy.suffix.lower() or "no ending")
        if copied:
            self._console.say(f"other files copied as they are: {len(copied)} ({', '.join(sorted(set(copied))[:10])})")


def _copy_whole(original: Path, copy: Path, overwrite: bool) -> None:
    """Copies a file with its time, by which a later run knows that it is there."""
    old = original.stat()
    if not original.is_file():
        raise ValueError("it is not a plain file")
    if bdv_xml.leads_back(original, copy):
        raise ValueError("a copy of it would still show the raw data; clean it by its own name")
    if os.path.lexists(copy):
        # Some file systems keep times only to two seconds.
        if copy.stat().st_size == old.st_size and abs(copy.stat().st_mtime - old.st_mtime) <= 2 and not overwrite:
            return
        if not overwrite:
            raise ValueError(f"{shown(copy)} exists; pass --overwrite to replace it")
    draft = partial(copy)
    try:
        shutil.copyfile(original, draft)
        os.utime(draft, ns=(old.st_atime_ns, old.st_mtime_ns))
        os.replace(draft, copy)
    finally:
        draft.unlink(missing_ok=True)
