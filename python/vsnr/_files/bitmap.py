"""Reads pictures of one bit a pixel. They cannot be cleaned, but masks are often saved as such."""
from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._arrays import Array
from .model import Source, Stack, reading


class _Bitmap(Stack):
    """It is held whole, packed eight pixels to a byte."""

    def __init__(self, bits: Array) -> None:
        super().__init__(bits.shape[:-2], "Q" * (bits.ndim - 2), 1, bits.shape[-2:], np.uint8)
        self._packed = np.packbits(bits.reshape(-1, self.height, self.width), -1)

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        pixels[...] = np.unpackbits(self._packed[list(frames)], -1, self.width)


def open_bitmap(path: Path) -> Source | None:
    """None unless it is a TIFF, PNG or BMP file of one bit a pixel."""
    ending, bits = path.suffix.lower() if path.is_file() else "", None
    with reading(path):
        if ending in (".tif", ".tiff"):
            import tifffile
            with tifffile.TiffFile(path) as file:
                bits = file.asarray() if file.series[0].dtype == bool else None
        elif ending in (".png", ".bmp"):
            from PIL import Image
            with Image.open(path) as picture:
                bits = np.asarray(picture) if picture.mode == "1" else None
    return None if bits is None else Source("bitmap", path, [_Bitmap(bits)], [path])
