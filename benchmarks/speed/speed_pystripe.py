"""Starts pystripe's own command, after giving back the two names that NumPy and tifffile have dropped since."""

from typing import Any

import numpy as np
import tifffile
from pystripe import core


def _imsave(path: str, pixels: Any, compress: int) -> None:
    options = {"compression": "zlib", "compressionargs": {"level": compress}} if compress else {}
    tifffile.imwrite(path, pixels, **options)


# Outside the guard, so that workers which start afresh have them too.
vars(np).setdefault("float", float)
vars(tifffile)["imsave"] = _imsave

if __name__ == "__main__":
    core.main()
