"""The wheel and the git URL, installed in a new virtual environment outside the checkout."""
import base64
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

import hatchling
import numpy as np
import pip
import pytest
import tifffile
from numpy.testing import assert_allclose

import vsnr
from support import LINES, LINES_FLAGS, ROOT, striped, tutorial_commands

NATIVE = str(Path(os.environ["VSNR_LIBRARY"]).parent)


@pytest.fixture
def wheel():
    machine = platform.machine().lower()
    wheels = sorted((ROOT / "dist/python").glob(f"vsnr-{vsnr.__version__}-py3-none-*_{machine}.whl"))
    assert wheels, "dist/python has no wheel for this machine; run ./build.sh first"
    return wheels[-1]


def test_the_wheel_is_as_readable_as_any_new_file(wheel, tmp_path):
    (tmp_path / "new").touch()
    assert wheel.stat().st_mode == (tmp_path / "new").stat().st_mode


def run(*command, folder, **changes):
    """Runs a command with nothing in its environment that leads to the checkout or to .NET's runtime."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("VSNR_", "PYTHON"))}
    done = subprocess.run(command, cwd=folder, env={**environment, **changes}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def install_and_use(requirement, folder, error=0, editable=False):
    home = folder / "mon environnement à moi"
    venv.create(home)
    scripts = home / ("Scripts" if os.name == "nt" else "bin")
    python = scripts / "python"
    packages = next(home.rglob("site-packages"))
    # There may be no package index, so the new environment borrows its packages from this one.
    borrowed = {str(Path(module.__file__).parents[1]) for module in (np, tifffile, pip, hatchling)}
    (packages / "borrowed.pth").write_text("\n".join(borrowed))
    run(python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-cache-dir", "--no-build-isolation",
        *(["-e"] if editable else []), requirement, folder=folder, **({"VSNR_NATIVE_DIR": NATIVE} if editable else {}))
    package = requirement / "python/vsnr" if editable else packages / "vsnr"

    bare = {"PATH": str(scripts), "DOTNET_ROOT": ""}
    tifffile.imwrite(folder / "in.tif", striped())
    run(scripts / "vsnr", "in.tif", "script.tif", *LINES_FLAGS, folder=folder, **bare)
    run(python, "-m", "vsnr", "in.tif", "module.tif", *LINES_FLAGS, folder=folder, **bare)
    for name in ("script.tif", "module.tif"):
        assert_allclose(tifffile.imread(folder / name), vsnr.denoise(striped(), LINES), rtol=0, atol=error)
    assert run(python, "-c", "import importlib.metadata as m, sys, vsnr;"
               "print(m.version('vsnr'), vsnr._library.library()._name.startswith(sys.argv[1]), vsnr.engine())",
               package, folder=folder, **bare) == f"{vsnr.__version__} True {vsnr.engine()}"
    assert (package / "py.typed").exists()


def test_the_wheel_works_without_dotnet(wheel, tmp_path):
    [[requirement]] = [words[2:] for words in tutorial_commands() if words[:2] == ["pip", "install"]]
    install_and_use(requirement.replace("WHEEL", str(wheel)), tmp_path)


def test_an_editable_install_runs_the_checkout(tmp_path):
    checkout = tmp_path / "checkout"
    for name in ("python", "docs"):
        shutil.copytree(ROOT / name, checkout / name, ignore=shutil.ignore_patterns("lib", "images", "__pycache__"))
    for name in ("pyproject.toml", "Directory.Build.props", "LICENSE"):
        shutil.copy(ROOT / name, checkout)
    install_and_use(checkout, tmp_path, editable=True)


def test_the_wheel_lists_its_files_and_extras(wheel):
    with zipfile.ZipFile(wheel) as archive:
        info = f"vsnr-{vsnr.__version__}.dist-info"
        record = dict(line.split(",")[:2] for line in archive.read(f"{info}/RECORD").decode().splitlines())
        assert sorted(record) == sorted(archive.namelist())
        for name in record.keys() - {f"{info}/RECORD"}:
            assert base64.urlsafe_b64decode(record[name][7:] + "=") == hashlib.sha256(archive.read(name)).digest()
        assert f"Tag: {wheel.stem.split('-', 2)[2]}" in archive.read(f"{info}/WHEEL").decode()
        metadata = archive.read(f"{info}/METADATA").decode().replace('"', "'")
        for requirement in ("imagecodecs; extra == 'tiff'", "zarr>=2.13; extra == 'zarr'",
                            "h5py>=3.7; extra == 'hdf5'"):
            assert f"Requires-Dist: {requirement}" in metadata


def test_the_source_archive_builds_the_same_wheel(tmp_path):
    def hook(name, root):
        return run(sys.executable, "-B", "-c", f"from hatchling import build; print(build.{name}({str(tmp_path)!r}))",
                   folder=root, VSNR_NATIVE_DIR=NATIVE)

    expected = (tmp_path / hook("build_wheel", ROOT)).read_bytes()
    with tarfile.open(tmp_path / hook("build_sdist", ROOT)) as archive:
        archive.extractall(tmp_path)
    assert (tmp_path / hook("build_wheel", tmp_path / f"vsnr-{vsnr.__version__}")).read_bytes() == expected


@pytest.mark.build
def test_pip_builds_the_library_from_a_git_url(tmp_path):
    # That builds the last commit, whose solver may differ a little from the working tree's. The stripes are 0.04.
    install_and_use(f"git+{ROOT.as_uri()}", tmp_path, error=0.004)
