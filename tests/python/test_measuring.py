"""A result that can be measured and made again: figures, channels' settings, and the flags that measuring needs."""
from pathlib import Path

import numpy as np
import pytest
import tifffile
from support import LINES, scene, striped

import vsnr


def two_channels():
    """Upright stripes in one channel, and level ones in the other."""
    return np.stack([striped((96, 96), np.uint16), striped((96, 96), np.uint16, seed=1).T])


def write_channels(name="in.tif"):
    tifffile.imwrite(name, two_channels(), imagej=True, metadata={"axes": "CYX"})


def test_each_plane_has_its_figures():
    image = np.stack([striped((2, 96, 96)), scene((2, 96, 96))])
    result = vsnr.decompose(image, LINES, channel_axis=0)
    assert [plane.channel for plane in result.planes] == [0, 0, 1, 1]
    removed = np.sqrt(np.mean(result.noise ** 2, axis=(2, 3))).ravel()
    assert [plane.removed for plane in result.planes] == pytest.approx(removed, rel=1e-5)
    assert all(plane.stripes_after < plane.stripes_before / 4 for plane in result.planes[:2])
    assert all(plane.stripes_before < 0.3 for plane in result.planes[2:])


def test_only_given_settings_are_told_that_they_lack_filters():
    with pytest.warns(vsnr.VsnrWarning, match="no filter.*filters=None"):
        vsnr.denoise(striped((96, 96)), [])
    grating = np.tile(np.repeat([0., 1], 8), (96, 6))
    assert vsnr.decompose(grating, []).findings[0].code == "no_filters"
    assert "no_filters" not in [finding.code for finding in vsnr.decompose(grating, instrument="ct_slice").findings]


def test_settings_hold_what_detect_gives_for_channels(tmp_path):
    image = two_channels()
    found = vsnr.detect(image, channel_axis=0)
    assert found[0] != found[1]
    vsnr.save_settings(tmp_path / "both.txt", found, strength=2)
    loaded = vsnr.load_settings(tmp_path / "both.txt")
    assert (loaded["filters"], loaded["strength"]) == (found, 2)
    expected = vsnr.denoise(image, channel_axis=0, strength=2)
    assert np.array_equal(vsnr.denoise(image, channel_axis=0, **loaded), expected)
    with pytest.raises(ValueError, match="needs channel_axis"):
        vsnr.denoise(image, **loaded)


def test_channels_may_differ_in_their_options(tmp_path):
    (tmp_path / "a.txt").write_text("filter: gabor\nlevel: 5\nchannel: 0\nstrength: 0\nchannel: 1\nstrength: 3\n")
    image, loaded = two_channels(), vsnr.load_settings(tmp_path / "a.txt")
    assert loaded["strength"] == [0, 3]
    result = vsnr.denoise(image, channel_axis=0, **loaded)
    assert np.array_equal(result, [image[0], vsnr.denoise(image[1], vsnr.Gabor(level=5), strength=3)])
    vsnr.save_settings(tmp_path / "b.txt", **loaded)
    assert vsnr.load_settings(tmp_path / "b.txt") == loaded


@pytest.mark.parametrize("files", [["first.tif"], ["used.txt"], ["used-0.txt", "used-1.txt"]])
def test_a_result_of_two_channels_is_made_again_bit_for_bit(command, files):
    write_channels()
    command("in.tif", "first.tif", "--save-settings", "used.txt")
    printed = command("in.tif", "again.tif", *(f"--settings={name}" for name in files))
    first = tifffile.imread("first.tif")
    assert all((own != raw).mean() > 0.9 for own, raw in zip(first, two_channels()))
    assert np.array_equal(tifffile.imread("again.tif"), first)
    assert "angle=" not in printed and "channel 1: stripes " in printed


