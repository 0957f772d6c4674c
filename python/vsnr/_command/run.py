"""Cleans one opened input, from judging it to the finished output."""
from __future__ import annotations

import contextlib
import dataclasses
import tempfile
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable

import numpy as np

from .._files import provenance
from .._files.model import Layout, Source, Stack, Storage
from .._files.turned import TurnedStack, oriented
from .._findings import FILLED, Note, distinct
from .._library import version
from .._settings import Settings
from . import plan
from .display import Console
from .errors import writing
from .extras import Extras
from .flags import as_flags, format_filter
from .jobs import Cleaned, Cleaning
from .keep_out import KeepOut
from .machine import processors
from .masks import MaskFiles
from .outputs import Output
from .review import Account
from .runners import MOST_PIXELS_OVERLAPPED, Runner
from .staging import fingerprint


@dataclasses.dataclass(frozen=True)
class Orders:
    """What the flags say, which holds for every input."""

    #: The settings of each channel, or one for all.
    channels: Sequence[Settings]
    spacing_given: bool
    layout: Layout
    storage: Storage
    overwrite: bool
    masks: MaskFiles = MaskFiles()
    dtype: np.dtype[Any] | None = None
    keep_out: KeepOut | None = None
    with_report: bool = False

    def stacks_of(self, source: Source) -> list[Stack]:
        """The stacks whose frames are the planes to clean."""
        stacks = [self.masks.attach(oriented(stack, self.layout.plane)) for stack in source.stacks]
        for stack in stacks:
            stack.kept_out = self.keep_out.within(stack) if self.keep_out else None
        return stacks

    def settings_for(self, stack: Stack, channel: int) -> Settings:
        asked = self.channels[channel % len(self.channels)]
        return plan.for_stack(asked, stack, self.spacing_given or len(set(asked.spacing)) > 1)

    def decisions(self) -> list[object]:
        """What decides an output besides the settings."""
        return [self.layout, self.storage, self.dtype, self.keep_out, *self.masks.stamps()]


