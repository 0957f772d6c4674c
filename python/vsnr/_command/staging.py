"""Builds the output in a folder beside its place, with a journal, and moves it there once it is whole."""
from __future__ import annotations

import contextlib
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Callable

from .._files.model import Source
from .._settings import write_whole

# Windows keeps readers from a locked byte, so the lock lies far past the journal's end.
_LOCKED_BYTE = 2 ** 31 - 2
SUFFIX = ".vsnr-partial"
_LONGEST_NAME = 255


def partial(path: Path) -> Path:
    """The name under which an output is built."""
    name = os.fsencode(path.name)
    is_long = len(name) + len(SUFFIX) > _LONGEST_NAME
    return path.with_name((f"{path.name[:32]}-{hashlib.sha256(name).hexdigest()}" if is_long else path.name) + SUFFIX)


def fingerprint(source: Source, *decisions: object) -> str:
    """Changes when the input does, or anything else that decides the output."""
    digest = hashlib.sha256(repr(decisions).encode(errors="backslashreplace"))
    for file in sorted(file for path in source.files for file in (path.rglob("*") if path.is_dir() else [path])):
        status = file.stat()
        digest.update(os.fsencode(f"{file}\0{status.st_size}\0{status.st_mtime_ns}\0"))
    return digest.hexdigest()


def _lock(file: IO[str]) -> None:
    """Takes a lock that ends with the process, however it ends. Raises if another process has it."""
    if sys.platform == "win32":
        import msvcrt
        os.lseek(file.fileno(), _LOCKED_BYTE, os.SEEK_SET)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        finally:
            os.lseek(file.fileno(), 0, os.SEEK_END)
    else:
        import fcntl
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Staging:
    """OUT.vsnr-partial. The journal has the run's fingerprint, then a line for each job that is written."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.folder = partial(output)
        self._work = self.folder / "work"
        self.draft = self._work / output.name
        self.done: set[str] = set()
        #: Lists the drafts' names, once they are whole and begin to move.
        self._moving = self.folder / "moving"

    def __enter__(self) -> Staging:
        journal = self.folder / "journal"
        self._made = [parent for parent in self.folder.parents if not parent.exists()]
        self.folder.mkdir(parents=True, exist_ok=True)
        if not journal.exists() and any(self.folder.iterdir()):
            raise ValueError(f"{self.folder} is in the way, and was not left by vsnr")
        self._journal = open(journal, "a+", encoding="ascii", errors="replace")
        try:
            _lock(self._journal)
        except (BlockingIOError, PermissionError):
            self._journal.close()
            raise ValueError(f"another run is writing {self.output}") from None
        except OSError:
            pass  # Some network file systems have no locks.
        return self

    def __exit__(self, *failure: object) -> None:
        # On a full disk, closing fails to write what is pending.
        with contextlib.suppress(OSError):
            self._journal.close()
        if (self.folder / "journal").read_bytes().count(b"\n") < 2:
            shutil.rmtree(self.folder)
            with contextlib.suppress(OSError):
                for parent in self._made:
                    parent.rmdir()

    def begin(self, fingerprint: str, create: Callable[[], None]) -> None:
        """Takes up an earlier run if it was the same one, and otherwise lays out the target anew."""
        self._journal.seek(0)
        # What follows the last line's end was cut off.
        *lines, cut_off = self._journal.read().split("\n")
        gone = self._gone()
        if lines[:1] == [fingerprint] and (gone == self.placed() if gone else any(self._work.glob("*"))):
            self.done = set(lines[1:])
            self._append("-\n" if cut_off else "")
            return
        self._journal.truncate(0)
        self._moving.unlink(missing_ok=True)
        for old in (self._work, self.folder / "replaced"):
            shutil.rmtree(old, ignore_errors=True)
        self._work.mkdir()
        create()
        self._append(f"{fingerprint}\n")

    def record(self, job: str) -> None:
        """Notes that a job's planes are in the draft."""
        self._append(f"{job}\n")

    def _append(self, text: str) -> None:
        self._journal.write(text)
        self._journal.flush()

    def once(self, step: str, action: Callable[[], None]) -> None:
        """Takes a step that follows the jobs, unless an earlier run took it."""
        if step not in self.done:
            action()
            self.record(step)

    def _gone(self) -> set[Path]:
        """The outputs whose drafts a stopped run had moved."""
        paths = json.loads(self._moving.read_bytes()) if os.path.isfile(self._moving) else []
        return {self.output.with_name(Path(path).name) for path in paths if not (self._work / path).exists()}

    def placed(self) -> set[Path]:
        """The outputs that a stopped run had put in place, and that are still there."""
        return set(filter(os.path.lexists, self._gone()))

    def commit(self, drafts: Sequence[Path]) -> None:
        """Puts the drafts beside the staging folder, under their names."""
        placed = self.placed()
        write_whole(self._moving, json.dumps([str(draft.relative_to(self._work)) for draft in drafts]).encode())
        for draft in drafts:
            output = self.output.with_name(draft.name)
            if output in placed:
                continue
            if os.path.lexists(output) and (output.is_dir() or draft.is_dir()):
                # Only a file can replace a file in one step.
                (self.folder / "replaced").mkdir(exist_ok=True)
                output.rename(self.folder / "replaced" / output.name)
            os.replace(draft, output)
        self._journal.truncate(0)
