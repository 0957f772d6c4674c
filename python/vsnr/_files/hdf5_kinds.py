"""Where the images are in HDF5 files of Imaris, BigDataViewer, Data Exchange and NeXus, and in plain ones."""
from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree import ElementTree

import h5py
import numpy as np

from .._arrays import Array
from .model import NoImage


@dataclasses.dataclass(frozen=True)
class Level:
    """One resolution: an array of datasets' names, the part of each that is used, and how much it is shrunk."""

    names: Array
    shape: tuple[int, ...]
    scale: tuple[float, ...] = ()


@dataclasses.dataclass
class Image:
    """An image whose axes are those of a level's names, and then those of the datasets."""

    levels: list[Level]
    dtype: np.dtype[Any]
    axes: Sequence[str]
    #: A size and a unit along z, y and x, or along y and x.
    sizes: Sequence[tuple[Any, str]] = ()
    #: Along the first axis, whether each frame is of the sample, and not a flat or dark field.
    projections: Array | None = None
    has_flats: bool = False
    no_data: Any = None


def text(value: Any) -> str:
    """An attribute as text. Imaris stores one character in each element."""
    parts = np.ravel(value).tolist()
    return "".join(part.decode(errors="replace") if isinstance(part, bytes) else str(part) for part in parts)


def links(group: Any, seen: set[Any] | None = None) -> Iterator[tuple[str, Any, Any]]:
    """The name, the link and the object, if it can be found, of each member of each group in the file itself."""
    seen = {group.id} if seen is None else seen
    for key in group:
        link, member = group.get(key, getlink=True), group.get(key)
        yield f"{group.name.rstrip('/')}/{key}", link, member
        if isinstance(link, h5py.HardLink) and isinstance(member, h5py.Group) and member.id not in seen:
            seen.add(member.id)
            yield from links(member, seen)


def _numbered(group: Any, prefix: str) -> list[str]:
    """The members that are called by a prefix and a number, in order."""
    names = [key for key in group if re.fullmatch(rf"{prefix}\d+", key)]
    return sorted(names, key=lambda key: int(key[len(prefix):]))


def _imaris(file: Any) -> list[Image]:
    """Datasets are padded to whole chunks, and their groups give the size that counts."""
    images = []
    for suffix in ["", *(key[len("DataSet"):] for key in _numbered(file, "DataSet"))]:
        root = file[f"DataSet{suffix}"]
        levels: list[Level] = []
        for level in (root[key] for key in _numbered(root, "ResolutionLevel ")):
            groups = [[f"{level.name}/{time}/{channel}" for channel in _numbered(level[time], "Channel ")]
                      for time in _numbered(level, "TimePoint ")]
            shape = tuple(int(text(file[groups[0][0]].attrs[f"ImageSize{axis}"])) for axis in "ZYX")
            scale = (1.0,) * 3 if not levels else tuple(
                factor * (2 if size < before else 1) for factor, size, before in zip(
                    levels[-1].scale, shape, levels[-1].shape))
            levels.append(Level(np.char.add(groups, "/Data"), shape, scale))
        info = file[f"DataSetInfo{suffix}/Image"].attrs if f"DataSetInfo{suffix}/Image" in file else {}
        extents = [float(text(info.get(f"ExtMax{axis}", 0))) - float(text(info.get(f"ExtMin{axis}", 0)))
                   for axis in (2, 1, 0)]
        sizes = [(extent / size, text(info.get("Unit", "um"))) for extent, size in zip(extents, levels[0].shape)]
        images.append(Image(levels, file[levels[0].names[0, 0]].dtype, "tczyx", sizes))
    return images


def _big_data_viewer(file: Any, xml: ElementTree.Element | None) -> list[Image]:
    """An image for each setup (a channel, tile or angle) and size. Unless a type is named, int16 stands for uint16."""
    voxels = {int(setup.findtext("id", "-1")): [(float(size), setup.findtext("voxelSize/unit", "").strip())
                                                for size in reversed(setup.findtext("voxelSize/size", "").split())]
              for setup in (() if xml is None else xml.iter("ViewSetup"))}
    images = []
    for setup in _numbered(file, "s"):
        by_shape: dict[tuple[int, ...], list[str]] = {}
        for view in (f"/{time}/{setup}" for time in _numbered(file, "t")):
            if view in file:
                by_shape.setdefault(file[f"{view}/0/cells"].shape, []).append(view)
        factors = np.asarray(file[setup]["resolutions"], float)[:, ::-1]
        for views in by_shape.values():
            names = np.array(views) if len(views) > 1 else np.array(views[0])
            levels = [Level(np.asarray(np.char.add(names, f"/{level}/cells")), file[f"{views[0]}/{level}/cells"].shape,
                            tuple(scale)) for level, scale in enumerate(factors.tolist())]
            dtype = file[f"{views[0]}/0/cells"].dtype
            unsigned = dtype.str[1:] == "i2" and text(file[setup].attrs.get("dataType", "uint16")) == "uint16"
            images.append(Image(levels, np.dtype("u2") if unsigned else dtype, "tzyx"[-3 - names.ndim:],
                                voxels.get(int(setup[1:]), ())))
    return images


