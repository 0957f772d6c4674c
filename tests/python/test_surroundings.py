"""The command among pipes, full disks, limits on memory, and Windows's locks."""
import errno
import os
import subprocess
import sys
import types

import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, LINES_FLAGS, read_output, striped
from vsnr._command import plan, staging


@pytest.mark.parametrize("streams", [["stdout"], ["stdout", "stderr"]])
def test_a_reader_that_has_gone_does_not_stop_the_run(tmp_path, streams):
    tifffile.imwrite(tmp_path / "in.tif", striped())
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", "vsnr", "in.tif", "out.tif", *LINES_FLAGS, "--max-iterations", "1"],
                          cwd=tmp_path, **{"stderr": subprocess.PIPE, **dict.fromkeys(streams, writer)})
    os.close(writer)
    assert done.returncode == 0 and b"Broken" not in (done.stderr or b"")
    assert_array_equal(tifffile.imread(tmp_path / "out.tif"), vsnr.decompose(striped(), LINES, max_iterations=1).image)


@pytest.mark.parametrize("arguments, output", [
    (["out.tif"], "out.tif"), (["out.h5"], "out.h5"), (["b.tif", "out"], "out/a.tif"),
])
def test_a_full_disk_is_named_and_the_run_goes_on_once_there_is_room(clean, monkeypatch, arguments, output):
    image, written = striped((5, 20, 24)), []

    def fill_up(descriptor):
        written.append(descriptor)
        if len(written) > 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    for name in ("a.tif", "b.tif"):
        tifffile.imwrite(name, image)
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        printed = clean("a.tif", *arguments, status=1)
    assert f"no space left to write {os.path.abspath(output)}" in printed and "run the same command again" in printed
    assert len(written) == 3 and "resuming: 2 of 5" in clean("a.tif", *arguments)
    assert_array_equal(read_output(output), vsnr.denoise(image, LINES))


def test_a_volume_is_cut_to_half_of_the_memory(clean, monkeypatch):
    monkeypatch.setattr(plan, "total_memory", lambda: 6000000)
    image = striped((120, 32, 32))
    tifffile.imwrite("in.tif", image)
    clean("in.tif", "out.tif", "--volume")
    expected = vsnr.denoise(image, LINES, volume=True, memory_limit=3000000)
    assert_array_equal(tifffile.imread("out.tif"), expected)
    assert (expected != vsnr.denoise(image, LINES, volume=True)).any()


def test_on_windows_the_lock_covers_no_byte_of_the_journal(monkeypatch, tmp_path):
    locked = []
    monkeypatch.setitem(sys.modules, "msvcrt", types.SimpleNamespace(
        LK_NBLCK=2, locking=lambda descriptor, mode, size: locked.append(os.lseek(descriptor, 0, os.SEEK_CUR))))
    monkeypatch.setattr(staging, "sys", types.SimpleNamespace(platform="win32"))
    with staging.Staging(tmp_path / "out.tif") as draft:
        draft.begin("fingerprint", lambda: None)
        draft.record("job")
    assert (draft.folder / "journal").read_text() == "fingerprint\njob\n"
    assert 10 ** 9 < locked[0] < 2 ** 31
