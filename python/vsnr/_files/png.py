"""Reads and writes PNG files through Pillow, which also lends its TIFF codecs where imagecodecs is missing."""
from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, PngImagePlugin

from .._arrays import Array
from .model import Calibration, Source, Stack, Target, palette_annotations

# Pillow's guard is for pictures from strangers. A mosaic of 200 megapixels is ordinary here.
Image.MAX_IMAGE_PIXELS = None

_SAMPLES = {"L": 1, "P": 1, "I": 1, "I;16": 1, "LA": 2, "RGB": 3, "RGBA": 4}


class PngStack(Stack):
    """The one frame of a PNG file."""

    def __init__(self, path: Path, picture: Any) -> None:
        stored = str(picture.tile[0][3])
        if picture.format != "PNG":
            raise ValueError(f"it is a {picture.format} file, despite its name")
        if picture.mode not in _SAMPLES:
            raise ValueError("it is black and white, with no intensities to clean")
        if getattr(picture, "n_frames", 1) > 1:
            raise ValueError("it is animated; save the frames as a TIFF stack")
        if "16" in stored and _SAMPLES[picture.mode] > 1:
            raise ValueError("it has 16-bit colour or alpha, of which Pillow reads only 8 bits; save it as TIFF")
        super().__init__((), "", _SAMPLES[picture.mode], picture.size[::-1], np.uint16 if "16" in stored else np.uint8)
        self.path = path
        self.alpha = self.samples - 1 if picture.mode.endswith("A") else None
        self.palette = picture.getpalette() if picture.mode == "P" else None
        self.text = dict(picture.text)
        self.info = {key: picture.info[key] for key in ("dpi", "icc_profile", "exif", "transparency")
                     if key in picture.info}
        if self.palette:
            self.reserved = palette_annotations(np.reshape(self.palette, (-1, 3)).T / 255)
            self.reserved += tuple(range(len(self.palette) // 3, 256))
        if isinstance(self.info.get("transparency"), int):
            self.reserved += (self.info["transparency"],)
        if min(self.info.get("dpi", [0])) > 0:
            self.calibration = Calibration.of({axis: (1 / dots, "inch") for axis, dots in zip("XY", self.info["dpi"])})

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        with Image.open(self.path) as picture:
            pixels[...] = np.asarray(picture)

    def shown(self, frames: Sequence[int]) -> Array | None:
        if not isinstance(self.info.get("transparency"), (tuple, bytes)):
            return None
        with Image.open(self.path) as picture:
            return np.array([np.asarray(picture.convert("RGBA"))[..., 3] > 0])


def open_png(path: Path) -> Source:
    try:
        with Image.open(path) as picture:
            return Source("png", path, [PngStack(path, picture)], [path])
    except (OSError, SyntaxError, ValueError) as error:
        raise ValueError(f"cannot read {path}: {error}") from error


def decode_page(path: str, index: int, dtype: np.dtype[Any]) -> Array:
    """One page of a TIFF file, with its samples laid out as they are stored."""
    with Image.open(path) as picture:
        picture.seek(index)
        pixels = np.asarray(picture).astype(dtype)
        return np.moveaxis(pixels, -1, 0) if pixels.ndim == 3 and picture.tag_v2.get(284) == 2 else pixels


def encode(pixels: Array, palette: Sequence[int] | None = None, **options: Any) -> bytes:
    """A (y, x) or (y, x, sample) array as a PNG file."""
    picture = Image.fromarray(pixels)
    if palette:
        picture.putpalette(palette)
    content = io.BytesIO()
    picture.save(content, "PNG", **options)
    return content.getvalue()


class PngTarget(Target):
    """A PNG file, whose planes wait beside it until all are there."""

    def __init__(self, source: Source, path: Path) -> None:
        super().__init__(source, path)
        stack = source.stacks[0]
        colours = stack.samples - (stack.alpha is not None)
        fits = stack.dtype == np.uint8 and colours in (1, 3) or stack.dtype == np.uint16 and stack.samples == 1
        if stack.frames > 1 or not fits or stack.premultiplied:
            raise ValueError(f"a PNG file holds one plane of 8-bit colour, or of 8 or 16-bit grey, but the input is "
                             f"{stack}; write TIFF or Zarr")

    def create(self) -> None:
        pass

    def _plane(self, sample: int) -> Path:
        return self.path.with_name(f"sample-{sample}.npy")

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        for sample, plane in enumerate(planes[0], samples.start):
            np.save(self._plane(sample), plane)

    def finish(self) -> None:
        stack = self.source.stacks[0]
        pixels = np.stack([np.load(self._plane(sample)) for sample in range(stack.samples)], axis=-1)
        microns = stack.calibration.in_microns()
        options: dict[str, Any] = {}
        if isinstance(stack, PngStack):
            options = {**stack.info, "palette": stack.palette, "pnginfo": PngImagePlugin.PngInfo()}
            for key, text in stack.text.items():
                options["pnginfo"].add_text(key, text)
        elif microns and 1e6 / min(microns["X"], microns["Y"]) < 2 ** 31:
            options["dpi"] = (25400 / microns["X"], 25400 / microns["Y"])
        self.path.write_bytes(encode(pixels[..., 0] if stack.samples == 1 else pixels, **options))
