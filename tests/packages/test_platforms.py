"""What can be checked of other platforms from Linux on x86-64."""
import re

import pytest
from toolchain import (AUTOMATIC, LIBRARIES, ONE_FILTER, PACKAGE, ROOT, built, clean_file, linux_x64_only, noise_error,
                       run, striped, tool)

pytestmark = linux_x64_only


def compile_test(compiler, libraries, name, folder):
    program = folder / f"{name}-{compiler}"
    run(tool(compiler), ROOT / "tests" / "c" / f"{name}.c", f"-I{PACKAGE / 'include'}", f"-L{built(libraries)}",
        f"-Wl,-rpath,{libraries}", "-lvsnr", "-lm", "-o", program)
    return program


def on_arm64(name, folder):
    program = compile_test("aarch64-linux-gnu-gcc", ROOT / "artifacts" / "native" / "linux-arm64", name, folder)
    return [tool("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu", program]


@pytest.mark.parametrize("settings", [ONE_FILTER, AUTOMATIC], ids=["one filter", "automatic"])
def test_arm64_agrees_with_x64(tmp_path, settings):
    image = striped((75, 101))
    on_arm, (engine, *_) = clean_file(on_arm64("clean_file", tmp_path), tmp_path, image, settings)
    on_x64, _ = clean_file([compile_test("cc", LIBRARIES, "clean_file", tmp_path)], tmp_path, image, settings)
    assert engine == "baseline"
    assert noise_error(on_arm, on_x64, image) < 1e-3


def test_arm64_reports_errors_and_cancels(tmp_path):
    command = on_arm64("errors", tmp_path)
    for case in "null_pointers", "cancelling_callback":
        run(*command, case)


def readelf(option, library):
    return run(tool("readelf"), option, "--wide", library, env={"LC_ALL": "C"})


def versioned_imports(library):
    """Each symbol that a library imports, with its version and the file that is to have it."""
    needs = readelf("--version-info", library).split("Version needs section")[1]
    files = {number: part.split()[0] for part in needs.split("File: ")[1:]
             for number in re.findall(r"Flags: \w+ +Version: (\d+)", part)}
    symbols = re.findall(r"GLOBAL +DEFAULT +UND (\S+)(?: \((\d+)\))?", readelf("--dyn-syms", library))
    assert len(symbols) > 20 and all(number for _, number in symbols), symbols
    return [(*symbol.split("@"), files[number]) for symbol, number in symbols]


@pytest.mark.parametrize("platform", ["linux-x64", "linux-arm64"])
def test_the_libraries_need_glibc_2_28_at_most(platform):
    libraries = list(built(ROOT / "artifacts" / "native" / platform).glob("*.so"))
    assert len(libraries) >= 2
    for library in libraries:
        needed = set(re.findall(r"NEEDED.*\[(.*)\]", readelf("--dynamic", library)))
        assert all(re.fullmatch(r"(lib(c|m|dl|pthread)|ld-linux.*)\.so\.\d", name) for name in needed), needed
        homes = {}
        for name, version, homes[name] in versioned_imports(library):
            assert re.fullmatch(r"GLIBC_2\.[\d.]+", version) and int(version.split(".")[1]) <= 28, (library, name)
        # Today's libc has these too, but glibc 2.28 refuses a library that looks for them there.
        assert homes["dlopen"] == homes["dlsym"] == "libdl.so.2"
        if "-" in library.name:
            assert homes["pthread_create"] == homes["pthread_sigmask"] == "libpthread.so.0"
