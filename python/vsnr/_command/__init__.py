"""The `vsnr IN OUT` command."""
from __future__ import annotations

from collections.abc import Sequence

from .arguments import parser
from .display import Console
from .run import run

_EXTRAS = {"tifffile": "tiff", "PIL": "png", "zarr": "zarr", "dask": "dask", "distributed": "dask"}


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0, 1 after a message, or 130 after Ctrl-C. Bad flags exit with 2."""
    arguments = parser().parse_args(argv)
    console = Console(arguments.quiet)
    try:
        run(arguments, console)
        return 0
    except KeyboardInterrupt:
        console.warn("stopped; run the same command again to go on")
        return 130
    except ModuleNotFoundError as error:
        if error.name not in _EXTRAS:
            raise
        console.warn(f"this needs the {error.name} package; install it with: pip install 'vsnr[{_EXTRAS[error.name]}]'")
    except OSError as error:
        console.warn(f"{error.filename}: {error.strerror}" if error.filename and error.strerror else str(error))
    except (ValueError, MemoryError) as error:
        console.warn(str(error) or "out of memory")
    finally:
        console.clear()
    return 1
