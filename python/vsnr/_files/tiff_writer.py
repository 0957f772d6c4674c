"""Has tifffile lay out an uncompressed file, whose planes are then filled in where tifffile says they lie."""
from __future__ import annotations

import functools
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tifffile

from .._arrays import Array
from .._axes import with_depth
from . import imagej_properties
from .model import Page, Source, Stack, Storage, Target
from .raw import write_frames
from .tiff import TiffStack
from .tiff_metadata import is_layout, outlasts_moves
from .tiff_output import Compressor, append, needs_bigtiff, open_writer


def _blank(writer: Any, stack: Stack, leading: Sequence[int], page: Page, descriptions: Sequence[bytes],
           record: Mapping[str, str], **options: Any) -> None:
    """Appends pages whose pixels are not written yet. The first of a file has the record of how it was made."""
    page = imagej_properties.with_record(page, record)
    append(writer, page, descriptions, stack.frame_shape, shape=(*leading, *stack.frame_shape), dtype=stack.dtype,
           **options)


def lay_out_copy(stacks: Sequence[Stack], path: Path, record: Mapping[str, str]) -> None:
    """A file with the pages, tags and descriptions of the one that these stacks come from."""
    originals = [stack for stack in stacks if isinstance(stack, TiffStack)]
    first, page = originals[0], originals[0].tiff_page(0)
    if first.kind == "imagej":
        # ImageJ reads the planes back to back, whatever their pages say. Past 4 GB it gives only the first a page.
        pages = 1 if first.frames * (first.frame_bytes + 1024) > 2 ** 32 - 2 ** 26 else first.frames
        with open_writer(path, page.byteorder, page.bigtiff) as writer:
            _blank(writer, first, [pages], page, first.descriptions(stacks), record)
        os.truncate(path, path.stat().st_size + (first.frames - pages) * first.frame_bytes)
        return
    bigtiff = page.bigtiff or needs_bigtiff(stacks)
    with open_writer(path, page.byteorder, bigtiff) as writer:
        for stack in originals:
            if stack.back_to_back and stack.mask_number is None:
                # So that the copy can be memory-mapped, as the original can.
                _blank(writer, stack, [stack.frames], stack.tiff_page(0), stack.descriptions(stacks), record)
                record = {}
                continue
            for frame in range(stack.frames):
                page = stack.tiff_page(frame)
                plain = [description for description in page.descriptions if not is_layout(description)]
                own = page.descriptions if stack.described_apart else plain if frame else stack.descriptions(stacks)
                _blank(writer, stack, [], page, own, record)
                record = {}
                mask = stack.shown([frame])
                if mask is not None:
                    writer.write(mask[0], subfiletype=4, photometric="mask", metadata=None, software=False)


def lay_out_member(frames: Sequence[tuple[Stack, int]], path: Path, record: Mapping[str, str]) -> None:
    """One file of an OME data set, with these frames as its pages. Its OME-XML stays, as the files' names do."""
    page = frames[0][0].tiff_page(frames[0][1])
    bigtiff = page.bigtiff or needs_bigtiff([stack for stack, _ in frames], 1)
    with open_writer(path, page.byteorder, bigtiff) as writer:
        for stack, frame in frames:
            page = stack.tiff_page(frame)
            _blank(writer, stack, [], page, list(filter(outlasts_moves, page.descriptions)), record)
            record = {}


