"""The files that are written beside a result: its settings, and the picture of before and after."""
from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._files.model import Source, Stack
from .._settings import Settings, write_whole
from .._settings_files import format_channels
from . import plan
from .display import before_and_after
from .errors import writing
from .jobs import Cleaning
from .places import check_places


def _tagged(path: Path, tag: object) -> Path:
    return path.with_name(f"{path.stem}-{tag}{path.suffix}")


class Extras:
    """--save-settings and --picture for one input. Where there are several inputs, each has a `tag` in the names."""

    def __init__(self, settings: str | None, picture: str | None, tag: str = "") -> None:
        if picture and Path(picture).suffix.lower() != ".png":
            raise ValueError(f"--picture is {picture}; its name must end in .png")
        self._settings, self._picture = (
            None if not name else _tagged(Path(name), tag) if tag else Path(name) for name in (settings, picture))
        self._settings_files: list[Path] = []

    def check(self, stacks: Sequence[Stack], source: Source, outputs: Sequence[Path], overwrite: bool) -> None:
        """Finds out before the work, not after it, if the files cannot be written."""
        count = sum(map(plan.channel_count, stacks))
        if self._settings:
            # Scripts for the first release look for a numbered file for each channel.
            self._settings_files = [self._settings, *(_tagged(self._settings, n) for n in range(count) if count > 1)]
        files = list(self._settings_files)
        if self._picture:
            from .._files import png  # noqa: F401
            files.append(self._picture)
            self._stack, self._frame = stacks[0], plan.middle_frame(stacks[0])
            self._after: dict[int, Array] = {}
        for file in files:
            if file.is_dir() or file.resolve() in outputs:
                raise ValueError(f"{file} is a folder or the output; "
                                 "the picture and the settings need files of their own")
        check_places(files, source, overwrite)

    def shows(self, job: Cleaning) -> bool:
        """Whether the picture needs this job's result, even if an earlier run wrote it."""
        return bool(self._picture) and job.number == 0 and self._frame in job.frames[job.kept]

    def keep(self, job: Cleaning, planes: Array) -> None:
        if self.shows(job):
            self._after.update(enumerate(planes[job.frames[job.kept].index(self._frame)].copy(), job.first_sample))

    def picture(self) -> bytes:
        """The PNG file, if one was asked for. It is drawn while the stack can still be read."""
        if not self._picture:
            return b""
        from .._files.png import encode
        after = np.array([self._after.pop(sample) for sample in range(self._stack.samples)])
        return encode(before_and_after(self._stack, after, self._frame))

    def write(self, used: Sequence[Settings], picture: bytes) -> None:
        held = [used, *([own] for own in used)]
        contents = {path: format_channels(own).encode() for path, own in zip(self._settings_files, held)}
        for path, content in {**contents, **({self._picture: picture} if self._picture else {})}.items():
            with writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                write_whole(path, content)
