"""The failures that the user can mend, in words."""
from __future__ import annotations

import contextlib
import errno
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Callable

EXPECTED = (ModuleNotFoundError, OSError, ValueError, MemoryError)

_EXTRAS = {
    "tifffile": "tiff", "PIL": "png", "zarr": "zarr", "h5py": "hdf5", "mrcfile": "mrc", "dask": "dask",
    "distributed": "dask",
}
_NO_ROOM = {errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)}
_LEAST_ROOM = 1 << 16


class DiskFull(OSError):
    """No later output would fit either."""


def explain(error: BaseException) -> str:
    """The message for one of the `EXPECTED` errors. A missing module that is no extra is raised again."""
    if isinstance(error, ModuleNotFoundError):
        module = (error.name or "").partition(".")[0]
        if module not in _EXTRAS:
            raise error
        package = "Pillow" if module == "PIL" else module
        return f"this needs the {package} package; install it with: pip install 'vsnr[{_EXTRAS[module]}]'"
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error) or "out of memory"


class Failures:
    """The inputs that failed in a run of many. Each is reported when it does."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self.names: list[str] = []
        self.reasons: list[str] = []

    @contextlib.contextmanager
    def noted(self, name: str) -> Iterator[None]:
        """Takes whatever goes wrong with this input, except a full disk."""
        try:
            yield
        except DiskFull:
            raise
        except Exception as error:
            message = explain(error) if isinstance(error, EXPECTED) else repr(error)
            self.names.append(name)
            self.reasons.append(message)
            self._warn(message if name in message else f"{name}: {message}")


@contextlib.contextmanager
def writing(output: Path) -> Iterator[None]:
    """Says so if the disk under `output` fills up. NumPy and HDF5 do not always give the system's error number."""
    try:
        yield
    except DiskFull:
        raise
    except (OSError, RuntimeError) as error:
        number = getattr(error, "errno", None)
        folder = next(parent for parent in output.absolute().parents if parent.exists())
        said = number is None and ("No space left" in str(error) or shutil.disk_usage(folder).free < _LEAST_ROOM)
        if number in _NO_ROOM or said:
            raise DiskFull(f"there is no space left to write {output}; make room on that disk, then run the same "
                           "command again to go on from what was written") from error
        raise