def test_settings_for_other_channels_are_refused(command):
    tifffile.imwrite("in.tif", striped())
    vsnr.save_settings("a.txt", LINES)
    assert "2 sets" in command("in.tif", "out.tif", "--settings", "a.txt", "--settings", "a.txt", status=1)
    vsnr.save_settings("none.txt", [])
    tifffile.imwrite("in.tif", striped((96, 96)))
    assert "The settings have no filter" in command("in.tif", "out.tif", "--settings", "none.txt")


@pytest.mark.parametrize("flags, keywords", [([], {}), (["--plane", "ZX"], {"plane": "ZX", "axes": "ZYX"})])
def test_the_result_and_its_noise_are_written_unrounded(clean, flags, keywords):
    image = striped((20, 24, 56), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, resolution=(4, 4), metadata={"axes": "ZYX", "unit": "um"})
    clean("in.tif", "out.tif", "--dtype", "float32", "--noise", "noise.tif", *flags)
    expected = vsnr.decompose(image, LINES, dtype=np.float32, **keywords)
    for name, pixels in (("out.tif", expected.image), ("noise.tif", expected.noise)):
        with tifffile.TiffFile(name) as file:
            assert file.asarray().dtype == np.float32 and np.array_equal(file.asarray(), pixels)
            assert file.pages[0].get_resolution() == (4, 4)


def test_a_batch_has_a_folder_for_its_noise(clean):
    from PIL import Image

    Path("raw/planes").mkdir(parents=True)
    Image.fromarray(striped(dtype=np.uint8)).save("raw/picture.png")
    for z in range(2):
        tifffile.imwrite(f"raw/planes/z{z}.tif", striped(dtype=np.uint16, seed=z))
    clean("raw", "out/", "--recursive", "--dtype", "float32", "--noise", "noise/")
    for name, raw in (("picture.tif", striped(dtype=np.uint8)), ("planes/z1.tif", striped(dtype=np.uint16, seed=1))):
        assert tifffile.imread(f"out/{name}") + tifffile.imread(f"noise/{name}") == pytest.approx(raw, abs=1e-3)
    assert "place of its own" in clean("raw/picture.png", "a.tif", "--noise", "a.tif", status=1)
    assert "place of its own" in clean("raw/planes", "b/", "--noise", "b/noise", status=1)
    assert "never written to" in clean("raw/planes/z0.tif", "a.tif", "--noise", "raw/planes/z0.tif", status=1)


@pytest.mark.parametrize("where, index", [("bottom=8", np.s_[40:]), ("Left 5", np.s_[:, :5]),
                                          ("3, 4, 10, 99", np.s_[4:, 3:13])])
def test_a_data_bar_is_kept_out(clean, where, index):
    image, mask = striped(dtype=np.uint16), np.ones((48, 56), bool)
    mask[index] = False
    tifffile.imwrite("in.tif", image)
    clean("in.tif", "out.tif", "--keep-out", where)
    assert np.array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, LINES, mask=mask))


@pytest.mark.parametrize("where, message", [("under=8", "must be a side"), ("top=48", "all of 56 x 48"),
                                            ("99,0,5,5", "none of")])
def test_a_region_that_makes_no_sense_is_refused(clean, where, message):
    tifffile.imwrite("in.tif", striped())
    assert message in clean("in.tif", "out.tif", "--keep-out", where, status=1)


@pytest.mark.parametrize("output", [[], ["out.tif"]])
def test_detect_only_saves_settings_and_writes_no_image(command, output):
    write_channels()
    printed = command("in.tif", *output, "--detect-only", "--save-settings", "s.txt", "--report", "r.html")
    assert {path.name for path in Path().iterdir()} == {"in.tif", "s.txt", "s-0.txt", "s-1.txt", "r.html", "r.csv"}
    assert vsnr.load_settings("s.txt")["filters"] == vsnr.detect(two_channels(), channel_axis=0)
    assert "channel 0: stripes " in printed and "No result was written" in Path("r.html").read_text("utf-8")
