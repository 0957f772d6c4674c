"""Filters and options as they are typed after the command, both ways."""
from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from .._description import Kind, kinds
from .._filters import Filter, Kernel, read_filter, shown_values
from .._handles import Options


def typed_kinds() -> dict[str, Kind]:
    """Those that --filter takes."""
    return {name: kind for name, kind in kinds().items() if not kind.needs_pixels}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def parse_filter(text: str) -> Filter:
    name, *pairs = re.sub(r"\s*=\s*", "=", text.lower()).split() or [""]
    if name not in typed_kinds() or not all("=" in pair for pair in pairs):
        raise ValueError(f"--filter is {text!r}; it must be one of {', '.join(typed_kinds())}, "
                         "then values such as level=2")
    values: dict[str, Any] = dict(pair.split("=", 1) for pair in pairs)
    usual = read_filter(Options.parse(kinds()[name].usual), 0)
    for unknown in values.keys() - vars(usual).keys():
        raise ValueError(f"a {name} filter has no {unknown}; it has {', '.join(vars(usual))}")
    return usual.replace(**values)


def format_filter(filter: Filter) -> str:
    """A filter as --filter takes it."""
    pixels = [f"<{'x'.join(map(str, filter.array.shape))} array>"] if isinstance(filter, Kernel) else []
    values = [f"{name}={_word(value)}" for name, value in shown_values(filter).items()]
    return " ".join([filter._kind, *pixels, *values])


def as_flags(changes: Mapping[str, Any]) -> str:
    """The flags for `denoise`'s keywords. Double quotes are the ones that every shell takes."""
    return " ".join(_as_flag(name, value) for name, value in changes.items())


def _as_flag(name: str, value: Any) -> str:
    if name == "filters" and value is not None:
        return " ".join(f'--filter "{format_filter(filter)}"' for filter in value) or "--strength 0"
    if name == "filters":
        return "neither --filter nor --settings"
    if isinstance(value, bool):
        return flag(name if value else f"no_{name}")
    word = ",".join(map(_word, value)) if isinstance(value, tuple) else _word(value)
    # argparse takes a word such as -1e-05 for a flag.
    return f"{flag(name)}{'=' if word.startswith('-') else ' '}{word}"


def _word(value: object) -> str:
    return "auto" if value is None else str(value).lower().removesuffix(".0")
