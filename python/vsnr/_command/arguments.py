"""The command's flags. Values go to the library as the user typed them."""
from __future__ import annotations

import argparse
import dataclasses
import glob
import os
import textwrap
from collections.abc import Sequence
from typing import Any

from .._description import Setting, general_options, kinds
from .._files import READABLE
from .._filters import Gabor
from .._library import version
from .._settings import Settings
from .._settings_files import read_channels
from .flags import flag, parse_filter, typed_kinds
from .masks import MASK_FLAGS

_COMPRESSIONS = ("none", "deflate", "lzw", "zstd", "lzma", "packbits")


def _compression(name: str) -> str:
    return "deflate" if name.lower() in ("zlib", "gzip", "zip") else name.lower()


def _options() -> list[Setting]:
    """The library's options that are also keywords of `denoise`."""
    keywords = {field.name for field in dataclasses.fields(Settings)}
    return [option for option in general_options() if option.name in keywords]


def _gabor_parameters() -> list[Setting]:
    return [parameter for parameter in kinds()["gabor"].parameters if not parameter.shared]


def _add(group: argparse._ActionsContainer, setting: Setting, switch: Any = argparse.BooleanOptionalAction) -> None:
    words = f" One of: {', '.join(setting.choices)}." if setting.choices else ""
    text = (setting.help + words).replace("%", "%%")
    if setting.type == "switch":
        group.add_argument(flag(setting.name), action=switch, default=None, help=text)
    else:
        group.add_argument(flag(setting.name), metavar="NAME" if setting.choices else "X", help=text)


