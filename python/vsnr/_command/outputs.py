"""An output under construction: the result, or its noise."""
from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence

from .. import _files
from .._arrays import Array
from .._files.model import Source, Stack, Storage
from .._files.turned import TurnedTarget
from .jobs import Cleaning
from .places import Destination, check_places
from .staging import Staging


class Output:
    """Making one checks that its format can hold the `source`, and touches no file."""

    def __init__(self, source: Source, destination: Destination, storage: Storage) -> None:
        self.source, self.destination = source, destination
        self.staging = Staging(destination.path)
        self.target = _files.open_target(destination.format, source, self.staging.draft, storage, destination.prefix)
        whole = destination.format == "folder" and not destination.spread
        self._drafts = [self.staging.draft] if whole else self.target.outputs()
        self.paths = [destination.path.with_name(draft.name) for draft in self._drafts]

    def check(self, overwrite: bool) -> None:
        placed = self.staging.placed()
        check_places([path for path in self.paths if path not in placed], self.source, overwrite)

    def holds(self, other: Output) -> bool:
        """Whether any of another output's files would be, or lie within, one of these."""
        return not set(self.paths).isdisjoint([*other.paths, *other.paths[0].parents])

    def notes(self) -> list[str]:
        """On what the output cannot have."""
        notes = [] if self.target.faithful else [
            "the output is in another format or type, which keeps the axes and calibration that it can hold, but not "
            "all other metadata"]
        if self.target.storage.compression and not self.target.compresses:
            notes.append(f"--compression does not apply to {self.destination.path.name}")
        return self.target.notes + notes

    def begin(self, stacks: Sequence[Stack], fingerprint: str, record: Mapping[str, str]) -> None:
        """Takes up an earlier run's draft, or starts one. The `stacks` are those that are cleaned."""
        typed = [copy.copy(stack) for stack in stacks]
        for stack, written in zip(typed, self.source.stacks):
            stack.dtype = written.dtype
        self.target.record = record
        self._turned = TurnedTarget(self.target, typed)
        self.staging.begin(fingerprint, self._turned.create)

    def write(self, job: Cleaning, planes: Array) -> None:
        """Stores a job's planes, unless an earlier run did."""
        if job.name not in self.staging.done:
            self._turned.write(job.number, job.frames[job.kept], job.samples, planes)
            self.staging.record(job.name)

    def finish(self, threads: int) -> None:
        self.staging.once("turned", self._turned.turn_back)
        self.target.threads = threads
        self.staging.once("finished", self.target.finish)

    def commit(self) -> None:
        self.staging.commit(self._drafts)

    def __str__(self) -> str:
        first = _files.shown(self.paths[0])
        return first if len(self.paths) == 1 else f"{first} and {len(self.paths) - 1} more beside it"
