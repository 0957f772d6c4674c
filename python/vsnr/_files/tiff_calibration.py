"""The size of a TIFF file's voxels, and its time step."""
from __future__ import annotations

import functools
import html
import re
from typing import Any
from xml.dom import minidom

from .model import Calibration
from .tiff_metadata import PLAIN_KINDS, ome_pixels, resolution, resolution_unit, shaped

_CENTIMETRE = 3
_RESOLUTION_UNITS = {2: "inch", _CENTIMETRE: "cm"}


def calibration(file: Any, series: Any, number: int) -> Calibration:
    """What the file's description or its maker's header gives, or else the resolution tags."""
    kind, page = series.kind.lower(), series.keyframe
    if kind == "ome":
        return _from_ome(_ome_attributes(file)[number])
    # One file of an OME data set, read alone. Its XML may list thousands of others, so it is not parsed whole.
    pixels = re.search(r"<(\w+:)?Pixels\s[^>]*", page.description) if page.is_ome else None
    if pixels:
        pairs = re.findall(r"""(\w+)\s*=\s*["']([^"']*)""", pixels[0])
        found = _from_ome({name: html.unescape(value) for name, value in pairs})
        if found.sizes:
            return found
    written = shaped(page)
    if isinstance(written.get("spacing"), dict):
        return Calibration.named(written)
    found = Calibration() if kind in ("imagej", "shaped", *PLAIN_KINDS) else _from_maker(series)
    # In tifffile's description, a unit alone may be that of the pixels' values.
    like_imagej = written if isinstance(written.get("spacing"), (int, float)) and "unit" in written else {}
    return found if found.sizes else _from_tags(series, file.imagej_metadata or like_imagej)


def time_step(file: Any, series: Any, number: int) -> tuple[object, str]:
    """With its unit, as OME-XML or ImageJ's description gives it."""
    if series.kind.lower() == "ome":
        pixels = _ome_attributes(file)[number]
        return float(pixels.get("TimeIncrement") or 0), pixels.get("TimeIncrementUnit") or "s"
    described = file.imagej_metadata or {}
    return described.get("finterval"), str(described.get("tunit", "sec"))


@functools.lru_cache(maxsize=1)
def _ome_attributes(file: Any) -> list[dict[str, str]]:
    """Those of each series' Pixels element."""
    return [dict(pixels.attributes.items()) for pixels in ome_pixels(minidom.parseString(file.ome_metadata), file)]


def _from_ome(pixels: dict[str, str]) -> Calibration:
    return Calibration.of({axis: (float(pixels.get(f"PhysicalSize{axis}") or 0),
                                  pixels.get(f"PhysicalSize{axis}Unit") or "µm") for axis in "ZYX"})


def _from_maker(series: Any) -> Calibration:
    """What tifffile reads in a maker's header, as it does from 2026.5 on. It gives z in micrometres, with no unit."""
    scales, units = getattr(series, "coord_scales", {}), getattr(series, "coord_units", {})
    if units.get("X") == "micrometer":
        units = {"Z": "micrometer", **units}
    return Calibration.of({axis: (abs(float(scales[axis])), units[axis])
                           for axis in "ZYX" if axis in scales and axis in units})


def _from_tags(series: Any, described: dict[str, Any]) -> Calibration:
    """The resolution tags, with ImageJ's `unit` and `spacing`, which others also put in tifffile's description."""
    page = series.keyframe
    imagej = {key: re.sub(r"\\u([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), value)
              if isinstance(value, str) else value for key, value in described.items()}
    sizes = {axis: bottom / top for axis, (top, bottom) in zip("XY", resolution(page))}
    unit = str(imagej.get("unit", _RESOLUTION_UNITS.get(resolution_unit(page), "")))
    microns = Calibration({"X": 1}, unit).in_microns()
    if resolution_unit(page) == _CENTIMETRE and microns:
        # Micro-Manager counts pixels in a centimetre, whatever the description's unit.
        sizes = {axis: size * 1e4 / microns["X"] for axis, size in sizes.items()}
    # ImageJ leaves out a stack's spacing if it is 1. A lone plane without one says nothing of z.
    if "spacing" in imagej or ("unit" in imagej and series.size > page.size):
        sizes["Z"] = imagej.get("spacing", 1)
    elif not unit:
        return Calibration()
    return Calibration.of({axis: (size, str(imagej.get(f"{axis.lower()}unit", unit))) for axis, size in sizes.items()})
