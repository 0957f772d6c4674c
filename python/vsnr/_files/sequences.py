"""Which of a folder's files are a stack, and the axes that their names count along."""
from __future__ import annotations

import itertools
import math
import re
from collections.abc import Sequence

from .model import Layout

_LABELS = {
    "C": "c ch chan channel", "Z": "z slice plane", "T": "t tp time timepoint", "I": "i", "Q": "q pos position tile",
}
_LETTERS = {label: letter for letter, labels in _LABELS.items() for label in labels.split()}


def natural_order(name: str) -> tuple[list[object], str]:
    """Puts slice2 before slice10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name.lower()))], name


def sequence_of(name: str, layout: Layout, frame_axes: str) -> str:
    """What the names of one stack's files share: all but their numbers and endings, unless a flag says otherwise."""
    if layout.one_stack is False:
        return name
    if layout.one_stack or len((layout.axes or "").strip()) > len(frame_axes):
        return ""
    return re.sub(r"[-+]?[0-9]+(\.[0-9]+)?", "0", name.rpartition(".")[0].lower())


def _counters(names: Sequence[str]) -> dict[tuple[int, ...], str]:
    """The parts of the names that vary: the number of each name's value, and the letter of the word before it or ""."""
    parts = [re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", name.lower().rpartition(".")[0]) for name in names]
    if len({len(own) for own in parts}) > 1:
        return {}
    counters: dict[tuple[int, ...], str] = {}
    for place, values in enumerate(zip(*parts)):
        numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
        labels = {own[place - 1] if place else "" for own in parts}
        if len(numbers) > 1:
            # Parts that vary together, such as a channel's number and its dye, are one counter.
            counter = tuple(numbers[value] for value in values)
            letter = _LETTERS.get(labels.pop(), "") if len(labels) == 1 else ""
            if not counters.get(counter):
                counters[counter] = letter
    return counters


def leading_axes(names: Sequence[str], given: str | None, frame_axes: str) -> tuple[list[int], str]:
    """The lengths and letters of the axes of files in natural order. `given` is --axes, which is applied later."""
    counters = _counters(names)
    lengths, letters = [max(counter) + 1 for counter in counters], list(counters.values())
    is_grid = len(lengths) > 1 and math.prod(lengths) == len(names) and (
        list(zip(*counters)) == list(itertools.product(*map(range, lengths))))
    if given is not None:
        split = is_grid and len(given.strip()) == len(lengths) + len(frame_axes)
        return (lengths, "Q" * len(lengths)) if split else ([len(names)], "I")
    if is_grid and all(letters) and len(set(letters)) == len(letters):
        return lengths, "".join(letters)
    if is_grid:
        example = "TCZ"[-len(lengths):].rjust(len(lengths), "Q") + frame_axes
        raise ValueError(f"the names of its files, such as {names[-1]}, count along {len(lengths)} axes "
                         f"({' x '.join(map(str, lengths))}); name them in that order with --axes, such as {example}, "
                         f"or pass --axes Z{frame_axes} for one stack")
    if "C" in letters and len(letters) > 1:
        raise ValueError(f"the names of its files, such as {names[-1]}, count channels, but not each has every plane; "
                         f"put each channel in a folder of its own, or pass --axes Z{frame_axes} for one stack")
    return [len(names)], "C" if letters == ["C"] else "I"
