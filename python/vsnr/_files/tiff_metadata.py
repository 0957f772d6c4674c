"""Carries a TIFF file's tags, and its ImageJ and OME descriptions, over to the cleaned copy."""
from __future__ import annotations

import contextlib
import json
import os
import re
import struct
from collections.abc import Sequence
from typing import Any
from xml.dom import minidom

from . import ome_sets
from .model import Page, Stack

#: The kinds of series that tifffile makes by putting like pages together.
PLAIN_KINDS = ("generic", "uniform", "geotiff")
_DESCRIPTION = 270
# The headers of Olympus, MetaMorph, Zeiss and Hamamatsu, which hold offsets into the old file.
_HEADERS = frozenset([33471, 33560, *range(33628, 33632), 34412, *range(65420, 65460)])
_DIRECTORIES = {34665: "Exif", 34853: "GPS"}
_NOT_COPIED = _HEADERS | frozenset([
    # How the pixels are stored, which the writer says anew.
    *range(254, 260), 262, 266, _DESCRIPTION, 273, 277, 278, 279, 282, 283, 284, 288, 289, 292, 293, 296, 317, 320,
    *range(322, 326), 338, 339, 347, *range(512, 533), 32997, 32998, 50674,
    # More offsets: sub-IFDs and other directories.
    330, 400, 40965, *_DIRECTORIES,
])
# Types of tag.
_TEXT, _FRACTIONS, _POINTERS = 2, {5: "I", 10: "i"}, (13, 18)


def _raw(page: Any, tag: Any) -> bytes:
    """A tag's bytes. tifffile's own values are decoded and trimmed, so they would not be the same."""
    if tag.valuebytecount <= page.parent.tiff.offsetsize:
        page.parent.filehandle.seek(tag.offset + 4 + page.parent.tiff.offsetsize)
    else:
        page.parent.filehandle.seek(tag.valueoffset)
    return bytes(page.parent.filehandle.read(tag.valuebytecount))


def _writable(page: Any, tag: Any) -> Any:
    """A tag's value for tifffile's writer, which ends text with a null itself, and miscounts fractions as bytes."""
    raw = _raw(page, tag)
    if tag.dtype in _FRACTIONS:
        return struct.unpack(f"{page.parent.byteorder}{2 * tag.count}{_FRACTIONS[tag.dtype]}", raw)
    return raw.removesuffix(b"\0") if tag.dtype == _TEXT else raw


def resolution(page: Any) -> list[tuple[int, ...]]:
    """Pixels in a unit along x and y, as fractions; nothing if either is missing or zero."""
    fractions = [page.tags[code].value for code in (282, 283) if code in page.tags]
    usable = [fraction for fraction in fractions if isinstance(fraction, tuple) and len(fraction) == 2]
    return usable if len(usable) == 2 and all(min(fraction) > 0 for fraction in usable) else []


def resolution_unit(page: Any) -> int:
    return int(page.tags[296].value) if 296 in page.tags else 2


def copy_page(page: Any) -> Page:
    """The page's meaning and tags, for uncompressed pixels."""
    options: dict[str, Any] = {"photometric": 2 if page.photometric == 6 else int(page.photometric)}
    if page.samplesperpixel > 1:
        options.update(planarconfig=int(page.planarconfig), extrasamples=page.extrasamples or None)
    if page.photometric == 3:
        options["colormap"] = page.colormap
    if resolution(page) and resolution_unit(page) in range(1, 6):
        options.update(resolution=resolution(page), resolutionunit=resolution_unit(page))
    tags, descriptions = [], []
    for tag in page.tags:
        if tag.code == _DESCRIPTION:
            descriptions.append(_raw(page, tag).rstrip(b"\0"))
        # ImageJ keeps a lookup table in the colour map of 16 and 32-bit pages, which are not palette pages.
        elif (tag.code == 320 and "colormap" not in options) or (
                tag.code not in _NOT_COPIED and tag.dtype not in _POINTERS and tag.count):
            tags.append((tag.code, int(tag.dtype), tag.count, _writable(page, tag), True))
    return Page(options, tuple(tags), tuple(filter(None, descriptions)), page.parent.byteorder, page.parent.is_bigtiff,
                int(page.compression), int(page.predictor))


def losses(file: Any) -> list[str]:
    """A note on each kind of the file's metadata that a copy cannot have."""
    tags = [tag for series in file.series for tag in series.keyframe.tags]
    lost = {f"the {tag.name} tag, with any calibration in it," for tag in tags if tag.code in _HEADERS}
    lost |= {f"the {_DIRECTORIES[tag.code]} data" for tag in tags if tag.code in _DIRECTORIES}
    if file.is_scanimage and file.scanimage_metadata:
        lost.add("ScanImage's file header")
    if file.is_micromanager and has_micromanager_header(file):
        lost.add("Micro-Manager's file header")
    return [f"{name} cannot be copied" for name in sorted(lost)]


