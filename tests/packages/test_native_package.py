"""dist/native, moved to another folder, serves pkg-config and CMake."""
import shlex

import pytest
from examples import assert_stripes_were_removed, copy_example
from toolchain import WINDOWS, cmake_build, run, tool


@pytest.mark.skipif(WINDOWS, reason="pkg-config is for Linux and macOS")
def test_the_c_example_through_pkg_config(moved_package, tmp_path):
    example = copy_example("c", tmp_path)
    flags = run(tool("pkg-config"), "--cflags", "--libs", "vsnr",
                env={"PKG_CONFIG_PATH": str(moved_package / "lib" / "pkgconfig")})
    assert all(str(moved_package) in flag for flag in shlex.split(flags) if "/" in flag)
    run(tool("cc"), "-std=c99", "-Wall", "-Wextra", "-Werror", "destripe.c", *shlex.split(flags), "-o", "destripe",
        cwd=example)
    assert_stripes_were_removed(run(example / "destripe"))


def test_the_cpp_example_through_cmake(moved_package, tmp_path, monkeypatch):
    monkeypatch.setenv("CXXFLAGS", "/W4 /WX" if WINDOWS else "-Wall -Wextra -Wpedantic -Werror")
    folder = cmake_build(copy_example("cpp", tmp_path), tmp_path / "build", moved_package)
    assert_stripes_were_removed(run(next(folder.rglob("destripe.exe" if WINDOWS else "destripe"))))


@pytest.mark.parametrize("wanted, status", [("", 0), ("1", 0), ("1.999", 1), ("2.0", 1), ("0.9", 1)])
def test_cmake_checks_the_version(moved_package, tmp_path, wanted, status):
    (tmp_path / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.16)\nproject(user NONE)\nfind_package(vsnr {wanted} REQUIRED)\n")
    said = run(tool("cmake"), "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={moved_package}",
               status=status)
    assert ("not accepted" in said) == bool(status)
