"""Stacks whose stripes change, volumes, movies and flickering sections, in memory and out of it."""
import dask.array as da
import numpy as np
import pytest
import tifffile

import vsnr
from quality.stack_scores import drop
from simulators import stack_cases
from simulators.instrument_parts import Draw
from simulators.stack_cases import Stack

pytestmark = pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")


def made(make, seed=0):
    return make("generated", Draw((seed,), "", False))


@pytest.fixture(scope="module")
def burst():
    case = made(stack_cases.burst)
    return case, vsnr.denoise(case.image)


def test_a_burst_is_cleaned_as_well_as_alone_and_no_other_plane_changes(burst):
    case, result = burst
    before, striped, after = case.parts
    alone = drop(Stack(case.image[striped], case.truth[striped]), vsnr.denoise(case.image[striped]))
    assert drop(case, result, striped) > max(3, alone - 1)
    for part in before, after:
        assert np.array_equal(result[part], case.image[part])


def test_each_direction_has_its_own_planes():
    case = made(stack_cases.turn)
    found = vsnr.decompose(case.image)
    assert [finding.code for finding in found.findings] == ["runs_of_planes"]
    for part, side in zip(case.parts, (-1, 1)):
        assert drop(case, found.image, part) > 3
        planes = range(len(case.image))[part]
        own = [each for each in found.filters if each.first_plane in planes]
        assert own and all(each.last_plane in planes and side * (each.angle - 90) > 2 for each in own)
    assert np.allclose(sum(found.components), found.noise)
    assert not found.components[0][case.parts[1]].any()


def test_the_strength_follows_stripes_that_grow():
    case = made(stack_cases.ramp)
    filters = vsnr.detect(case.image)
    result = vsnr.denoise(case.image, filters)
    for part in case.parts[::3]:
        alone = drop(Stack(case.image[part], case.truth[part]), vsnr.denoise(case.image[part]))
        assert drop(case, result, part) > alone - 1
    for before, after in zip(filters, filters[1:]):
        assert before.alpha / before.growth == pytest.approx(after.alpha, rel=0.25)


def test_given_planes_and_growth():
    image = made(stack_cases.steady).image[:5, :64, :64]
    plain = vsnr.Gabor(alpha=8)
    result = vsnr.denoise(image, plain.replace(first_plane=1, last_plane=3, growth=16))
    assert np.array_equal(result[::4], image[::4])
    for plane, alpha in (1, 8), (2, 2), (3, 0.5):
        assert np.array_equal(result[plane], vsnr.denoise(image[plane], plain.replace(alpha=alpha)))
    with pytest.raises(ValueError, match="last_plane is 2; it must be first_plane or above"):
        vsnr.Gabor(first_plane=3, last_plane=2)


def test_a_program_that_cleans_plane_by_plane_still_gets_its_stripes_removed(burst):
    case, result = burst
    plane = case.parts[1].start
    found = vsnr.decompose(case.image[plane], vsnr.detect(case.image))
    assert np.array_equal(found.image, result[plane])
    assert [finding.code for finding in found.findings] == ["other_stack"]


@pytest.mark.parametrize("volume", [False, True])
def test_planes_that_recorded_nothing_influence_no_other(volume):
    image = made(stack_cases.steady).image[:10]
    dark = np.random.default_rng(0).poisson(2, image.shape[1:])
    padded = np.insert(image, [0, 5, 5, 8], [dark, dark, 0 * dark, np.nan * dark], axis=0)
    blank = np.isin(np.arange(len(padded)), [0, 6, 7, 11])
    result = vsnr.denoise(padded, volume=volume)
    assert np.array_equal(result[blank], padded[blank], equal_nan=True)
    assert np.array_equal(result[~blank], vsnr.denoise(image, volume=volume))


def same_in_every_host(image, tmp_path, flags=(), **options):
    """Returns the filters, once saved settings, Dask and the command have given the pixels of a plain call."""
    expected, filters = vsnr.denoise(image, **options), vsnr.detect(image, **options)
    assert not np.array_equal(expected, image)
    vsnr.save_settings(tmp_path / "found.txt", filters, **options)
    saved = vsnr.load_settings(tmp_path / "found.txt")
    assert np.array_equal(vsnr.denoise(image, **{**saved, "threads": 1}), expected)
    lazy = da.from_array(image, chunks=(1,) * (image.ndim - 3) + (7, 100, 100))
    assert np.array_equal(vsnr.denoise(lazy, **options).compute(), expected)
    assert np.array_equal(vsnr.denoise(lazy, **saved).compute(), expected)
    tifffile.imwrite(tmp_path / "in.tif", image, photometric="minisblack")
    assert vsnr._command.main([str(tmp_path / "in.tif"), str(tmp_path / "out.tif"), *flags]) == 0
    assert np.array_equal(tifffile.imread(tmp_path / "out.tif"), expected)
    return filters


@pytest.fixture
def small_jobs(monkeypatch):
    import vsnr._command.plan
    monkeypatch.setattr(vsnr._command.plan, "_PIXELS_IN_A_JOB", 5 * stack_cases.SIDE ** 2)


