"""Many inputs in one run, and the places where results go."""
import os
import re
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
import tifffile
import zarr
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import LINES, ROOT, contents, read_output, scene, striped
from vsnr._command import jobs, plan


def save(name, shape=(20, 24), seed=0):
    """Writes an image, and returns its result."""
    image = striped(shape, np.uint16, seed)
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    writers = {".zarr": zarr.save_array, ".png": lambda path, pixels: Image.fromarray(pixels).save(path)}
    writers.get(Path(name).suffix, tifffile.imwrite)(name, image)
    return vsnr.denoise(image, LINES)


def test_each_input_is_cleaned_under_its_own_name(clean):
    expected = {name: save(f"raw/{name}", shape) for name, shape in [
        ("a.tif", (5, 20, 24)), ("b.tif", (30, 16)), ("c.png", (20, 24)), ("d.zarr", (2, 16, 16))]}
    expected["planes"] = [save(f"raw/planes/{index}.tif", seed=index) for index in range(2)]
    clean("raw/*.tif", "raw/c.png", "--picture", "looks/look.png", "raw/d.zarr", "raw/planes", "new/folder/",
          "--save-settings", "used.txt")
    assert sorted(os.listdir("new/folder")) == sorted(expected)
    for name, pixels in expected.items():
        assert_array_equal(read_output(f"new/folder/{name}"), pixels)
    assert len(os.listdir("looks")) == 5 and vsnr.load_settings("used-a.tif.txt")["filters"] == [LINES]


@pytest.mark.parametrize("output", ["clean/", "clean"])
@pytest.mark.parametrize("flags", [[], ["--overwrite"]])
def test_a_loop_over_planes_keeps_every_result(clean, output, flags):
    expected = {name: save(name, seed=seed) for seed, name in enumerate(["a.tif", "b.tif", "c.png"])}
    for name in expected:
        clean(name, output, *flags)
    assert sorted(os.listdir("clean")) == sorted(expected)
    for name, pixels in expected.items():
        assert_array_equal(read_output(f"clean/{name}"), pixels)


def test_a_loop_over_stacks_keeps_every_plane(clean):
    expected = [save(name, (2, 20, 24), seed) for seed, name in enumerate(["a.ome.tif", "b.zarr"])]
    for name in ("a.ome.tif", "b.zarr"):
        clean(name, "clean/", "--overwrite", "--axes", "ZYX")
    assert sorted(os.listdir("clean")) == ["a_z0.tif", "a_z1.tif", "b_z0.tif", "b_z1.tif"]
    assert_array_equal(read_output("clean"), np.concatenate(expected))
    assert "a_z0.tif exists" in clean("a.ome.tif", "clean/", "--axes", "ZYX", status=1)


@pytest.mark.parametrize("first, second", [("a.tif", "b.tif"), ("a.zarr", "b.zarr"), ("run1/0.tif", "run2/0.tif")])
def test_a_pattern_with_two_matches_is_not_told_to_overwrite_the_second(clean, first, second):
    save(first)
    save(second)
    printed = clean(Path(first).parts[0], Path(second).parts[0], status=1)
    assert "name a folder last" in printed and "--overwrite" not in printed


@pytest.mark.parametrize("other", ["tile/0.tif", "0.png", "store.zarr"])
def test_a_stray_tiff_does_not_pass_for_the_folders_stack(clean, other):
    save("root/preview.tif")
    save(f"root/{other}")
    assert "--recursive" in clean("root", "out", status=1)
    assert os.listdir() == ["root"]
    assert "1 images in subfolders or other formats are left out" in clean("root", "out", "--axes", "ZYX")


def test_a_folder_of_planes_may_hold_its_own_result(clean):
    expected = [save(f"in/{index}.tif", seed=index) for index in range(2)]
    for _ in range(2):
        assert "left out" not in clean("in", "in/clean", "--overwrite")
    assert_array_equal(read_output("in/clean"), expected)


