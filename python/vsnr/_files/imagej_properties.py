"""An image's properties in the two private tags of ImageJ, which reads them in any TIFF file.

One tag has the length of each block of the other. The first block lists how many of the rest are of each type. Those
of the type "prop" are keys and values in turn, as UTF-16.
"""
from __future__ import annotations

import dataclasses
import io
import itertools
import struct
from collections.abc import Mapping
from pathlib import Path

import tifffile

from . import provenance
from .model import Page
from .tiff_metadata import copy_page

TAGS = _LENGTHS, _BLOCKS = 50838, 50839
_MARK, _PROPERTIES = int.from_bytes(b"IJIJ", "big"), int.from_bytes(b"prop", "big")
_ENCODINGS = {"<": "utf-16-le", ">": "utf-16-be"}
_BYTE, _LONG = 1, 4


def _parse(page: Page) -> tuple[dict[str, str], list[tuple[int, list[bytes]]]]:
    """The properties, and each other type with its blocks. Tags that ImageJ would pass over hold nothing."""
    values = {tag[0]: tag[3] for tag in page.tags if tag[0] in TAGS}
    try:
        content = io.BytesIO(values[_BLOCKS])
        header, *blocks = (content.read(size) for size, in struct.iter_unpack(f"{page.byteorder}I", values[_LENGTHS]))
        [mark] = struct.unpack_from(f"{page.byteorder}I", header)
        listed = list(struct.iter_unpack(f"{page.byteorder}II", header[4:])) if mark == _MARK else []
    except (KeyError, ValueError, struct.error):
        return {}, []
    rest = iter(blocks)
    types = [(type, list(itertools.islice(rest, count))) for type, count in listed]
    texts = [block.decode(_ENCODINGS[page.byteorder], "replace") for block in dict(types).get(_PROPERTIES, ())]
    return dict(zip(texts[::2], texts[1::2])), [own for own in types if own[0] != _PROPERTIES]


def read(path: Path) -> dict[str, str]:
    with tifffile.TiffFile(path) as file:
        return _parse(copy_page(file.pages[0]))[0]


def with_record(page: Page, record: Mapping[str, str]) -> Page:
    """The page with this record of how it was made, and no older one. All else in the tags stays."""
    old, types = _parse(page)
    properties = dict(old)
    provenance.renew(properties, record)
    if properties == old:
        return page
    order = page.byteorder
    if properties:
        types.append((_PROPERTIES, [text.encode(_ENCODINGS[order]) for pair in properties.items() for text in pair]))
    tags = [tag for tag in page.tags if tag[0] not in TAGS]
    if types:
        header = b"".join(struct.pack(f"{order}II", type, len(own)) for type, own in types)
        blocks = [struct.pack(f"{order}I", _MARK) + header, *(block for _, own in types for block in own)]
        content = b"".join(blocks)
        tags += [(_LENGTHS, _LONG, len(blocks), struct.pack(f"{order}{len(blocks)}I", *map(len, blocks)), True),
                 (_BLOCKS, _BYTE, len(content), content, True)]
    return dataclasses.replace(page, tags=tuple(tags))
