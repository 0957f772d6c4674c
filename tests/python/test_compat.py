"""vsnr.compat.vsnr2d solves pyvsnr's problem."""
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal

from support import plain_noise, relative_error, striped
from vsnr.compat import vsnr2d


def gabor(level, sigma, theta):
    return {"name": "Gabor", "noise_level": level, "sigma": sigma, "theta": theta}


def dirac(level):
    return {"name": "Dirac", "noise_level": level}


@pytest.mark.parametrize("name, filters", [
    ("dirac", [dirac(0.15)]), ("oblique", [gabor(3, (10, 1), 25)]), ("oblique", [gabor(3, (1, 10), -65)]),
    ("two_filters", [gabor(2, (0.7, 8), 0), dirac(0.05)]),
])
def test_agrees_with_pyvsnrs_converged_results(data, name, filters):
    image, expected = (tifffile.imread(data / f"reference/{name}_{part}.tif") for part in ("input", "result"))
    assert relative_error(image - vsnr2d(image, filters, maxit=1000, norm=False), image - expected) < 0.002
    assert relative_error(image - vsnr2d(image, filters, norm=False), image - expected) < 0.05


def test_norm_maps_clips_and_stretches_each_plane():
    stack = striped((2, 12, 14), float) * [[[50]], [[3]]] + [[[1000]], [[-7]]]
    kernel = np.zeros((12, 14))
    kernel[0, 0] = 1
    for plane, result in zip(stack, vsnr2d(stack, [dirac(0.1)], maxit=1000)):
        unit = (plane - plane.min()) / np.ptp(plane)
        clipped = (unit - plain_noise(unit, kernel, 0.1)).clip(0, 1)
        expected = plane.min() + (clipped - clipped.min()) / np.ptp(clipped) * np.ptp(plane)
        assert_allclose(result, expected, atol=1e-3 * np.ptp(plane))


@pytest.mark.parametrize("width, columns", [(14, 1), (15, 2)])
def test_a_thin_stripe_is_two_pixels_wide_on_an_odd_side(width, columns):
    image = striped((12, width), float)
    kernel = np.zeros(image.shape)
    kernel[:, :columns] = 1
    result = vsnr2d(image, [gabor(0.3, (0.1, 1e6), 0)], maxit=1000, norm=False)
    assert relative_error(image - result, plain_noise(image, kernel, 0.3)) < 0.002


def test_types_shapes_and_convergence_are_returned_as_pyvsnr_does(capsys):
    image = striped((1, 20, 24), np.uint8)
    result, convergence = vsnr2d(image, [dirac(0.2)], 5, "numpy", 10.0, True, 0, True, True)
    assert (result.shape, result.dtype, len(convergence)) == ((20, 24), np.uint8, 5)
    assert (result.min(), result.max()) == (image.min(), image.max())
    assert "engine" in capsys.readouterr().out


def test_blank_planes_and_nan_are_left_as_they_are():
    stack = np.stack([np.full((20, 24), 3.0), np.full((20, 24), np.nan), striped((20, 24))])
    stack[2, 5, 5] = np.nan
    result = vsnr2d(stack, [dirac(0.2)])
    assert_array_equal(result[:2], stack[:2])
    assert_array_equal(np.isnan(result), np.isnan(stack))


@pytest.mark.parametrize("filter, cause", [
    ({"name": "Gauss"}, "'Dirac' or 'Gabor'"), ({"name": "Dirac"}, "lacks 'noise_level'"),
    (gabor(1, 3, 0), "sigma is 3"), (dirac(-1), "level is -1"),
])
def test_a_bad_filter_is_named(filter, cause):
    with pytest.raises(ValueError, match=cause):
        vsnr2d(striped(), [filter])


@pytest.mark.parametrize("filters", [None, dirac(0.2)])
def test_filters_that_are_no_list_are_named(filters):
    with pytest.raises(ValueError, match="a list of dictionaries"):
        vsnr2d(striped(), filters)
