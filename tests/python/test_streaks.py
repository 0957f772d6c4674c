"""Finding the short, bent shadows of a light sheet."""
import warnings

import numpy as np
import pytest
from scipy import ndimage

import vsnr

SIDE = 400


def smooth(rng, *sigma):
    field = ndimage.gaussian_filter(rng.standard_normal((SIDE, SIDE)), sigma)
    return field / field.std()


def embryo(seed, depth=0.08, tilt=0.0):
    """An image, and the same without its shadows, of grainy organs in a dark field of 200."""
    rng = np.random.default_rng(seed)
    y, x = np.mgrid[:SIDE, :SIDE]
    inside = ndimage.gaussian_filter(1.0 * (np.hypot(x - 200, y - 200) < 175), 2)
    organs = ndimage.gaussian_filter(1.0 * (smooth(rng, 25, 25) > 0.5), 2)
    light = 500 * inside * np.exp(0.1 * smooth(rng, 1.2, 1.2) - 0.8 * organs)
    shadows = sum(smooth(rng, 15 + 4 * width, width) for width in (1, 2.5, 6))
    bent = ndimage.map_coordinates(shadows, [y, x + tilt * (y - 200) + 4 * smooth(rng, 50, 50)], order=1, mode="mirror")
    floor = 200 + 3 * rng.standard_normal(light.shape)
    return floor + light * np.exp(depth * bent), floor + light


def drop(image, result, truth):
    """The drop in error, in dB. Broad shading does not count, since no image tells it from the specimen."""
    before, after = (error - ndimage.gaussian_filter(error, 12) for error in (image - truth, result - truth))
    return 10 * np.log10(before.var() / after.var())


@pytest.mark.parametrize("instrument", ["auto", "light_sheet"])
@pytest.mark.parametrize("seed, turns", [(0, 0), (1, 1)])
def test_bent_shadows_are_found_as_a_gain_above_the_dark_field(instrument, seed, turns):
    image, truth = (np.rot90(each, turns) for each in embryo(seed, tilt=0.1))
    found = vsnr.decompose(image, instrument=instrument)
    streaks, = found.filters
    assert isinstance(streaks, vsnr.Streaks) and streaks.dark == pytest.approx(200, abs=5)
    assert streaks.angle % 180 == pytest.approx(95.7 - 90 * turns, abs=3)
    assert drop(image, found.image, truth) > 3
    assert np.array_equal(vsnr.denoise(image, found.filters, threads=1), found.image)


def test_streaks_without_a_weight_get_the_dark_level_unless_they_are_added():
    image, _ = embryo(2)
    assert vsnr.decompose(image, vsnr.Streaks()).filters[0].dark == pytest.approx(200, abs=5)
    assert vsnr.decompose(image, vsnr.Streaks(), multiplicative=False).filters[0].dark is None


def test_an_embryo_without_shadows_stays():
    _, clean = embryo(3)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", vsnr.VsnrWarning)
        assert np.array_equal(vsnr.denoise(clean), clean)
        assert np.std(vsnr.denoise(clean, instrument="light_sheet") - clean) < 0.01 * clean.std()


def test_a_weave_of_threads_is_not_taken_for_streaks():
    (down, _), across = embryo(4), embryo(5)
    woven = down + (across[0] - across[1]).T
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", vsnr.VsnrWarning)
        assert not any(isinstance(each, vsnr.Streaks) for each in vsnr.detect(woven))


def test_stacks_of_large_planes_get_the_quick_filter():
    rng = np.random.default_rng(6)
    plane = 1000 * np.exp(0.05 * rng.standard_normal((1760, 1760)) + 0.1 * ndimage.gaussian_filter1d(
        rng.standard_normal(1760), 1))
    found = vsnr.detect(np.stack([plane, plane[:, ::-1]]).astype(np.uint16), instrument="light_sheet")
    assert [(type(each), each.angle % 180) for each in found] == [(vsnr.Streaks, 90)]
