"""The released Windows libraries, under Wine."""
import functools
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from released import FUNCTIONS, MATHS, libraries, platforms
from toolchain import (NO_ENGINE, ONE_FILTER, PROBLEMS, ROOT, cases_of, clean_file, cmake_build, noise_error, run,
                       striped, tool)

MINGW = "x86_64-w64-mingw32-gcc"
WINES_LIBRARIES = Path("/usr/lib/x86_64-linux-gnu/wine/x86_64-windows")
SMALL = striped((40, 48))


@pytest.fixture(scope="module")
def wine(tmp_path_factory, package):
    """A Windows of its own, which finds the released libraries."""
    prefix = tmp_path_factory.mktemp("wine")
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"WINEPREFIX": prefix, "WINEPATH": package("win-x64") / "lib", "WINEDEBUG": "-all",
                            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
                            "LC_ALL": "C.UTF-8", "DISPLAY": ""}.items():
            patch.setenv(name, str(value))
        try:
            # Its services outlive the command that starts them, and would hold a test's pipes open.
            for command in [tool("wineserver"), "--persistent=60"], [tool("wine"), "wineboot", "--init"]:
                subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True, timeout=600)
            yield "wine"
        finally:
            subprocess.run(["wineserver", "--kill"])
            subprocess.run(["wineserver", "--wait"])
            shutil.rmtree(prefix)


@pytest.fixture(scope="module")
def programs(tmp_path_factory, package):
    return cmake_build(ROOT / "tests" / "c", tmp_path_factory.mktemp("windows"), package("win-x64"),
                       "-DCMAKE_SYSTEM_NAME=Windows", f"-DCMAKE_C_COMPILER={tool(MINGW)}",
                       "-DCMAKE_EXE_LINKER_FLAGS=-static")


@pytest.fixture(scope="module")
def on_linux(tmp_path_factory, package):
    program, linux = tmp_path_factory.mktemp("linux") / "clean_file", package("linux-x64")
    run(tool("cc"), ROOT / "tests/c/clean_file.c", f"-I{linux}/include", f"-L{linux}/lib", f"-Wl,-rpath,{linux}/lib",
        "-lvsnr", "-o", program)
    return [program]


@functools.cache
def exports(path):
    return set(re.findall(r"Name: (\S+)", run(tool("llvm-readobj"), "--coff-exports", path)))


@pytest.mark.parametrize("engine", ["baseline", "avx2"])
@pytest.mark.parametrize("program, case", [(program, case) for program in ("calls", "errors", "layouts", "threads")
                                           for case in cases_of(program)])
def test_case(wine, programs, program, case, engine):
    run(wine, programs / f"{program}.exe", case, env={"VSNR_ENGINE": engine})


def test_a_program_written_for_the_first_release(wine, programs):
    run(wine, programs / "released_interface.exe")


@pytest.mark.parametrize("engine", ["baseline", "avx2"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_pixels_are_those_of_linux(wine, programs, on_linux, tmp_path, problem, engine):
    settings, shape = PROBLEMS[problem]
    image, chosen = striped(shape), {"VSNR_ENGINE": engine}
    result, said = clean_file([wine, programs / "clean_file.exe"], tmp_path, image, settings, env=chosen)
    expected, _ = clean_file(on_linux, tmp_path, image, settings, env=chosen)
    assert said[0] == engine
    assert np.array_equal(result, expected), noise_error(result, expected, image)


def test_the_default_engine_runs(wine, programs, tmp_path):
    _, (engine, *_) = clean_file([wine, programs / "clean_file.exe"], tmp_path, SMALL, env={"VSNR_ENGINE": ""})
    assert engine in ("avx2", "avx512")


def test_no_engine_is_chosen_whose_registers_windows_has_not_enabled(tmp_path):
    (tmp_path / "intrin.h").touch()
    run(tool("cc"), "-Wall", "-Wextra", "-Werror", f"-I{tmp_path}", Path(__file__).with_name("enabled_registers.c"),
        "-o", tmp_path / "choose")
    assert run(tmp_path / "choose", "3", "7", "e7").split() == ["0", "1", "2"]


def test_a_variable_set_inside_the_process_is_seen(wine, package, tmp_path):
    windows, program = package("win-x64"), tmp_path / "engine_choice.exe"
    run(tool(MINGW), "-Wall", "-Wextra", "-Werror", Path(__file__).with_name("engine_choice.c"), f"-I{windows}/include",
        windows / "lib/vsnr.lib", "-o", program)
    assert run(wine, program, "baseline").split()[-1] == "baseline"
    assert 'VSNR_ENGINE is "sse9"' in run(wine, program, "sse9")


def test_the_free_memory_is_the_machines(wine, programs):
    said = run(wine, programs / "errors.exe", "more_memory_than_is_free")
    sizes = dict(re.findall(r"(\w+): +(\d+) kB", Path("/proc/meminfo").read_text()))
    amount, unit = re.search(r"only (\S+) ([GM])B is available", said).groups()
    in_all = 1024 * (int(sizes["MemTotal"]) + int(sizes["SwapTotal"]))
    assert 1e8 < float(amount) * (1e9 if unit == "G" else 1e6) < in_all


def test_an_awkward_folder_and_damaged_engines(wine, programs, package, tmp_path):
    folder = shutil.copytree(package("win-x64") / "lib", tmp_path / "Mes données (été) 顕微鏡")
    command, there = [wine, programs / "clean_file.exe"], {"WINEPATH": str(folder)}
    (folder / "vsnr-avx512.dll").unlink()
    os.truncate(folder / "vsnr-avx2.dll", 100)
    assert clean_file(command, tmp_path, SMALL, env=there)[1][0] == "baseline"
    (folder / "vsnr-baseline.dll").unlink()
    said = run(*command, ONE_FILTER, 1, 1, 1, "unread", "unwritten", env=there, status=NO_ENGINE)
    assert f"{folder.name}\\vsnr-baseline.dll cannot be loaded (it is missing" in said


@pytest.mark.parametrize("platform", platforms("win"))
def test_they_export_the_header_and_import_only_from_windows(package, platform):
    """Wine loads a library with an import that does not exist, and Windows does not."""
    for path in libraries(package(platform)):
        assert exports(path) == FUNCTIONS
        parts = run("llvm-readobj", "--coff-imports", path).split("Import {")[1:]
        assert parts
        for part in parts:
            source = re.sub(r"api-ms-win-crt-.*", "ucrtbase.dll", re.search(r"Name: (\S+)", part).group(1).lower())
            assert set(re.findall(r"Symbol: (\S+)", part)) <= exports(WINES_LIBRARIES / source), (path, source)


def test_all_of_system_math_can_be_imported():
    kit = ROOT / "artifacts/kits/win-x64"
    if not kit.exists():
        pytest.skip("these libraries were given, and Microsoft's tools linked them")
    assert MATHS <= set(re.findall(r" T (\w+)", run(tool("llvm-nm"), kit / "ucrt.lib")))
    assert MATHS <= exports(WINES_LIBRARIES / "ucrtbase.dll")
