"""How the command keeps the processors busy: planes side by side, solvers that are kept, and files without copies."""
import os
import threading
from pathlib import Path

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, read_output, striped
from vsnr import _denoiser
from vsnr._command import jobs, lanes, machine, plan

IMAGE = striped((8, 20, 24), np.uint16)


@pytest.fixture
def planes(command, monkeypatch):
    """The folder "in", whose planes count as large ones on a machine with two processors."""
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    monkeypatch.setattr(lanes, "_LEAST_PIXELS", 1)
    monkeypatch.setattr(lanes, "processors", lambda: 2)
    os.mkdir("in")
    for z, plane in enumerate(IMAGE):
        tifffile.imwrite(f"in/{z}.tif", plane)


def before_each_job(monkeypatch, action):
    work = jobs.Cleaning.work

    def watched(job, frames, progress):
        action(job, progress)
        return work(job, frames, progress)

    monkeypatch.setattr(jobs.Cleaning, "work", watched)


def assert_cleaned():
    assert_array_equal(read_output("out"), vsnr.denoise(IMAGE, LINES))


def test_two_planes_are_solved_at_once_with_the_same_result(planes, clean, monkeypatch):
    together = threading.Barrier(2, timeout=60)
    before_each_job(monkeypatch, lambda *_: together.wait())
    clean("in", "out")
    assert_cleaned()


@pytest.mark.parametrize("flags, memory, threads", [
    ([], 10 ** 9, 1), (["--threads", 12], 10 ** 9, 3), (["--threads", 7], 10 ** 9, 7),
    (["--memory-limit", "1GB"], 10 ** 9, 0), ([], 200_000, 0), (["--shared", "--slab-depth", 2], 10 ** 9, 0),
])
def test_the_threads_are_shared_out_only_where_memory_allows(planes, clean, monkeypatch, flags, memory, threads):
    seen = set()
    monkeypatch.setattr(lanes, "total_memory", lambda: memory)
    before_each_job(monkeypatch, lambda job, _: seen.add(job.settings[0].threads))
    clean("in", "out", *flags)
    assert seen == {threads}


def test_one_plane_at_a_time_is_tried_when_memory_runs_out(planes, clean, monkeypatch):
    def run_out(job, progress):
        if job.settings[0].threads == 1 and job.frames[0] == 3:
            raise MemoryError

    before_each_job(monkeypatch, run_out)
    clean("in", "out")
    assert_cleaned()


@pytest.mark.parametrize("failure, status", [(KeyboardInterrupt, 130), (ValueError("a bad plane"), 1)])
def test_a_failure_stops_the_other_solver_and_the_run_goes_on_later(planes, clean, monkeypatch, failure, status):
    started, never, outlasted = threading.Event(), threading.Event(), []

    def fail_beside_a_long_job(job, progress):
        if job.frames[0] == 3:
            started.wait(60)
            raise failure
        if job.frames[0] == 4:
            started.set()
            for _ in range(6000):
                progress(0.5)
                never.wait(0.01)
            outlasted.append(job)

    with monkeypatch.context() as patch:
        before_each_job(patch, fail_beside_a_long_job)
        clean("in", "out", status=status)
    assert started.is_set() and not outlasted and not os.path.exists("out")
    assert "resuming: 3 of 8" in clean("in", "out", "--threads", 1)
    assert_cleaned()


def test_a_large_planes_solver_is_kept_for_the_run_and_no_longer(planes, clean, monkeypatch):
    used, solve = [], _denoiser._library.call

    def note(function, *arguments):
        used.extend(arguments[:1] if function == "decompose" else ())
        solve(function, *arguments)

    monkeypatch.setattr(_denoiser, "_MOST_IDLE_PIXELS", 100)
    monkeypatch.setattr(_denoiser._library, "call", note)
    clean("in", "out", "--threads", 1)
    assert len(used) == 8 and len(set(used)) == 1 and used[0]._free is None


@pytest.mark.parametrize("options", [{}, {"byteorder": ">"}, {"rowsperstrip": 3}, {"tile": (16, 16)}])
def test_plain_pages_are_read_in_place_and_a_short_one_is_refused(clean, options):
    tifffile.imwrite("in.tif", IMAGE[0], metadata=None, **options)
    clean("in.tif", "out.tif")
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(IMAGE[0], LINES))
    os.truncate("in.tif", os.path.getsize("in.tif") - 10)
    assert "cut short" in clean("in.tif", "other.tif", status=1)


def test_each_plane_keeps_its_own_compression(planes, clean):
    for z in (2, 5):
        tifffile.imwrite(f"in/{z}.tif", IMAGE[z], compression="zlib")
    clean("in", "out", "--threads", 2)
    assert_cleaned()
    for z in range(8):
        with tifffile.TiffFile(f"out/{z}.tif") as file:
            assert file.pages[0].compression == (8 if z in (2, 5) else 1)


@pytest.mark.parametrize("own, files, count", [
    ("0::/job/step\n", {"job/step/cpu.max": "max 100000", "job/cpu.max": "250000 100000"}, 3),
    ("3:cpu,cpuacct:/job\n", {"cpu/job/cpu.cfs_quota_us": "50000", "cpu/job/cpu.cfs_period_us": "100000"}, 1),
    ("3:cpu,cpuacct:/\n", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
])
def test_a_containers_quota_limits_the_processors(monkeypatch, tmp_path, own, files, count):
    for name, text in {"own": own, **files}.items():
        Path(tmp_path, name).parent.mkdir(parents=True, exist_ok=True)
        Path(tmp_path, name).write_text(text)
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    assert machine.processors() == count
