"""The patterns of noise. The library checks their values and fills in the defaults."""
from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, as_image
from ._description import kinds
from ._handles import Options

_WEIGHTS = ("level", "fraction", "alpha")
_KINDS: dict[str, type[Filter]] = {}
_Self = TypeVar("_Self", bound="Filter")


class Filter:
    """One pattern of noise and how hard to remove it, such as a `Gabor`, `Shadow`, `Rings` or `Lines`.

    Filters are immutable, and can be compared, hashed and pickled. Give at most one weight; with
    none, it is estimated from the image.

    Attributes
    ----------
    level
        The "noise level" of other VSNR tools. Higher removes more, and values above 1 are ordinary.
    fraction
        The norm that this filter's component shall have, as a share of the image's norm.
    alpha
        The weight of the prior itself, for pixel values as they are. Detected filters carry this one.
    prior
        "l2" for Gaussian noise (the default), "l1" for sparse noise, "linf" for uniform noise.
    dark
        If set, the noise is a gain on what the pixels hold above this dark level, and α refers to the logarithm
        of that. Like the attributes below, detection fills it in, and it holds for all filters of a call.
    pedestal
        Added under that logarithm, so that the noise of the darkest pixels does not drown the gain.
    empty
        Where the mean of 5 x 5 pixels is at or below this, the field is empty and stays as it is.
    padding
        Pixels of this value that reach the border along their row or column stay as they are.
    clip_low, clip_high
        Pixels at or beyond these values are clipped, and stay as they are.
    """

    level: float | None
    fraction: float | None
    alpha: float | None
    prior: str
    dark: float | None
    pedestal: float | None
    empty: float | None
    padding: float | None
    clip_low: float | None
    clip_high: float | None

    # A subclass gives the library's name for its type, and a constructor that passes its `locals()` to `_adopt`.
    # The library lists the parameters, and each becomes an attribute.
    _kind: ClassVar[str]
    _always_shown: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        if "_kind" in vars(cls):
            _KINDS[cls._kind] = cls

    def __init__(self) -> None:
        raise TypeError("Filter is only the base class; make a Gabor, or another of its subclasses")

    def replace(self: _Self, **changes: Any) -> _Self:
        """A copy with some values changed. A new weight takes the place of the old one."""
        dropped = dict.fromkeys(_WEIGHTS) if changes.keys() & _WEIGHTS else {}
        return type(self)(**{**vars(self), **dropped, **changes})

    def _adopt(self, arguments: Mapping[str, Any]) -> None:
        """Takes a constructor's arguments, with those that it does not name in `others`."""
        known = _usual(self._kind)
        for name in arguments["others"].keys() - known.keys():
            raise TypeError(f"{type(self).__name__}() got an unexpected keyword argument {name!r}")
        values = {name: arguments.get(name, arguments["others"].get(name)) for name in known}
        given = [name for name in _WEIGHTS if values.get(name) is not None]
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} are given together; a filter takes one weight, "
                             "or none to have it estimated")
        options = Options.default()
        index = self._append(options)
        for name, value in values.items():
            options.set(index, name, value)
        vars(self).update(_read_values(options, index))

    def _append(self, options: Options) -> int:
        return options.add_filter(self._kind)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An older pickle lacks the parameters that came later.
        vars(self).update(_usual(self._kind), **state)

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _usual(self._kind)}

    def _identity(self) -> tuple[Any, ...]:
        return (self._kind, *self._values().values())

    def _arguments(self) -> list[str]:
        return [f"{name}={literal(value)}" for name, value in shown_values(self).items()]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(self._arguments())})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Filter):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"filters are immutable; .replace({name}=...) gives a changed copy")

    __delattr__ = __setattr__


