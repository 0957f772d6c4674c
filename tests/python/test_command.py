"""The vsnr command: its flags, its messages, and the safety of its outputs."""
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import tifffile
import zarr
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import LINES, LINES_FLAGS, read_output, relative_error, scene, striped
from vsnr._command import plan

posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


def listing():
    return sorted(os.listdir())


def test_each_channel_is_cleaned_automatically_as_in_memory(command, monkeypatch):
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 30_000)
    image = striped((11, 2, 96, 96), np.uint16)
    image[:, 1] = image[:, 1].transpose(0, 2, 1)
    tifffile.imwrite("in.tif", image, imagej=True, metadata={"axes": "ZCYX"})
    printed = command("in.tif", "out.tif", "--save-settings", "found.txt")
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, channel_axis=1))
    saved = [vsnr.load_settings(f"found-{index}.txt")["filters"] for index in (0, 1)]
    assert saved == vsnr.detect(image, channel_axis=1)
    assert f"channel 1: {type(saved[1][0]).__name__.lower()} " in printed


def test_printed_filters_and_saved_settings_reproduce_the_result(command):
    tifffile.imwrite("in.tif", striped((96, 96)))
    printed = command("in.tif", "first.tif", "--strength", "1,5", "--save-settings", "found.txt")
    flags = [f"--filter={line}" for line in printed.splitlines() if line.startswith("gabor")]
    command("in.tif", "second.tif", "--strength", "1.5", *flags)
    assert command("in.tif", "third.tif", "--settings", "found.txt", "--quiet") == ""
    for name in ("first.tif", "second.tif", "third.tif"):
        assert_array_equal(tifffile.imread(name), vsnr.denoise(striped((96, 96)), strength=1.5))


def test_a_clean_image_is_copied_with_a_message(command):
    tifffile.imwrite("in.tif", scene((96, 96)))
    assert "no stripes" in command("in.tif", "out.tif", "--quiet").lower()
    assert_array_equal(tifffile.imread("out.tif"), scene((96, 96)))


def test_flags_override_a_settings_file(command):
    tifffile.imwrite("in.tif", striped())
    vsnr.save_settings("settings.txt", vsnr.Dirac(1), boundary="periodic", multiplicative=True, strength=3)
    command("in.tif", "out.tif", "--settings", "settings.txt", "--no-multiplicative", "--strength", "2", *LINES_FLAGS,
            "--filter", "Dirac level = 0.01", "--spacing", "2,1")
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(
        striped(), [LINES, vsnr.Dirac(0.01)], boundary="periodic", strength=2, spacing=(2, 1)))