class Task:
    """One input, with its result and then its noise as `outputs`. Without any, the middle planes are only tried.

    Making a task checks that it can be done, and touches no file.
    """

    def __init__(self, name: str, source: Source, outputs: Sequence[Output], orders: Orders, extras: Extras) -> None:
        self.name, self.source, self.outputs, self.orders, self.extras = name, source, outputs, orders, extras
        self.paths = [path for output in outputs for path in output.paths]
        self.stacks = orders.stacks_of(source)
        self._count = sum(map(plan.channel_count, self.stacks))
        if len(orders.channels) not in (1, self._count):
            raise ValueError(f"--settings gives {len(orders.channels)} sets, one for each channel, but {name} has "
                             f"{self._count} {'channel' if self._count == 1 else 'channels'}")
        if len(outputs) > 1 and (outputs[0].holds(outputs[1]) or outputs[1].holds(outputs[0])):
            raise ValueError("--noise overlaps the output; the noise needs a place of its own")

    def check(self) -> None:
        self.orders.masks.check_apart(self.paths)
        for output in self.outputs:
            output.check(self.orders.overwrite)
        self.extras.check(self.stacks, self.source, self.paths, self.orders.overwrite)

    def run(self, runner: Runner, console: Console, progress: Callable[[float], None], label: str = "") -> bytes:
        """Returns the lines for a review's journal. `label` stands before each warning."""
        def warn(message: str) -> None:
            console.warn(message and label + message)

        self._introduce(console)
        account = Account(self.orders.with_report, not console.quiet)
        with contextlib.ExitStack() as held:
            for output in self.outputs:
                held.enter_context(writing(output.destination.path))
                held.enter_context(output.staging)
            self._turn(self.outputs[0].staging.folder if self.outputs
                       else Path(held.enter_context(tempfile.TemporaryDirectory(prefix="vsnr-"))))
            jobs, used = self._plan(runner, console, warn, account)
            if self.outputs:
                self._begin(jobs, used, account, console)
            else:
                jobs = [job for job in jobs if account.holds(job, 0.5) or self.extras.shows(job)]
            self._clean(jobs, runner, account, progress, warn)
            for output in self.outputs:
                output.finish(self.orders.channels[0].threads or processors())
            picture = self.extras.picture()
            for output in self.outputs:
                output.check(self.orders.overwrite)
            for output in reversed(self.outputs):
                output.commit()
        for line in [*account.figures(), *(f"wrote {output}" for output in self.outputs)]:
            console.say(line)
        self.extras.write(used, picture)
        return bytes(account.lines)

    def _introduce(self, console: Console) -> None:
        for stored, stack in zip(self.source.stacks, self.stacks):
            console.say(f"{self.name}: {stored}")
            if stack is not stored:
                console.say(f"cleaned as {stack.frames} planes of {stack.height} x {stack.width}")
            if stack.alpha is not None:
                console.say(f"sample {stack.alpha} is alpha; it and transparent pixels are left alone")
            if stack.no_data is not None:
                console.say(f"pixels of the value {stack.no_data} hold no data, and are left alone")
        for note in self.source.notes + (self.outputs[0].notes() if self.outputs else []):
            console.say(note)

    def _turn(self, folder: Path) -> None:
        """Makes the copies from which turned stacks are read, and removes those that other runs made."""
        stamp = fingerprint(self.source, self.orders.layout) if self.stacks != self.source.stacks else "none"
        for old in folder.glob("input-*"):
            if stamp not in old.name:
                old.unlink()
        for number, (stored, stack) in enumerate(zip(self.source.stacks, self.stacks)):
            if isinstance(stack, TurnedStack):
                stack.copy_to(folder / f"input-{stamp}-{number}", stored)

    def _plan(self, runner: Runner, console: Console, warn: Callable[[str], None],
              account: Account) -> tuple[list[Cleaning], list[Settings]]:
        """The jobs, and the settings of each channel."""
        jobs: list[Cleaning] = []
        used: list[Settings] = []
        for number, stack in enumerate(self.stacks):
            each = [self.orders.settings_for(stack, len(used) + index) for index in range(plan.channel_count(stack))]
            if each[0].spacing != self.orders.channels[0].spacing:
                sizes = ", ".join(f"{size:.4g}" for size in each[0].spacing)
                console.say(f"spacing (z, y, x) from the file: {sizes} {stack.calibration.unit}")
            for channel in plan.judge_each(stack, each, runner):
                for sample, outcome in enumerate(channel.outcomes):
                    if outcome is None:
                        continue
                    name = f"channel {len(used)}" if self._count > 1 else ""
                    label, asked = name and f"{name}: ", self.orders.channels[len(used) % len(self.orders.channels)]
                    used.append(outcome.settings.replace(memory_limit=asked.memory_limit))
                    account.start(name, number, channel.frames, sample, outcome, is_trial=not self.outputs)
                    for found in () if asked.resolved else outcome.settings.filters or ():
                        console.say(f"{label}{format_filter(found)}")
                    warn(outcome.message and label + outcome.advice(as_flags))
                jobs += plan.cut(number, stack, channel, runner)
        return [dataclasses.replace(account.measured(job), dtype=self.orders.dtype, with_noise=len(self.outputs) > 1)
                for job in jobs], used

    def _begin(self, jobs: Sequence[Cleaning], used: Sequence[Settings], account: Account, console: Console) -> None:
        texts = [own.replace(threads=0).options().format() for own in used]
        record = provenance.of(texts)
        if self.orders.keep_out:
            record["VSNR_keep_out"] = self.orders.keep_out.text
        cut = [(job.name, len(job.frames), job.kept) for job in jobs]
        for index, output in enumerate(self.outputs):
            place = output.destination
            output.begin(self.stacks, fingerprint(self.source, version(), index, place.format, texts, cut,
                                                  self.orders.decisions(), place.spread and place.prefix), record)
        account.keep_in(self.outputs[0].staging.draft.with_name(".figures"))
        if done := sum(map(self._is_done, jobs)):
            console.say(f"resuming: {done} of {len(jobs)} parts were done")

    def _is_done(self, job: Cleaning) -> bool:
        return bool(self.outputs) and all(job.name in output.staging.done for output in self.outputs)

    def _clean(self, jobs: Sequence[Cleaning], runner: Runner, account: Account, progress: Callable[[float], None],
               warn: Callable[[str], None]) -> None:
        left = [job for job in jobs if not self._is_done(job) or self.extras.shows(job) or account.lacks(job)]
        total = sum(job.pixels for job in jobs)
        done = total - sum(job.pixels for job in left)
        shown = 0.0

        def working(pixels: float) -> None:
            nonlocal shown
            shown = max(shown, (done + pixels) / total)
            progress(shown)

        def write(job: Cleaning, cleaned: Cleaned) -> None:
            self.extras.keep(job, cleaned.planes)
            account.add(job, cleaned.outcomes)
            for output, planes in zip(self.outputs, (cleaned.planes, cleaned.noise)):
                output.write(job, planes)

        working(0)
        pending: Future[None] | None = None
        filled: list[Note] = []
        with ThreadPoolExecutor(1) as writer, contextlib.closing(runner.run(left, working)) as results:
            for job, cleaned in results:
                if pending:
                    pending.result()
                pending = writer.submit(write, job, cleaned)
                notes = [note for outcome in cleaned.outcomes if outcome for note in outcome.notes]
                filled += [note for note in notes if note.finding.code == FILLED]
                del cleaned
                if job.pixels > MOST_PIXELS_OVERLAPPED:
                    pending.result()
                done += job.pixels
                working(0)
                warn(" ".join(note.advice(as_flags) for note in distinct(notes) if note.finding.code != FILLED))
        if pending:
            pending.result()
        warn("".join(note.finding.text for note in distinct(filled)))
