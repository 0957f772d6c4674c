"""How much memory the command's process may have."""
from __future__ import annotations

import contextlib
import ctypes
import os
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def total_memory() -> int:
    """The machine's memory, or the limit of a job's or container's control group if that is lower.

    It is not what is free, which changes: a volume must be cut into the same slabs when a run goes on.
    """
    return min([_installed(), *_group_limits()])


def _installed() -> int:
    if sys.platform != "win32":
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    # MEMORYSTATUSEX: its own length in the first 4 of its 64 bytes, and ullTotalPhys from byte 8 on.
    status = (ctypes.c_uint64 * 8)(64)
    if not ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
        raise OSError("Windows does not say how much memory there is; pass --memory-limit")
    return int(status[1])


def _group_limits() -> Iterator[int]:
    """The limits of the process's control groups, of versions 1 and 2, and of those above them."""
    try:
        entries = [line.split(":", 2) for line in _OWN_GROUPS.read_text().splitlines()]
    except OSError:
        return
    for _, controllers, name in entries:
        if controllers and "memory" not in controllers.split(","):
            continue
        root, file = (_GROUPS / "memory", "memory.limit_in_bytes") if controllers else (_GROUPS, "memory.max")
        group = PurePosixPath(name.lstrip("/"))
        for folder in (group, *group.parents):
            # A group without a limit has no such file, or "max" in it.
            with contextlib.suppress(OSError, ValueError):
                yield int((root / folder / file).read_text())
