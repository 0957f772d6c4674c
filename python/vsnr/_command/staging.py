"""Builds the output in a folder beside its place, with a journal, and moves it there once it is whole."""
from __future__ import annotations

import hashlib
import os
import shutil
import sys
from pathlib import Path
from typing import IO

from .._files import TIFF_SUFFIXES, is_zarr
from .._files.model import Source, Target


def check_place(output: Path, source: Path, overwrite: bool) -> None:
    """Refuses an output that would cost the user a file."""
    real, read = output.resolve(), source.resolve()
    if real == read or real in read.parents or (output.exists() and output.samefile(source)):
        raise ValueError(f"{output} is or holds the input, which is never written to; choose another output")
    if read in real.parents and (is_zarr(read) or (real.parent == read and real.suffix.lower() in TIFF_SUFFIXES)):
        raise ValueError(f"{output} would become part of the input; choose another output")
    if os.path.ismount(output) or real == Path.cwd():
        raise ValueError(f"{output} is a mount point or the current folder, which cannot be replaced; "
                         "name a new folder inside it")
    if not output.parent.is_dir():
        raise ValueError(f"there is no folder {output.parent} to write {output.name} in")
    if not os.path.lexists(output) or (output.is_dir() and not any(output.iterdir())):
        return
    loss = ""
    if output.is_dir() and not is_zarr(output):
        entries = list(output.iterdir())
        loss = f", which deletes every file in it ({len(entries)}), or name a new file or folder inside it"
        for entry in entries:
            if entry.is_dir() or (entry.suffix.lower() not in TIFF_SUFFIXES and entry.name != ".DS_Store"):
                raise ValueError(f"{output} holds {entry.name}, which is no TIFF plane, so it is not replaced")
    if not overwrite:
        raise ValueError(f"{output} exists; pass --overwrite to replace it{loss}")


def fingerprint(source: Source, *decisions: object) -> str:
    """Changes when the input does, or anything else that decides the output."""
    digest = hashlib.sha256(repr(decisions).encode(errors="backslashreplace"))
    for file in sorted(source.files):
        status = file.stat()
        digest.update(os.fsencode(f"{file}\0{status.st_size}\0{status.st_mtime_ns}\0"))
    return digest.hexdigest()


def _lock(file: IO[str]) -> None:
    """Takes a lock that ends with the process, however it ends. Raises if another process has it."""
    if sys.platform == "win32":
        import msvcrt
        file.seek(0)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Staging:
    """OUT.vsnr-partial. The journal has the run's fingerprint, then a line for each job that is written."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.folder = output.with_name(f"{output.name}.vsnr-partial")
        self._work = self.folder / "work"
        self.draft = self._work / output.name
        self.done: set[str] = set()

    def __enter__(self) -> Staging:
        journal = self.folder / "journal"
        self.folder.mkdir(exist_ok=True)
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
        self._journal.seek(0)
        any_job_written = self._journal.read().count("\n") > 1
        self._journal.close()
        if not any_job_written:
            shutil.rmtree(self.folder)

    def begin(self, fingerprint: str, target: Target) -> None:
        """Takes up an earlier run if it was the same one, and otherwise lays out the target anew."""
        self._journal.seek(0)
        # What follows the last line's end was cut off.
        *lines, cut_off = self._journal.read().split("\n")
        if lines[:1] == [fingerprint] and any(self._work.glob("*")):
            self.done = set(lines[1:])
            self._append("-\n" if cut_off else "")
            return
        self._journal.truncate(0)
        for old in (self._work, self.folder / "replaced"):
            shutil.rmtree(old, ignore_errors=True)
        self._work.mkdir()
        target.create()
        self._append(f"{fingerprint}\n")

    def record(self, job: str) -> None:
        """Notes that a job's planes are in the draft."""
        self._append(f"{job}\n")

    def _append(self, text: str) -> None:
        self._journal.write(text)
        self._journal.flush()

    def commit(self) -> None:
        """Puts the draft in the output's place."""
        if os.path.lexists(self.output) and (self.output.is_dir() or self.draft.is_dir()):
            # Only a file can replace a file in one step.
            (self.folder / "replaced").mkdir(exist_ok=True)
            self.output.rename(self.folder / "replaced" / self.output.name)
        os.replace(self.draft, self.output)
        self._journal.truncate(0)
