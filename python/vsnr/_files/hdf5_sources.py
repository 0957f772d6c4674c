"""Follows an HDF5 dataset to the datasets that hold its pixels. HDF5 reads one that is missing as blank, in silence."""
from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import h5py

from .hdf5_kinds import is_planar, links


class Place(NamedTuple):
    """A dataset or a group: its file, with any links resolved, and its name there."""

    file: Path
    name: str

    @classmethod
    def of(cls, member: Any) -> Place:
        return cls(Path(os.path.realpath(member.file.filename)), member.name)


def _find(name: str, dataset: Any) -> Path | None:
    """A source file of a virtual dataset, sought in the places and the order of HDF5's H5F_prefix_open_file."""
    own, given = Path(os.path.abspath(dataset.file.filename)), Path(name.replace("%%", "%"))
    prefixes = [*os.environ.get("HDF5_VDS_PREFIX", "").split(os.pathsep),
                os.fsdecode(dataset.id.get_access_plist().get_virtual_prefix())]
    folders = [*map(Path, filter(None, prefixes)), own.parent, Path.cwd(), Place.of(dataset).file.parent]
    candidates = [given, *(folder / given.name for folder in folders)] if given.is_absolute() else [
        folder / given for folder in folders]
    return next((path for path in candidates if path.is_file()), None)


def _covers(source: Any, mapping: Any) -> bool:
    """Whether a source has all the pixels that are taken from it, which it lacks after an aborted scan."""
    if mapping.src_space.get_select_type() != h5py.h5s.SEL_HYPERSLABS:
        return bool(source.size >= mapping.vspace.get_select_npoints())
    return all(last < size for last, size in zip(mapping.src_space.get_select_bounds()[1], source.shape))


def _is_open_ended(space: Any) -> bool:
    regular = space.get_select_type() == h5py.h5s.SEL_HYPERSLABS and space.is_regular_hyperslab()
    return regular and any(h5py.h5s.UNLIMITED in part for part in space.get_regular_hyperslab())


def _follow(dataset: Any, faults: list[str], above: tuple[Place, ...] = ()) -> Iterator[Place]:
    """The dataset and all that it is made of. What keeps any of them from being read is added to `faults`."""
    place = Place.of(dataset)
    if place in above:
        faults.append(f"{dataset.name} is made of itself")
        return
    yield place
    storage = dataset.id.get_create_plist()
    for code in (storage.get_filter(index)[0] for index in range(storage.get_nfilters())):
        if not h5py.h5z.filter_avail(code):
            faults.append(f"{dataset.name} is compressed with filter {code}, which needs the hdf5plugin package; "
                          "install it with: pip install hdf5plugin")
    # There may be a mapping for each frame.
    mappings: dict[tuple[str, str], list[Any]] = {}
    for mapping in dataset.virtual_sources() if dataset.is_virtual else ():
        mappings.setdefault((mapping.file_name, mapping.dset_name.replace("%%", "%")), []).append(mapping)
    for (file_name, name), own in mappings.items():
        path = place.file if file_name == "." else _find(file_name, dataset)
        if path is None:
            faults.append(f"the pixels of {dataset.name} are in {file_name}, which cannot be found")
            continue
        with h5py.File(path, "r") as file:
            source = file.get(name)
            if not isinstance(source, h5py.Dataset):
                link = file.get(name, getlink=True) if name in file else None
                holder = link.filename if isinstance(link, h5py.ExternalLink) else f"{name} of {path.name}"
                faults.append(f"the pixels of {dataset.name} are in {holder}, which cannot be found")
                continue
            if not all(_is_open_ended(mapping.vspace) or _covers(source, mapping) for mapping in own):
                faults.append(f"{name} of {path.name} is cut short: it lacks pixels that {dataset.name} takes from it")
            yield from _follow(source, faults, (*above, place))


def found_sources(dataset: Any) -> set[Place]:
    """The dataset, and as much of what it is made of as can be found."""
    return set(_follow(dataset, []))


def sources(dataset: Any) -> set[Place]:
    """The dataset, and all that it is made of. Refuses one whose pixels cannot all be read."""
    faults: list[str] = []
    places = set(_follow(dataset, faults))
    if faults:
        raise ValueError(faults[0])
    return places


def linked_files(path: Path) -> set[Path]:
    """The other files whose images an HDF5 file links to, as far as they can be found."""
    files: set[Path] = set()
    # A file that cannot be read is reported when it is opened to be cleaned.
    with contextlib.suppress(OSError, RuntimeError, KeyError, ValueError), h5py.File(path, "r") as file:
        for _, link, member in links(file):
            is_linked_group = isinstance(link, h5py.ExternalLink) and isinstance(member, h5py.Group)
            for dataset in filter(is_planar, [own for _, _, own in links(member)] if is_linked_group else [member]):
                files.update(place.file for place in found_sources(dataset))
    return files - {Path(os.path.realpath(path))}