def test_the_smartspim_sample_is_mirrored_with_each_folder_as_one_stack(command, data):
    root = data / "layouts/smartspim"
    assert "--recursive" in command(root, "out", status=1)
    command("--recursive", root, "out")
    assert contents("out").keys() == contents(root).keys()
    assert Path("out/metadata.txt").read_bytes() == (root / "metadata.txt").read_bytes()
    tiles = sorted(root.glob("*/*/*"))
    assert len(tiles) == 4
    for tile in tiles:
        before, after = (np.array([read_output(file) for file in sorted(folder.iterdir())], np.uint16)
                         for folder in (tile, "out" / tile.relative_to(root)))
        assert_array_equal(after, vsnr.denoise(before))


def test_bad_files_are_listed_the_rest_is_done_and_a_second_run_does_only_what_is_left(clean):
    expected = {name: save(f"in/{name}", shape, seed) for seed, (name, shape) in enumerate([
        ("day/0.tif", (20, 24)), ("day/1.tif", (20, 24)), ("day/small.tif", (16, 16)), ("day/stack.tif", (5, 20, 24)),
        ("deep/er/x.zarr", (2, 20, 24)), ("cut.tif", (5, 20, 24))])}
    whole = Path("in/cut.tif").read_bytes()
    Path("in/cut.tif").write_bytes(whole[:2000])
    Path("in/day/bad.png").write_text("no picture")
    Path("in/day/._0.tif").write_text("what macOS leaves")
    Path("in/empty").mkdir()
    with h5py.File("in/log.h5", "w") as file:
        file["temperature"] = [20.5, 21]
    printed = clean("in", "in/out", "--recursive", status=1)
    assert "2 x 20 x 24 (IYX)" in printed
    assert re.search(r"2 failed.*\n  in.cut\.tif\n  in.day.bad\.png\n", printed)
    Path("in/cut.tif").write_bytes(whole)
    os.remove("in/day/bad.png")
    printed = clean("in", "in/out", "--recursive")
    assert "resuming: 4 of 5" in printed and printed.count("wrote") == 1
    for name, pixels in expected.items():
        assert_array_equal(read_output(f"in/out/{name}"), pixels)
    assert sorted(os.listdir("in/out")) == ["cut.tif", "day", "deep", "empty", "log.h5"]
    for name in ("log.h5", "day/._0.tif"):
        assert Path("in/out", name).read_bytes() == Path("in", name).read_bytes()


@pytest.mark.parametrize("flags", [[], ["--overwrite"], ["--plane", "YZ"]])
def test_a_stopped_run_goes_on_within_the_file_that_it_had_reached(clean, monkeypatch, flags):
    work, done = jobs.Cleaning.work, []

    def stop_once(job, *given):
        done.append(job.name)
        if len(done) == 9:
            raise KeyboardInterrupt
        return work(job, *given)

    for name in "abc":
        save(f"{name}.tif", (6, 20, 6))
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    monkeypatch.setattr(jobs.Cleaning, "work", stop_once)
    clean("a.tif", "b.tif", "c.tif", "out", *flags, status=130)
    printed = clean("a.tif", "b.tif", "c.tif", "out", *flags)
    assert "1 of 3 images were done" in printed and "2 of 6 parts were done" in printed and len(done) == 19
    assert sorted(os.listdir("out")) == ["a.tif", "b.tif", "c.tif"]
    expected = vsnr.denoise(tifffile.imread("b.tif"), LINES, plane="YZ" if "YZ" in flags else None)
    assert_array_equal(tifffile.imread("out/b.tif"), expected)


def test_one_bar_spans_all_inputs(clean, monkeypatch):
    save("a.tif", (20, 24))
    save("b.tif", (60, 24))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    bars = re.findall(r"\] +(\d+) %(, \d+:\d\d:\d\d left)?", clean("a.tif", "b.tif", "out/"))
    shares = [int(share) for share, _ in bars]
    assert shares == sorted(shares) and {0, 25, 100} <= set(shares) and bars[-1][1]


def test_no_result_replaces_another_or_an_input(clean):
    for name in ("x/a.tif", "y/a.tif", "y/b.tif", "y/c.png"):
        save(name)
    assert "would also be written" in clean("x/a.tif", "y/a.tif", "y/b.tif", "out/", "--overwrite", status=1)
    assert [name for name in os.listdir("out") if name[0] != "."] == ["b.tif"]
    Image.new("L", (24, 20)).save("x/c.jpg")
    before = contents("y")
    assert "is an input" in clean("x/c.jpg", "y/c.png", "y/", "--overwrite", status=1)
    assert contents("y") == before


