"""protect and repair, for every kind of array, and as files for the command."""
import dask.array as da
import numpy as np
import pytest

import vsnr

ROWS = vsnr.Gabor(length=np.inf, width=0.1, angle=0, prior="l1", alpha=12)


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
