"""The automatic mode on stripes that start and stop, fan out, form rings or are modulated."""
import math

import numpy as np
import pytest
from scipy import ndimage, signal

import vsnr
from test_instruments import clean, drop, field, tissue

SHAPE = (240, 280)
ROWS, COLUMNS = np.indices(SHAPE)


def specimen(rng, shape=SHAPE):
    return tissue(rng, shape) + 0.03 * rng.standard_normal(shape)


def support(rng):
    """Round particles on a flat support, as under a probe microscope."""
    return ndimage.gaussian_filter(2.0 * (field(rng, SHAPE, 4) > 1.6), 1.5) + 0.05 * rng.standard_normal(SHAPE)


def curtains(rng, where, count=150):
    """They start at pores and run down."""
    pores = np.zeros(SHAPE)
    pores.flat[rng.choice(np.flatnonzero(where), count)] = rng.choice([-1, 1], count) * rng.uniform(0.3, 0.9, count)
    return ndimage.gaussian_filter1d(signal.lfilter([1], [1, -math.exp(-1 / 90)], pores, axis=0), 0.8)


def profile(rng, places, width=0.8):
    """A random function of deviation 1."""
    values = ndimage.gaussian_filter1d(rng.standard_normal(2000), width)
    return ndimage.map_coordinates(values / values.std(), [places + 1000.0], order=3)


def check(truth, noise, kind, least):
    """The result, which has a filter of this kind, gains so many dB, and comes back from its filters."""
    image = (truth + noise).astype(np.float32)
    result = clean(image)
    assert kind in map(type, result.filters), result.filters
    assert drop(image, result.image, truth) > least
    assert np.array_equal(vsnr.denoise(image, result.filters), vsnr.denoise(image))
    return result


@pytest.mark.parametrize("turns", range(4))
def test_curtains_are_shadows_with_their_sense(turns):
    rng = np.random.default_rng(turns)
    truth, noise = (np.rot90(each, turns) for each in (specimen(rng), curtains(rng, ROWS >= 0)))
    (shadow,) = check(truth, noise, vsnr.Shadow, 5).filters
    assert math.cos(math.radians(shadow.angle - 90 + 90 * turns)) > 0.999


def test_curtains_under_one_inclusion_leave_the_rest_alone():
    rng = np.random.default_rng(4)
    noise = curtains(rng, (abs(ROWS - 60) < 8) & (abs(COLUMNS - 90) < 25), 25)
    result = check(specimen(rng), noise, vsnr.Shadow, 5)
    assert result.noise[:, 140:].std() < 0.1 * result.noise[70:, 65:115].std()


def scars(rng):
    noise = np.zeros(SHAPE)
    for row in range(10, 230, 18):
        start = rng.integers(200)
        noise[row:row + rng.integers(1, 4), start:start + rng.integers(20, 100)] = rng.uniform(1, 3)
    return noise


@pytest.mark.parametrize("scene", [support, specimen])
def test_scars_go_without_a_halo(scene):
    rng = np.random.default_rng(5)
    noise = scars(rng)
    result = check(scene(rng), noise, vsnr.Shadow, 20)
    assert result.filters[0].sharp
    assert np.mean(abs(result.noise[noise == 0] - np.median(result.noise)) > 1e-6) < 0.001


def test_scars_go_with_the_offsets_of_their_lines():
    rng = np.random.default_rng(17)
    result = check(support(rng), scars(rng) / 2 + 0.4 * rng.standard_normal((SHAPE[0], 1)), vsnr.Shadow, 10)
    assert any(getattr(each, "sharp", False) for each in result.filters)


def test_a_few_scars_in_the_corner_of_a_large_plane_are_found():
    rng = np.random.default_rng(18)
    noise = np.zeros((1100, 1200))
    noise[20:60, 1100:1190:25] = 1
    check(specimen(rng, noise.shape), noise, vsnr.Shadow, 20)