@pytest.mark.skipif(os.name != "posix", reason="makes links and a named pipe")
def test_a_tree_with_a_loop_or_a_pipe_ends(clean):
    expected = save("in/sub/a.tif")
    os.symlink("..", "in/sub/up")
    os.mkfifo("in/pipe")
    os.mkfifo("in/pipe.tif")
    assert "3 failed" in clean("in", "out", "--recursive", status=1)
    assert_array_equal(tifffile.imread("out/sub/a.tif"), expected)


@pytest.mark.skipif(os.name != "posix", reason="makes a link")
def test_a_link_to_itself_fails_alone(clean):
    os.mkdir("in")
    tifffile.imwrite("in/a.tif", striped())
    os.symlink("loop", "in/loop")
    printed = clean("--recursive", "in", "out", status=1)
    assert "1 failed" in printed and "symbolic links" in printed and Path("out/a.tif").exists()


@pytest.mark.skipif(os.name != "posix", reason="Windows limits the whole path")
def test_the_longest_names_are_written(clean):
    os.mkdir("in")
    tifffile.imwrite(f"in/{'é' * 125}.tif", striped(), compression="zlib")
    Path("in", "n" * 255).write_text("notes")
    clean("--recursive", "in", "out")
    assert sorted(os.listdir("out")) == sorted(os.listdir("in"))


@pytest.mark.parametrize("moved", [1, 3])
@pytest.mark.parametrize("arguments", [["--recursive", "in", "out"], ["stack.tif", "out/"]])
def test_a_run_that_is_stopped_while_it_moves_planes_into_place_goes_on(clean, monkeypatch, arguments, moved):
    image = striped((3, 20, 24))
    os.mkdir("in")
    tifffile.imwrite("stack.tif", image, photometric="minisblack")
    for index, plane in enumerate(image):
        tifffile.imwrite(f"in/z{index}.tif", plane)
    replace = os.replace

    def stopping(draft, output):
        replace(draft, output)
        if len(list(Path("out").glob("*.tif"))) == moved:
            raise KeyboardInterrupt

    with monkeypatch.context() as patched:
        patched.setattr(os, "replace", stopping)
        clean(*arguments, status=130)
    assert "resuming" in clean(*arguments)
    assert_array_equal(read_output("out"), vsnr.denoise(image, LINES))


@pytest.mark.parametrize("inputs", [["in"], ["--recursive", "in"]])
def test_files_are_a_stack_if_their_names_differ_only_in_numbers(clean, inputs):
    lines = [line.split() for line in (ROOT / "tests/sequence_names.txt").read_text().splitlines()[1:]]
    os.mkdir("in")
    for name in sum(lines, []):
        tifffile.imwrite(f"in/{name}", striped((20, 24)))
    count = len(os.listdir("in"))
    for flags, depths in [([], map(len, lines)), (["--one-stack"], [count]), (["--separate"], [1] * count)]:
        printed = clean(*inputs, "out/", "--overwrite", *flags)
        assert sorted(int(own or 1) for own in re.findall(r": (?:(\d+) x )?20 x 24", printed)) == sorted(depths)
        assert sorted(os.listdir("out")) == sorted(os.listdir("in"))


def test_a_clean_control_is_not_judged_with_its_striped_neighbour(command):
    os.mkdir("in")
    tifffile.imwrite("in/control.tif", scene((96, 96)).astype(np.float32))
    tifffile.imwrite("in/treated.tif", striped((96, 96)))
    command("--recursive", "in", "out")
    assert_array_equal(tifffile.imread("out/control.tif"), tifffile.imread("in/control.tif"))
    assert_array_equal(tifffile.imread("out/treated.tif"), vsnr.denoise(striped((96, 96))))
    assert "2 x 96 x 96" in command("in", "both.tif", "--strength", 0)
    assert "must be a folder" in command("in", "other.tif", "--separate", status=1)
