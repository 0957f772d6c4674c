"""The automatic mode on stripes as instruments make them. Every input is generated here."""
import math

import numpy as np
import pytest
from scipy import ndimage

import vsnr

DARK = 100


def field(rng, shape, size):
    values = ndimage.gaussian_filter(rng.standard_normal(shape), size, mode="wrap")
    return values / values.std()


def tissue(rng, shape, size=2):
    """Brightness around 1, with grain and bright cells."""
    return np.exp(0.15 * field(rng, shape, size) + 0.1 * field(rng, shape, 6 * size)) + 1.5 * ndimage.gaussian_filter(
        1.0 * (field(rng, shape, 2 * size) > 1.7), size / 2)


def bands(rng, shape, length, width):
    """Stripes along the rows, of deviation 1, which do not wrap around."""
    padded = (shape[0] + int(6 * width), shape[1] + int(4 * length))
    spectrum = ndimage.fourier_gaussian(np.fft.rfft2(rng.standard_normal(padded)), (width, length), padded[1])
    values = np.fft.irfft2(spectrum, padded)[:shape[0], :shape[1]]
    return (values - values.mean()) / values.std()


def photograph(rng, light, gain, dark=DARK):
    """A camera's pixels, and what they would be without the gain."""
    photons, read = rng.poisson(light * gain), 1.5 * rng.standard_normal(light.shape)
    return np.rint(dark + photons + read).clip(0).astype(np.uint16), dark + photons / gain + read


def disc(shape):
    y, x = np.indices(shape)
    return np.hypot(y / shape[0] - 0.5, x / shape[1] - 0.45) < 0.4


def specimen(seed, photons=500, depth=0.2, shape=(300, 340)):
    """Shadows across a specimen in a dark field."""
    rng = np.random.default_rng(seed)
    return photograph(rng, photons * tissue(rng, shape) * disc(shape), np.exp(depth * bands(rng, shape, 50, 1)))


def wide_shadows(seed, width=6, shape=(640, 700), depth=0.07, length=300):
    """Fine sampling: the shadows are far below the photon noise of a pixel."""
    rng = np.random.default_rng(seed)
    return photograph(rng, 40 * tissue(rng, shape, 3) ** 0.5, np.exp(depth * bands(rng, shape, length, width)))


def drop(image, result, truth):
    return 10 * math.log10(np.var(image - truth) / np.var(result - truth))


def clean(image, filters=None, **options):
    return vsnr.decompose(image, filters, dtype=np.float32, **options)


def change(noise, other):
    return np.std(noise - other) / np.std(noise)


@pytest.mark.parametrize("photons", [20, 1000])
@pytest.mark.parametrize("seed", [1, 2])
def test_shadows_in_a_dark_field_are_a_gain_and_the_field_stays(seed, photons):
    image, truth = specimen(seed, photons)
    found = clean(image)
    assert found.filters[0].dark == pytest.approx(DARK, abs=1)
    assert found.looks_multiplicative and "gain above a dark level of 100" in found.message

    # What a user could do who knew the dark level and the outline.
    logarithm = np.where(disc(image.shape), np.log(np.maximum(image - float(DARK), 0) + 0.1 * photons), np.nan)
    recipe = DARK + (image - float(DARK)) * np.exp(-np.nan_to_num(clean(logarithm, multiplicative=False).noise))
    assert drop(image, found.image, truth) > max(3, drop(image, recipe, truth) - 1)
    empty = ~ndimage.binary_dilation(disc(image.shape), iterations=4)
    assert np.mean(found.image[empty] != image[empty]) < 0.002
    assert np.array_equal(clean(image, found.filters).image, found.image)


def test_what_the_user_says_of_the_gain_is_obeyed():
    image, _ = specimen(3)
    added = clean(image, multiplicative=False)
    assert added.filters[0].dark is None and "look multiplicative" in added.message
    assert clean(image, offset=-90).filters[0].dark == 90
    assert clean(image, multiplicative=True).filters[0].dark == pytest.approx(DARK, abs=1)
    assert clean(image, vsnr.Gabor(50, 1, 0)).filters[0].dark == pytest.approx(DARK, abs=1)
    assert clean(image, vsnr.Gabor(50, 1, 0, level=1)).filters[0].dark is None


def test_a_cameras_lines_over_a_dark_field_are_added():
    rng = np.random.default_rng(4)
    truth, _ = specimen(4, photons=50, depth=0)
    image = truth + 3 * rng.standard_normal((truth.shape[0], 1))
    found = clean(image)
    assert found.filters[0].dark is None and found.filters[0].empty is None
    assert drop(image, found.image, truth) > 6


def test_a_gain_is_seen_beside_an_edge_along_the_stripes_and_keeps_pixels_positive():
    rng = np.random.default_rng(5)
    y, x = np.indices((240, 400))
    light = np.where(x < 120, 1, 0.35) * np.where(abs(x - 260 - 70 * np.sin(y / 40)) < 25, 0.008, 1)
    image, truth = photograph(rng, 20000 * light, np.exp(0.04 * rng.standard_normal(400)), dark=0)
    found = clean(image)
    assert found.filters[0].dark == 0
    assert found.image.min() > 0
    assert drop(image, found.image, truth) > 6