def test_a_scale_bar_and_a_frame_are_no_scars():
    image = support(np.random.default_rng(19))
    image[220:223, 200:260] = image[[30, 90], 40:120] = image[30:91, [40, 120]] = 3
    assert not vsnr.detect(image)


@pytest.mark.parametrize("blur", [0.5, 0.7])
def test_thin_lines_that_went_through_a_lens_are_no_scars(blur):
    rng = np.random.default_rng(20)
    lines = np.zeros(SHAPE)
    for row in range(20, 220, 25):
        start = rng.integers(200)
        lines[row:row + 2, start:start + 40] = 2
    found = [vsnr.detect(support(rng) + each) for each in (lines, ndimage.gaussian_filter(lines, blur))]
    assert [any(getattr(each, "sharp", False) for each in filters) for filters in found] == [True, False]


def test_streaks_with_flat_tops_leave_no_halo():
    rng = np.random.default_rng(23)
    noise = np.zeros(SHAPE)
    for row in range(20, 220, 30):
        noise[row:row + 4, rng.integers(100):] = rng.uniform(3, 6)
    check(support(rng), ndimage.gaussian_filter(noise, 0.7), vsnr.Shadow, 13)


@pytest.mark.parametrize("seed", [1, 10])
def test_enlarged_streaks_are_removed_in_bins_that_resolve_them(seed):
    rng = np.random.default_rng(seed)
    noise = np.zeros(SHAPE)
    for row in range(30, 220, 45):
        start = rng.integers(120)
        noise[row:row + 2, start:start + 130] = rng.uniform(4, 8) * np.exp(-np.arange(130) / 100)
    truth, noise = (ndimage.zoom(each, 2, order=1) for each in (ndimage.gaussian_filter(specimen(rng), 0.5), noise))
    check(truth, noise, vsnr.Shadow, 14)