class Gabor(Filter):
    """Stripes: an elongated Gaussian, which may oscillate along its length. See `Filter` for the weights.

    Attributes
    ----------
    length
        The standard deviation along the stripe, in pixels (60). `math.inf` means whole scan lines.
    width
        The standard deviation across the stripe, in pixels (1).
    angle
        Degrees, clockwise on screen: 0 runs along rows, and 90 (the default) along columns.
    depth
        The standard deviation along z, in planes (1). Only volumes use it.
    frequency, phase
        The radians of oscillation in one length, and its phase in degrees (0).
    tilt_x, tilt_y
        Turns in degrees about the stripe's own axis, and out of the plane (0). Only volumes use them.
    fan
        The degrees by which the stripes turn from the middle of the image to its side (0). Above 0 they spread
        as they run towards `angle`.
    bin
        Solves on the means of squares of this many pixels a side (1), which lifts wide stripes above the photon
        noise. Length and width stay in the image's pixels; the weight refers to the binned image.
    bin_along
        Solves on a straightened copy in which this many pixels are averaged along the stripes (1). That is many times
        quicker, and suits stripes that are far longer. The weight refers to the copy.
    shared
        Whether the stripes are the same in every plane, so that the planes of a stack are solved together.
    mirror
        "none", "x", "y" or "xy": solves on a mirrored view. Detection picks it by the image's content, so that
        the result does not depend on which way up the image was saved. The angle stays the image's own.
    """

    length: float
    width: float
    angle: float
    depth: float
    frequency: float
    phase: float
    tilt_x: float
    tilt_y: float
    fan: float
    bin: int
    bin_along: int
    shared: bool
    mirror: str

    _kind = "gabor"
    _always_shown = ("length", "width", "angle")

    def __init__(self, length: float | None = None, width: float | None = None, angle: float | None = None,
                 level: float | None = None, *, fraction: float | None = None, alpha: float | None = None,
                 prior: str | None = None, depth: float | None = None, frequency: float | None = None,
                 phase: float | None = None, tilt_x: float | None = None, tilt_y: float | None = None,
                 fan: float | None = None, bin: int | None = None, shared: bool | None = None,
                 mirror: str | None = None, bin_along: int | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Dirac(Filter):
    """White noise: a kernel of one pixel. See `Filter` for the weights."""

    _kind = "dirac"

    def __init__(self, level: float | None = None, *, fraction: float | None = None, alpha: float | None = None,
                 prior: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        self._adopt(locals())


class Kernel(Filter):
    """A pattern given by its pixels. See `Filter` for the weights.

    Attributes
    ----------
    array
        A read-only copy of the 2D or 3D pattern. Its centre is the pixel at `shape // 2`.
    """

    array: Array

    _kind = "kernel"

    def __init__(self, array: ArrayLike, level: float | None = None, *, fraction: float | None = None,
                 alpha: float | None = None, prior: str | None = None,
                 dark: float | None = None, pedestal: float | None = None, empty: float | None = None,
                 padding: float | None = None, clip_low: float | None = None, clip_high: float | None = None,
                 **others: Any) -> None:
        pattern = np.asarray(array)
        pattern = as_image(pattern.astype(np.uint8) if pattern.dtype == bool else pattern, "the kernel")
        if pattern.ndim > 3:
            raise ValueError(f"the kernel has shape {pattern.shape}; it must have two or three axes")
        self.__setstate__({"array": pattern})
        self._adopt(locals())

    def __setstate__(self, state: dict[str, Any]) -> None:
        pattern = np.asarray(state["array"], np.float64)
        super().__setstate__({**state, "array": np.frombuffer(pattern.tobytes()).reshape(pattern.shape)})

    def _append(self, options: Options) -> int:
        return options.add_kernel(self.array)

    def _identity(self) -> tuple[Any, ...]:
        return (*super()._identity(), self.array.shape[-2:], self.array.tobytes())

    def _arguments(self) -> list[str]:
        return [f"<{'x'.join(map(str, self.array.shape))} array>", *super()._arguments()]


@functools.lru_cache(maxsize=None)
def _usual(kind: str) -> dict[str, Any]:
    """Every parameter of a type, with its default."""
    return _read_values(Options.parse(kinds()[kind].usual), 0)


@functools.lru_cache(maxsize=None)
def _types() -> dict[str, type]:
    """Python's type for each parameter that is a count or a word."""
    types = {"count": int, "choice": str}
    return {each.name: types[each.type] for kind in kinds().values() for each in kind.parameters if each.type in types}


def _read_values(options: Options, index: int) -> dict[str, Any]:
    words = {"auto": None, "true": True, "false": False}
    texts = {name: options.text(index, name) for name in options.text(index, "names").split()}
    return {name: words[text] if text in words else _types().get(name, float)(text) for name, text in texts.items()}


def literal(value: object) -> str:
    """Python source for a value, in full precision, so that a printed filter can be pasted back."""
    return 'float("inf")' if value == float("inf") else repr(value).removesuffix(".0")


def shown_values(filter: Filter) -> dict[str, Any]:
    """The values that say what a filter is: its main ones, and then those that are not the defaults."""
    usual = _usual(filter._kind)
    changed = {name: value for name, value in filter._values().items() if value != usual[name]}
    return {**{name: getattr(filter, name) for name in filter._always_shown}, **changed}


def write_filter(options: Options, filter: Filter) -> None:
    """Appends a filter to the library's options."""
    index = filter._append(options)
    for name, value in filter._values().items():
        options.set(index, name, value)


def read_filter(options: Options, index: int) -> Filter:
    """One filter of the library's options."""
    filter = object.__new__(_KINDS[options.text(index, "type")])
    if isinstance(filter, Kernel):
        filter.__setstate__({"array": options.kernel(index)})
    vars(filter).update(_read_values(options, index))
    return filter
