"""What the command shows: messages, the progress bar and the before/after picture."""
from __future__ import annotations

import contextlib
import os
import sys
import time
from typing import TextIO

import numpy as np

from .._arrays import Array
from .._files.model import Stack
from .jobs import Frames

_BAR_WIDTH = 30
_GAP = 8
_LARGEST_SIDE = 1600


def _show(stream: TextIO, text: str) -> None:
    """Writes text, if anyone still reads it. A pipe or terminal that was closed is no reason to stop the work."""
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Python flushes the stream once more when it exits.
        with contextlib.suppress(OSError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


class Console:
    """Findings go to standard output, and progress and warnings to standard error."""

    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self._warned: set[str] = set()
        self._start: tuple[float, float] | None = None
        self._drawn = ""
        self._tenths = 0

    def say(self, text: str) -> None:
        if not self.quiet:
            self.clear()
            encoding = sys.stdout.encoding or "utf-8"
            _show(sys.stdout, text.encode(encoding, "backslashreplace").decode(encoding) + "\n")

    def warn(self, text: str) -> None:
        """Shows a message once, even when quiet."""
        if text and text not in self._warned:
            self._warned.add(text)
            self.clear()
            _show(sys.stderr, f"vsnr: {text}\n")

    def progress(self, done: float) -> None:
        """Redraws the bar on a terminal. A log gets a line for each tenth, once the run has lasted a second."""
        now = time.monotonic()
        started, resumed = self._start = self._start or (now, done)
        left = round((now - started) * (1 - done) / (done - resumed)) if done > resumed else None
        line = f"[{'#' * int(done * _BAR_WIDTH):{_BAR_WIDTH}}] {int(done * 100):3} %"
        line += "" if left is None else f", {left // 3600}:{left // 60 % 60:02}:{left % 60:02} left"
        if self.quiet or line == self._drawn:
            return
        if sys.stderr.isatty():
            _show(sys.stderr, f"\r{line:{len(self._drawn)}}")
            self._drawn = line
        elif int(done * 10) > self._tenths and now - started > 1:
            self._tenths = int(done * 10)
            _show(sys.stderr, line + "\n")

    def clear(self) -> None:
        if self._drawn:
            _show(sys.stderr, f"\r{'':{len(self._drawn)}}\r")
            self._drawn = ""


def before_and_after(before: Stack, after: Array, frame: int) -> Array:
    """A frame before and after on one scale, then what was removed on its own, as an 8-bit picture.

    A large frame is cropped to its middle, since shrinking it would hide the stripes.
    """
    frames = Frames.read(before, [frame])
    samples = range(3 if before.samples - (before.alpha is not None) == 3 else 1)
    crop = tuple(slice(max(0, (size - _LARGEST_SIDE) // 2), (size + _LARGEST_SIDE) // 2)
                 for size in (before.height, before.width))
    old, new = (np.stack([planes[sample][crop] for sample in samples], -1).astype(float)
                for planes in (frames.planes[0], after))
    for sample in samples:
        mask = frames.channel(sample)[1]
        if mask is not None:
            old[mask[0][crop] == 0, sample] = np.nan
    old[~np.isfinite(old)] = np.nan
    new[np.isnan(old)] = np.nan
    low, high = _percentiles(old, 0.5, 99.5)
    [reach] = _percentiles(np.abs(old - new), 99.5)
    gap = np.full((len(old), _GAP, len(samples)), 255, np.uint8)
    picture = np.hstack([_grey(old, low, high), gap, _grey(new, low, high), gap, _grey(old - new, -reach, reach)])
    return picture.squeeze(-1) if len(samples) == 1 else picture


def _percentiles(values: Array, *shares: float) -> list[float]:
    finite = values[np.isfinite(values)]
    return [float(np.percentile(finite, share)) if finite.size else 0.0 for share in shares]


def _grey(values: Array, low: float, high: float) -> Array:
    scaled = (values - low) / (high - low) if high > low else values * 0 + 0.5
    return np.array(np.rint(np.nan_to_num(scaled).clip(0, 1) * 255), np.uint8)
