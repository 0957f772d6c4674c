"""What can be checked of other platforms from Linux on x86-64."""
import re

import pytest
from toolchain import (AUTOMATIC, LIBRARIES, ONE_FILTER, PACKAGE, ROOT, built, clean_file, declared_functions,
                       linux_x64_only, noise_error, run, striped, tool)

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


def test_the_windows_loader_compiles_and_exports_the_header(tmp_path):
    sources = [ROOT / "src" / "Vsnr.Native" / "loader" / name for name in ("loader.c", "windows.c", "processor.c")]
    run(tool("x86_64-w64-mingw32-gcc"), "-std=c11", "-O2", "-Wall", "-Wextra", "-Werror", "-shared",
        "-DVSNR_VERSION=0.0.0", *sources, "-o", tmp_path / "vsnr.dll")
    tables = run(tool("x86_64-w64-mingw32-objdump"), "-p", tmp_path / "vsnr.dll")
    names = tables.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    assert set(re.findall(r"(\w+)$", names, re.MULTILINE)) == declared_functions()
