"""One run of the command: a single input, or many, of which any may fail without stopping the others."""
from __future__ import annotations

import argparse
import collections
import os
import shutil
from pathlib import Path

from .._files import bdv_xml, is_zarr, open_source, open_sources, real, shown
from .._files.model import Layout, Storage
from .._library import version
from . import suggestions
from .arguments import settings_of
from .display import Console
from .errors import Failures, writing
from .extras import Extras
from .masks import MaskFiles
from .places import check_parents, destination, format_asked, names_folder, under_own_name
from .run import Orders, Task
from .runners import Runner, connect
from .staging import SUFFIX, fingerprint, partial
from .survey import Survey


def run(arguments: argparse.Namespace, console: Console) -> int:
    """Returns the exit status."""
    if "-" in (*arguments.inputs, arguments.output, arguments.picture, arguments.save_settings, arguments.suggest):
        raise ValueError("- stands for a pipe, and vsnr reads and writes only files; name one, or write ./- for a "
                         "file called so")
    orders = Orders(settings_of(arguments), arguments.spacing is not None,
                    Layout(arguments.axes, arguments.plane, arguments.channel_axis, tuple(arguments.dataset),
                           arguments.one_stack),
                    Storage(arguments.compression, arguments.zarr_format), arguments.overwrite, MaskFiles.of(arguments))
    extras = Extras(arguments.save_settings, arguments.picture)
    inputs = [Path(os.path.abspath(name)) for name in arguments.inputs]
    if arguments.suggest is not None:
        if len(inputs) > 1 or arguments.recursive or arguments.output or arguments.picture or arguments.save_settings:
            raise ValueError("--suggest looks at one input and writes only its sheet: vsnr IN --suggest SHEET.png")
        suggestions.run(open_source(inputs[0], orders.layout), Path(arguments.suggest), orders, console)
        return 0
    output = Path(os.path.realpath(arguments.output))
    if len(inputs) > 1 or arguments.recursive:
        _check_folder(arguments.output, output, inputs)
        return _Batch(inputs, output, orders, arguments, console).run()
    source, *others = (open_sources(inputs[0], orders.layout, output)
                       if format_asked(arguments.output, True) == "folder" else
                       [open_source(inputs[0], orders.layout, output)])
    if others:
        return _Batch(inputs, output, orders, arguments, console).run()
    task = Task(arguments.inputs[0], source, destination(arguments.output, source), orders, extras)
    task.check()
    with connect(arguments.scheduler) as runner:
        task.run(runner, console, console.progress)
    return 0


def _check_folder(name: str, output: Path, inputs: list[Path]) -> None:
    if is_zarr(output) or not (output.is_dir() or not output.exists() and (names_folder(name) or not output.suffix)):
        raise ValueError(f"the last name, {name}, must be the folder for the results when there are several inputs "
                         "or --recursive; add one, such as clean/")
    if output in map(real, inputs):
        raise ValueError(f"{name} is an input, which is never written to; choose another output")
    check_parents(output)


class _Batch:
    """Many inputs into one folder. Until all are done, a record there lists those that are, so that a run can go on."""

    def __init__(self, inputs: list[Path], output: Path, orders: Orders, arguments: argparse.Namespace,
                 console: Console) -> None:
        self._orders, self._arguments, self._console = orders, arguments, console
        self._record = output / f".finished{SUFFIX}"
        self._failures = Failures(console.warn)
        self._survey = Survey(orders.layout, output, self._failures)
        self._survey.add(inputs, arguments.recursive)
        self._inputs = set(map(real, self._survey.inputs))
        self._claims = collections.Counter(copy for _, copy in self._survey.copies)

    def run(self) -> int:
        tasks = self._tasks()
        recorded = set(self._record.read_text("ascii", "replace").split()) if self._record.exists() else set()
        left = [task for task in tasks if not (recorded and self._stamp(task) in recorded)]
        if len(left) < len(tasks):
            self._console.say(f"resuming: {len(tasks) - len(left)} of {len(tasks)} images were done")
        ready = []
        for task in left:
            with self._failures.noted(task.name):
                task.check()
                ready.append(task)
        with connect(self._arguments.scheduler) as runner:
            cleaned = len(tasks) - len(left) + self._clean(ready, runner)
        self._console.say(f"images cleaned: {cleaned}")
        self._copy()
        failed = self._failures.names
        if failed:
            self._console.warn("\n  ".join([f"{len(failed)} failed; the same command tries these again:", *failed]))
            return 1
        self._record.unlink(missing_ok=True)
        return 0

    def _tasks(self) -> list[Task]:
        """A task for each image whose outputs are neither inputs nor another's outputs."""
        survey, tasks = self._survey, []
        stacks_in = collections.Counter(source.path for source, _ in survey.images)
        for source, folder in survey.images:
            whole = stacks_in[source.path] == 1
            name = shown(source.path) if whole else f"{shown(source.files[0])} and {len(source.files) - 1} more"
            with self._failures.noted(name):
                place = under_own_name(source, folder)
                tag = "-".join(place.path.relative_to(survey.output).parts)
                extras = Extras(self._arguments.save_settings, self._arguments.picture, tag)
                tasks.append(Task(name, source, place, self._orders, extras))
        self._claims.update(output for task in tasks for output in task.outputs)
        safe = []
        for task in tasks:
            with self._failures.noted(task.name):
                for output in task.outputs:
                    self._check_claim(output)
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
        written = [(str(output), output.exists() and output.stat().st_mtime_ns) for output in task.outputs]
        return fingerprint(task.source, version(), orders.settings.replace(threads=0).options().format(), orders.layout,
                           orders.storage, written, *orders.masks.stamps())

    def _clean(self, tasks: list[Task], runner: Runner) -> int:
        total, before, cleaned = sum(task.source.pixels for task in tasks), 0, 0
        for task in tasks:
            pixels = task.source.pixels
            with self._failures.noted(task.name):
                task.run(runner, self._console, lambda share: self._console.progress((before + share * pixels) / total),
                         f"{task.name}: ")
                with writing(self._record), open(self._record, "a", encoding="ascii") as record:
                    record.write(f"\n{self._stamp(task)}\n")
                cleaned += 1
            before += pixels
        return cleaned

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
    if bdv_xml.is_anchored(original):
        raise ValueError("it names its data by an absolute path, so a copy would show the raw data; clean it by its "
                         "own name")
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
