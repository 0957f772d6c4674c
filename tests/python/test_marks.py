"""protect and repair, for every kind of array, and as files for the command."""
import dask.array as da
import numpy as np
import pytest
import tifffile
from PIL import Image

import vsnr

ROWS = vsnr.Gabor(length=np.inf, width=0.1, angle=0, prior="l1", alpha=12)
ROWS_FLAGS = ("--filter", "gabor length=inf width=0.1 angle=0 prior=l1 alpha=12")


def scanned(planes=3):
    """The truth, and the same with offsets of rows and a blot; a specimen along one row, and the blot."""
    random = np.random.default_rng(4)
    specimen, blot = np.zeros((2, 48, 64), bool)
    specimen[20, 8:56], blot[30:36, 10:30] = True, True
    truth = 10 + random.normal(0, 0.05, (planes, 48, 64)) + 5 * specimen
    noisy = truth + 2 * (np.arange(48) % 5 == 0)[:, None] + 50 * blot
    return truth, noisy, specimen, blot


def test_the_specimen_keeps_its_height_and_the_blot_goes():
    truth, noisy, specimen, blot = scanned()
    assert np.ptp(vsnr.denoise(noisy, ROWS, repair=blot) - truth) > 4
    assert np.ptp(vsnr.denoise(noisy, ROWS, mask=~specimen, repair=blot) - truth) > 1.5
    assert np.ptp(vsnr.denoise(noisy, ROWS, protect=specimen, repair=blot) - truth) < 0.5


def test_the_mask_goes_before_repair_and_repair_before_protection():
    _, noisy, _, blot = scanned()
    assert np.array_equal(vsnr.denoise(noisy, ROWS, mask=~blot, repair=blot), vsnr.denoise(noisy, ROWS, mask=~blot))
    assert np.array_equal(vsnr.denoise(noisy, ROWS, protect=blot, repair=blot), vsnr.denoise(noisy, ROWS, repair=blot))


def test_a_mask_of_labels_holds_no_marks():
    _, noisy, _, _ = scanned()
    labels = np.random.default_rng(0).integers(1, 5, noisy.shape, np.uint8)
    assert np.array_equal(vsnr.denoise(noisy, ROWS, mask=labels), vsnr.denoise(noisy, ROWS))


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
def test_detection_takes_them_too():
    _, noisy, specimen, blot = scanned()
    found = vsnr.detect(noisy, protect=specimen, repair=blot)
    assert found and found == vsnr.detect(noisy, mask=~(specimen | blot))
    assert np.array_equal(*(vsnr.denoise(noisy, filters, protect=specimen, repair=blot) for filters in (found, None)))


@pytest.mark.parametrize("lazy", [np.asarray, da.from_array])
def test_dask_gives_the_same_pixels(lazy):
    _, noisy, specimen, blot = scanned()
    blots = blot & (np.arange(3) != 1)[:, None, None]
    result = vsnr.denoise(da.from_array(noisy, (1, 20, 30)), ROWS, protect=lazy(specimen), repair=lazy(blots))
    assert np.array_equal(result.compute(), vsnr.denoise(noisy, ROWS, protect=specimen, repair=blots))


def test_xarray_marks_are_aligned_by_name():
    xarray = pytest.importorskip("xarray")
    _, noisy, specimen, blot = scanned()
    result = vsnr.denoise(xarray.DataArray(noisy, dims=("c", "y", "x")), ROWS, repair=blot,
                          protect=xarray.DataArray(specimen.T, dims=("x", "y")))
    assert np.array_equal(result, vsnr.denoise(noisy, ROWS, protect=specimen, repair=blot))


@pytest.mark.parametrize("name", ["protect", "repair"])
def test_a_wrong_shape_is_named(name):
    with pytest.raises(ValueError, match=f"{name} has shape"):
        vsnr.denoise(scanned()[1], ROWS, **{name: np.ones((5, 5), bool)})


def test_a_finding_counts_the_pixels_of_lost_lines():
    truth = scanned()[0]
    noisy = vsnr.simulate(truth, vsnr.Dropouts(), sigma=1, distribution="bernoulli", gamma=0.04)
    result = vsnr.decompose(noisy, vsnr.Dropouts(angle=0))
    [finding] = result.findings
    assert (finding.code, finding.values) == ("pixels_filled", {"pixels": np.sum(noisy == 0)})
    assert result.image.min() > 9


