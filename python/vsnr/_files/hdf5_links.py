"""Keeps the links and references in the copy of an HDF5 file true, once its images have been replaced."""
from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

import h5py
import numpy as np

from .hdf5_kinds import links
from .hdf5_sources import Place, found_sources

# h5py keeps these itself, as scales are attached.
_SCALES = {"DIMENSION_LIST", "REFERENCE_LIST"}


def _leads_to(member: Any, raw: set[Place], cleaned: set[Place]) -> bool:
    """Whether a group holds raw pixels, or a dataset shows them other than through one of those that are cleaned."""
    if isinstance(member, h5py.Dataset):
        found = found_sources(member)
        return bool(found & raw and not found & cleaned)
    own = Place.of(member)
    return any(file == own.file and f"{name}/".startswith(f"{own.name.rstrip('/')}/") for file, name in raw)


class OuterLinks:
    """The links to other files, and the virtual datasets, that are not cleaned themselves."""

    def __init__(self, file: Any, members: Iterable[tuple[str, Any, Any]], cleaned: set[Place],
                 raw: set[Place]) -> None:
        holders = {place.file for place in raw}
        self._dropped: list[str] = []
        self._taken_in: list[str] = []
        self._kept: list[str] = []
        for name, link, member in members:
            is_virtual = isinstance(link, h5py.HardLink) and getattr(member, "is_virtual", False)
            if not is_virtual and not isinstance(link, h5py.ExternalLink):
                continue
            if member and _leads_to(member, raw, cleaned):
                self._dropped.append(name)
            elif member and member.file != file and Place.of(member).file in holders:
                # The files with the raw pixels do not go with the copy.
                self._taken_in.append(name)
            else:
                self._kept.append(name)

    def notes(self) -> list[str]:
        fates = {"lead to the raw pixels, and are left out": self._dropped,
                 "still need the files that they lead to": self._kept}
        return [f"{len(names)} links, such as {names[0]}, {fate}" for fate, names in fates.items() if names]

    def mend(self, old: Any, file: Any) -> None:
        for name in self._dropped + self._taken_in:
            del file[name]
        for name in self._taken_in:
            file.copy(old[name], name)


def _renewed(value: Any, old: Any, file: Any, names: dict[Any, str]) -> Any:
    """A value, in which each reference to one of the datasets in `names` leads to its successor."""
    if isinstance(value, h5py.Reference):
        try:
            name = names.get(old[value].id)
        except (KeyError, ValueError):
            return value  # It led nowhere in the original either.
        if name is None:
            return value
        if isinstance(value, h5py.RegionReference):
            return h5py.h5r.create(file[name].id, b".", h5py.h5r.DATASET_REGION, h5py.h5r.get_region(value, old.id))
        return file[name].ref
    if isinstance(value, (np.ndarray, np.void)) and value.dtype.hasobject:
        value = np.array(value)
        keys: Iterable[Any] = value.dtype.names or np.ndindex(value.shape)
        for key in keys:
            value[key] = _renewed(value[key], old, file, names)
    return value


def renew_references(old: Any, file: Any, remade: Collection[str]) -> None:
    """A reference is an address in the file, and a dataset that was made anew has another."""
    names = {old[name].id: name for name in remade}
    members = {member.id: name for name, link, member in links(old) if isinstance(link, h5py.HardLink)}
    for name in ("/", *members.values()):
        member = old[name]
        for key in member.attrs.keys() - _SCALES:
            attribute = member.attrs.get_id(key)
            if attribute.get_type().detect_class(h5py.h5t.REFERENCE):
                file[name].attrs.create(key, _renewed(member.attrs[key], old, file, names), dtype=attribute.dtype)
        is_own = isinstance(member, h5py.Dataset) and member.size and not member.is_virtual and not member.external
        if is_own and member.id.get_type().detect_class(h5py.h5t.REFERENCE):
            file[name][()] = _renewed(member[()], old, file, names)
