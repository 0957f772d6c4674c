"""denoise, decompose and detect give the right values."""
import math
import warnings

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal

import vsnr
from support import LINES, gain, plain_noise, relative_error, scene, striped, stripes

EXACT = {"boundary": "periodic", "keep_mean": False, "tolerance": 0, "max_iterations": 600}


@pytest.mark.parametrize("name, filters", [
    ("dirac", vsnr.Dirac(level=0.15)),
    ("oblique", vsnr.Gabor(length=10, width=1, angle=25, level=3)),
    ("two_filters", [vsnr.Gabor(length=8, width=0.7, angle=90, level=2), vsnr.Dirac(level=0.05)]),
])
def test_matches_an_independent_implementation(data, name, filters):
    image, result = (tifffile.imread(data / f"reference/{name}_{part}.tif") for part in ("input", "result"))
    assert relative_error(vsnr.decompose(image, filters, **EXACT).noise, image - result) < 0.002
    assert relative_error(vsnr.decompose(image, filters, boundary="periodic").noise, image - result) < 0.02


def test_a_volume_with_spacing_in_numpy_order_matches_a_plain_solver():
    image = striped((5, 11, 13), float)
    kernel = np.zeros(image.shape)
    kernel[:2, :4, 0] = 1
    noise = vsnr.decompose(image, vsnr.Kernel(kernel[:2, :4, :1], level=0.3), volume=True, spacing=(3, 1.5, 1), **EXACT)
    assert relative_error(noise.noise, plain_noise(image, kernel, 0.3, (3, 1.5, 1))) < 0.002
    assert relative_error(noise.noise, plain_noise(image, kernel, 0.3, (1, 1.5, 3))) > 0.1


def test_two_numbers_of_spacing_are_y_and_x():
    image = striped((11, 13), float)
    kernel = np.zeros(image.shape)
    kernel[0, 0] = 1
    noise = vsnr.decompose(image, vsnr.Dirac(0.05), spacing=(2, 1), **EXACT).noise
    assert relative_error(noise, plain_noise(image, kernel, 0.05, (2, 1))) < 0.002


def test_h1_is_its_closed_form():
    image = striped((12, 15), float)
    laplacian = np.add.outer(*(4 * np.sin(np.pi * np.fft.fftfreq(size)) ** 2 for size in image.shape)) / 2
    expected = np.fft.ifft2(np.fft.fft2(image) * laplacian / (1 + laplacian)).real
    assert relative_error(vsnr.decompose(image, vsnr.Dirac(alpha=2), model="h1", **EXACT).noise, expected) < 1e-4


def test_the_parts_add_up():
    image = striped(dtype=np.uint16)
    filters = [LINES, vsnr.Dirac(level=0.01)]
    parts = vsnr.decompose(image, filters)
    assert_array_equal(parts.image, vsnr.denoise(image, filters))
    assert abs(image - parts.noise - parts.image).max() <= 0.501
    assert_allclose(sum(parts.components), parts.noise, atol=1e-2)
    assert parts.components[0].std() > 3 * parts.components[1].std() > 0
    assert parts.filters == filters and parts.converged and parts.message == ""
    assert len(parts.convergence) == parts.iterations > 0 and len(parts.alphas) == 2


def test_leading_axes_are_separate_planes_or_volumes():
    image = striped((2, 3, 20, 24))
    assert_array_equal(vsnr.denoise(image, LINES), [[vsnr.denoise(plane, LINES) for plane in row] for row in image])
    volumes = vsnr.denoise(image, LINES, volume=True)
    assert_array_equal(volumes, [vsnr.denoise(volume, LINES, volume=True) for volume in image])
    assert not np.allclose(volumes, vsnr.denoise(image, LINES), atol=1e-3)


def test_no_filter_or_no_strength_removes_nothing():
    image = striped()
    assert_array_equal(vsnr.denoise(image, []), image)
    assert_array_equal(vsnr.denoise(image, LINES, strength=0), image)
    assert vsnr.decompose(image, []).components == []