def test_runs_are_the_same_in_every_host(tmp_path, small_jobs):
    image = made(stack_cases.turn).image.astype(np.uint16)
    image[4] = 3 + image[4] % 2
    filters = same_in_every_host(image, tmp_path)
    assert filters[-1].first_plane > 0 and filters[0].blank_plane > 0


def test_chunks_whose_planes_do_not_follow_each_other(burst):
    case, result = burst
    lazy = da.from_array(case.image.reshape(6, 10, *case.image.shape[1:]), chunks=(4, 3, -1, -1))
    assert np.array_equal(vsnr.denoise(lazy).compute().reshape(result.shape), result)


def test_runs_of_a_volume_in_slabs_are_the_same_in_every_host(tmp_path, small_jobs):
    image = made(stack_cases.onset).image[:, :96, :96].astype(np.float32)
    flags = ["--volume", "--slab-depth", "8", "--slab-overlap", "2"]
    assert same_in_every_host(image, tmp_path, flags, volume=True, slab_depth=8, slab_overlap=2)[0].first_plane > 0


@pytest.mark.parametrize("curtains", [False, True])
@pytest.mark.parametrize("depth, thickness", [(0, 1), (2, 6)])
def test_a_volume_is_ahead_of_its_planes_if_either_specimen_or_stripes_last(curtains, depth, thickness):
    draw = Draw((0,), "", False)
    truth = stack_cases.scene("generated", draw, 10 * thickness)[::thickness]
    case = Stack(truth + stack_cases.stripes(draw, truth, curtains, depth), truth)
    assert drop(case, vsnr.denoise(case.image, volume=True)) > drop(case, vsnr.denoise(case.image)) + 0.2


def test_a_volume_of_unrelated_planes_is_not_behind_them():
    truth = np.stack([stack_cases.scene("generated", Draw((seed,), "", False), 1)[0] for seed in range(8)])
    truth += 40 * np.random.default_rng(0).standard_normal((8, 1, 1))
    case = Stack(truth + stack_cases.stripes(Draw((0,), "", False), truth, curtains=False), truth)
    assert drop(case, vsnr.denoise(case.image, volume=True)) > drop(case, vsnr.denoise(case.image)) - 0.3


def test_a_given_spacing_limits_the_coupling_and_a_shadow_with_a_weight_stays_in_its_plane():
    image = made(stack_cases.VOLUMES["new stripes"]).image[:6]
    assert vsnr.detect(image, volume=True)[0].coupling > 0.2
    assert vsnr.detect(image, volume=True, spacing=(10, 1, 1))[0].coupling == 0.1
    assert vsnr.detect(image, vsnr.Shadow(), volume=True)[0].coupling > 0.5
    shadow = vsnr.Shadow(level=1)
    apart = vsnr.denoise(image, shadow, keep_mean=False)
    assert np.allclose(vsnr.denoise(image, shadow, volume=True, keep_mean=False), apart, atol=1)


def test_a_movie_loses_its_waver_and_a_flashing_cell_keeps_its_time_course(tmp_path, small_jobs):
    rng = np.random.default_rng(0)
    still = stack_cases.scene("generated", Draw((0,), "", False), 1)[0] / 15
    cell = np.hypot(*(np.indices(still.shape) - 60)) < 8
    course = np.where(np.arange(24) % 6 == 2, 2.0, 0.0)
    truth = rng.poisson(still * (1 + course[:, None, None] * cell)).astype(np.float32)
    case = Stack(truth * (1 + 0.03 * rng.standard_normal((24, len(still) // 4, 1)).repeat(4, 1)).astype("f4"), truth)
    assert vsnr.detect(truth) == []
    [waver] = same_in_every_host(case.image, tmp_path, ["--slab-depth", "7"], slab_depth=7)
    assert isinstance(waver, vsnr.Waver) and waver.angle == 0 and abs(waver.black) < 8
    result = vsnr.denoise(case.image, waver)
    assert drop(case, result) > 4
    trace, true = result[:, cell].mean(1), truth[:, cell].mean(1)
    assert np.polyfit(true, trace, 1)[0] == pytest.approx(1, abs=0.015)
    turned = vsnr.denoise(case.image.swapaxes(1, 2), waver.replace(angle=90))
    assert np.allclose(turned, result.swapaxes(1, 2), atol=1e-3)


def test_sections_are_levelled_only_when_asked(tmp_path, small_jobs):
    case = made(stack_cases.flicker)
    image = case.image.astype(np.float32)
    assert np.array_equal(vsnr.denoise(image), image)
    [flicker] = vsnr.suggest(image)[0].filters
    assert isinstance(flicker, vsnr.Flicker) and drop(case, vsnr.denoise(image, flicker)) > 4
    flags = ["--instrument", "fib_sem", "--slab-depth", "5"]
    assert flicker in same_in_every_host(image, tmp_path, flags, instrument="fib_sem", slab_depth=5)


def test_levelling_keeps_slow_changes_and_is_not_misled_by_padding_or_one_dark_section():
    plane = stack_cases.scene("generated", Draw((0,), "", False), 1)[0]
    truth = plane + 4 * np.arange(20)[:, None, None]
    for z in range(0, 20, 3):
        truth[z, :, :40] = 0
    image = truth.copy()
    image[10] *= 0.5
    assert np.allclose(vsnr.denoise(image, vsnr.Flicker(level=1, padding=0)), truth, atol=1)
