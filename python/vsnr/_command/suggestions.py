"""--suggest: draws the ways to clean an input on one sheet, and prints the flags for each."""
from __future__ import annotations

import tempfile
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .. import _stack
from .._arrays import Array
from .._files import shown
from .._files.model import Source, Stack
from .._files.turned import TurnedStack
from .._settings import Settings, write_whole
from . import plan
from .display import Console, _grey, _percentiles
from .errors import writing
from .flags import as_flags
from .jobs import Frames
from .places import check_places
from .run import Orders
from .runners import Runner

# Shrinking a plane would hide its stripes, so a larger one is cropped to its middle.
_LARGEST_SIDE = 640
_NARROWEST_CELL = 600
_GAP = 12
# Pillow's own font is drawn at twice its size. These are the most that a letter then takes.
_LETTER_WIDTH, _LINE_HEIGHT = 12, 26


def run(source: Source, sheet: Path, orders: Orders, console: Console) -> None:
    """The first channel is judged, since flags hold for all of them."""
    from .._files.png import encode

    if sheet.suffix.lower() != ".png" or sheet.is_dir():
        raise ValueError(f"--suggest is {sheet}; it must name a file that ends in .png")
    check_places([sheet], source, orders.overwrite)
    stack = orders.stacks_of(source)[0]
    settings = orders.settings_for(stack, 0)
    if sum(map(plan.channel_count, source.stacks)) > 1:
        console.say("the first channel is judged and shown; the flags would hold for every channel")
    with writing(sheet):
        sheet.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".vsnr-", dir=sheet.parent) as folder:
            if isinstance(stack, TurnedStack):
                stack.copy_to(Path(folder, "input"), source.stacks[0])
            frames = plan.first_channel(stack, settings.volume)
            [surveyed] = filter(None, plan.surveyed(stack, frames.tolist(), [settings], Runner()))
            suggestions = _stack.suggest(settings, surveyed)
            before = _before(stack)
            results = []
            for number, (text, own) in enumerate(suggestions, 1):
                results.append((f"{number}. {text}", _cropped(_cleaned(stack, frames, own))))
                console.say(f"{number}. {text}\n   {as_flags(own.changes_from(settings.replace(filters=None)))}")
        write_whole(sheet, encode(_sheet(before, results)))
    console.say(f"wrote {shown(sheet)}; to clean, name an output, and give one line of flags in place of --suggest "
                "and of any filters")


def _cleaned(stack: Stack, frames: Array, settings: Settings) -> Array:
    """The middle frame's first sample, from the job that would clean it in a whole run."""
    middle = plan.middle_frame(stack)
    channel = plan.Channel(frames[None], [_stack.Outcome(settings)])
    job = next(job for job in plan.cut(0, stack, channel, Runner()) if middle in job.frames[job.kept])
    return np.asarray(job.work(job.read()).planes[job.frames[job.kept].index(middle), 0])


def _before(stack: Stack) -> Array:
    """The same plane as it is, with NaN at the pixels that are left alone."""
    [plane], mask = Frames.read(stack, [plan.middle_frame(stack)]).channel(0)
    return _cropped(np.where(np.isfinite(plane) & (True if mask is None else mask[0] != 0), plane, np.nan))


def _cropped(plane: Array) -> Array:
    middle = tuple(slice(max(0, (size - _LARGEST_SIDE) // 2), (size + _LARGEST_SIDE) // 2) for size in plane.shape)
    return np.array(plane[middle], float)


def _sheet(before: Array, results: Sequence[tuple[str, Array]]) -> Array:
    """The original, then each result beside what it removed. All results share one scale, and all noises another."""
    removed = [before - result for _, result in results]
    low, high = _percentiles(before, 0.5, 99.5)
    reach = float(np.median([_percentiles(np.abs(noise), 99.5)[0] for noise in removed]))
    captions = ["The original. Each result below has on its right what it removed.", *(text for text, _ in results)]
    panels = [[_grey(before, low, high)]] + [[_grey(before - noise, low, high), _grey(noise, -reach, reach)]
                                             for noise in removed]
    height, width = before.shape
    cell = max(2 * width + _GAP, _NARROWEST_CELL)
    wrapped = [textwrap.wrap(caption, cell // _LETTER_WIDTH) for caption in captions]
    top = _LINE_HEIGHT * max(map(len, wrapped))
    step = np.array([top + height + 2 * _GAP, cell + 3 * _GAP])
    sheet = np.full(step * ((len(panels) + 1) // 2, 2), 255, np.uint8)
    for index, (lines, pictures) in enumerate(zip(wrapped, panels)):
        y, x = step * divmod(index, 2) + _GAP
        sheet[y:y + top, x:x + cell] = _lettered(lines, cell, top)
        for place, picture in enumerate(pictures):
            left = x + place * (width + _GAP)
            sheet[y + top:y + top + height, left:left + width] = picture
    return sheet


def _lettered(lines: Sequence[str], width: int, height: int) -> Array:
    from PIL import Image, ImageDraw

    small = Image.new("L", (width // 2, height // 2), 255)
    for row, line in enumerate(lines):
        # The font of older Pillows has only Latin-1.
        ImageDraw.Draw(small).text((0, row * _LINE_HEIGHT // 2), line.encode("latin-1", "replace").decode("latin-1"), 0)
    return np.asarray(small.resize((width, height)))
