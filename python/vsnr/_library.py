"""Finds libvsnr, declares the functions of vsnr.h, and turns their statuses into exceptions."""
from __future__ import annotations

import ctypes
import functools
import os
import sys
from ctypes import c_char_p, c_double, c_int32, c_int64, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any


class Image(ctypes.Structure):
    """vsnr_image."""

    _fields_ = [
        ("struct_size", c_uint32), ("type", c_int32),
        ("width", c_int64), ("height", c_int64), ("depth", c_int64),
        ("data", c_void_p), ("planes", c_void_p),
        ("x_stride", c_int64), ("y_stride", c_int64), ("z_stride", c_int64),
    ]


# vsnr_progress without its last argument, which C's calling conventions let a callee ignore.
Progress = ctypes.CFUNCTYPE(c_int32, c_double)

_HANDLE = _OUT = c_void_p
_IMAGE = ctypes.POINTER(Image)
_ARGUMENTS: dict[str, list[Any]] = {
    "options_create": [_OUT],
    "options_free": [_HANDLE],
    "options_set_number": [_HANDLE, c_int32, c_char_p, c_double],
    "options_set_text": [_HANDLE, c_int32, c_char_p, c_char_p],
    "options_get_number": [_HANDLE, c_int32, c_char_p, _OUT],
    "options_get_text": [_HANDLE, c_int32, c_char_p, _OUT],
    "options_add_filter": [_HANDLE, c_char_p, _OUT],
    "options_add_kernel": [_HANDLE, _IMAGE, _OUT],
    "options_filter_count": [_HANDLE, _OUT],
    "options_get_kernel": [_HANDLE, c_int32, _IMAGE],
    "options_parse": [c_char_p, c_int64, _OUT],
    "options_format": [_HANDLE, _OUT],
    "report_free": [_HANDLE],
    "report_number": [_HANDLE, c_char_p, _OUT],
    "report_text": [_HANDLE, c_char_p, _OUT],
    "report_series": [_HANDLE, c_char_p, _OUT, _OUT],
    "report_options": [_HANDLE, _OUT],
    "report_count": [_HANDLE, c_char_p, _OUT],
    "report_item": [_HANDLE, c_char_p, c_int64, _OUT],
    "describe": [_OUT],
    "palette": [c_void_p, c_int32, _OUT],
    "settings_parse": [c_char_p, c_int64, _OUT],
    "settings_format": [c_void_p, c_int32, _OUT],
    "review": [c_char_p, c_int64, _OUT],
    "denoiser_set_figures": [_HANDLE, c_int32],
    "denoiser_create": [_HANDLE, _OUT],
    "denoiser_free": [_HANDLE],
    "denoiser_set_progress": [_HANDLE, c_void_p, c_void_p],
    "decompose": [_HANDLE, _IMAGE, _IMAGE, _IMAGE, _IMAGE, _IMAGE, c_int32, _OUT],
    "detect": [_HANDLE, _IMAGE, _IMAGE, _OUT],
    "survey": [_HANDLE, _IMAGE, _IMAGE, _OUT],
    "sample_stack": [_HANDLE, c_void_p, c_int64, _OUT],
    "detect_stack": [_HANDLE, c_void_p, c_int64, _IMAGE, _IMAGE, _OUT],
    "suggest_stack": [_HANDLE, c_void_p, c_int64, _IMAGE, _IMAGE, _OUT],
    "denoiser_set_place": [_HANDLE, c_int64, c_int64, c_int64, c_int64],
    "measure": [_HANDLE, _IMAGE, _IMAGE, _OUT],
    "plan_slabs": [_HANDLE, c_int64, c_int64, c_int64, c_void_p, _OUT],
    "analyze": [_HANDLE, _IMAGE, c_int32, c_double, c_int32, _OUT],
    "small_alpha": [_HANDLE, _IMAGE, _IMAGE, _IMAGE, _IMAGE, c_int32],
    "simulate": [_HANDLE, _IMAGE, c_char_p, c_double, c_double, c_uint64, _IMAGE, _IMAGE],
}
_ERRORS: dict[int, type[Exception]] = {1: ValueError, 3: MemoryError, 5: OSError}


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    """The loader. ctypes releases the GIL around each call to it."""
    name = {"win32": "vsnr.dll", "darwin": "libvsnr.dylib"}.get(sys.platform, "libvsnr.so")
    path = os.path.abspath(os.environ.get("VSNR_LIBRARY") or Path(__file__).parent / "lib" / name)
    try:
        loaded = ctypes.CDLL(path)
    except OSError as error:
        raise OSError(f"cannot load {path} ({error}); install the vsnr wheel for this platform, "
                      f"or set VSNR_LIBRARY to the path of {name}") from None
    for function, arguments in _ARGUMENTS.items():
        getattr(loaded, f"vsnr_{function}").argtypes = arguments
    for text in (loaded.vsnr_version, loaded.vsnr_engine, loaded.vsnr_last_error):
        text.restype = c_char_p
    return loaded


def call(function: str, *arguments: Any) -> None:
    """Calls vsnr_<function>, and raises the library's message if it fails."""
    status = getattr(library(), f"vsnr_{function}")(*arguments)
    if status:
        raise _ERRORS.get(status, RuntimeError)(library().vsnr_last_error().decode(errors="replace"))


def version() -> str:
    """The library's "major.minor.patch"."""
    return str(library().vsnr_version().decode())


def engine() -> str:
    """The engine chosen for this processor: "baseline", "avx2" or "avx512"."""
    name = library().vsnr_engine()
    if name is None:
        raise OSError(library().vsnr_last_error().decode(errors="replace"))
    return str(name.decode())
