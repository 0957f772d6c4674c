"""Running programs against the built library, for the tests here, in tests/packages and in tests/release."""
import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "dist" / "native"
LIBRARIES = PACKAGE / "lib"
LINUX = sys.platform == "linux"
WINDOWS = sys.platform == "win32"
LINUX_X64 = LINUX and platform.machine() == "x86_64"
NO_ENGINE = 5

linux_only = pytest.mark.skipif(not LINUX, reason="uses Linux's tools")
linux_x64_only = pytest.mark.skipif(not LINUX_X64, reason="uses the tools of Linux on x86-64")

AUTOMATIC = "vsnr_settings: 1\n"
ONE_FILTER = AUTOMATIC + "filter: gabor\nangle: 90\nlength: 60\nwidth: 0.5\nlevel: 7.5\n"
LONG_AND_OBLIQUE = ONE_FILTER + "filter: gabor\nlength: 90\nangle: 20\nlevel: 5\n"
PROBLEMS = {
    "one filter": (ONE_FILTER, (150, 203)),
    "freed padding": (LONG_AND_OBLIQUE, (150, 203)),
    "automatic": (AUTOMATIC, (150, 203)),
    "periodic primes": (ONE_FILTER.replace("filter:", "boundary: periodic\nfilter:"), (101, 67)),
    "gains in 3D": (ONE_FILTER.replace("filter:", "volume: true\nmultiplicative: true\nfilter:"), (9, 40, 50)),
    "l1 and a fraction": (ONE_FILTER + "prior: l1\nfilter: dirac\nfraction: 0.005\n", (64, 80)),
}


def lacking(reason):
    """Skips the test; under CI, where the build installs everything, fails it."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def tool(name):
    return shutil.which(name) or lacking(f"{name} is not installed")


def built(path):
    return path if path.exists() else lacking(f"{path} is missing; ./build.sh test builds it")


def library_name(name):
    return {"win32": f"{name}.dll", "darwin": f"lib{name}.dylib"}.get(sys.platform, f"lib{name}.so")


def declared_functions(source=PACKAGE / "include" / "vsnr.h"):
    names = set(re.findall(r"^VSNR_API [^;(]*\b(vsnr_\w+)\(", source.read_text(), re.MULTILINE))
    assert len(names) > 30
    return names


def cases_of(program):
    names = re.findall(r"CASE\((\w+)\)", Path(__file__).with_name(f"{program}.c").read_text())
    assert names
    return names


def finding(libraries):
    """The environment in which a program loads the library from this folder."""
    if WINDOWS:
        return {"PATH": f"{libraries}{os.pathsep}{os.environ['PATH']}"}
    return {"LD_LIBRARY_PATH" if LINUX else "DYLD_LIBRARY_PATH": str(libraries)}


def run(*command, env=None, status=0, **arguments):
    """Returns all that the command printed, having checked its exit status."""
    done = subprocess.run([str(word) for word in command], env={**os.environ, **(env or {})}, timeout=300,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace",
                          **arguments)
    assert done.returncode == status, done.stdout
    return done.stdout


def powershell(script, **arguments):
    """Runs a script in the checkout, with the functions of the build."""
    parts = "".join(f". ./build/{part}.ps1; "
                    for part in ("common", "setup", "platforms", "native", "archives", "update-site", "release"))
    return run(tool("dotnet"), "tool", "run", "pwsh", "--", "-NoProfile", "-Command",
               f"Set-StrictMode -Version Latest; $ErrorActionPreference = 'Stop'; {parts}{script}", cwd=ROOT,
               **arguments)


def cmake_build(source, folder, package, *options):
    run(tool("cmake"), "-S", source, "-B", folder, f"-DCMAKE_PREFIX_PATH={package}", *options)
    run(tool("cmake"), "--build", folder, "--config", "Release", "--parallel", "2")
    return folder


def striped(shape):
    """A disc with some grain, under stripes along the columns."""
    random = np.random.default_rng(1)
    y, x = np.ogrid[:shape[-2], :shape[-1]]
    disc = 60 * (np.hypot(x - shape[-1] / 2, y - shape[-2] / 2) < shape[-2] / 4)
    return (100 + disc + random.normal(0, 1, shape) + random.normal(0, 8, shape[-1])).astype(np.float32)


def clean_file(command, folder, image, settings=ONE_FILTER, **arguments):
    """Runs a program that takes the arguments of clean_file.c. Returns the result and the words it printed."""
    depth, height, width = (1, *image.shape)[-3:]
    image.tofile(folder / "input.raw")
    (folder / "result.raw").write_bytes(b"")
    (folder / "result.raw").chmod(0o666)
    said = run(*command, settings, width, height, depth, "input.raw", "result.raw", cwd=folder, **arguments)
    result = np.fromfile(folder / "result.raw", np.float32).reshape(image.shape)
    assert np.abs(result - image).mean() > 1, "the stripes were left in"
    return result, said.splitlines()[-1].split()


def noise_error(result, expected, image):
    return np.linalg.norm(result - expected) / np.linalg.norm(image - expected)
