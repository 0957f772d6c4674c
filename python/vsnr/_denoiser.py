"""Lends out the library's denoisers, and carries progress, Ctrl-C and exceptions across their calls."""
from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Generator, Iterator
from typing import Any, Callable, Optional

from . import _library
from ._handles import GENERAL, Handle
from ._marks import has_marks
from ._settings import Settings

Progress = Optional[Callable[[float], object]]

# An idle denoiser keeps its plans and about 24 bytes a pixel, so at most about 200 MB stay in use between calls.
_MOST_IDLE_PIXELS = 1 << 23
_MOST_IDLE = 8


class _Denoiser(Handle):
    kind = "denoiser"

    def __init__(self, settings: Settings, marks: bool) -> None:
        super().__init__()
        self.settings, self.marks = settings, marks
        self.pixels = 0
        options = settings.options()
        options.set(GENERAL, "marks", marks)
        _library.call("denoiser_create", options, self.address)


class _Pool:
    """The denoisers that no call is using, oldest first."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        # Reentrant, because a signal handler or a finalizer may call the library on a thread that holds it.
        self._lock = threading.RLock()
        self._idle: list[_Denoiser] = []
        self._keepers = 0

    def take(self, settings: Settings, marks: bool) -> _Denoiser:
        with self._lock:
            for denoiser in reversed(self._idle):
                if (denoiser.settings, denoiser.marks) == (settings, marks):
                    self._idle.remove(denoiser)
                    return denoiser
            self._trim()
        return _Denoiser(settings, marks)

    def give_back(self, denoiser: _Denoiser) -> None:
        with self._lock:
            self._idle.append(denoiser)
            if not self._keepers:
                self._trim()

    @contextlib.contextmanager
    def keeping_all(self) -> Iterator[None]:
        """Keeps denoisers of any size from call to call, until the block ends or a call needs a new one."""
        with self._lock:
            self._keepers += 1
        try:
            yield
        finally:
            with self._lock:
                self._keepers -= 1
                self._trim()

    def _trim(self) -> None:
        """Frees those that are too large by themselves, and then the oldest."""
        self._idle[:] = sorted(self._idle, key=lambda idle: idle.pixels <= _MOST_IDLE_PIXELS)
        while len(self._idle) > _MOST_IDLE or sum(idle.pixels for idle in self._idle) > _MOST_IDLE_PIXELS:
            self._idle.pop(0).close()


_pool = _Pool()
keeping_all = _pool.keeping_all
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.reset)


def _relay(progress: Progress, failures: list[BaseException]) -> Generator[int, float | None, None]:
    """Yields the progress callback's answers: 0 to go on, and 1 once anything was raised.

    Python runs signal handlers as soon as a callback is entered. In a function that is before its `try`, and ctypes
    would print the KeyboardInterrupt and drop it; a generator resumes inside its `try`. Sending None ends the relay.
    """
    try:
        done = yield 0
        while done is not None:
            if progress is not None:
                progress(done)
            done = yield 0
    except BaseException as failure:
        failures.append(failure)
    while True:
        yield 1


def run(settings: Settings, pixels: int, progress: Progress, function: str, *arguments: Any,
        figures: bool = False, place: tuple[int, int, int, int] = (0, 0, 0, 0)) -> None:
    """Calls vsnr_<function> on a denoiser with these settings and this place, for a problem of so many pixels."""
    failures: list[BaseException] = []
    relay = _relay(progress, failures)
    # Only the main thread hears signals; the others need not take the GIL for nothing.
    listening = progress is not None or threading.current_thread() is threading.main_thread()
    callback = _library.Progress(relay.send) if listening else None
    denoiser = _pool.take(settings, has_marks(arguments))
    denoiser.pixels = max(denoiser.pixels, pixels)
    keep = False
    try:
        next(relay)
        _library.call("denoiser_set_progress", denoiser, callback, None)
        _library.call("denoiser_set_figures", denoiser, figures)
        _library.call("denoiser_set_place", denoiser, *place)
        _library.call(function, denoiser, *arguments)
        keep = True
    except Exception:
        if not failures:
            raise
    finally:
        relay.send(None)
        if keep:
            _pool.give_back(denoiser)
        else:
            denoiser.close()
    if failures:
        raise failures.pop()


def check_progress(progress: object) -> None:
    """Refuses a `progress` argument that cannot be called."""
    if progress is not None and not callable(progress):
        raise ValueError(f"progress is {progress!r}; it must be a function of the share done, from 0 to 1")


def share(progress: Progress, part: int, parts: int) -> Progress:
    """The progress of one of several equal parts, reported as that of the whole."""
    if progress is None:
        return None
    report = progress
    return lambda done: report((part + done) / parts)
