"""What detection decides: each cause of a miss or of damage on real images, on an input that is made here."""
import numpy as np
import pytest

import vsnr

ndimage = pytest.importorskip("scipy.ndimage")
pytestmark = pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")

SHAPE = (260, 300)
Y, X = np.indices(SHAPE)
RADIUS, TURN = np.hypot(Y - 122, X - 160), np.arctan2(Y - 122, X - 160)


def unit(values):
    return (values - values.mean()) / values.std()


def texture(rng, grain=0.1):
    return unit(ndimage.gaussian_filter(rng.standard_normal(SHAPE), 3)) + grain * rng.standard_normal(SHAPE)


def lines(rng, places, width=0.7, broadest=None):
    profile = ndimage.gaussian_filter1d(rng.standard_normal(1200), width)
    profile -= ndimage.gaussian_filter1d(profile, broadest) if broadest else 0
    return np.interp(places + 500, np.arange(1200), unit(profile))


def gain(image, truth, **keywords):
    return 10 * np.log10(np.var(image - truth) / np.var(vsnr.denoise(image, **keywords) - truth))


def finding(result, code):
    found, = (each for each in result.findings if each.code == code)
    return found


def kinds(filters):
    return {type(each) for each in filters}


def scars(rng):
    marks = np.zeros(SHAPE)
    for row in rng.choice(SHAPE[0], 14, replace=False):
        start = rng.integers(200)
        marks[row, start:start + rng.integers(40, 100)] = rng.uniform(2, 4)
    return marks


NOISES = {
    "rows": lambda rng: 0.3 * lines(rng, Y, 0.1),
    "oblique": lambda rng: 0.3 * lines(rng, 0.6 * X - 0.8 * Y),
    "rings": lambda rng: 0.3 * lines(rng, RADIUS),
    "pickup": lambda rng: 0.5 * np.sin(X / 1.5 + rng.uniform(0, 7, SHAPE[0])[:, None]),
    "scars": scars,
}


@pytest.mark.parametrize("pair", ["rows rings", "pickup oblique", "scars oblique", "pickup rings", "scars rings"])
def test_two_noises_go_as_well_as_each_does_alone(pair):
    rng = np.random.default_rng(1)
    truth = texture(rng)
    noises = [NOISES[name](rng) for name in pair.split()]
    alone = [each for noise in noises for each in vsnr.detect(truth + noise)]
    image = truth + sum(noises)
    assert gain(image, truth) > max(5, gain(image, truth, filters=alone) - 1)


def test_faint_straight_lines_do_not_hide_rings_and_a_ct_slice_gets_only_rings():
    rng = np.random.default_rng(2)
    image = texture(rng) + NOISES["rings"](rng) + 0.05 * lines(rng, X, 0.1)
    assert kinds(vsnr.detect(image)) == {vsnr.Rings, vsnr.Gabor}
    assert kinds(vsnr.detect(image, instrument="ct_slice")) == {vsnr.Rings}
    assert vsnr.Gabor not in kinds(vsnr.detect(texture(rng) + NOISES["rows"](rng), instrument="ct_slice"))


@pytest.mark.parametrize("prior, weight", [("l2", {"level": 3}), ("l1", {"alpha": 5})])
def test_arcs_have_no_seam(prior, weight):
    rng = np.random.default_rng(3)
    image = texture(rng, 0.3) + 0.5 * lines(rng, RADIUS) * np.cos(TURN / 2) ** 2
    arcs = vsnr.Rings(center_x=160, center_y=122.5, length=30, prior=prior, **weight)
    noise = vsnr.decompose(image, arcs).noise[:, 190:290]
    changes = np.diff(noise, axis=0).std(axis=1)
    assert changes[122] < 1.5 * changes[[120, 121, 123, 124]].mean()


def test_rings_without_a_broad_part_do_not_take_the_specimen():
    rng = np.random.default_rng(4)
    truth = texture(rng) * (X + Y < 330) + 0.02 * rng.standard_normal(SHAPE)
    image = truth + 0.2 * lines(rng, RADIUS, broadest=1.5)
    assert gain(image, truth) > max(gain(image, truth, strength=strength) for strength in (0.1, 10)) - 1


def test_an_instrument_keeps_to_its_own_directions():
    rng = np.random.default_rng(5)
    image = texture(rng) + NOISES["oblique"](rng) + NOISES["rows"](rng)
    assert len({round(each.angle) % 180 for each in vsnr.detect(image)}) == 2
    assert {round(each.angle) % 180 for each in vsnr.detect(image, instrument="probe")} == {0}


def test_a_probe_image_loses_a_step_that_could_be_a_layer_elsewhere():
    rng = np.random.default_rng(6)
    truth = 0.05 * texture(rng, 0.5)
    image = truth + 0.05 * lines(rng, Y, 0.1) + 3 * np.exp(-((Y - 100) / 12) ** 2)
    assert gain(image, truth) < 3 and gain(image, truth, instrument="probe") > 25
    assert gain(image, truth, **finding(vsnr.decompose(image), "may_be_specimen").remedy) > 25


def test_a_probe_image_loses_the_strong_streaks_among_its_lines_too():
    rng = np.random.default_rng(15)
    truth, streaks = texture(rng, 0.2), np.zeros(SHAPE)
    for row in rng.choice(SHAPE[0], 8):
        start = rng.integers(200)
        streaks[row, start:start + 80] = 8
    image = truth + NOISES["rows"](rng) + ndimage.gaussian_filter(streaks, (0.5, 4))
    assert gain(image, truth, instrument="probe") > 9


