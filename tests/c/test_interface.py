"""vsnr.h, the libraries' exports and the released interface agree."""
import ctypes
import re

import pytest
from toolchain import LIBRARIES, LINUX, PACKAGE, ROOT, built, declared_functions, library_name, run, tool

IN_CSHARP = {"int32_t": "int", "int64_t": "long", "uint64_t": "ulong"}


def libraries():
    found = sorted(built(LIBRARIES).glob(library_name("vsnr*")))
    assert len(found) >= 2
    return found


def test_every_library_exports_the_header_and_nothing_else():
    declared = declared_functions()
    for path in libraries():
        library = ctypes.CDLL(str(path))
        assert {name for name in declared if hasattr(library, name)} == declared, path
        if LINUX:
            symbols = run(tool("nm"), "--dynamic", "--defined-only", path)
            assert set(re.findall(r" [TDBRW] (\w+)", symbols)) == declared, path


@pytest.mark.parametrize("source", sorted((ROOT / "src" / "Vsnr.Native" / "Exports").glob("*.cs")),
                         ids=lambda path: path.stem)
def test_exports_take_the_headers_parameters(source):
    """No compiler sees both languages, so the order, names and machine types are compared here."""
    def shape(parameters):
        for parameter in filter(None, re.sub(r"<.*?>|^void$", "", parameters).split(",")):
            kind, name = re.fullmatch(r"\s*(.*?)(\w+)\s*", parameter, re.DOTALL).groups()
            kind = "pointer" if re.search(r"\*|nint|vsnr_progress", kind) else kind.strip()
            yield IN_CSHARP.get(kind, kind), name.replace("_", "").lower()

    header = (PACKAGE / "include" / "vsnr.h").read_text()
    exports = re.findall(r'EntryPoint = "(\w+)"\)\]\s*public static [^(]+\(([^)]*)\)', source.read_text())
    assert len(exports) == source.read_text().count("EntryPoint") > 0
    for name, parameters in exports:
        declared = re.search(rf"VSNR_API [^;(]*\b{name}\(([^)]*)\);", header).group(1)
        assert list(shape(parameters)) == list(shape(declared)), name


def test_a_program_written_for_the_first_release_still_builds_and_runs(programs):
    run(programs / "released_interface")


def test_every_function_is_pinned():
    assert declared_functions(ROOT / "tests" / "c" / "released_interface.c") == declared_functions()
