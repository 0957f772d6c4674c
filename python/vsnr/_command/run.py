"""Cleans one opened input, from judging it to the finished output."""
from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Callable

from .. import _files
from .._arrays import Array
from .._files import provenance
from .._files.model import Layout, Source, Stack, Storage, Target
from .._files.turned import TurnedStack, TurnedTarget, oriented
from .._library import version
from .._settings import Settings
from . import plan
from .display import Console
from .errors import writing
from .extras import Extras
from .flags import as_flags, format_filter
from .jobs import Cleaning
from .machine import processors
from .masks import MaskFiles
from .places import Destination, check_places
from .runners import MOST_PIXELS_OVERLAPPED, Runner
from .staging import Staging, fingerprint


@dataclasses.dataclass(frozen=True)
class Orders:
    """What the flags say, which holds for every input."""

    settings: Settings
    spacing_given: bool
    layout: Layout
    storage: Storage
    overwrite: bool
    masks: MaskFiles = MaskFiles()


class Task:
    """One input and its output. Making a task checks that it can be done, and touches no file."""

    def __init__(self, name: str, source: Source, destination: Destination, orders: Orders, extras: Extras) -> None:
        self.name, self.source, self.destination, self.orders, self.extras = name, source, destination, orders, extras
        self.staging = Staging(destination.path)
        self.stacks = [orders.masks.attach(oriented(stack, orders.layout.plane)) for stack in source.stacks]
        self.target = _files.open_target(destination.format, source, self.staging.draft, orders.storage,
                                         destination.prefix)
        whole = destination.format == "folder" and not destination.spread
        self._drafts = [self.staging.draft] if whole else self.target.outputs()
        self.outputs = [destination.path.with_name(draft.name) for draft in self._drafts]

    def check(self) -> None:
        self._check_places()
        self.extras.check(self.stacks, self.source, self.outputs, self.orders.overwrite)

    def _check_places(self) -> None:
        self.orders.masks.check_apart(self.outputs)
        placed = self.staging.placed()
        check_places([output for output in self.outputs if output not in placed], self.source, self.orders.overwrite)

    def run(self, runner: Runner, console: Console, progress: Callable[[float], None], label: str = "") -> None:
        """`label` stands before each warning."""
        def warn(message: str) -> None:
            console.warn(message and label + message)

        self._introduce(console)
        staging, orders = self.staging, self.orders
        with writing(self.destination.path), staging:
            self._turn()
            jobs, used = _plan(self.stacks, orders, runner, console, warn)
            decisions = [own.replace(threads=0).options().format() for own in used], [
                (job.name, len(job.frames), job.kept) for job in jobs]
            # Flags that were not given stay out, so that the journals of a release without them are taken up.
            given: list[object] = [own for own in (orders.layout, orders.storage) if own != type(own)()]
            given += orders.masks.stamps()
            self.target.record = provenance.of(decisions[0])
            target = TurnedTarget(self.target, self.stacks)
            staging.begin(fingerprint(self.source, version(), self.destination.format, decisions,
                                      *given, *([self.destination.prefix] if self.destination.spread else [])),
                          target.create)
            done = sum(job.name in staging.done for job in jobs)
            if done:
                console.say(f"resuming: {done} of {len(jobs)} parts were done")
            self._clean(jobs, runner, target, progress, warn)
            staging.once("turned", target.turn_back)
            self.target.threads = orders.settings.threads or processors()
            staging.once("finished", self.target.finish)
            picture = self.extras.picture()
            self._check_places()
            staging.commit(self._drafts)
        console.say(f"wrote {self._written()}")
        self.extras.write(used, picture)

    def _written(self) -> str:
        first = _files.shown(self.outputs[0])
        return first if len(self.outputs) == 1 else f"{first} and {len(self.outputs) - 1} more beside it"

    def _introduce(self, console: Console) -> None:
        for stored, stack in zip(self.source.stacks, self.stacks):
            console.say(f"{self.name}: {stored}")
            if stack is not stored:
                console.say(f"cleaned as {stack.frames} planes of {stack.height} x {stack.width}")
            if stack.alpha is not None:
                console.say(f"sample {stack.alpha} is alpha; it and transparent pixels are left alone")
            if stack.no_data is not None:
                console.say(f"pixels of the value {stack.no_data} hold no data, and are left alone")
        for note in self.source.notes + self.target.notes + _conversion(self.destination, self.target):
            console.say(note)

    def _turn(self) -> None:
        """Makes the copies from which turned stacks are read, and removes those that other runs made."""
        stamp = fingerprint(self.source, self.orders.layout) if self.stacks != self.source.stacks else "none"
        for old in self.staging.folder.glob("input-*"):
            if stamp not in old.name:
                old.unlink()
        for number, (stored, stack) in enumerate(zip(self.source.stacks, self.stacks)):
            if isinstance(stack, TurnedStack):
                stack.copy_to(self.staging.folder / f"input-{stamp}-{number}", stored)

    def _clean(self, jobs: Sequence[Cleaning], runner: Runner, target: TurnedTarget, progress: Callable[[float], None],
               warn: Callable[[str], None]) -> None:
        staging = self.staging
        left = [job for job in jobs if job.name not in staging.done or self.extras.shows(job)]
        total = sum(job.pixels for job in jobs)
        done = total - sum(job.pixels for job in left)
        shown = 0.0

        def working(pixels: float) -> None:
            nonlocal shown
            shown = max(shown, (done + pixels) / total)
            progress(shown)

        def write(job: Cleaning, planes: Array) -> None:
            self.extras.keep(job, planes)
            if job.name not in staging.done:
                target.write(job.number, job.frames[job.kept], job.samples, planes)
                staging.record(job.name)

        working(0)
        pending: Future[None] | None = None
        with ThreadPoolExecutor(1) as writer, contextlib.closing(runner.run(left, working)) as results:
            for job, (planes, messages) in results:
                if pending:
                    pending.result()
                pending = writer.submit(write, job, planes)
                del planes
                if job.pixels > MOST_PIXELS_OVERLAPPED:
                    pending.result()
                done += job.pixels
                working(0)
                for message in messages:
                    warn(message)
        if pending:
            pending.result()