def test_stitched_tiles_each_lose_their_own_stripes():
    rng = np.random.default_rng(6)
    check(specimen(rng), 0.1 * profile(rng, COLUMNS + 300 * (ROWS // 120), 0.5), vsnr.Shadow, 6)


@pytest.mark.parametrize("fan", [-8, 6])
def test_a_fan_is_straightened(fan):
    rng = np.random.default_rng(7)
    rays = (ROWS - 119.5) / (1 + math.tan(math.radians(fan)) / 120 * (COLUMNS - 139.5))
    truth = specimen(rng)
    image = truth + 0.1 * profile(rng, rays)
    result = clean(image)
    first = result.filters[0]
    assert first.fan * math.cos(math.radians(first.angle)) == pytest.approx(fan, abs=0.6)
    assert drop(image, result.image, truth) > 6


def test_rings_have_one_centre_through_a_stack():
    rng = np.random.default_rng(8)
    radii = np.hypot(ROWS - 101.3, COLUMNS - 163.6)
    truth, noise = np.stack([(specimen(rng), 0.1 * profile(rng, radii)) for _ in range(2)], axis=1)
    found = check(truth, noise, vsnr.Rings, 6).filters[0]
    given = vsnr.decompose(truth + noise, vsnr.Rings())
    for rings in found, given.filters[0]:
        assert (rings.center_x, rings.center_y) == pytest.approx((163.6, 101.3), abs=0.35)
    assert drop(truth + noise, given.image, truth) > 6


def test_whole_rings_are_removed_without_a_cut():
    rng = np.random.default_rng(20)
    image = specimen(rng) + 0.1 * profile(rng, np.hypot(ROWS - 119.5, COLUMNS - 139.5))
    noise = vsnr.decompose(image, vsnr.Rings(139.5, 119.5, length=150, level=10)).noise
    jumps = noise[120] - noise[119]
    assert max(jumps[160:].std(), jumps[:120].std()) < 0.05 * noise.std()


@pytest.mark.parametrize("seed, zoom, least", [(9, 1, 5), (0, 3, 3), (6, 3, 3)])
def test_a_few_arcs_are_rings_too(seed, zoom, least):
    rng = np.random.default_rng(seed)
    radii, turns = np.hypot(ROWS - 119.5, COLUMNS - 139.5), np.arctan2(ROWS - 119.5, COLUMNS - 139.5)
    noise = sum(0.5 * np.exp(-((radii - radius) / 0.8) ** 2 / 2) * (np.cos(turns - radius) > -0.2)
                for radius in (45, 62, 81, 97, 110))
    check(*(ndimage.zoom(each, zoom, order=1) for each in (specimen(rng), noise)), vsnr.Rings, least)


def test_lines_with_their_own_gain_and_offset():
    rng = np.random.default_rng(10)
    truth = specimen(rng) + field(rng, SHAPE, 15)
    gains, offsets = 0.07 * rng.standard_normal((2, SHAPE[1]))
    # This draw gains 6.96 dB: the broad part of the lines' errors cannot be told from the scene, and stays.
    result = check(truth, gains * (truth - 1) + offsets, vsnr.Lines, 6.9)
    assert any(getattr(each, "gain", False) for each in result.filters)


def pickup(rng, shape=np.sin):
    return 0.12 * shape(2 * math.pi * (COLUMNS / 13.7 + rng.random((SHAPE[0], 1))))


# The sine gains 11.7 dB in this draw.
@pytest.mark.parametrize("shape, least", [(np.sin, 11.5), (lambda phase: np.tanh(4 * np.sin(phase)), 10)])
def test_pickup_with_a_new_phase_in_each_line(shape, least):
    rng = np.random.default_rng(11)
    result = check(specimen(rng), pickup(rng, shape), vsnr.Pickup, least)
    assert any(each.period == pytest.approx(13.7, abs=0.05) and each.angle == 0 for each in result.filters)


def test_frames_without_the_pickup_hardly_change():
    rng = np.random.default_rng(12)
    truth, noise = np.stack([(specimen(rng), pickup(rng) * (frame == 1)) for frame in range(4)], axis=1)
    result = check(truth, noise, vsnr.Pickup, 9)
    assert result.noise[[0, 2, 3]].std() < 0.12 * result.noise[1].std()


def test_bars_that_drift():
    rng = np.random.default_rng(13)
    across = (ROWS * math.cos(0.6) - COLUMNS * math.sin(0.6))[:150, :170]
    noise = np.stack([0.3 * (np.cos(2 * math.pi * (across / 33 + 0.37 * frame)) > 0.5) for frame in range(4)])
    bars = check(np.stack([specimen(rng, across.shape) for _ in noise]), noise, vsnr.Lines, 8).filters[0]
    assert (bars.period, bars.angle) == pytest.approx((33, math.degrees(0.6)), abs=0.3)


def test_lines_that_drift_over_a_flat_support():
    rng = np.random.default_rng(14)
    steps, jitter = 0.1 * rng.standard_normal((2, SHAPE[0], 1))
    # This draw gains 9.98 dB: the walk's trend cannot be told from a tilt of the support, and partly stays.
    assert check(support(rng), steps.cumsum(axis=0) + jitter, vsnr.Lines, 9.9).filters[0].drift > 0


def test_drift_is_measured_on_the_support_and_not_on_its_islands():
    rng = np.random.default_rng(24)
    truth = support(rng) + ndimage.gaussian_filter(8.0 * (field(rng, SHAPE, 12) > 0.7), 2)
    steps, jitter = 0.1 * rng.standard_normal((2, SHAPE[0], 1))
    check(truth, (steps - steps.mean()).cumsum(axis=0) + jitter, vsnr.Lines, 18)


def chords(radius):
    return np.sqrt(np.maximum(radius ** 2 - (COLUMNS - 137.0) ** 2, 0))


def test_a_tube_and_a_pin_on_the_axis_stay_and_the_user_is_told():
    rng = np.random.default_rng(15)
    truth = ndimage.gaussian_filter1d((chords(100) - 0.8 * chords(85)) / 60 + chords(9) / 20, 1)
    truth += 0.01 * rng.standard_normal(SHAPE)
    result = check(truth, 0.02 * rng.standard_normal(SHAPE[1]), vsnr.Lines, 2)
    contrast = [each[:, 132:143].mean() - each[:, [120, 154]].mean() for each in (result.image, truth)]
    assert contrast[0] == pytest.approx(contrast[1], rel=0.05)
    assert "may be the specimen" in result.message


def test_smooth_objects_near_the_axis_stay():
    rng = np.random.default_rng(16)
    truth = sum(np.exp(-((COLUMNS - 140 - distance * np.cos(ROWS / 76 + distance)) / size) ** 2 / 2)
                for distance, size in ((3, 12), (20, 25), (60, 15))) + 0.002 * rng.standard_normal(SHAPE)
    check(truth, 0.03 * rng.standard_normal(SHAPE[1]), vsnr.Lines, 5)


def test_an_object_on_the_axis_of_every_sinogram_is_no_shared_stripe():
    rng = np.random.default_rng(21)
    truth = np.exp(-((COLUMNS - 140 - 3 * np.cos(ROWS / 76)) / 9) ** 2 / 2) + 0.005 * rng.standard_normal((6, *SHAPE))
    check(truth, 0.02 * rng.standard_normal((6, 1, SHAPE[1])), vsnr.Lines, 4)


def test_the_slopes_of_smooth_objects_are_no_gains():
    rng = np.random.default_rng(22)
    truth = np.exp(-((COLUMNS - 140 - 30 * np.cos(ROWS * math.pi / 119.5)) / 20) ** 2 / 2)
    truth += 0.001 * rng.standard_normal(SHAPE)
    result = check(truth, 0.01 * rng.standard_normal(SHAPE[1]), vsnr.Lines, 4)
    assert not any(getattr(each, "gain", False) for each in result.filters)


def test_a_tube_stays_under_stripes_that_are_nearly_as_strong():
    rng = np.random.default_rng(23)
    truth = ndimage.gaussian_filter1d((chords(100) - 0.4 * chords(85)) / 200, 1) + 0.01 * rng.standard_normal(SHAPE)
    check(truth, 0.04 * rng.standard_normal(SHAPE[1]), vsnr.Lines, 4)


def fibres(rng):
    """Straight, and in all directions."""
    return sum(np.exp(-((COLUMNS - rng.uniform(0, 280)) * np.cos(turn) + (ROWS - 120) * np.sin(turn)) ** 2 / 3)
               for turn in rng.uniform(0, math.pi, 30))


def vessels(rng):
    return np.exp(-(field(rng, SHAPE, 14) / 0.1) ** 2)


def round_cells(rng):
    """Membranes, each round a nucleus with the same centre."""
    distances = [np.hypot(ROWS - y, COLUMNS - x) for y, x in [(120, 140), *(rng.random((5, 2)) * SHAPE)]]
    return sum(np.exp(-(each - size) ** 2 / 4) + 0.5 / (1 + np.exp(np.minimum(each - size / 2, 50)))
               for each, size in zip(distances, rng.uniform(20, 55, 6)))


@pytest.mark.parametrize("scene", [fibres, vessels, round_cells, support])
@pytest.mark.parametrize("seed", [1, 2])
def test_clean_images_come_back_unchanged(scene, seed):
    rng = np.random.default_rng(seed)
    assert not vsnr.detect(scene(rng) + 0.05 * rng.standard_normal(SHAPE))


@pytest.mark.parametrize("name, kind, least", [
    ("afm_dna_scars", vsnr.Shadow, 0.2), ("fibsem_electrode", vsnr.Shadow, 0.1),
    ("ct_neutron_rings", vsnr.Rings, 0.03), ("twophoton_ripple", vsnr.Pickup, 0.8)])
def test_the_public_samples_get_their_kind_of_filter(data, name, kind, least):
    image = pytest.importorskip("tifffile").imread(data / "real" / f"{name}.tif")
    result = clean(image)
    assert set(map(type, result.filters)) == {kind}
    assert result.noise.std() > least * image.std()
