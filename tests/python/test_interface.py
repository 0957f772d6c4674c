"""Pins the public interface. A line may be added to interface.txt; one that changes breaks users."""
import ctypes
import dataclasses
import inspect
import re
import typing
from pathlib import Path

import vsnr
import vsnr.compat
from support import ROOT
from vsnr._command.arguments import parser

# Keywords that came after the first release have lines of their own, so that its lines stay as they were.
LATER = {"fan", "bin", "shared", "mirror", "dark", "pedestal", "empty", "padding", "clip_low", "clip_high",
         "axes", "plane", "bin_along", "sharp", "instrument", "protect", "repair"}


def signature(function):
    declared = inspect.signature(function)
    return declared.replace(return_annotation=declared.empty, parameters=[
        parameter.replace(annotation=parameter.empty) for parameter in declared.parameters.values()])


def interface():
    for module in (vsnr, vsnr.compat):
        for name in module.__all__:
            member, title = getattr(module, name), f"{module.__name__}.{name}"
            assert member.__doc__, title
            if dataclasses.is_dataclass(member):
                yield from (f"{title}.{field.name}" for field in dataclasses.fields(member))
            elif member is vsnr.VsnrWarning:
                yield f"{title}: {member.__base__.__name__}"
            else:
                declared = signature(member)
                later = [each for each in declared.parameters.values()
                         if each.name in LATER and each.kind is each.KEYWORD_ONLY]
                first = [each for each in declared.parameters.values() if each not in later and each.name != "others"]
                yield f"{title}{declared.replace(parameters=first)}"
                yield from (f"{title}(*, {each})" for each in later)
    yield f"vsnr.Filter.replace{signature(vsnr.Filter.replace)}"
    for action in parser()._actions:
        yield f"vsnr {' '.join(action.option_strings)}{'' if action.nargs == 0 else ' VALUE'}".replace("  ", " ")


def test_names_arguments_and_flags_are_as_released():
    assert list(interface()) == Path(__file__).with_name("interface.txt").read_text().splitlines()
    assert {name for name in vars(vsnr) if not name.startswith("_")} == {*vsnr.__all__, "compat"}


def test_the_public_classes_have_type_hints():
    classes = [getattr(vsnr, name) for name in vsnr.__all__ if inspect.isclass(getattr(vsnr, name))]
    hints = {member: typing.get_type_hints(member) for member in classes}
    assert {member.__module__ for member in classes} == {"vsnr"}
    assert hints[vsnr.Gabor]["level"] == typing.Optional[float] and hints[vsnr.Gabor]["length"] is float
    assert hints[vsnr.Kernel]["array"] == hints[vsnr.Decomposition]["image"] == hints[vsnr.Analysis]["norms"]


def test_the_defaults_in_the_signatures_are_the_librarys(tmp_path):
    vsnr.save_settings(tmp_path / "defaults.txt")
    defaults = vsnr.load_settings(tmp_path / "defaults.txt")
    shown = {name: parameter.default for name, parameter in signature(vsnr.denoise).parameters.items()}
    assert defaults.keys() <= shown.keys()
    assert all(shown[name] in (None, value) for name, value in defaults.items())


def test_the_binding_declares_each_function_as_the_header_does():
    header = (ROOT / "src/Vsnr.Native/include/vsnr.h").read_text()
    declared = dict(re.findall(r"VSNR_API vsnr_status vsnr_(\w+)\(([^)]*)\)", header))
    scalars = {ctypes.c_int32: "int32_t", ctypes.c_int64: "int64_t", ctypes.c_uint64: "uint64_t",
               ctypes.c_double: "double"}
    for name, types in vsnr._library._ARGUMENTS.items():
        assert [scalars.get(kind, "pointer") for kind in types] == [
            "pointer" if "*" in text or "vsnr_progress" in text else text.split()[0]
            for text in declared[name].split(",")], name


def test_the_manual_names_every_flag_and_keyword():
    for page, names in [("command", [action.option_strings[0] for action in parser()._actions[3:]]),
                        ("python", [*vsnr.__all__, *signature(vsnr.denoise).parameters])]:
        text = (ROOT / f"docs/{page}.md").read_text("utf-8")
        assert [name for name in names if not re.search(rf"`(vsnr\.)?{name}\b", text)] == []
