"""The `vsnr IN... OUT` command."""
from __future__ import annotations

from collections.abc import Sequence

from .arguments import parse
from .batch import run
from .display import Console
from .errors import EXPECTED, explain


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0, 1 after a message, or 130 after Ctrl-C. Bad flags exit with 2."""
    console = Console(quiet=False)
    try:
        # The flags come from the library, which may fail to start.
        arguments = parse(argv)
        console = Console(arguments.quiet)
        return run(arguments, console)
    except KeyboardInterrupt:
        console.warn("stopped; run the same command again to go on")
        return 130
    except EXPECTED as error:
        console.warn(explain(error))
        return 1
    finally:
        console.clear()