def is_planar(member: Any) -> bool:
    return isinstance(member, h5py.Dataset) and member.ndim > 1 and member.dtype.kind in "iuf"


def _signal(group: Any) -> str | None:
    """The name of an NXdata group's signal, which older files mark on the dataset."""
    if not isinstance(group, h5py.Group) or text(group.attrs.get("NX_class", "")) != "NXdata":
        return None
    marked = [key for key in group if text(getattr(group.get(key), "attrs", {}).get("signal")) == "1"]
    return text(group.attrs["signal"]) if "signal" in group.attrs else marked[0] if marked else "data"


def _may_be_planar(file: Any, signal: str) -> bool:
    """Whether a signal that cannot be found may be an image. A log's group names just one axis."""
    axes = file[signal.rpartition("/")[0]].attrs.get("axes")
    return axes is None or len(_split(axes)) > 1


def _split(axes: Any) -> list[str]:
    return [name for part in np.ravel(axes) for name in re.split("[:,]", text(part))]


def _axis_names(dataset: Any, groups: Sequence[Any]) -> list[str]:
    """From the dataset's labels, its `axes`, or those of an NXdata group."""
    labels = [dimension.label for dimension in dataset.dims]
    for owner in (dataset, *filter(_signal, groups)):
        names = _split(owner.attrs.get("axes", []))
        if not any(labels) and len(names) == dataset.ndim:
            labels = names
    return labels


def _plain(file: Any, name: str, members: Sequence[tuple[str, Any, Any]]) -> Image:
    dataset = file.get(name)
    if not is_planar(dataset):
        raise ValueError(f"it has no dataset {name} of numbers with rows and columns")
    groups = [file[own.rpartition("/")[0] or "/"] for own, _, member in members if member == dataset]
    image = Image([Level(np.array(name), dataset.shape)], dataset.dtype, _axis_names(dataset, groups))
    image.sizes = [(float(size), "µm") for size in np.ravel(dataset.attrs.get("element_size_um", []))]
    image.no_data = next(iter(np.ravel(dataset.attrs.get("_FillValue", []))), None)
    keys = [group["image_key"] for group in groups if isinstance(group.get("image_key"), h5py.Dataset)]
    if keys and dataset.ndim == 3 and keys[0].shape == dataset.shape[:1]:
        image.projections, image.axes = keys[0][()] == 0, "zyx"
    elif re.fullmatch(r"/exchange(_\d+)?/data", name) and dataset.ndim == 3 and not any(image.axes):
        image.axes = ["theta", "y", "x"]
    image.has_flats = any("data_white" in group for group in groups) or any((key[()] == 1).any() for key in keys)
    return image


def find_images(file: Any, xml: ElementTree.Element | None, chosen: Sequence[str]) -> list[Image]:
    """The images that --dataset has `chosen`, or else those that the kind of file leaves no doubt about."""
    names = [f"/{name.strip('/')}" for name in chosen]
    is_imaris = isinstance(file.get("DataSet/ResolutionLevel 0"), h5py.Group)
    if is_imaris or any(f"{setup}/resolutions" in file for setup in _numbered(file, "s")):
        images = _imaris(file) if is_imaris else _big_data_viewer(file, xml)
        images = [image for image in images if not names or any(
            f"{name}/" in f"{own}/" for name in names for own in image.levels[0].names.flat)]
        if not images:
            raise ValueError(f"it has no image in {', '.join(names) or 'any view'}")
        return images
    members = list(links(file))
    lost = {name: link for name, link, member in members if member is None}
    planar = [name for name, _, member in members if is_planar(member)]
    if not names:
        signals = [f"{name}/{_signal(member)}" for name, _, member in members if _signal(member)]
        for candidates in (["/exchange/data"], signals, planar):
            found = {file[name].id: name for name in reversed(candidates) if is_planar(file.get(name))}
            if names := sorted(found.values()):
                break
        choice = f"name with --dataset those to clean: {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}"
        wanted = [name for name in ("/exchange/data", *signals) if name in lost and _may_be_planar(file, name)]
        for name in wanted or ([] if names else lost):
            place = getattr(lost[name], "filename", lost[name].path)
            raise ValueError(f"its link {name} leads to {place}, which cannot be found"
                             + (f"; if that is no image of yours, {choice}" if names else ""))
        if len(names) > 1:
            raise ValueError(f"it holds {len(names)} arrays; {choice}")
    if not planar and not lost and not any(name in file for name in names):
        raise NoImage("it holds no dataset of numbers with rows and columns")
    return [_plain(file, name, members) for name in dict.fromkeys(names)]
