"""Judges each channel of a stack once, and cuts the stack into jobs."""
from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence

import numpy as np

from .. import _axes, _stack
from .._arrays import Array
from .._description import total_memory
from .._files.model import Stack
from .._settings import Settings
from .jobs import Cleaning, Frames, Measuring, Surveying
from .runners import Runner

# Small planes go several to a job, where the library solves them side by side.
_PIXELS_IN_A_JOB = 1 << 22
_MOST_PIXELS_DECODED_TOGETHER = 1 << 26


@dataclasses.dataclass(frozen=True)
class Channel:
    """Frames that are judged together, as (volume, z) or (1, plane), and what was found for each sample."""

    frames: Array
    outcomes: list[_stack.Outcome | None]

    @property
    def settings(self) -> list[Settings | None]:
        return [outcome.to_solve if outcome else None for outcome in self.outcomes]


def _depth_axis(stack: Stack) -> int:
    axis = _axes.depth_axis(stack.axes)
    if axis < 0:
        raise ValueError(f"--volume needs a z axis, and the input is {stack}; --axes can name one")
    return axis


def _channel_frames(stack: Stack, volume: bool) -> list[Array]:
    numbers = np.arange(stack.frames).reshape(stack.leading)
    channel_axes = [index for index, axis in enumerate(stack.axes) if axis == "C"]
    last = [_depth_axis(stack)] if volume else []
    middle = [index for index in range(numbers.ndim) if index not in channel_axes + last]
    channels = numbers.transpose(channel_axes + middle + last)
    return [np.asarray(frames) for frames in channels.reshape(-1, *channels.shape[len(channel_axes):])]


def channel_count(stack: Stack) -> int:
    """How many times the stack is judged."""
    return len(_channel_frames(stack, False)) * (stack.samples - (stack.alpha is not None))


def middle_frame(stack: Stack) -> int:
    """The frame in the middle of the first channel."""
    frames = _channel_frames(stack, False)[0]
    return int(frames[_stack.judged_volume(frames.shape)])


def first_channel(stack: Stack, volume: bool) -> Array:
    """The frames on which the first channel is judged: all of them, or those of its middle volume."""
    frames = _channel_frames(stack, volume)[0]
    return np.ravel(frames[_stack.judged_volume(frames.shape[:-1])] if volume else frames)


