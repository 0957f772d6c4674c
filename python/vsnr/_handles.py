"""The library's options and reports, as objects that free themselves."""
from __future__ import annotations

import ctypes
import math
import numbers
import os
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_void_p
from typing import Any, ClassVar

import numpy as np

from ._arrays import Array, describe
from ._library import call, library

GENERAL = -1


def as_number(name: str, value: object) -> float:
    """`value` as the double that the library will judge."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, (numbers.Real, np.bool_)):
        raise ValueError(f"{name} is {value!r}; it must be a number")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large to be a floating-point number") from None


def as_integer(name: str, value: object, lowest: int, highest: int) -> int:
    """`value` as an integer for a C type, which ctypes would otherwise wrap around."""
    if not isinstance(value, numbers.Integral) or not lowest <= int(value) <= highest:
        raise ValueError(f"{name} is {value!r}; it must be an integer from {lowest} to {highest}")
    return int(value)


def as_text(name: str, value: object) -> bytes:
    """`value` as a C string."""
    if not isinstance(value, str) or "\0" in value:
        raise ValueError(f"{name} is {value!r}; it must be text, with no null character")
    return value.encode(errors="replace")


class Handle:
    """Owns one handle. ctypes passes it as the pointer."""

    kind: ClassVar[str]
    _free: Any = None

    def __init__(self) -> None:
        self._as_parameter_ = c_void_p()
        self._process = os.getpid()
        self._free = getattr(library(), f"vsnr_{self.kind}_free")

    @property
    def address(self) -> Any:
        """Where a function that makes a handle shall put it."""
        return byref(self._as_parameter_)

    def close(self, process: Any = os.getpid) -> None:
        """Frees the handle, unless it belongs to the process that this one was forked from."""
        # The default argument outlives the module's globals when the interpreter shuts down.
        free, self._free = self._free, None
        if free and self._process == process():
            free(self._as_parameter_)

    __del__ = close


class Options(Handle):
    """vsnr_options."""

    kind = "options"

    @classmethod
    def default(cls) -> Options:
        options = cls()
        call("options_create", options.address)
        return options

    @classmethod
    def parse(cls, content: bytes) -> Options:
        options = cls()
        call("options_parse", content, len(content), options.address)
        return options

    def set(self, index: int, name: str, value: object) -> None:
        """Sets an option of a filter, or a general one. None leaves the library's default."""
        if isinstance(value, str):
            call("options_set_text", self, index, as_text("a name", name), as_text(name, value))
        elif value is not None:
            call("options_set_number", self, index, as_text("a name", name), as_number(name, value))

    def number(self, index: int, name: str) -> float | None:
        """An option's value, or None if it is not set."""
        value = c_double()
        call("options_get_number", self, index, name.encode(), byref(value))
        return None if math.isnan(value.value) else value.value

    def text(self, index: int, name: str) -> str:
        value = c_char_p()
        call("options_get_text", self, index, name.encode(), byref(value))
        return (value.value or b"").decode()

    def add_filter(self, kind: str) -> int:
        index = c_int32()
        call("options_add_filter", self, as_text("the filter's type", kind), byref(index))
        return index.value

    def add_kernel(self, pattern: Array) -> int:
        index = c_int32()
        call("options_add_kernel", self, describe(pattern), byref(index))
        return index.value

    def kernel(self, index: int) -> Array:
        pattern = np.empty([int(self.number(index, f"kernel_{side}") or 0) for side in ("depth", "height", "width")])
        call("options_get_kernel", self, index, describe(pattern))
        return pattern.squeeze(0) if len(pattern) == 1 else pattern

    def filter_count(self) -> int:
        count = c_int32()
        call("options_filter_count", self, byref(count))
        return count.value

    def format(self) -> str:
        text = c_char_p()
        call("options_format", self, byref(text))
        return (text.value or b"").decode()


class Report(Handle):
    """vsnr_report."""

    kind = "report"

    def number(self, name: str) -> float:
        value = c_double()
        call("report_number", self, name.encode(), byref(value))
        return value.value

    def text(self, name: str) -> str:
        value = c_char_p()
        call("report_text", self, name.encode(), byref(value))
        return (value.value or b"").decode()

    def series(self, name: str) -> list[float]:
        values, count = ctypes.POINTER(c_double)(), c_int64()
        call("report_series", self, name.encode(), byref(values), byref(count))
        return list(values[:count.value])

    def items(self, name: str) -> list[Report]:
        count = c_int64()
        call("report_count", self, name.encode(), byref(count))
        items = [Report() for _ in range(count.value)]
        for index, item in enumerate(items):
            call("report_item", self, name.encode(), index, item.address)
        return items

    def options(self) -> Options:
        options = Options()
        call("report_options", self, options.address)
        return options
