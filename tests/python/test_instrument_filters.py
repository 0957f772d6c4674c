"""Shadows, rings, lines, pick-up and fans, given with their weights."""
import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vsnr
from support import scene

SHAPE = (96, 112)
FILTERS = [
    vsnr.Shadow(40, 1, 205, 3, fan=8),
    vsnr.Rings(30.5, 21, alpha=5000),
    vsnr.Rings(70, 60, length=90, prior="l1", level=2),
    vsnr.Lines(0, 1, drift=0.3),
    vsnr.Lines(70, 1, period=11.3),
    vsnr.Pickup(6.4, level=1),
    vsnr.Gabor(40, 1, 100, fan=-12, alpha=500),
]


def improvement(result, image, truth):
    return 20 * np.log10((image - truth).std() / (result - truth).std())


@pytest.mark.parametrize("filter", FILTERS, ids=repr)
def test_a_filter_removes_what_it_simulated(filter):
    truth = scene(SHAPE)
    sparse = {"distribution": "bernoulli", "gamma": 0.003} if filter.prior == "l1" else {}
    image = vsnr.simulate(truth, filter, sigma=0.04, **sparse)
    assert np.sqrt(np.mean((image - truth) ** 2)) == pytest.approx(0.04)
    assert improvement(vsnr.denoise(image, filter), image, truth) > 6


def test_angles_and_centres_mean_what_the_manual_says():
    y, x = np.indices(SHAPE)
    rng = np.random.default_rng(0)
    starts, sizes = rng.integers(50, 112, (96, 1)), rng.normal(0, 0.1, (96, 1)) * (y[:, :1] % 5 == 0)
    leftwards = sizes * np.exp((x - starts) / 30) * (x <= starts)
    rings = 0.04 * np.sin(np.hypot(x - 80, y - 20))
    spreading = 0.04 * np.sin((x - 55.5) / (1 + (y - 47.5) * np.tan(np.radians(15)) / 56))
    ripple = 0.04 * np.sin(2 * np.pi * y / 7 + rng.uniform(0, 7, 112))
    truth = scene(SHAPE)
    for noise, right, wrong in [
        (leftwards, vsnr.Shadow(30, 0.1, 180, 2), {"angle": 0}),
        (rings, vsnr.Rings(80, 20, level=5), {"center_x": 20, "center_y": 80}),
        (spreading, vsnr.Gabor(np.inf, 0.5, 90, 5, fan=15), {"fan": -15}),
        (ripple, vsnr.Pickup(7, 90, 1), {"angle": 0}),
    ]:
        good, bad = (improvement(vsnr.denoise(truth + noise, filter), truth + noise, truth)
                     for filter in (right, right.replace(**wrong)))
        assert good > max(6, bad + 1), right


def test_components_dask_and_saved_settings_agree_with_one_call(tmp_path):
    image = vsnr.simulate(4000 * scene((3, 40, 48)), FILTERS, sigma=100, dtype=np.uint16)
    filters = [filter.replace(alpha=filter.alpha / 4000) if filter.alpha else filter for filter in FILTERS]
    parts, expected = vsnr.decompose(image, filters), vsnr.denoise(image, filters)
    assert parts.filters == filters and all(part.any() for part in parts.components)
    assert_allclose(sum(parts.components), parts.noise, atol=1e-3)
    assert_array_equal(vsnr.denoise(da.from_array(image, (2, 25, 30)), filters).compute(), expected)
    vsnr.save_settings(tmp_path / "settings.txt", filters)
    assert_array_equal(vsnr.denoise(image, **vsnr.load_settings(tmp_path / "settings.txt")), expected)


@pytest.mark.parametrize("options", [{"volume": True, "slab_depth": 2, "slab_overlap": 1}, {"slab_depth": 3}])
def test_dask_cuts_slabs_and_runs_as_one_call_does(options):
    filters = [FILTERS[0], FILTERS[1].replace(level=1), vsnr.Gabor(level=1, fan=4, shared=True), FILTERS[5]]
    image = vsnr.simulate(scene((7, 24, 28)), filters, sigma=0.04)
    assert_array_equal(vsnr.denoise(da.from_array(image, (2, -1, -1)), filters, **options).compute(),
                       vsnr.denoise(image, filters, **options))


@pytest.mark.parametrize("call", [vsnr.analyze, vsnr.small_alpha])
def test_the_theory_refuses_them(call):
    for filter in FILTERS:
        with pytest.raises(ValueError, match=f"the same everywhere, and a {type(filter).__name__.lower()} filter"):
            call(scene(), filter)