def _kinds_help() -> str:
    """Each kind with its own parameters, which are those that a Dirac lacks."""
    common = [parameter.name for parameter in kinds()["dirac"].parameters]
    lines = []
    for kind in typed_kinds().values():
        own = ", ".join(each.name for each in kind.parameters if each.name not in common and not each.shared)
        lines += textwrap.wrap(f"{kind.help} Takes {own}." if own else kind.help, 79, break_on_hyphens=False,
                               initial_indent=f"  {kind.name:15} ", subsequent_indent=" " * 18)
    return "\n".join(["kinds for --filter:", *lines, *textwrap.wrap(f"Every kind takes {', '.join(common)}.", 79)])


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        prog="vsnr", usage="vsnr IN [IN ...] OUT [options]\n       vsnr IN --suggest SHEET.png [options]",
        allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, epilog=_kinds_help(),
        description="Finds stripes and removes them. A stopped run goes on when it is started again.")
    made.add_argument("inputs", metavar="IN", nargs="+", help=READABLE)
    made.add_argument("output", metavar="OUT", nargs="?", help="FOLDER/; or, for one input, a name that ends in .tif, "
                      ".ome.tif, .png, .zarr, .ome.zarr, .h5 or .mrc")
    instrument, *others = _options()
    _add(made, instrument)
    made.add_argument("--suggest", metavar="PNG", help="clean nothing; draw up to six ways to, and print their flags")
    made.add_argument("--version", action="version", version=f"vsnr {version()}")
    made.add_argument("--overwrite", action="store_true", help="replace outputs that exist")
    made.add_argument("--picture", metavar="PNG", help="also write the middle plane before and after, and its noise")
    made.add_argument("--settings", action="append", default=[], metavar="FILE", help="read filters and options, "
                      "which flags then override, from a settings file or a result; or one file for each channel")
    made.add_argument("--save-settings", metavar="FILE", help="write those that were used, for all channels")
    made.add_argument("--report", metavar="HTML", help="also write a page, and a CSV file, on what was done to each "
                      "image; those that need a look come first")
    made.add_argument("--noise", metavar="OUT", help="also write what was removed, as 32-bit floats; named like OUT")
    made.add_argument("--dtype", choices=("float32",), help="write the result unrounded, as 32-bit floats")
    made.add_argument("--keep-out", metavar="WHERE", help="neither use nor change a part of each plane, such as a "
                      "data bar: bottom=64, or X,Y,WIDTH,HEIGHT")
    made.add_argument("--detect-only", action="store_true", help="write no image, and need no OUT; try the middle "
                      "planes, for --report, --picture and --save-settings")
    made.add_argument("--channel-axis", type=int, metavar="N", help="the axis of channels, if the file names none")
    made.add_argument("--scheduler", metavar="ADDRESS", help="run on a dask.distributed cluster; or its FILE.json")
    made.add_argument("--quiet", action="store_true", help="show only warnings and errors")
    files = made.add_argument_group("files")
    files.add_argument("--recursive", action="store_true", help="mirror whole trees, and copy what is no image")
    reading = files.add_mutually_exclusive_group()
    reading.add_argument("--one-stack", action="store_const", const=True,
                         help="a folder's planes are one stack, even if their names differ in more than numbers")
    reading.add_argument("--separate", action="store_const", const=False, dest="one_stack",
                         help="each file is cleaned on its own, even if the names differ only in numbers")
    files.add_argument("--axes", metavar="ZYX", help="a letter for each axis, of T, Z, C, Y and X")
    files.add_argument("--plane", metavar="ZX", help="the axes of the rows and columns to clean; ZX for sinograms")
    files.add_argument("--dataset", action="append", default=[], metavar="NAME",
                       help="an array to clean in an HDF5 file or Zarr group; may be repeated")
    files.add_argument("--compression", type=_compression, choices=_COMPRESSIONS, help="the input's by default")
    files.add_argument("--zarr-format", type=int, choices=(2, 3), help="2 for OME-Zarr 0.4, and 3 for 0.5")
    masks = made.add_argument_group("masks", "Each has one plane for all, or one for each of the input's.")
    for name, text in MASK_FLAGS.items():
        masks.add_argument(f"--{name}", metavar="FILE", help=text)
    filters = made.add_argument_group(
        "filters", "With none, they are detected. The flags before --filter give one gabor filter.")
    for parameter in _gabor_parameters():
        _add(filters, parameter, switch="store_true")
    filters.add_argument("--filter", action="append", default=[], metavar="TEXT",
                         help="one more, of any kind below, such as 'gabor angle=0 length=inf' or 'dirac level=0.1'")
    options = made.add_argument_group("options")
    options.add_argument("--spacing", metavar="Z,Y,X", help="the size of a voxel; a volume's is read from the file")
    for option in others:
        _add(options, option)
    return made


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """The arguments, with flags anywhere among the names. Patterns are expanded, as Windows's shells do not."""
    arguments, left = parser().parse_known_args(argv)
    if left:
        arguments = parser().parse_intermixed_args(argv)
    if arguments.output is None and len(arguments.inputs) > 1:
        arguments.output = arguments.inputs.pop()
    if arguments.detect_only and arguments.output is not None:
        # A last name that is not there is the OUT of the real run, to which the flag was added.
        is_input = os.path.lexists(arguments.output) or glob.glob(arguments.output)
        arguments.inputs, arguments.output = arguments.inputs + ([arguments.output] if is_input else []), None
    if arguments.output is None and arguments.suggest is None and not arguments.detect_only:
        parser().error("the following arguments are required: OUT")
    arguments.inputs = [match for name in arguments.inputs
                        for match in ([] if os.path.lexists(name) else sorted(glob.glob(name))) or [name]]
    return arguments


def settings_of(arguments: argparse.Namespace) -> list[Settings]:
    """The settings of each channel, or one for all: the files' values under those of the flags.

    Filters given by flags replace the files'.
    """
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    keywords = {option.name: given[option.name] for option in _options() if option.name in given}
    if "spacing" in given:
        keywords["spacing"] = given["spacing"].split(",")
    shape = {each.name: given[each.name] for each in _gabor_parameters() if each.name in given}
    filters = [*([Gabor(**shape)] if shape else []), *map(parse_filter, arguments.filter)]
    saved = [own.keywords() for name in arguments.settings for own in read_channels(name)]
    return [Settings.of(**{**own, **keywords, **({"filters": filters} if filters else {})}) for own in saved or [{}]]