def lay_out_new(stack: Stack, path: Path, record: Mapping[str, str], frame: int | None = None) -> None:
    """A file for a stack from elsewhere, or for one of its frames: OME by its name, or else ImageJ if it fits."""
    leading, axes = (stack.leading, stack.axes) if frame is None else ((), "")
    page = stack.tiff_page(frame or 0)
    page = Page(page.options, tuple(tag for tag in page.tags if tag[0] not in imagej_properties.TAGS),
                tuple(text for text in page.descriptions if not is_layout(text)), page.byteorder, page.bigtiff)
    ome = ".ome." in path.name.lower()
    # OME has no axis for the positions on the stage: each is an image.
    images = 1
    if ome and axes.startswith("R"):
        images, leading, axes = leading[0], leading[1:], axes[1:]
    axes = with_depth(axes)
    big = page.bigtiff or needs_bigtiff([stack], None if frame is None else 1)
    metadata: dict[str, Any] = {"axes": axes + stack.frame_axes}
    options: dict[str, Any] = {}
    sizes = stack.calibration.sizes
    microns = stack.calibration.in_microns()
    imagej = not ome and not page.descriptions and not page.bigtiff and _fits_imagej(stack, axes, page)
    if ome:
        metadata.update({f"PhysicalSize{axis}": size for axis, size in microns.items()})
    elif imagej and sizes:
        unit = re.sub("[^ -~]", lambda match: f"\\u{ord(match[0]):04X}", stack.calibration.unit or "pixel")
        metadata.update(unit=unit, **({"spacing": sizes["Z"]} if "Z" in sizes else {}))
        options = {"resolution": (1 / sizes["X"], 1 / sizes["Y"]), "resolutionunit": "none"}
    elif sizes:
        metadata.update(stack.calibration.as_metadata())
        if microns and max(1e4 / microns["X"], 1e4 / microns["Y"]) < 2 ** 32:
            options = {"resolution": (1e4 / microns["X"], 1e4 / microns["Y"]), "resolutionunit": "centimeter"}
    if stack.in_seconds and "T" in axes and (ome or imagej):
        metadata["TimeIncrement" if ome else "finterval"] = stack.time_step
    kind = "ome" if ome else "imagej" if imagej else "shaped"
    with open_writer(path, page.byteorder, big and not imagej, kind) as writer:
        for image in range(images):
            _blank(writer, stack, leading, page, () if ome else page.descriptions[:1], {} if image else record,
                   metadata=dict(metadata), truncate=big and imagej, **options)


def _fits_imagej(stack: Stack, axes: str, page: Page) -> bool:
    if stack.width == 1 or not re.fullmatch("T?Z?C?", axes) or not (axes or stack.calibration.sizes):
        return False
    if stack.samples == 1:
        return stack.dtype.char in "BHf"
    return stack.dtype.char == "B" and stack.frame_shape[2:] == (3,) and page.options["photometric"] in (2, "rgb")


class TiffPixels:
    """The places of the frames in a file that was laid out, in order."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with tifffile.TiffFile(path, is_scanimage=False) as file:
            self.byteorder = file.byteorder
            self.offsets = [page.dataoffsets[0] for page in file.pages if not page.is_mask]

    def write(self, stack: Stack, pages: Sequence[int], samples: slice, planes: Array) -> None:
        offsets = [self.offsets[page] if len(self.offsets) > 1 else self.offsets[0] + page * stack.frame_bytes
                   for page in pages]
        write_frames(self.path, offsets, stack, stack.dtype.newbyteorder(self.byteorder), samples, planes)


class TiffTarget(Target):
    """One TIFF file."""

    def __init__(self, source: Source, path: Path, storage: Storage) -> None:
        super().__init__(source, path, storage)
        first = source.stacks[0]
        self.faithful = isinstance(first, TiffStack) and (
            ".ome." not in path.name.lower() or len(source.stacks) > 1 or first.kind == "ome")
        if not self.faithful:
            source.only_stack("a new TIFF file")
        self._compressor = Compressor([stack.tiff_page(0) for stack in source.stacks], storage.compression)
        self.notes = self._compressor.notes

    def create(self) -> None:
        if self.faithful:
            lay_out_copy(self.source.stacks, self.path, self.record)
            return
        try:
            lay_out_new(self.source.stacks[0], self.path, self.record)
        except tifffile.OmeXmlError as error:
            raise ValueError(f"OME-TIFF cannot hold {self.source.stacks[0]}: {error}; "
                             "write a plain .tif or a .zarr") from None

    def finish(self) -> None:
        self._compressor.compress(self.path, sum(stack.frames for stack in self.source.stacks))

    @functools.cached_property
    def _pixels(self) -> TiffPixels:
        return TiffPixels(self.path)

    def write(self, stack: int, frames: Sequence[int], samples: slice, planes: Array) -> None:
        first = sum(earlier.frames for earlier in self.source.stacks[:stack])
        self._pixels.write(self.source.stacks[stack], [first + frame for frame in frames], samples, planes)
