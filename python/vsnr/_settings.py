"""Everything that decides a result, as a value that can be compared, pickled and saved."""
from __future__ import annotations

import dataclasses
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, Union

from ._filters import Filter, read_filter, write_filter
from ._handles import GENERAL, Options

Filters = Union[Filter, Iterable[Filter], None]
Multiplicative = Union[bool, Literal["auto"]]

_SPACING = ("spacing_z", "spacing_y", "spacing_x")
_TYPES = {
    "instrument": str, "strength": float, "volume": bool, "boundary": str, "multiplicative": bool, "model": str,
    "offset": float, "keep_mean": bool, "tolerance": float, "max_iterations": int, "threads": int, "memory_limit": int,
    "slab_depth": int, "slab_overlap": int,
}
# What stands for "auto" in the options that detection chooses until they are set.
_AUTOMATIC = {"multiplicative": "auto", "offset": None}


@dataclasses.dataclass(frozen=True)
class Settings:
    """Options that the library has accepted, with its defaults filled in. The fields are `denoise`'s keywords."""

    instrument: str
    filters: tuple[Filter, ...] | None
    spacing: tuple[float, ...]
    strength: float
    volume: bool
    boundary: str
    multiplicative: Multiplicative
    model: str
    offset: float | None
    keep_mean: bool
    tolerance: float
    max_iterations: int
    threads: int
    memory_limit: int
    slab_depth: int
    slab_overlap: int | None

    @classmethod
    def of(cls, filters: Filters = None, **keywords: Any) -> Settings:
        """Checks a caller's keywords. None stands for the library's default."""
        for name in keywords.keys() - {*_TYPES, "spacing"}:
            raise ValueError(f"{name} is not an option; the options are spacing, {', '.join(_TYPES)}")
        return cls.read(_write(as_filters(filters), keywords))

    @classmethod
    def read(cls, options: Options) -> Settings:
        values: dict[str, Any] = {}
        for name, kind in _TYPES.items():
            value = options.text(GENERAL, name) if kind is str else options.number(GENERAL, name)
            values[name] = None if value is None else kind(value)
        values.update({name: auto for name, auto in _AUTOMATIC.items() if options.text(GENERAL, name) == "auto"})
        values["spacing"] = tuple(options.number(GENERAL, name) for name in _SPACING)
        filters = tuple(read_filter(options, index) for index in range(options.filter_count()))
        return cls(filters=None if options.number(GENERAL, "detect") else filters, **values)

    @property
    def resolved(self) -> bool:
        """Whether nothing is left to detect."""
        return not self.options().number(GENERAL, "needs_detection")

    @property
    def joins_planes(self) -> bool:
        """Whether a plane's result depends on other planes."""
        return bool(self.options().number(GENERAL, "joins_planes"))

    @property
    def reach(self) -> int:
        """The planes on each side that the filters look at."""
        return int(self.options().number(GENERAL, "reach") or 0)

    def replace(self, **changes: Any) -> Settings:
        return dataclasses.replace(self, **changes)

    def keywords(self) -> dict[str, Any]:
        return {**vars(self), "filters": None if self.filters is None else list(self.filters)}

    def changes_from(self, other: Settings) -> dict[str, Any]:
        """The keywords that turn `other` into these settings."""
        return {name: value for name, value in self.keywords().items() if getattr(self, name) != getattr(other, name)}

    def options(self) -> Options:
        return _write(self.filters, vars(self))


def as_filters(filters: object) -> tuple[Filter, ...] | None:
    """None, one filter or several, as a tuple."""
    if filters is None:
        return None
    several = isinstance(filters, Iterable) and not isinstance(filters, (str, bytes, Mapping))
    listed: tuple[Any, ...] = tuple(filters) if several else (filters,)  # type: ignore[arg-type]
    for filter in listed:
        if not isinstance(filter, Filter):
            hint = "; vsnr.compat.vsnr2d takes pyvsnr's dictionaries" if isinstance(filter, Mapping) else ""
            raise ValueError(f"a filter is {filter!r}; it must be a vsnr.Gabor or another vsnr.Filter{hint}")
    return listed


def _write(filters: tuple[Filter, ...] | None, keywords: Mapping[str, Any]) -> Options:
    options = Options.default()
    for name in _TYPES:
        options.set(GENERAL, name, keywords.get(name))
    spacing = keywords.get("spacing")
    if spacing is not None:
        sizes = list(spacing) if isinstance(spacing, Iterable) and not isinstance(spacing, str) else []
        if len(sizes) != 3 and (len(sizes) != 2 or options.number(GENERAL, "volume")):
            raise ValueError(f"spacing is {spacing!r}; it must be (z, y, x), or (y, x) for planes")
        for name, size in zip(_SPACING, sizes if len(sizes) == 3 else [sizes[-1], *sizes]):
            options.set(GENERAL, name, size)
    if filters is not None:
        options.set(GENERAL, "detect", False)
        for filter in filters:
            write_filter(options, filter)
    return options


class ByChannel(list[Any]):
    """An option's value for each channel, where a settings file's channels differ in it."""


def channels_of(filters: Any, options: Mapping[str, Any]) -> list[Settings] | Settings:
    """A caller's keywords as the settings of each channel; or as those of all, if none is given by channel."""
    if isinstance(filters, Iterator):
        filters = list(filters)
    if isinstance(filters, (list, tuple)) and filters and all(
            isinstance(item, Iterable) and not isinstance(item, (Filter, Mapping, str)) for item in filters):
        filters = ByChannel(filters)
    keywords = {**options, "filters": filters}
    counts = {len(value) for value in keywords.values() if isinstance(value, ByChannel)}
    if len(counts) > 1:
        raise ValueError(f"the filters and options are for {min(counts)} and {max(counts)} channels; they must agree")
    if not counts:
        return Settings.of(**keywords)
    return [Settings.of(**{name: value[index] if isinstance(value, ByChannel) else value
                           for name, value in keywords.items()}) for index in range(counts.pop())]


def write_whole(path: Path, content: bytes) -> None:
    """Writes a file under another name first, so that it is never seen half written."""
    draft = path.with_name(f".vsnr-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