def test_a_gain_is_removed_above_a_dark_level():
    truth = scene()
    image = truth * np.exp(4 * stripes(truth.shape)) + 5
    result = vsnr.denoise(image, LINES.replace(length=math.inf, level=3), multiplicative=True, offset=-5)
    assert gain(result - 5, image - 5, truth) > 15


def test_stripes_are_found_and_the_filters_reproduce_the_result():
    image = striped((3, 128, 160))
    filters = vsnr.detect(image)
    assert filters[0].angle == pytest.approx(90, abs=1)
    assert gain(vsnr.denoise(image), image, scene(image.shape)) > 12
    assert_array_equal(vsnr.denoise(image, filters, strength=2), vsnr.denoise(image, strength=2))
    assert_array_equal(vsnr.denoise(image, eval(repr(filters), vars(vsnr))), vsnr.decompose(image).image)


def test_a_filter_without_a_weight_gets_one():
    image = striped((128, 160))
    [weighted] = vsnr.detect(image, vsnr.Gabor(length=math.inf, width=0.3))
    assert weighted == vsnr.Gabor(length=math.inf, width=0.3, alpha=weighted.alpha) and weighted.alpha > 0
    assert gain(vsnr.denoise(image, weighted), image, scene(image.shape)) > 12


def test_a_clean_image_comes_back_with_a_warning():
    image = scene((128, 160))
    assert vsnr.detect(image) == []
    with pytest.warns(vsnr.VsnrWarning, match="(?i)no stripes") as caught:
        assert_array_equal(vsnr.denoise(image), image)
    assert caught[0].filename == __file__


def test_stripes_that_scale_with_brightness_are_told_of():
    truth = scene((192, 192)) ** 4
    image = truth * np.exp(4 * stripes(truth.shape))
    assert vsnr.decompose(image).looks_multiplicative
    with pytest.warns(vsnr.VsnrWarning, match="multiplicative"):
        vsnr.denoise(image)


def test_missing_the_tolerance_is_told_of_unless_it_is_zero():
    with pytest.warns(vsnr.VsnrWarning, match="max_iterations"):
        vsnr.denoise(striped(), LINES, max_iterations=2, tolerance=1e-5)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        vsnr.denoise(striped(), LINES, max_iterations=2, tolerance=0)
    assert vsnr.decompose(striped(), LINES, max_iterations=7, tolerance=0).iterations == 7


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_each_channel_is_judged_on_its_own(axis):
    channels = [striped((128, 128)), striped((128, 128), seed=1).T * 100, scene((128, 128)).astype(np.float32)]
    image = np.stack(channels, axis)
    expected = np.stack([vsnr.denoise(channel) for channel in channels], axis)
    parts = vsnr.decompose(image, channel_axis=axis)
    assert parts.filters == vsnr.detect(image, channel_axis=axis) == [vsnr.detect(channel) for channel in channels]
    assert_array_equal(parts.image, expected)
    assert_array_equal(vsnr.denoise(image, parts.filters, channel_axis=axis), expected)
    assert_allclose(sum(parts.components), parts.noise, atol=1e-4)
    assert "channel 2: " in parts.message and "channel 0" not in parts.message


def test_a_colour_picture_without_channel_axis_is_warned_of():
    with pytest.warns(vsnr.VsnrWarning, match="channel_axis=-1"):
        vsnr.denoise(np.zeros((20, 20, 3)), LINES)


def test_several_volumes_are_judged_once():
    image = striped((3, 4, 96, 96))
    filters = vsnr.detect(image, volume=True)
    assert filters and filters == vsnr.detect(image[1], volume=True)
    assert_array_equal(vsnr.denoise(image, volume=True), vsnr.denoise(image, filters, volume=True))


@pytest.mark.parametrize("call", [vsnr.denoise, vsnr.decompose])
def test_progress_rises_to_one(call):
    seen = []
    call(striped((2, 2, 96, 96)), channel_axis=0, progress=seen.append)
    assert seen == sorted(seen) and seen[0] >= 0 and seen[-1] == 1 and 0.5 in seen


