"""The files of an OME data set. Its OME-XML is in each TIFF file, or else in one of them or in a companion file."""
from __future__ import annotations

import functools
import html
import re
from pathlib import Path
from xml.dom import minidom
from xml.parsers.expat import ExpatError, ParserCreate

import tifffile

_ROOT = re.compile(r"<(\w+:)?OME[\s>]")


def is_ome(description: str) -> bool:
    """Whether a description is meant as OME-XML, even if it is damaged."""
    return bool(_ROOT.search(description))


def _values(xml: str, attribute: str) -> set[str]:
    # The XML may list thousands of files, and be met in each, so it is not parsed whole.
    return {html.unescape(value) for _, value in re.findall(rf"""\s{attribute}\s*=\s*(["'])(.*?)\1""", xml)}


def pixel_files(xml: str) -> set[str]:
    return _values(xml, "FileName")


def master_name(xml: str) -> str | None:
    """The file that has the OME-XML in place of this one, if this one is `BinaryOnly`."""
    return min(_values(xml, "MetadataFile"), default=None)


def named_files(xml: str) -> set[str]:
    """Every file to which it would lead a reader."""
    return pixel_files(xml) | _values(xml, "MetadataFile")


def is_bare(name: str) -> bool:
    """Whether a name is that of a file in the same folder, on any system."""
    return not re.search(r"[/\\]", name)


@functools.lru_cache(maxsize=1)
def _without_uuid(content: bytes | str) -> str:
    """The root's UUID would make tifffile take the file that it reads for the master."""
    root = minidom.parseString(content).getElementsByTagNameNS("*", "OME")[0]
    if root.hasAttribute("UUID"):
        root.removeAttribute("UUID")
    return str(root.toxml())


def _read(path: Path) -> str:
    if path.suffix.lower() in (".ome", ".xml"):
        return _without_uuid(path.read_bytes())
    with tifffile.TiffFile(path) as file:
        return _without_uuid(file.pages[0].description)


def master_xml(path: Path, own: str) -> str | None:
    """The OME-XML to which a file's own points, if that is beside it and lists it."""
    name = master_name(own)
    if not name or not is_bare(name) or not path.with_name(name).is_file():
        return None
    try:
        xml = _read(path.with_name(name))
    except (ExpatError, IndexError, ValueError, tifffile.TiffFileError):
        return None
    return xml if path.name in pixel_files(xml) else None


def first_member(companion: Path) -> Path:
    """A TIFF file of the data set that a companion file describes."""
    for name in sorted(filter(is_bare, pixel_files(_read(companion)))):
        if companion.with_name(name).is_file():
            return companion.with_name(name)
    raise ValueError("it lists no TIFF file that is beside it")


def fault(path: Path, own: str) -> str:
    """Why a file's OME-XML did not give its axes."""
    name = master_name(own)
    if name and not (path.parent / name).exists():
        return f"its OME-XML is in {name}, which is missing"
    if name:
        return f"its OME-XML is in {name}, which is damaged, in another folder, or does not list it"
    return damage(own) or "its OME-XML does not describe its pages"


def damage(xml: str) -> str:
    """Why OME-XML does not parse; nothing if it does."""
    try:
        ParserCreate().Parse(xml, True)
    except ExpatError as error:
        return f"its OME-XML is damaged ({error})"
    return ""
