"""Names of axes, one letter each, and the choice of the plane among them.

T is time, Z depth or the angle of a projection, C channels, S a picture's colours, Y rows and X columns.
I counts images, and Q is an axis of which nothing is known.
"""
from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

_WORDS = {
    "T": "t time timepoint tp", "I": "i",
    "Z": "z depth slice plane theta angle rotation_angle",
    "C": "c ch channel channels band bands s rgb rgba color colour wavelength lambda",
    "Y": "y row rows height lat latitude", "X": "x col cols column columns width lon longitude",
}
_LETTERS = {word: letter for letter, words in _WORDS.items() for word in words.split()}


def letter(name: object) -> str:
    """The letter for an axis as a file or an xarray names it."""
    return _LETTERS.get(str(name).strip().lower(), "Q")


def from_names(names: Iterable[object]) -> str:
    """The letters for two or more named axes. Unless y and x are among them, the last two that fit are the plane."""
    letters = [letter(name) for name in names]
    letters = ["Q" if own in "TZYX" and letters.count(own) > 1 else own for own in letters]
    if not {"Y", "X"} <= set(letters):
        letters = ["Q" if own in "YX" else own for own in letters]
        fitting = [index for index, own in enumerate(letters) if own != "C"]
        rows, columns = fitting[-2:] if len(fitting) > 1 else (-2, -1)
        letters[rows], letters[columns] = "Y", "X"
    return "".join(letters)


def checked(axes: object, shape: Sequence[int], name: str) -> str:
    """The axes that a user gave as the argument `name`, in capitals."""
    letters = axes.strip().upper() if isinstance(axes, str) else ""
    named = re.sub("[IQ]", "", letters)
    if not re.fullmatch("[A-Z]+", letters) or len(set(named)) < len(named) or not {"Y", "X"} <= set(named):
        raise ValueError(f"{name} is {axes!r}; it must be a different letter for each axis, with Y and X among them, "
                         "such as ZYX or TCZYX")
    if len(letters) != len(shape):
        raise ValueError(f"{name} is {axes!r}, but the image is {' x '.join(map(str, shape))}; "
                         f"give one letter for each of its {len(shape)} axes")
    return letters


def depth_axis(axes: str) -> int:
    """The axis along which planes make a volume: Z, or else the last that is unnamed; -1 if there is none."""
    return axes.find("Z") if "Z" in axes else max(map(axes.rfind, "IQ"))


def with_depth(axes: str) -> str:
    """The axes, with that one called Z."""
    depth = depth_axis(axes)
    return axes if depth < 0 else f"{axes[:depth]}Z{axes[depth + 1:]}"


def plane_axes(axes: str, plane: object, prefix: str = "") -> tuple[int, int]:
    """The axes of the plane's rows and columns. By default they are Y and X, in the order in which they are stored.

    `prefix` stands before the arguments' names in a message.
    """
    if plane is None:
        rows, columns = sorted(map(axes.index, "YX"))
        return rows, columns
    letters = plane.strip().upper() if isinstance(plane, str) else ""
    places = [depth_axis(axes) if own == "Z" else axes.find(own) for own in letters]
    if len(letters) != 2 or len(set(places)) != 2 or set(letters) & set("CS"):
        raise ValueError(f"{prefix}plane is {plane!r}; it must be two of the axes {axes} that are not channels, "
                         "the rows' and then the columns', such as ZX")
    if -1 in places:
        raise ValueError(f"{prefix}plane is {plane!r}, but the axes are {axes}; "
                         f"if those are wrong, name them with {prefix}axes")
    return places[0], places[1]


def beside_plane(axes: str, plane: Sequence[int]) -> dict[int, str]:
    """The letters of the other axes, by their places. An axis of space that the plane leaves over becomes Z."""
    others = {index: "C" if own == "S" else own for index, own in enumerate(axes) if index not in plane}
    spatial = [index for index, own in others.items() if own in "ZYX"]
    depth = next((index for index in spatial if others[index] == "Z"), spatial[-1] if spatial else None)
    return {index: "Z" if index == depth else "Q" if index in spatial else own for index, own in others.items()}