@pytest.mark.parametrize("width, least", [(1, 3), (3, 3), (8, 3), (16, 3), (27, 3)])
def test_stripes_of_every_width_are_found_under_photon_noise(width, least):
    """A width of 27 makes bands that are a tenth of the image wide at half their height."""
    cases = [wide_shadows(seed, width, depth=0.1, length=max(300, 40 * width)) for seed in range(3)]
    assert np.median([drop(image, clean(image).image, truth) for image, truth in cases]) > least


@pytest.mark.parametrize("width", [3, 8])
def test_a_given_width_removes_wide_shadows_or_says_that_there_are_none(width):
    image, truth = wide_shadows(6)
    assert drop(image, clean(image, vsnr.Gabor(300, width, 0)).image, truth) > 2.5
    across = clean(image, vsnr.Gabor(300, width, 90))
    assert "was not found" in across.message and np.abs(across.noise).max() < 0.01


def test_padding_and_clipped_pixels_stay_and_do_not_count():
    rng = np.random.default_rng(7)
    shape = (320, 360)
    scene = 120 * tissue(rng, shape) - 60
    image, truth = (np.rint(each.clip(-999, 110)) for each in (scene + 12 * bands(rng, shape, 80, 0.7), scene))
    inside = disc(shape)
    found = clean(image * inside)
    assert (found.filters[0].padding, found.filters[0].clip_high) == (0, 110)
    assert not found.noise[~inside | (image == 110)].any()
    masked = clean(image, mask=inside & (image < 110)).image
    assert drop(image[inside], found.image[inside], truth[inside]) > max(
        3, drop(image[inside], masked[inside], truth[inside]) - 0.5)


def test_columns_stuck_at_zero_are_filled_not_taken_for_clipping():
    rng = np.random.default_rng(12)
    image, truth = photograph(rng, 2000 * tissue(rng, (300, 200), 6), np.exp(0.03 * rng.standard_normal(200)), dark=0)
    image[:, [40, 41, 100, 160]] = 0
    assert abs(np.mean(clean(image).image[:, [40, 41, 100, 160]] / truth[:, [40, 41, 100, 160]]) - 1) < 0.2


def test_shadows_that_fill_only_the_specimen_are_found_over_an_uneven_background():
    image, _ = specimen(3)
    assert clean(image + np.linspace(0, 30, image.shape[1])).filters[0].angle == 0


@pytest.mark.parametrize("make", [specimen, wide_shadows])
def test_mirroring_and_transposing_change_next_to_nothing(make):
    image, _ = make(8)
    noise = clean(image).noise
    for view in (np.flipud, np.fliplr, np.transpose, lambda each: each[::-1, ::-1].T):
        assert change(noise, view(clean(np.ascontiguousarray(view(image))).noise)) < 0.02


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("make", [specimen, wide_shadows])
def test_enlarging_changes_little(make, order):
    def enlarged(pixels):
        return ndimage.zoom(pixels.astype(np.float32), 2, order=order, grid_mode=True, mode="reflect")

    image, _ = make(9)
    assert change(enlarged(clean(image).noise), clean(enlarged(image)).noise) < 0.35


def test_plain_stripes_are_found_in_every_crop():
    image, _ = wide_shadows(10, width=3, shape=(900, 900), depth=0.1)
    for top, left, height, width in [(0, 0, 450, 450), (450, 0, 450, 900), (101, 333, 700, 500), (600, 500, 300, 400)]:
        crop = image[top:top + height, left:left + width]
        assert any(min(each.angle, 180 - each.angle) < 3 for each in clean(crop).filters)


@pytest.mark.parametrize("photons", [5, 50, 2000])
def test_fluorescence_on_a_dark_field_comes_back_unchanged(photons):
    for seed in range(3):
        image, _ = specimen(seed, photons, depth=0)
        assert vsnr.detect(image) == []


def frames(count, shared):
    rng = np.random.default_rng(count)
    truth = np.stack([rng.poisson(100 * tissue(rng, (110, 120))) for _ in range(count)])
    return truth + 6 * rng.standard_normal((1 if shared else count, 1, 120)), truth


@pytest.mark.parametrize("volume", [False, True])
@pytest.mark.parametrize("count", [12, 31, 32, 70])
def test_stripes_that_all_frames_share_are_estimated_from_all(count, volume):
    image, truth = frames(count, shared=True)
    found = clean(image, volume=volume)
    assert found.filters[0].shared and (found.filters[0].depth == math.inf) == volume
    apart = np.stack([clean(frame).image for frame in image[:6]])
    assert drop(image, found.image, truth) > drop(image[:6], apart, truth[:6]) + 1.6


def test_stripes_that_are_new_in_each_frame_are_not_shared():
    assert [each.shared for each in vsnr.detect(frames(12, shared=False)[0])] == [False]


def test_a_ridge_that_was_turned_down_is_named_and_goes_if_asked_for():
    rng = np.random.default_rng(11)
    truth = 0.3 * rng.standard_normal((700, 300))
    truth[100:200, 100:200] += 100
    image = truth + 0.028 * rng.standard_normal(300)
    found = clean(image)
    assert found.filters == []
    assert found.message.endswith("Lines at 90° were seen, but too faint to matter.")
    asked = clean(image, vsnr.Gabor(angle=90))
    # The correlation is 0.46: the stripes are a tenth of the grain, and far longer than the default Gabor.
    assert asked.message == "" and np.corrcoef(asked.noise.ravel(), (image - truth).ravel())[0, 1] > 0.45
