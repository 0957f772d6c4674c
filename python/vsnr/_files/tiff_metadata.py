"""Carries a TIFF file's tags, and its ImageJ and OME descriptions, over to the cleaned copy."""
from __future__ import annotations

import json
import re
import struct
from collections.abc import Sequence
from typing import Any
from xml.dom import minidom

from .model import Calibration, Page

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
_RESOLUTION_UNITS = {2: "inch", 3: "cm"}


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


def _resolution(page: Any) -> list[tuple[int, ...]]:
    """Pixels in a unit along x and y, as fractions; nothing if either is missing or zero."""
    fractions = [page.tags[code].value for code in (282, 283) if code in page.tags]
    usable = [fraction for fraction in fractions if isinstance(fraction, tuple) and len(fraction) == 2]
    return usable if len(usable) == 2 and all(min(fraction) > 0 for fraction in usable) else []


def _resolution_unit(page: Any) -> int:
    return int(page.tags[296].value) if 296 in page.tags else 2


def copy_page(page: Any) -> Page:
    """The page's meaning and tags, for uncompressed pixels."""
    options: dict[str, Any] = {"photometric": 2 if page.photometric == 6 else int(page.photometric)}
    if page.samplesperpixel > 1:
        options.update(planarconfig=int(page.planarconfig), extrasamples=page.extrasamples or None)
    if page.photometric == 3:
        options["colormap"] = page.colormap
    if _resolution(page) and _resolution_unit(page) in range(1, 6):
        options.update(resolution=_resolution(page), resolutionunit=_resolution_unit(page))
    tags, descriptions = [], []
    for tag in page.tags:
        if tag.code == _DESCRIPTION:
            descriptions.append(_raw(page, tag).rstrip(b"\0"))
        # ImageJ keeps a lookup table in the colour map of 16 and 32-bit pages, which are not palette pages.
        elif (tag.code == 320 and "colormap" not in options) or (
                tag.code not in _NOT_COPIED and tag.dtype not in _POINTERS and tag.count):
            tags.append((tag.code, int(tag.dtype), tag.count, _writable(page, tag), True))
    return Page(options, tuple(tags), tuple(filter(None, descriptions)), page.parent.byteorder, page.parent.is_bigtiff)


def losses(file: Any) -> list[str]:
    """A note on each kind of the file's metadata that a copy cannot have."""
    tags = [tag for series in file.series for tag in series.keyframe.tags]
    lost = {f"the {tag.name} tag, with any calibration in it," for tag in tags if tag.code in _HEADERS}
    lost |= {f"the {_DIRECTORIES[tag.code]} data" for tag in tags if tag.code in _DIRECTORIES}
    if file.is_scanimage and file.scanimage_metadata:
        lost.add("ScanImage's file header")
    return [f"{name} cannot be copied" for name in sorted(lost)]


def is_layout(description: bytes) -> bool:
    """Whether a description says how the file's pages make a stack, and so is wrong for any other file."""
    return bool(re.match(rb'ImageJ=|shape=|\{.*"shape":|.*OME>\s*$', description, re.DOTALL))


def copy_descriptions(file: Any, series: Any, page: Page, first: bool, frames: Sequence[int]) -> tuple[bytes, ...]:
    """The descriptions of a series' first page, in a copy whose series have so many frames each."""
    kind = series.kind.lower()
    plain = tuple(description for description in page.descriptions if not is_layout(description))
    if kind == "ome":
        return ((_ome_copy(file.ome_metadata, frames),) if first else ()) + plain
    if kind in ("imagej", "generic", "uniform"):
        return page.descriptions
    # The axes came from tifffile's own description, or from a maker's header that cannot be copied.
    known = file.shaped_metadata[series.index] if kind == "shaped" else {"axes": series.axes}
    layout = {**{key: value for key, value in known.items() if key != "truncated"}, "shape": series.shape}
    return (*plain[:1], json.dumps(layout).encode(), *plain[1:])


def _children(element: Any, name: str) -> list[Any]:
    return [child for child in element.childNodes if getattr(child, "localName", None) == name]


def _ome_pixels(document: Any) -> list[Any]:
    images = _children(document.documentElement, "Image")
    return [pixels for image in images for pixels in _children(image, "Pixels") if _children(pixels, "TiffData")]


def _ome_copy(xml: str, frames: Sequence[int]) -> bytes:
    """The same XML, but pointing at this file's pages. The old file names would lead readers to the stripes."""
    document = minidom.parseString(xml)
    if document.documentElement.hasAttribute("UUID"):
        document.documentElement.removeAttribute("UUID")
    images = _ome_pixels(document)
    if len(images) != len(frames):
        raise ValueError(f"its OME metadata lists {len(images)} images, but {len(frames)} were found")
    for index, pixels in enumerate(images):
        old = _children(pixels, "TiffData")
        new = document.createElement(old[0].tagName)
        new.setAttribute("IFD", str(sum(frames[:index])))
        new.setAttribute("PlaneCount", str(frames[index]))
        pixels.insertBefore(new, old[0])
        for element in old:
            pixels.removeChild(element)
    return bytes(document.toxml("UTF-8"))


def calibration(file: Any, series: Any, number: int) -> Calibration:
    """The voxel size that OME or ImageJ metadata gives, or else the resolution tags."""
    if series.kind.lower() == "ome":
        pixels = _ome_pixels(minidom.parseString(file.ome_metadata))[number]
        return Calibration.of({axis: (float(pixels.getAttribute(f"PhysicalSize{axis}") or 0),
                                      pixels.getAttribute(f"PhysicalSize{axis}Unit") or "µm") for axis in "ZYX"})
    written = file.shaped_metadata[number] if series.kind.lower() == "shaped" else {}
    if isinstance(written.get("spacing"), dict):
        return Calibration.named(written)
    page = series.keyframe
    sizes = {axis: bottom / top for axis, (top, bottom) in zip("XY", _resolution(page))}
    imagej = {key: re.sub(r"\\u([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), value)
              if isinstance(value, str) else value for key, value in (file.imagej_metadata or {}).items()}
    unit = str(imagej.get("unit", _RESOLUTION_UNITS.get(_resolution_unit(page), "")))
    # ImageJ leaves out a stack's spacing if it is 1. A lone plane without one says nothing of z.
    if "spacing" in imagej or ("unit" in imagej and series.size > page.size):
        sizes["Z"] = imagej.get("spacing", 1)
    elif not unit:
        return Calibration()
    return Calibration.of({axis: (size, str(imagej.get(f"{axis.lower()}unit", unit))) for axis, size in sizes.items()})