def test_simulated_noise_has_its_sigma_its_direction_and_its_seed():
    rows = vsnr.Gabor(length=math.inf, angle=0)
    noise = vsnr.simulate(np.full((40, 50), 7, np.uint8), rows, sigma=2, seed=2 ** 63, dtype=float) - 7
    assert np.sqrt(np.mean(noise ** 2)) == pytest.approx(2, rel=1e-3) and noise.std(axis=1).max() < 1e-4
    assert_allclose(vsnr.simulate(np.zeros((40, 50)), rows, sigma=2, seed=2 ** 63), noise, atol=1e-5)
    assert not np.allclose(vsnr.simulate(np.zeros((40, 50)), rows, sigma=2), noise, atol=0.1)
    sparse = vsnr.simulate(np.zeros((100, 100)), vsnr.Dirac(), sigma=1, distribution="bernoulli", gamma=0.1)
    assert np.mean(abs(sparse - np.median(sparse)) > 1e-3) == pytest.approx(0.1, abs=0.02)


def test_analysis_gives_the_analytic_alpha_and_bounds_that_hold():
    image = striped((16, 20), float)
    analysis = vsnr.analyze(image, vsnr.Dirac(level=0.1), points=5)
    assert analysis.image_norm == pytest.approx(np.linalg.norm(image))
    assert analysis.alpha == pytest.approx(math.sqrt(image.size) * 2 / (0.1 * np.linalg.norm(image)), rel=1e-5)
    assert len(analysis.alphas) == 5 and (analysis.norms <= analysis.upper_bounds).all() and analysis.advice


def test_small_alpha_leaves_only_the_mean():
    image = striped((16, 20), float)
    parts = vsnr.small_alpha(image, [LINES, vsnr.Dirac(alpha=1)])
    assert_allclose(parts.image, image.mean(), rtol=1e-5)
    assert_allclose(sum(parts.components), image - image.mean(), atol=1e-5)


@pytest.mark.parametrize("arguments, cause", [
    ({"image": np.zeros((0, 4))}, "empty"),
    ({"image": np.zeros(5)}, "two axes"),
    ({"image": "picture.tif"}, "type of the image"),
    ({"image": None}, "type of the image"),
    ({"image": np.zeros((4, 5), complex)}, "complex128"),
    ({"image": np.zeros((4, 5), bool)}, "bool"),
    ({"image": np.full((4, 5), 2 ** 60)}, r"2\*\*53"),
    ({"image": np.zeros((1, 2 ** 20 + 1), np.uint8)}, "1048576"),
    ({"filters": [{"name": "Dirac"}]}, "vsnr.compat"),
    ({"filters": "gabor"}, "a filter is 'gabor'"),
    ({"filters": [LINES] * 65}, "at most 64"),
    ({"filters": [[LINES]]}, "channel_axis"),
    ({"filters": [[LINES]], "image": np.zeros((2, 5, 5)), "channel_axis": 0}, "each of the 2 channels"),
    ({"strength": -1}, "strength is -1"),
    ({"strength": math.nan}, "strength"),
    ({"strength": [1]}, "strength is"),
    ({"boundary": "mirror"}, "mirror"),
    ({"boundary": "open\0x"}, "null"),
    ({"model": "tv2"}, "model"),
    ({"max_iterations": 0}, "max_iterations is 0"),
    ({"max_iterations": 2.5}, "max_iterations"),
    ({"threads": 2 ** 32 + 1}, "threads"),
    ({"spacing": 2}, "spacing is 2"),
    ({"spacing": (1, 1), "volume": True}, r"\(z, y, x\)"),
    ({"spacing": (0, 1, 1)}, "spacing_z is 0"),
    ({"mask": np.ones((3, 3))}, r"mask has shape \(3, 3\)"),
    ({"dtype": "text"}, "dtype is 'text'"),
    ({"channel_axis": 0}, "only rows and columns"),
    ({"channel_axis": 3, "image": np.zeros((2, 5, 5))}, "channel_axis is 3"),
    ({"progress": True}, "progress is True"),
])
def test_a_bad_argument_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        vsnr.denoise(**{"image": striped(), "filters": LINES, **arguments})
