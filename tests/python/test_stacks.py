"""Stacks whose stripes change, volumes, movies and flickering sections, in memory and out of it."""
import dask.array as da
import numpy as np
import pytest
import tifffile

import stack_cases
import vsnr
from instrument_parts import Draw
from stack_cases import Stack
from stack_scores import drop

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
