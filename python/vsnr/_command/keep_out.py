"""--keep-out: a part of every plane that is neither used nor changed, such as an SEM's data bar."""
from __future__ import annotations

import dataclasses
import re

from .._files.model import Stack

_FORM = re.compile(r"(top|bottom|left|right|\d+ \d+ \d+) \d+", re.ASCII)


@dataclasses.dataclass(frozen=True)
class KeepOut:
    """A side and its pixels, as in "bottom 64", or the x, y, width and height of a rectangle."""

    text: str

    @classmethod
    def parse(cls, typed: str) -> KeepOut:
        text = " ".join(re.findall(r"[^\s,;:=]+", typed.lower()))
        if not _FORM.fullmatch(text):
            raise ValueError(f"--keep-out is {typed!r}; it must be a side and its pixels, as in bottom=64, or a "
                             "rectangle, as in X,Y,WIDTH,HEIGHT")
        return cls(text)

    def within(self, stack: Stack) -> tuple[slice, slice]:
        """Its rows and columns in a stack's planes. The top is that of the upright picture."""
        height, width = stack.height, stack.width
        *first, last = self.text.split()
        size = int(last)
        sides = {"top": (0, 0, width, size), "bottom": (0, height - size, width, size), "left": (0, 0, size, height),
                 "right": (width - size, 0, size, height)}
        x, y, across, down = sides.get(first[0]) or (*map(int, first), size)
        y = height - y - down if stack.bottom_up else y
        rows, columns = range(max(0, y), min(height, y + down)), range(max(0, x), min(width, x + across))
        if len(rows) * len(columns) in (0, height * width):
            raise ValueError(f"--keep-out is {self.text!r}, which covers {'all' if rows and columns else 'none'} of "
                             f"{width} x {height} pixels")
        return slice(rows.start, rows.stop), slice(columns.start, columns.stop)