def test_whole_lines_over_upright_edges_get_no_shadow():
    rng = np.random.default_rng(4)
    truth = np.zeros((400, 450))
    for _ in range(40):
        top, left, height, width = rng.integers(400), rng.integers(450), rng.integers(20, 250), rng.integers(8, 90)
        truth[top:top + height, left:left + width] = rng.random()
    truth = ndimage.gaussian_filter(truth, 0.7) + 0.03 * ndimage.gaussian_filter(rng.standard_normal(truth.shape), 1)
    truth += 0.005 * rng.standard_normal(truth.shape)
    assert gain(truth + 0.04 * rng.standard_normal(450), truth) > 6


@pytest.mark.parametrize("seed", [7, 8])
def test_tails_behind_bright_cells_are_no_gain(seed):
    rng = np.random.default_rng(seed)
    cells = ndimage.gaussian_filter(1e6 * (rng.random(SHAPE) < 2e-4), 2.5)
    truth = 1200 + 300 * texture(rng, 0.5) + cells
    tails = np.zeros(SHAPE)
    for x in range(1, SHAPE[1]):
        tails[:, x] = 0.985 * tails[:, x - 1] + 0.015 * cells[:, x - 1]
    assert gain(truth + tails, truth) > 3


def target(rng):
    """A test target: blurred bright lines that fill a square of an evenly lit field."""
    square = (abs(Y - 130) < 90) & (abs(X - 150) < 90)
    return ndimage.gaussian_filter(square * 10 * lines(rng, Y, 1.5) * (1 + 0.2 * texture(rng)), 1) + texture(rng, 0.3)


def test_lines_that_are_the_picture_stay_until_they_are_asked_for():
    image = target(np.random.default_rng(9))
    result = vsnr.decompose(image)
    assert not result.filters
    assert vsnr.decompose(image, **finding(result, "may_be_specimen").remedy).noise.std() > 0.2 * image.std()
    named = vsnr.decompose(image, instrument="scanning")
    assert named.filters and not vsnr.denoise(image, **finding(named, "may_be_specimen").remedy).std() < image.std()


def fibres(rng):
    """Straight fibres at nearly one angle."""
    image = 0.3 * texture(rng, 0.3)
    for _ in range(25):
        angle, row, column = np.radians(rng.normal(70, 3)), rng.uniform(0, SHAPE[0]), rng.uniform(0, SHAPE[1])
        along = (X - column) * np.cos(angle) + (Y - row) * np.sin(angle)
        across = (Y - row) * np.cos(angle) - (X - column) * np.sin(angle)
        image += 0.8 * np.exp(-across ** 2 / 4.5 - (along / 50) ** 4)
    return image


def line_power(image, angle):
    """That of the steps across lines, averaged along them."""
    straight = ndimage.rotate(image, angle, reshape=False)[40:-40, 60:-60]
    return np.var(ndimage.uniform_filter1d(straight[2:] - straight[:-2], 40, axis=1))


@pytest.mark.parametrize("way", ["remedy", "filter", "instrument", "suggestion"])
def test_rejected_lines_visibly_go_when_they_are_asked_for(way):
    image = fibres(np.random.default_rng(9))
    result = vsnr.decompose(image)
    rejected = finding(result, "lines_rejected")
    keywords = {"remedy": lambda: rejected.remedy, "filter": lambda: {"filters": vsnr.Gabor(angle=70)},
                "instrument": lambda: {"instrument": "fib_sem"},
                "suggestion": lambda: {"filters": vsnr.suggest(image)[0].filters}}[way]()
    assert not result.filters and rejected.values["angle"] == pytest.approx(70, abs=3)
    assert line_power(vsnr.denoise(image, **keywords), 70) < 0.6 * line_power(image, 70)


def test_lines_that_outlast_their_filter_are_reported_and_the_remedy_takes_them():
    rng = np.random.default_rng(10)
    truth = texture(rng, 0.3)
    strong = ndimage.gaussian_filter1d(25 * rng.standard_normal(SHAPE[1]) * (rng.random(SHAPE[1]) < 0.03), 1.2)
    image = truth + 0.1 * lines(rng, X) + strong
    left = finding(vsnr.decompose(image), "stripes_left")
    assert left.values["angle"] == 90
    assert line_power(vsnr.denoise(image, **left.remedy), 90) < 0.7 * line_power(vsnr.denoise(image), 90)


@pytest.mark.parametrize("noise", [None, "rows", "rings"])
def test_suggestions_differ_and_start_with_the_automatic_answer(noise):
    rng = np.random.default_rng(11)
    image = texture(rng) + (NOISES[noise](rng) if noise else 0)
    ways = vsnr.suggest(image)
    noises = [vsnr.decompose(image, way.filters).noise for way in ways]
    assert (2 if noise else 1) <= len(ways) <= 6 and all(way.text.endswith(".") for way in ways)
    assert not noise or list(ways[0].filters) == list(vsnr.detect(image))
    for i, one in enumerate(noises):
        assert all((one - other).std() > 0.2 * max(one.std(), other.std()) for other in noises[:i])


@pytest.mark.parametrize("noise", ["rows", "oblique", "rings"])
def test_a_hot_pixel_or_a_cropped_column_changes_little(noise):
    rng = np.random.default_rng(12)
    truth = texture(rng)
    image = truth + NOISES[noise](rng)
    hot = 1000.0 * ((Y == 90) & (X == 70))
    usual = gain(image, truth)
    assert gain(image + hot, truth + hot) > usual - 1 and gain(image[:, 1:], truth[:, 1:]) > usual - 1