@pytest.mark.parametrize("volume", [False, True])
def test_the_command_reads_masks_for_one_plane_for_each_depth_and_for_all(command, monkeypatch, volume):
    monkeypatch.setattr("vsnr._command.plan._PIXELS_IN_A_JOB", 1)
    _, noisy, specimen, blot = scanned(6)
    noisy = noisy.reshape(3, 2, 48, 64).astype(np.float32)
    blots = blot & (np.arange(3) != 1)[:, None, None]
    valid = np.random.default_rng(1).random(noisy.shape) > 0.01
    tifffile.imwrite("in.tif", noisy, imagej=True, metadata={"axes": "ZCYX"})
    tifffile.imwrite("valid.tif", valid.astype(np.uint8) * 3, imagej=True, metadata={"axes": "ZCYX"})
    tifffile.imwrite("blots.tif", blots, photometric="miniswhite")
    Image.fromarray(np.where(specimen[..., None], [0, 255, 0, 255], [9, 9, 9, 0]).astype(np.uint8)).save("specimen.png")
    command("in.tif", "out.tif", *ROWS_FLAGS, "--mask", "valid.tif", "--protect", "specimen.png", "--repair",
            "blots.tif", "--picture", "look.png", *["--volume"] * volume)
    expected = vsnr.denoise(noisy, ROWS, axes="ZCYX", volume=volume, mask=valid, protect=specimen, repair=blots)
    assert np.array_equal(tifffile.imread("out.tif"), expected)


def test_the_command_repairs_from_a_one_bit_picture_without_any_filter(command):
    _, noisy, _, blot = scanned()
    tifffile.imwrite("in.tif", noisy, photometric="minisblack")
    Image.fromarray(blot).save("blot.png")
    command("in.tif", "out.tif", "--repair", "blot.png", "--strength", "0", "--volume", *ROWS_FLAGS)
    assert np.array_equal(tifffile.imread("out.tif") != noisy, np.broadcast_to(blot, noisy.shape))


@pytest.mark.parametrize("arguments, cause", [
    (["out.tif", "--mask", "two.tif"], "one plane of 48 x 64 pixels, or one for each"),
    (["out.tif", "--protect", "missing.tif"], "missing.tif"),
    (["one.tif", "--repair", "one.tif", "--overwrite"], "file of --repair, which is never written to"),
])
def test_the_command_refuses_a_mask_that_does_not_fit_or_would_be_lost(command, arguments, cause):
    tifffile.imwrite("in.tif", scanned()[1], photometric="minisblack")
    tifffile.imwrite("one.tif", np.ones((48, 64), np.uint8))
    tifffile.imwrite("two.tif", np.ones((2, 48, 64), np.uint8))
    assert cause in command("in.tif", *arguments, status=1)


def test_the_pixels_that_were_filled_in_all_parts_are_added_up(command, monkeypatch):
    monkeypatch.setattr("vsnr._command.plan._PIXELS_IN_A_JOB", 1)
    noisy = scanned(4)[0].reshape(2, 2, 48, 64)
    noisy[..., 9, :] = 0
    [finding] = vsnr.decompose(noisy, vsnr.Dropouts(), volume=True).findings
    assert finding.values == {"pixels": 256} and " 256 " in finding.text
    tifffile.imwrite("in.tif", noisy, photometric="minisblack")
    assert command("in.tif", "out.tif", "--filter", "dropouts", "--quiet") == f"vsnr: {finding.text}\n"


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
def test_lost_lines_are_filled_from_the_same_frames_however_a_movie_is_cut(command, monkeypatch):
    monkeypatch.setattr("vsnr._command.plan._PIXELS_IN_A_JOB", 1)
    random = np.random.default_rng(2)
    noisy = random.normal(100, 1, (12, 48, 64)) + random.normal(0, 9, (48, 64))
    for frame in (0, 3, 4, 8, 11):
        noisy[frame, 3 * frame:3 * frame + 9] = 255
    expected = vsnr.denoise(noisy, vsnr.Dropouts())
    assert np.std(expected - expected[1]) < 2
    lazy = vsnr.denoise(da.from_array(noisy, (1, 48, 64)), vsnr.Dropouts(), slab_depth=4)
    assert np.array_equal(lazy.compute(), expected)
    tifffile.imwrite("in.tif", noisy, photometric="minisblack")
    assert f" {5 * 9 * 64} in all" in command("in.tif", "out.tif", "--filter", "dropouts", "--slab-depth", "4")
    assert np.array_equal(tifffile.imread("out.tif"), expected)
