"""Reads PNG, JPEG and BMP files and writes PNG files through Pillow, which also lends its TIFF codecs."""
from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, PngImagePlugin

from .._arrays import Array
from .._description import palette_annotations
from . import png_name, provenance
from .folder import FolderStack
from .model import Calibration, Source, Stack, Storage, Target, reading

# Pillow's guard is for pictures from strangers. A mosaic of 200 megapixels is ordinary here.
Image.MAX_IMAGE_PIXELS = None

_SAMPLES = {"L": 1, "P": 1, "I": 1, "I;16": 1, "LA": 2, "RGB": 3, "RGBA": 4}


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[Any]:
    with reading(path), Image.open(path) as picture:
        yield picture


def _colour_chunks(info: dict[str, Any]) -> dict[bytes, bytes]:
    """The chunks that say which colour a value is. Pillow reads them, and does not write them back."""
    fractions = {b"gAMA": info.get("gamma"), b"cHRM": info.get("chromaticity")}
    chunks = {name: np.rint(np.multiply(value, 100000)).reshape(-1).astype(">u4").tobytes()
              for name, value in fractions.items() if isinstance(value, (float, tuple))}
    return {**chunks, b"sRGB": bytes([info["srgb"]])} if isinstance(info.get("srgb"), int) else chunks


class PictureStack(Stack):
    """The one frame of a PNG, JPEG or BMP file."""

    def __init__(self, path: Path, picture: Any) -> None:
        stored = str(picture.tile[0][3]) if picture.format == "PNG" else ""
        if picture.format not in ("PNG", "JPEG", "MPO", "BMP"):
            raise ValueError(f"it is a {picture.format} file, despite its name")
        if picture.mode == "1":
            raise ValueError("it is black and white, with no intensities to clean")
        if picture.mode not in _SAMPLES:
            raise ValueError(f"its colours are stored as {picture.mode}; convert it to grey or RGB first")
        if picture.format == "PNG" and getattr(picture, "n_frames", 1) > 1:
            raise ValueError("it is animated; save the frames as a TIFF stack")
        if "16" in stored and _SAMPLES[picture.mode] > 1:
            raise ValueError("it has 16-bit colour or alpha, of which Pillow reads only 8 bits; save it as TIFF")
        super().__init__((), "", _SAMPLES[picture.mode], picture.size[::-1], np.uint16 if "16" in stored else np.uint8)
        self.path = path
        self.alpha = self.samples - 1 if picture.mode.endswith("A") else None
        self.palette = picture.getpalette() if picture.mode == "P" else None
        self.info = {key: picture.info[key] for key in ("dpi", "icc_profile", "exif", "transparency")
                     if key in picture.info}
        self.colour_chunks = _colour_chunks(picture.info) if picture.format == "PNG" else {}
        if self.palette:
            self.reserved = palette_annotations(np.reshape(self.palette, (-1, 3)).T / 255)
            self.reserved += tuple(range(len(self.palette) // 3, 256))
        if isinstance(self.info.get("transparency"), int):
            self.reserved += (self.info["transparency"],)
        if min(self.info.get("dpi", [0])) > 0:
            self.calibration = Calibration.of({axis: (1 / dots, "inch") for axis, dots in zip("XY", self.info["dpi"])})

    def fill(self, frames: Sequence[int], pixels: Array) -> None:
        with _reading(self.path) as picture:
            pixels[...] = np.asarray(picture)

    def shown(self, frames: Sequence[int]) -> Array | None:
        if not isinstance(self.info.get("transparency"), (tuple, bytes)):
            return None
        with _reading(self.path) as picture:
            return np.array([np.asarray(picture.convert("RGBA"))[..., 3] > 0])


def open_picture(path: Path, format: str) -> Source:
    with _reading(path) as picture:
        return Source(format, path, [PictureStack(path, picture)], [path],
                      result_name="" if format == "png" else png_name(path.name))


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


def _encode_like(stack: Stack, planes: Array, record: Mapping[str, str]) -> bytes:
    """(sample, y, x) planes as a PNG file, with the metadata of the frame that they replace."""
    microns = stack.calibration.in_microns()
    options: dict[str, Any] = {}
    chunks, texts = PngImagePlugin.PngInfo(), {}
    if isinstance(stack, PictureStack):
        options = {**stack.info, "palette": stack.palette}
        for name, content in stack.colour_chunks.items():
            chunks.add(name, content)
        with _reading(stack.path) as picture:
            texts = dict(getattr(picture, "text", {}))
    elif microns and 1e6 / min(microns["X"], microns["Y"]) < 2 ** 31:
        options["dpi"] = (25400 / microns["X"], 25400 / microns["Y"])
    provenance.renew(texts, record)
    for key, text in texts.items():
        chunks.add_text(key, text)
    return encode(planes[0] if stack.samples == 1 else np.stack(list(planes), axis=-1), pnginfo=chunks, **options)


class PngTarget(Target):
    """A PNG file, whose planes wait beside it until all are there."""

    compresses = False

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        stack = source.only_stack("a PNG file")
        self.faithful = source.format == "png"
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
        planes = np.array([np.load(self._plane(sample)) for sample in range(stack.samples)])
        self.path.write_bytes(_encode_like(stack, planes, self.record))


class PngFolderTarget(Target):
    """A PNG file for each picture of a folder, under its name."""

    compresses = False

    def __init__(self, source: Source, path: Path, storage: Storage, stack: FolderStack) -> None:
        super().__init__(source, path, storage)
        self._stack = stack
        self.faithful = stack.names[0].lower().endswith(".png")
        self._files = [path / png_name(name) for name in stack.names]
        if len(set(self._files)) < len(self._files):
            raise ValueError(f"two files in {source.path} differ only in their endings, so one PNG file would be both")

    def outputs(self) -> list[Path]:
        return self._files

    def create(self) -> None:
        self.path.mkdir()

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        draft = self.path.with_name(".plane")
        for frame, given in zip(frames, planes):
            file = self._files[frame]
            whole = np.zeros((self._stack.samples, *given.shape[1:]), given.dtype)
            if len(given) < len(whole) and file.exists():
                whole = open_picture(file, "png").stacks[0].read([0])[0]
            whole[samples] = given
            draft.write_bytes(_encode_like(self._stack.member(frame), whole, self.record))
            os.replace(draft, file)
