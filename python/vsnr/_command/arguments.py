"""The command's flags. Values go to the library as the user typed them."""
from __future__ import annotations

import argparse
import glob
import inspect
import os
import re
from collections.abc import Sequence
from typing import Any

from .._files import READABLE
from .._filters import Filter, Gabor, Kernel
from .._library import version
from .._settings import Settings, load_settings

_GABOR = {
    "angle": "degrees, clockwise: 0 along rows, 90 along columns",
    "length": "pixels along a stripe; inf for whole lines",
    "width": "pixels across a stripe",
    "depth": "planes that a stripe spans, in a volume",
    "level": "the noise level of other VSNR tools",
    "fraction": "the noise's norm over the image's",
    "alpha": "the weight of the prior",
    "prior": "l2, l1 (sparse noise) or linf (uniform noise)",
    "bin": "solve on squares of this many pixels a side, for wide stripes",
}
_SWITCHES = {
    "volume": "solve along z too, in true 3D",
    "multiplicative": "the noise is a gain, or is added; detection decides by default",
    "keep_mean": "keep the image's mean, as is the default",
}
_VALUES = {
    "strength": "above 1 removes more, below 1 less",
    "spacing": "the size of a voxel, as Z,Y,X; a volume's is read from the file",
    "boundary": "open or periodic",
    "model": "tv or h1",
    "offset": "added to every pixel first, and taken off at the end; auto has a dark level detected",
    "tolerance": "the relative error of the noise at which to stop",
    "max_iterations": "the most for a plane or slab",
    "threads": "for each job; all processors here, and 1 on a cluster",
    "memory_limit": "the solver's memory, such as 6GB; a larger volume is solved in slabs",
    "slab_depth": "the planes that each slab contributes, or that share their stripes in one solve",
    "slab_overlap": "the extra planes that a slab sees on each side",
}
_COMPRESSIONS = ("none", "deflate", "lzw", "zstd", "lzma", "packbits")


def _compression(name: str) -> str:
    return "deflate" if name.lower() in ("zlib", "gzip", "zip") else name.lower()


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        prog="vsnr", usage="vsnr IN [IN ...] OUT [options]", allow_abbrev=False,
        description="Finds stripes and removes them. A run that was stopped goes on when it is started again.")
    made.add_argument("inputs", metavar="IN", nargs="+", help=READABLE)
    made.add_argument("output", metavar="OUT", help="FOLDER/; or, for one input, a name that ends in .tif, .ome.tif, "
                      ".png, .zarr, .ome.zarr, .h5 or .mrc")
    made.add_argument("--version", action="version", version=f"vsnr {version()}")
    made.add_argument("--overwrite", action="store_true", help="replace outputs that exist")
    made.add_argument("--picture", metavar="PNG", help="also write the middle plane before and after, and its noise")
    made.add_argument("--settings", metavar="FILE", help="read filters and options, which flags then override")
    made.add_argument("--save-settings", metavar="FILE", help="write those that were used; numbered if several")
    made.add_argument("--channel-axis", type=int, metavar="N", help="the axis of channels, if the file names none")
    made.add_argument("--scheduler", metavar="ADDRESS", help="run on a dask.distributed cluster; or its FILE.json")
    made.add_argument("--quiet", action="store_true", help="show only warnings and errors")
    files = made.add_argument_group("files")
    files.add_argument("--recursive", action="store_true", help="mirror whole trees, and copy what is no image")
    files.add_argument("--axes", metavar="ZYX", help="a letter for each axis, of T, Z, C, Y and X")
    files.add_argument("--plane", metavar="ZX", help="the axes of the rows and columns to clean; ZX for sinograms")
    files.add_argument("--dataset", action="append", default=[], metavar="NAME",
                       help="an array to clean in an HDF5 file or Zarr group; may be repeated")
    files.add_argument("--compression", type=_compression, choices=_COMPRESSIONS, help="the input's by default")
    files.add_argument("--zarr-format", type=int, choices=(2, 3), help="2 for OME-Zarr 0.4, and 3 for 0.5")
    filters = made.add_argument_group(
        "filters", "With none, they are detected. A filter with no level, fraction or alpha gets its weight estimated.")
    for name, text in _GABOR.items():
        filters.add_argument(f"--{name}", metavar="X", help=text)
    filters.add_argument("--shared", action="store_const", const=True, help="the stripes are the same in every plane")
    filters.add_argument("--filter", action="append", default=[], metavar="TEXT",
                         help="one more, such as 'gabor angle=0 length=inf' or 'dirac level=0.1'")
    options = made.add_argument_group("options")
    for name, text in _SWITCHES.items():
        options.add_argument(f"--{name.replace('_', '-')}", action=argparse.BooleanOptionalAction, help=text)
    for name, text in _VALUES.items():
        options.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=text)
    return made


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """The arguments, with flags anywhere among the names. Patterns are expanded, as Windows's shells do not."""
    arguments, left = parser().parse_known_args(argv)
    if left:
        arguments = parser().parse_intermixed_args(argv)
    arguments.inputs = [match for name in arguments.inputs
                        for match in ([] if os.path.lexists(name) else sorted(glob.glob(name))) or [name]]
    return arguments


def _parse_filter(text: str) -> Filter:
    kind, *pairs = re.sub(r"\s*=\s*", "=", text.lower()).split() or [""]
    kinds = {own.__name__.lower(): own for own in Filter.__subclasses__() if not issubclass(own, Kernel)}
    if kind not in kinds or not all("=" in pair for pair in pairs):
        raise ValueError(f"--filter is {text!r}; it must be {' or '.join(kinds)}, then values such as level=2")
    values: dict[str, Any] = dict(pair.split("=", 1) for pair in pairs)
    known = inspect.signature(kinds[kind]).parameters
    for name in values.keys() - known.keys():
        raise ValueError(f"a {kind} filter has no {name}; it has {', '.join(known)}")
    return kinds[kind](**values)


def format_filter(filter: Filter) -> str:
    """A filter as --filter takes it."""
    kind, values = repr(filter).replace('float("inf")', "inf").replace("'", "").lower()[:-1].split("(", 1)
    return " ".join([kind, *values.split(", ")]).strip()


def settings_of(arguments: argparse.Namespace) -> Settings:
    """The settings file's values under those of the flags. Filters given by flags replace the file's."""
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    keywords = load_settings(arguments.settings) if arguments.settings else {}
    keywords.update({name: given[name] for name in (*_SWITCHES, *_VALUES) if name in given})
    if "spacing" in given:
        keywords["spacing"] = given["spacing"].split(",")
    shape = {name: given[name] for name in (*_GABOR, "shared") if name in given}
    filters = [*([Gabor(**shape)] if shape else []), *map(_parse_filter, arguments.filter)]
    return Settings.of(**{**keywords, **({"filters": filters} if filters else {})})
