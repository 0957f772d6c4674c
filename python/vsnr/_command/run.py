"""One run of the command, from the input's name to the finished output."""
from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from .. import _files
from .._arrays import Array
from .._files.model import Source, Target
from .._library import version
from .._settings import Settings, write_whole
from . import plan
from .arguments import format_filter, settings_of
from .display import Console, before_and_after
from .jobs import Cleaning, Job
from .runners import MOST_PIXELS_OVERLAPPED, Runner, connect
from .staging import Staging, check_place, fingerprint


def run(arguments: argparse.Namespace, console: Console) -> None:
    settings = settings_of(arguments)
    source = _files.open_source(Path(os.path.abspath(arguments.input)), arguments.channel_axis)
    output = Path(os.path.realpath(arguments.output))
    format = _files.output_format(arguments.output, source)
    staging = Staging(output)
    target = _files.open_target(format, source, staging.draft)
    check_place(output, source.path, arguments.overwrite)
    _check_extras(arguments, source, output)
    for stack in source.stacks:
        console.say(f"{arguments.input}: {stack}")
        if stack.alpha is not None:
            console.say(f"sample {stack.alpha} is alpha; it and transparent pixels are left alone")
    converted = [f"from {source.format} to {format}, axes and calibration are kept, but not all other metadata"]
    for note in source.notes + (converted if source.format != format else []):
        console.say(note)

    with connect(arguments.scheduler) as runner, staging:
        jobs, used = _plan(source, settings, arguments.spacing is not None, runner, console)
        decisions = [own.replace(threads=0).options().format() for own in used], [
            (job.name, len(job.frames), job.kept) for job in jobs]
        staging.begin(fingerprint(source, version(), format, decisions), target)
        left = [job for job in jobs if job.name not in staging.done]
        if len(left) < len(jobs):
            console.say(f"resuming: {len(jobs) - len(left)} of {len(jobs)} parts were done")
        _clean(jobs, left, runner, target, staging, console)
        target.finish()
        check_place(output, source.path, arguments.overwrite)
        staging.commit()
    console.say(f"wrote {arguments.output}")
    if arguments.save_settings:
        for path, own in zip(_settings_files(arguments.save_settings, source), used):
            write_whole(path, own.options().format().encode())
    if arguments.picture:
        _write_picture(source, output, arguments)


def _settings_files(name: str, source: Source) -> list[Path]:
    count = sum(plan.channel_count(stack) for stack in source.stacks)
    path = Path(name)
    return [path] if count == 1 else [path.with_name(f"{path.stem}-{index}{path.suffix}") for index in range(count)]


def _check_extras(arguments: argparse.Namespace, source: Source, output: Path) -> None:
    """Finds out before the work, not after it, if the picture or the settings cannot be written."""
    extras = _settings_files(arguments.save_settings, source) if arguments.save_settings else []
    if arguments.picture:
        from .._files import png  # noqa: F401
        if Path(arguments.picture).suffix.lower() != ".png":
            raise ValueError(f"--picture is {arguments.picture}; its name must end in .png")
        extras.append(Path(arguments.picture))
    for extra in extras:
        if extra.is_dir() or extra.resolve() == output.resolve():
            raise ValueError(f"{extra} is a folder or the output; the picture and the settings need files of their own")
        check_place(extra, source.path, arguments.overwrite)


def _plan(source: Source, asked: Settings, spacing_given: bool, runner: Runner,
          console: Console) -> tuple[list[Cleaning], list[Settings]]:
    """The jobs, and the settings of each channel."""
    jobs: list[Cleaning] = []
    used: list[Settings] = []
    several = sum(plan.channel_count(stack) for stack in source.stacks) > 1
    for number, stack in enumerate(source.stacks):
        settings = plan.for_stack(asked, stack, spacing_given or len(set(asked.spacing)) > 1)
        if settings.spacing != asked.spacing:
            sizes = ", ".join(f"{size:.4g}" for size in settings.spacing)
            console.say(f"spacing (z, y, x) from the file: {sizes} {stack.calibration.unit}")
        for channel in plan.judge(stack, settings):
            for outcome in filter(None, channel.outcomes):
                label = f"channel {len(used)}: " if several else ""
                used.append(outcome.settings.replace(memory_limit=asked.memory_limit))
                for found in () if asked.resolved else outcome.settings.filters or ():
                    console.say(f"{label}{format_filter(found)}")
                console.warn(outcome.message and label + outcome.message)
            jobs += plan.cut(number, stack, channel, runner)
    return jobs, used


def _clean(jobs: Sequence[Cleaning], left: Sequence[Cleaning], runner: Runner, target: Target, staging: Staging,
           console: Console) -> None:
    total = sum(job.pixels for job in jobs)
    done = total - sum(job.pixels for job in left)

    def working(job: Job, share: float) -> None:
        console.progress((done + share * job.pixels) / total)

    def write(job: Cleaning, planes: Array) -> None:
        target.write(job.number, job.frames[job.kept], job.samples, planes)
        staging.record(job.name)

    console.progress(done / total)
    writing: Future[None] | None = None
    with ThreadPoolExecutor(1) as writer:
        for job, (planes, messages) in runner.run(left, working):
            if writing:
                writing.result()
            writing = writer.submit(write, job, planes)
            del planes
            if job.pixels > MOST_PIXELS_OVERLAPPED:
                writing.result()
            done += job.pixels
            console.progress(done / total)
            for message in messages:
                console.warn(message)
    if writing:
        writing.result()


def _write_picture(source: Source, output: Path, arguments: argparse.Namespace) -> None:
    from .._files.png import encode

    before = source.stacks[0]
    frame = plan.middle_frame(before)
    same_format = source.format == "zarr" and _files.is_zarr(output)
    after = _files.open_source(output, arguments.channel_axis if same_format else None).stacks[0]
    # An output may count a frame's samples as frames of their own.
    each = before.samples // after.samples
    planes = after.read(range(frame * each, (frame + 1) * each)).reshape(-1, before.height, before.width)
    write_whole(Path(arguments.picture), encode(before_and_after(before, planes, frame)))
