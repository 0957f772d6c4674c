"""The library works from wherever it is put, and says what is wrong with a broken installation."""
import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
from toolchain import (LIBRARIES, NO_ENGINE, ONE_FILTER, ROOT, WINDOWS, clean_file, finding, lacking, library_name,
                       linux_only, run, striped, tool)

IMAGE = striped((40, 48))
NOBODY = 65534

posix_only = pytest.mark.skipif(WINDOWS, reason="uses fork and POSIX permissions")


@pytest.fixture
def folder():
    """A copy of the libraries under an awkward name, where any user can read them."""
    with tempfile.TemporaryDirectory() as parent:
        os.chmod(parent, 0o755)
        copy = Path(shutil.copytree(LIBRARIES, Path(parent, "Mes données (été) 顕微鏡")))
        yield copy
        copy.chmod(0o755)


def engines(folder):
    return list(folder.glob(library_name("vsnr-*")))


def failure(programs, folder):
    return run(programs / "clean_file", ONE_FILTER, 1, 1, 1, "unread", "unwritten", env=finding(folder),
               status=NO_ENGINE)


def test_spaces_and_accents(programs, folder, tmp_path):
    expected, _ = clean_file([programs / "clean_file"], tmp_path, IMAGE)
    result, _ = clean_file([programs / "clean_file"], tmp_path, IMAGE, env=finding(folder))
    assert np.array_equal(result, expected)


@linux_only
def test_a_forking_user_who_can_write_nowhere(programs, folder):
    program = shutil.copy(programs / "forks", folder)
    folder.chmod(0o555)
    user = {"user": NOBODY} if os.getuid() == 0 else {}
    nowhere = {"TMPDIR": str(folder), "HOME": str(folder)}
    run(program, "a_child_works_but_not_with_old_handles", env={**finding(folder), **nowhere}, cwd=folder, **user)


@linux_only
def test_a_decimal_comma_locale(programs, tmp_path):
    if not Path("/usr/share/i18n/locales/de_DE").exists():
        lacking("the locales package is not installed")
    run(tool("localedef"), "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    expected, _ = clean_file([programs / "clean_file"], tmp_path, IMAGE)
    result, said = clean_file([programs / "clean_file"], tmp_path, IMAGE,
                              env={"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"})
    assert said[2] == "0,5"
    assert np.array_equal(result, expected)


@posix_only
def test_a_relative_path_and_a_fork_after_the_files_are_gone(folder):
    script = f"""
import ctypes, os, shutil
library = ctypes.CDLL("./{library_name("vsnr")}")
folder = os.getcwd()
os.chdir("/")
assert library.vsnr_options_free(None) == 0
shutil.rmtree(folder)
os.mkdir(folder)
if os.fork() == 0:
    os.closerange(3, 256)
    os._exit(library.vsnr_options_free(None))
print(os.wait()[1])
"""
    assert run(sys.executable, "-c", script, cwd=folder).strip() == "0"


def test_a_slower_engine_stands_in_for_missing_ones(programs, folder, tmp_path):
    for engine in engines(folder):
        if "baseline" not in engine.name:
            engine.unlink()
    _, (engine, *_) = clean_file([programs / "clean_file"], tmp_path, IMAGE, env=finding(folder))
    assert engine == "baseline"


def test_missing_engines_are_named(programs, folder):
    for engine in engines(folder):
        engine.unlink()
    assert f"{folder.name}{os.sep}{library_name('vsnr-baseline')} cannot be" in failure(programs, folder)


@pytest.mark.parametrize("kept", [0, 100, 500_000])
def test_engines_that_were_cut_short_are_named(programs, folder, kept):
    for engine in engines(folder):
        os.truncate(engine, kept)
    assert library_name("vsnr-baseline") in failure(programs, folder)


@linux_only
def test_an_engine_of_another_version_is_refused(programs, folder):
    sources = [ROOT / "src" / "Vsnr.Native" / "loader" / name for name in ("loader.c", "posix.c", "processor.c")]
    run(tool("cc"), "-shared", "-fPIC", "-DVSNR_VERSION=0.0.1", *sources, "-o", folder / "libvsnr.so")
    assert "and the loader 0.0.1, so install all of VSNR's libraries again" in failure(programs, folder)