def _conversion(destination: Destination, target: Target) -> list[str]:
    """Notes on what the output cannot have."""
    notes = [] if target.faithful else [
        "the output is in another format, which keeps the axes and calibration that it can hold, but not all other "
        "metadata"]
    if target.storage.compression and not target.compresses:
        notes.append(f"--compression does not apply to {destination.path.name}")
    return notes


def _plan(stacks: Sequence[Stack], orders: Orders, runner: Runner, console: Console,
          warn: Callable[[str], None]) -> tuple[list[Cleaning], list[Settings]]:
    """The jobs, and the settings of each channel."""
    jobs: list[Cleaning] = []
    used: list[Settings] = []
    asked = orders.settings
    several = sum(map(plan.channel_count, stacks)) > 1
    for number, stack in enumerate(stacks):
        settings = plan.for_stack(asked, stack, orders.spacing_given or len(set(asked.spacing)) > 1)
        if settings.spacing != asked.spacing:
            sizes = ", ".join(f"{size:.4g}" for size in settings.spacing)
            console.say(f"spacing (z, y, x) from the file: {sizes} {stack.calibration.unit}")
        for channel in plan.judge(stack, settings):
            for outcome in filter(None, channel.outcomes):
                label = f"channel {len(used)}: " if several else ""
                used.append(outcome.settings.replace(memory_limit=asked.memory_limit))
                for found in () if asked.resolved else outcome.settings.filters or ():
                    console.say(f"{label}{format_filter(found)}")
                warn(outcome.message and label + outcome.advice(as_flags))
            jobs += plan.cut(number, stack, channel, runner)
    return jobs, used
