"""BigDataViewer's XML file, which describes an HDF5 file and names it."""
from __future__ import annotations

import os
from pathlib import Path
from xml.etree import ElementTree

_NAME = "SequenceDescription/ImageLoader/hdf5"


def read(path: Path) -> ElementTree.Element:
    return ElementTree.parse(path).getroot()


def data_file(path: Path) -> Path | None:
    """The HDF5 file that an XML file names, if it is BigDataViewer's."""
    try:
        with open(path, "rb") as file:
            root = read(path) if b"<SpimData" in file.read(4096) else None
    except (OSError, ElementTree.ParseError):
        return None
    name = "" if root is None else root.findtext(_NAME, "").strip()
    if root is None or not name:
        return None
    # A set that was moved, or copied, may still name its old folder.
    beside, based = path.parent / name, path.parent / root.findtext("BasePath", ".").strip() / name
    return Path(os.path.abspath(beside if beside.exists() else based))


def leads_back(original: Path, copy: Path) -> bool:
    """Whether it is BigDataViewer's XML file, and a plain copy would still lead to the original's pixels."""
    if original.suffix.lower() != ".xml" or data_file(original) is None:
        return False
    named = Path(*(read(original).findtext(name, ".").strip() for name in ("BasePath", _NAME)))
    return os.path.realpath(original.parent / named) == os.path.realpath(copy.parent / named)


def pair(given: Path) -> tuple[Path, Path | None]:
    """The HDF5 file and its XML file, if it has one, from either."""
    if given.suffix.lower() != ".xml":
        xml = given.with_suffix(".xml")
        return given, xml if data_file(xml) == given else None
    data = data_file(given)
    if data is None:
        raise ValueError(f"cannot read {given}: it is not BigDataViewer's XML file for an HDF5 file")
    return data, given


def copy(original: Path, path: Path, data_name: str) -> None:
    """Writes the same XML, but naming the file beside it. The old name would lead readers to the stripes."""
    root = read(original)
    for name, text in (("BasePath", "."), (_NAME, data_name)):
        for element in root.iterfind(name):
            element.text = text
            element.set("type", "relative")
    # The copy holds the pixels of all partitions.
    for loader in root.iter("ImageLoader"):
        for partition in loader.findall("partition"):
            loader.remove(partition)
    ElementTree.ElementTree(root).write(path, "UTF-8", xml_declaration=True)
