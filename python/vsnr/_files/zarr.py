"""Finds the images in a Zarr store, and reads them through zarr."""
from __future__ import annotations

import contextlib
import dataclasses
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import zarr

from .arrays import ArrayStack
from .model import Calibration, Layout, Source, reading
from .zarr_nodes import Node

HAS_FORMAT_3 = int(zarr.__version__.split(".")[0]) >= 3
NEEDS_FORMAT_3 = "Zarr format 3 needs version 3 of the zarr package; install it with: pip install 'zarr>=3'"


def open_array(path: Path, mode: str) -> Any:
    """An array that writes every chunk, since one that is missing means nothing where there is no fill value."""
    if not HAS_FORMAT_3:
        return zarr.open_array(str(path), mode=mode)
    with zarr.config.set({"array.write_empty_chunks": True}):
        return zarr.open_array(path, mode=mode)


@dataclasses.dataclass(frozen=True)
class Level:
    """An array of a pyramid, with its voxel's size and its place along each axis if the metadata gives those."""

    path: Path
    scale: tuple[float, ...] | None = None
    translation: tuple[float, ...] = ()


class ZarrStack(ArrayStack):
    """An array, or the full-size level of an OME-Zarr image, which has `axes`."""

    def __init__(self, levels: Sequence[Level], layout: Layout, axes: Sequence[dict[str, Any]] | None = None) -> None:
        self.levels, self.path, self.is_ome = levels, levels[0].path, axes is not None
        node = Node(self.path)
        if node.format == 3 and not HAS_FORMAT_3:
            raise ValueError(NEEDS_FORMAT_3)
        array = open_array(self.path, "r")
        names = node.dimensions if axes is None else [
            axis["type"] if axis.get("type") in ("channel", "time") else axis["name"] for axis in axes]
        super().__init__(str(self.path), array.shape, array.dtype, array.chunks, names, layout)
        if axes is None:
            found = Calibration.named(node.attributes)
            self.calibrate({letter: (size, found.unit) for letter, size in found.sizes.items()})
            for value in node.no_data():
                self.set_no_data(value)
        else:
            steps = {letter: (size, axis.get("unit", ""))
                     for letter, size, axis in zip(self.letters, levels[0].scale or (), axes)}
            self.calibrate(steps)
            self.set_time_step(*steps.get("T", (None, "")))
            self.origin = {letter: place / size for (letter, place, size)
                           in zip(self.letters, levels[0].translation, levels[0].scale or ()) if size}

    @contextlib.contextmanager
    def opened(self) -> Iterator[Any]:
        yield open_array(self.path, "r")


def _level(path: Path, steps: Sequence[dict[str, Any]]) -> Level:
    """An array with its transformations, which apply in order."""
    scale, translation = np.array(1.0), np.array(0.0)
    for step in steps:
        scale = scale * step.get("scale", 1)
        translation = translation * step.get("scale", 1) + step.get("translation", 0)
    return Level(path, tuple(scale.tolist()), tuple(translation.tolist())) if scale.ndim else Level(path)


def _pyramid(group: Node, multiscale: dict[str, Any], layout: Layout) -> ZarrStack:
    levels = []
    for dataset in multiscale["datasets"]:
        path = Path(os.path.normpath(group.path / dataset["path"]))
        if group.path not in path.parents or not Node(path).is_array:
            raise ValueError(f"its level {dataset['path']} is no array inside {group.path.name}")
        levels.append(_level(path, [step for owner in (dataset, multiscale)
                                    for step in owner.get("coordinateTransformations") or ()]))
    axes = [axis if isinstance(axis, dict) else {"name": axis} for axis in multiscale.get("axes") or "tczyx"]
    return ZarrStack(levels, layout, axes)


def _images(root: Node, layout: Layout) -> list[ZarrStack]:
    """The OME-Zarr images in a group, which may be one, a plate or a collection. Labels are no images to clean."""
    stacks: dict[Path, ZarrStack] = {}
    for node in root.walk():
        is_label = "image-label" in node.ome or "labels" in node.path.relative_to(root.path).parts
        for multiscale in () if node.is_array or is_label else node.ome.get("multiscales", ()):
            stack = _pyramid(node, multiscale, layout)
            stacks.setdefault(stack.path, stack)
    return list(stacks.values())


def _variable(root: Node) -> Node:
    """The one variable of an xarray data set that has a plane."""
    arrays = [node for node in root.walk() if node.is_array]
    coordinates = {name for node in (root, *arrays) for name in str(node.attributes.get("coordinates", "")).split()}
    planar = [node for node in arrays if len(node.metadata["shape"]) > 1 and node.path.name not in coordinates]
    if len(planar) == 1 and planar[0].dimensions:
        return planar[0]
    names = ", ".join(node.path.relative_to(root.path).as_posix() for node in planar)
    raise ValueError(f"it is a group; name with --dataset one of its members: {names or 'it has no images'}")


def _named(root: Node, name: str, layout: Layout) -> list[ZarrStack]:
    path = Path(os.path.normpath(root.path / name.strip("/")))
    if root.path not in path.parents or not path.is_dir():
        raise ValueError(f"--dataset is {name}, and it has no such member")
    within = [stack for stack in _images(root, layout) if path in (stack.path, *stack.path.parents)]
    node = Node(path)
    return within or [ZarrStack([Level((node if node.is_array else _variable(node)).path)], layout)]


def open_zarr(path: Path, layout: Layout) -> Source:
    with reading(path):
        root = Node(path)
        if root.is_array:
            stacks = [ZarrStack([Level(path)], layout)]
        elif layout.datasets:
            named = {stack.path: stack for name in layout.datasets for stack in _named(root, name, layout)}
            stacks = list(named.values())
        else:
            stacks = _images(root, layout) or [ZarrStack([Level(_variable(root).path)], layout)]
        return Source("zarr", path, list(stacks), [path])