def has_micromanager_header(file: Any) -> bool:
    """Whether the file starts with the mark of Micro-Manager's index, which a copy lacks although it has the tags."""
    return _starts_with(file, 54773648)


def has_ndtiff_header(file: Any) -> bool:
    return _starts_with(file, 483729)


def _starts_with(file: Any, mark: int) -> bool:
    file.filehandle.seek(8)
    return bool(file.filehandle.read(4) == struct.pack(f"{file.byteorder}I", mark))


def is_layout(description: bytes) -> bool:
    """Whether a description says how the file's pages make a stack, and so is wrong for any other file."""
    return bool(re.match(rb'ImageJ=|shape=|\{.*"shape":|.*OME>\s*$', description, re.DOTALL))


def shaped(page: Any) -> dict[str, Any]:
    """What tifffile's own description on a page says."""
    for text in (page.description, page.description1):
        if text.startswith("{") and '"shape":' in text:
            with contextlib.suppress(ValueError):
                return dict(json.loads(text))
    return {}


def outlasts_moves(description: bytes) -> bool:
    """Whether a description stays true while the pages keep their order. ImageJ's count means planes back to back."""
    return not (description.startswith(b"ImageJ=") and b"\nimages=" in description)


def _may_lead_to_raw_data(description: bytes, in_mirror: bool) -> bool:
    """Whether it is OME-XML that names files. In a mirror of its folder, bare names lead to the cleaned ones."""
    xml = description.decode(errors="replace")
    return ome_sets.is_ome(xml) and not all(in_mirror and ome_sets.is_bare(name) for name in ome_sets.named_files(xml))


def copy_descriptions(file: Any, series: Any, stack: Stack, first: bool, frames: Sequence[int],
                      in_mirror: bool) -> tuple[bytes, ...]:
    """The descriptions of a series' first page, in a copy whose series have so many frames each."""
    kind, own = series.kind.lower(), stack.tiff_page(0).descriptions
    plain = tuple(description for description in own if not is_layout(description))
    if kind == "ome":
        # Micro-Manager adds a description for ImageJ, which holds for one file's planes.
        imagej = [text for text in own if text.startswith(b"ImageJ=") and outlasts_moves(text)
                  and len(frames) == 1 and not series.is_multifile]
        return (_ome_copy(file, frames), *imagej, *plain) if first else plain
    if kind == "imagej" or (kind in PLAIN_KINDS and not shaped(series.keyframe)):
        return tuple(text for text in own if not _may_lead_to_raw_data(text, in_mirror))
    # The axes came from tifffile's own description, or from a maker's header that cannot be copied.
    known = {key: value for key, value in shaped(series.keyframe).items() if key != "truncated"}
    if kind == "shaped":
        layout = {**known, "shape": series.shape}
    else:
        axes = stack.axes + stack.frame_axes
        layout = {**(known or stack.calibration.as_metadata()), "axes": axes, "shape": stack.shape}
    return (*plain[:1], json.dumps(layout).encode(), *plain[1:])


def _children(element: Any, name: str) -> list[Any]:
    return [child for child in element.childNodes if getattr(child, "localName", None) == name]


def _all_pixels(document: Any) -> list[Any]:
    images = _children(document.documentElement, "Image")
    return [pixels for image in images for pixels in _children(image, "Pixels") if _children(pixels, "TiffData")]


def ome_pixels(document: Any, file: Any) -> list[Any]:
    """The Pixels element of each of tifffile's series. An image whose files are all absent has no series."""
    def is_there(data: Any) -> bool:
        return all(uuid.firstChild and uuid.firstChild.data == document.documentElement.getAttribute("UUID")
                   or os.path.exists(os.path.join(file.filehandle.dirname, uuid.getAttribute("FileName")))
                   for uuid in _children(data, "UUID"))

    return [pixels for pixels in _all_pixels(document) if any(map(is_there, _children(pixels, "TiffData")))]


def _ome_copy(file: Any, frames: Sequence[int]) -> bytes:
    """The same XML, but pointing at this file's pages. The old file names would lead readers to the stripes."""
    document = minidom.parseString(file.ome_metadata)
    images = ome_pixels(document, file)
    if document.documentElement.hasAttribute("UUID"):
        document.documentElement.removeAttribute("UUID")
    if len(images) != len(frames):
        raise ValueError(f"its OME metadata lists {len(images)} images, but {len(frames)} were found")
    for pixels in _all_pixels(document):
        old = _children(pixels, "TiffData")
        new = document.createElement(old[0].tagName.replace("TiffData", "MetadataOnly"))
        if pixels in images:
            index = images.index(pixels)
            new = document.createElement(old[0].tagName)
            new.setAttribute("IFD", str(sum(frames[:index])))
            new.setAttribute("PlaneCount", str(frames[index]))
        pixels.insertBefore(new, old[0])
        for element in old:
            pixels.removeChild(element)
    return bytes(document.toxml("UTF-8"))
