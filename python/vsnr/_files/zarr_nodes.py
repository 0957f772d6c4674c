"""The metadata of Zarr stores of formats 2 and 3. It is JSON with a specification, so it is read as such."""
from __future__ import annotations

import base64
import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def _load(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_bytes())) if path.is_file() else {}


class Node:
    """An array or a group. A folder without metadata counts as a group."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.format = 3 if (path / "zarr.json").is_file() else 2
        self.file = "zarr.json" if self.format == 3 else ".zarray"
        self.metadata = _load(path / self.file)
        self.is_array = "shape" in self.metadata
        self.attributes: dict[str, Any] = (
            self.metadata.get("attributes") or {} if self.format == 3 else _load(path / ".zattrs"))

    @property
    def ome(self) -> dict[str, Any]:
        """OME-Zarr's attributes, which version 0.5 keeps under a key of their own."""
        return dict(self.attributes.get("ome", self.attributes))

    @property
    def dimensions(self) -> list[str]:
        """The names of an array's axes, or none."""
        names = self.metadata.get("dimension_names") or self.attributes.get("_ARRAY_DIMENSIONS") or ()
        return [name or "" for name in names]

    @property
    def consolidated(self) -> bool:
        """Whether the group also holds a copy of its members' metadata."""
        return bool(self.metadata.get("consolidated_metadata")) or (self.path / ".zmetadata").is_file()

    def no_data(self) -> list[Any]:
        """The values that xarray reads as missing. In format 2 it keeps its `_FillValue` as the fill value."""
        values = [self.attributes.get("missing_value"), self.attributes.get("_FillValue")]
        if self.format == 3 and isinstance(values[1], str) and values[1].endswith("="):
            [values[1]] = struct.unpack("<d", base64.b64decode(values[1]))
        if self.format == 2 and self.dimensions:
            values.append(self.metadata.get("fill_value"))
        return values

    def walk(self) -> Iterator[Node]:
        """This node and all below it."""
        yield self
        for folder in () if self.is_array else sorted(filter(Path.is_dir, self.path.iterdir())):
            yield from Node(folder).walk()

    def with_thin_chunks(self, leading: tuple[int, ...], widest: int) -> dict[str, Any]:
        """An array's metadata with chunks that are one long on the leading axes, so that no two frames share one.

        Chunks that were deep become wide, so that their number does not grow by the depth.
        """
        metadata: dict[str, Any] = json.loads(json.dumps(self.metadata))
        owner = metadata["chunk_grid"]["configuration"] if self.format == 3 else metadata
        key = "chunk_shape" if self.format == 3 else "chunks"
        shards = [codec["configuration"] for codec in metadata.get("codecs", ()) if codec["name"] == "sharding_indexed"]
        inner = shards[0]["chunk_shape"] if shards else [1] * len(owner[key])
        if any(owner[key][axis] > 1 for axis in leading):
            owner[key] = [-(-min(size, widest) // step) * step for size, step in zip(metadata["shape"], inner)]
        for axis in leading:
            owner[key][axis] = inner[axis] = 1
        if self.format == 2:
            # Some would round the cleaned pixels, or wrap them around.
            metadata["filters"] = None
        return metadata