def for_stack(settings: Settings, stack: Stack, spacing_given: bool) -> Settings:
    """A volume takes its spacing from the file, and half of the memory, unless they are given."""
    if not settings.volume:
        return settings
    sizes = stack.calibration.sizes
    if not spacing_given and "Z" in sizes:
        settings = settings.replace(spacing=tuple(sizes[axis] for axis in "ZYX"))
    if not settings.memory_limit and not settings.slab_depth:
        settings = settings.replace(memory_limit=total_memory() // 2)
    return settings


def judge(stack: Stack, settings: Settings, runner: Runner) -> list[Channel]:
    """Finds what the settings lack for each channel. That takes one pass over its frames, and then a few again."""
    channels = []
    asked = [None if sample == stack.alpha else settings for sample in range(stack.samples)]
    for numbers in _channel_frames(stack, settings.volume):
        judged = numbers[_stack.judged_volume(numbers.shape[:-1])] if settings.volume else numbers.ravel()
        outcomes = ([_stack.Outcome(own) if own else None for own in asked] if settings.resolved
                    else _detect(stack, judged.tolist(), asked, runner))
        channels.append(Channel(numbers.reshape(-1, judged.size), outcomes))
    return channels


def judge_each(stack: Stack, settings: Sequence[Settings], runner: Runner) -> list[Channel]:
    """`judge`, with settings for each channel."""
    if len({own.volume for own in settings}) > 1:
        raise ValueError("the settings have some channels as volumes and others not; pass --volume or --no-volume")
    judged = {own: judge(stack, own, runner) for own in dict.fromkeys(settings)}
    each = iter(settings)
    return [Channel(channel.frames, [outcome and judged[next(each)][index].outcomes[sample]
                                     for sample, outcome in enumerate(channel.outcomes)])
            for index, channel in enumerate(judged[settings[0]])]


def _detect(stack: Stack, frames: Sequence[int], asked: Sequence[Settings | None],
            runner: Runner) -> list[_stack.Outcome | None]:
    if len(frames) == 1:
        lone = Frames.read(stack, frames)
        return [_stack.detect(own, *lone.channel(sample)) if own else None for sample, own in enumerate(asked)]
    return [_stack.detect_surveyed(own, each) if own and each else None
            for own, each in zip(asked, surveyed(stack, frames, asked, runner))]


def surveyed(stack: Stack, frames: Sequence[int], asked: Sequence[Settings | None],
             runner: Runner) -> list[_stack.Surveyed | None]:
    """The survey of each sample that has settings, from one pass over the frames."""
    adapted = [own and runner.adapt(own) for own in asked]
    jobs = [Surveying(stack, batch, 0, adapted) for batch in _batches(stack, frames)]
    rows = {job.frames[0]: result for job, result in runner.run(jobs)}

    def of(sample: int) -> _stack.Surveyed:
        return _stack.Surveyed(np.concatenate([rows[job.frames[0]][sample] for job in jobs]),
                               lambda planes: Frames.read(stack, [frames[plane] for plane in planes]).channel(sample))

    return [of(sample) if own else None for sample, own in enumerate(asked)]


def _batches(stack: Stack, frames: Sequence[int]) -> list[Sequence[int]]:
    pixels = math.prod(stack.frame_shape)
    size = max(1, _PIXELS_IN_A_JOB // pixels, min(stack.block, _MOST_PIXELS_DECODED_TOGETHER // pixels))
    if size > stack.block:
        size -= size % stack.block
    return [frames[start:start + size] for start in range(0, len(frames), size)]


def _in_batches(number: int, stack: Stack, planes: Sequence[int], sample: int,
                settings: Sequence[Settings | None]) -> list[Cleaning]:
    """The jobs for planes that are each solved alone."""
    return [Cleaning(stack, planes[part[0]:part[-1] + 1], sample, settings, number,
                     _stack.Place(len(planes), part[0], part[0], part[-1] + 1))
            for part in _batches(stack, range(len(planes)))]


def _in_slabs(number: int, stack: Stack, planes: Sequence[int], sample: int, settings: Settings,
              slabs: Sequence[_stack.Slab]) -> list[Cleaning]:
    return [Cleaning(stack, planes[slab.start:slab.stop], sample, [settings], number,
                     _stack.Place.of(slab, len(planes))) for slab in slabs]


def _cut_planes(number: int, stack: Stack, planes: Sequence[int],
                settings: Sequence[Settings | None]) -> list[Cleaning]:
    """Batches of whole frames; or, where a sample's filters join planes, each sample apart and that one in runs."""
    if not any(own and own.joins_planes for own in settings):
        return _in_batches(number, stack, planes, 0, settings)
    jobs = []
    for sample, own in enumerate(settings):
        if own and own.joins_planes:
            runs = _stack.plan_runs(own, (len(planes), stack.height, stack.width))
            jobs += _in_slabs(number, stack, planes, sample, own, runs)
        else:
            jobs += _in_batches(number, stack, planes, sample, [own])
    return jobs


def cut(number: int, stack: Stack, channel: Channel, runner: Runner) -> list[Cleaning]:
    """The jobs that clean one channel of the source's stack number `number`."""
    settings = [own and runner.adapt(own) for own in channel.settings]
    if not any(own and own.volume for own in settings):
        return _cut_planes(number, stack, channel.frames.ravel().tolist(), settings)
    jobs = []
    for volume in channel.frames.tolist():
        for sample, own in enumerate(settings):
            if own is None or not (own.filters or "repair" in stack.masks):
                jobs += _in_batches(number, stack, volume, sample, [own and own.replace(volume=False)])
                continue
            shape = (len(volume), stack.height, stack.width)
            slabs = _stack.plan_slabs(own, shape)[1]
            if len(slabs) > 1:
                measuring = [Measuring(stack, frames, sample, [own]) for frames in _batches(stack, volume)]
                sums = {job.frames[0]: result for job, result in runner.run(measuring)}
                own = _stack.plan_slabs(own, shape, np.concatenate([sums[job.frames[0]] for job in measuring]))[0]
            jobs += _in_slabs(number, stack, volume, sample, own, slabs)
    return jobs