@pytest.mark.parametrize("flags, options", [
    ([], {}), (["--slab-depth", 4, "--slab-overlap", 3], {"slab_depth": 4, "slab_overlap": 3}),
])
def test_volumes_take_the_files_spacing(command, flags, options):
    image = striped((2, 20, 2, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, resolution=(2, 2),
                     metadata={"axes": "TZCYX", "spacing": 1500, "unit": "um", "zunit": "nm"})
    assert "1.5, 0.5, 0.5 um" in command("in.tif", "out.tif", "--volume", *flags, *LINES_FLAGS)
    assert_array_equal(tifffile.imread("out.tif"),
                       vsnr.denoise(image, LINES, volume=True, channel_axis=2, spacing=(3, 1, 1), **options))


def test_a_colour_volume_in_slabs_keeps_its_alpha(command):
    image = np.moveaxis(striped((4, 14, 20, 24), np.uint8), 0, -1)
    tifffile.imwrite("in.tif", image, photometric="rgb")
    command("in.tif", "out.tif", "--volume", "--slab-depth", 3, "--slab-overlap", 2, *LINES_FLAGS)
    expected = vsnr.denoise(image[..., :3], LINES, volume=True, channel_axis=-1, slab_depth=3, slab_overlap=2)
    assert_array_equal(tifffile.imread("out.tif"), np.concatenate([expected, image[..., 3:]], -1))


@pytest.mark.parametrize("output", ["out.tif", "out.zarr", "out/"])
def test_the_picture_shows_before_after_and_the_noise(command, output):
    tifffile.imwrite("in.tif", striped((5, 48, 56)))
    command("in.tif", output, "--picture", "look.png", *LINES_FLAGS)
    picture = np.asarray(Image.open("look.png"))
    before, after = striped((5, 48, 56))[2], read_output(output)[2]
    for panel, shown in [(picture[:, :56], before), (picture[:, 64:120], after), (picture[:, 128:], before - after)]:
        assert np.corrcoef(panel.ravel(), shown.ravel())[0, 1] > 0.99
    assert relative_error(after, before) > 0.03


@pytest.mark.parametrize("arguments, cause", [
    (["absent.tif", "out.tif"], "absent.tif: No such file"),
    (["text.tif", "out.tif"], "not a TIFF"),
    (["empty", "out.tif"], "no TIFF files"),
    (["in.tif", "out.jpg"], "cannot write .jpg"),
    (["in.tif", "out.png"], "a PNG file holds one plane"),
    (["in.tif", "text.tif/out.tif"], "text.tif is not a folder"),
    (["in.tif", "new/er/out.tif", "--volume"], "z axis"),
    (["in.tif", "-"], "stands for a pipe"),
    (["-", "out.tif"], "stands for a pipe"),
    (["in.tif", "out.tif", "--picture", "-"], "stands for a pipe"),
    (["in.tif", "text.tif", "other.tif"], "must be the folder"),
    (["in.tif", "in.tif", "text.tif", "--overwrite"], "must be the folder"),
    (["results", "results", "--recursive", "--overwrite"], "is an input"),
    (["in.tif", "out.tif", "--axes", "ZYX"], "one letter for each of its 2 axes"),
    (["in.tif", "out.tif", "--axes", "XX"], "a different letter"),
    (["in.tif", "out.tif", "--plane", "ZX"], "name them with --axes"),
    (["in.tif", "out.ims"], "only as copies"),
    (["in.tif", "out.nxs"], "only as copies"),
    (["in.tif", "out.zarr", "--compression", "lzw"], "none, deflate, zstd"),
    (["in.tif", "text.tif"], "--overwrite"),
    (["in.tif", "./in.tif", "--overwrite"], "the input"),
    (["in.tif", "./", "--overwrite"], "the input"),
    (["results", "notes/", "--overwrite"], "holds thesis.txt"),
    (["results", "notes/"], "holds thesis.txt"),
    (["stack.tif", "results"], "deletes every file in it (1)"),
    (["in.tif", "out.tif", "--picture", "look.jpg"], ".png"),
    (["in.tif", "out.tif", "--save-settings", "text.tif"], "--overwrite"),
    (["in.tif", "out.tif", "--width", "-1"], "width is -1"),
    (["in.tif", "out.tif", "--filter", "gauss"], "one of gabor, ripple, dirac"),
    (["in.tif", "out.tif", "--filter", "dirac length=3"], "no length"),
    (["in.tif", "out.tif", "--settings", "text.tif"], "line 1"),
    (["in.tif", "out.tif", "--channel-axis", "1"], "no axis of channels"),
    (["in.tif", "out.tif", "--volume"], "z axis"),
    (["in.tif", "out.tif", "--level", "1", "--memory-limit", "1000"], "memory"),
    (["in.tif", "out.tif", "--scheduler", "absent.json"], "absent.json"),
])
def test_a_mistake_is_named_and_changes_no_file(command, arguments, cause):
    tifffile.imwrite("in.tif", striped())
    tifffile.imwrite("stack.tif", striped((2, 20, 24)))
    Path("text.tif").write_text("some words")
    os.mkdir("empty")
    os.mkdir("notes")
    Path("notes/thesis.txt").write_text("years of work")
    os.mkdir("results")
    tifffile.imwrite("results/earlier.tif", striped())
    before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
    assert cause in command(*arguments, status=1)
    assert {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")} == before


@pytest.mark.parametrize("module, name, extra", [
    ("zarr", "out.zarr", "zarr"), ("h5py", "out.h5", "hdf5"), ("mrcfile", "out.mrc", "mrc"), ("PIL", "out.png", "png"),
])
def test_a_missing_extra_is_named(command, monkeypatch, module, name, extra):
    tifffile.imwrite("in.tif", striped())
    for loaded in [loaded for loaded in sys.modules if loaded.startswith(f"vsnr._files.{extra}")]:
        monkeypatch.delitem(sys.modules, loaded)
    monkeypatch.setitem(sys.modules, module, None)
    assert f"pip install 'vsnr[{extra}]'" in command("in.tif", name, status=1)


@pytest.mark.parametrize("output", ["out.tif", "out.zarr", "out"])
def test_overwrite_replaces_the_whole_output(command, output):
    for depth in (6, 5):
        tifffile.imwrite("in.tif", striped((depth, 20, 24)))
        command("in.tif", output, "--overwrite", *LINES_FLAGS)
    assert_array_equal(read_output(output), vsnr.denoise(striped((5, 20, 24)), LINES))
    assert listing() == ["in.tif", output]


def test_a_damaged_plane_leaves_the_old_output(command):
    source = zarr.open_array("in.zarr", mode="w", shape=(5, 20, 24), chunks=(1, 20, 24), dtype="f4")
    source[:] = striped((5, 20, 24))
    next(Path("in.zarr").glob("3.0.0"), Path("in.zarr/c/3/0/0")).write_bytes(b"not a chunk of compressed pixels")
    Path("out.tif").write_text("the old result")
    assert "cannot read" in command("in.zarr", "out.tif", "--overwrite", *LINES_FLAGS, status=1)
    assert Path("out.tif").read_text() == "the old result"


def start_and_stall(output, *flags):
    """A run of one plane a job, in another process, which hangs in its fourth job."""
    child = subprocess.Popen([sys.executable, "-c", """if True:
        import itertools, signal, sys, time
        from vsnr._command import jobs, main, plan
        signal.signal(signal.SIGINT, signal.default_int_handler)
        plan._PIXELS_IN_A_JOB, work, count = 1, jobs.Cleaning.work, itertools.count()
        jobs.Cleaning.work = lambda *arguments: work(*arguments) if next(count) < 3 else time.sleep(100)
        sys.exit(main())
    """, "in.tif", output, *LINES_FLAGS, *flags], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    journal = Path(f"{output}.vsnr-partial/journal")
    while not journal.exists() or journal.read_text().count("\n") < 4:
        assert child.poll() is None, child.stderr.read()
        time.sleep(0.02)
    return child


@pytest.mark.parametrize("output", ["out.tif", "out.zarr", "out", "out.h5", "out.mrc"])
def test_a_killed_run_resumes(command, monkeypatch, output):
    image = striped((8, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", image)
    with start_and_stall(output) as child:
        try:
            assert "another run" in command("in.tif", output, *LINES_FLAGS, status=1)
        finally:
            child.kill()
    assert not os.path.exists(output)
    solve, solved = vsnr._stack.solve, []
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    monkeypatch.setattr(vsnr._stack, "solve", lambda *given, **named: solved.append(1) or solve(*given, **named))
    assert "resuming: 3 of 8" in command("in.tif", output, "--threads", 1, *LINES_FLAGS)
    assert len(solved) == 5 and listing() == ["in.tif", output]
    assert_array_equal(read_output(output), vsnr.denoise(image, LINES))


@posix
@pytest.mark.parametrize("seed, strength", [(1, 1), (0, 2)])
def test_after_ctrl_c_another_input_or_other_settings_start_anew(command, monkeypatch, seed, strength):
    tifffile.imwrite("in.tif", striped((8, 20, 24)))
    with start_and_stall("out.tif") as child:
        child.send_signal(signal.SIGINT)
        assert (child.wait(), child.stderr.read()) == (130, "vsnr: stopped; run the same command again to go on\n")
    if seed:
        tifffile.imwrite("in.tif", striped((8, 20, 24), seed=seed))
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    assert "resuming" not in command("in.tif", "out.tif", "--strength", strength, *LINES_FLAGS)
    assert_array_equal(read_output("out.tif"), vsnr.denoise(striped((8, 20, 24), seed=seed), LINES, strength=strength))


def test_a_terminal_gets_a_progress_bar(command, monkeypatch):
    tifffile.imwrite("in.tif", striped())
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert f"\r[{'#' * 30}] 100 %" in command("in.tif", "out.tif", *LINES_FLAGS)
