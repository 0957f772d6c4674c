"""The automatic mode on the generated scenes of the quality benchmark."""
import importlib
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

import vsnr

SHAPE = (440, 440)


@pytest.fixture
def scenes(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    monkeypatch.delenv("VSNR_TEST_DATA", raising=False)
    return importlib.import_module("simulators.scenes")


@pytest.fixture
def quality_cases(scenes):
    return importlib.import_module("simulators.quality_cases")


def grainy_cells(scenes, seed, grain):
    return scenes.scene("cells", SHAPE, seed) + grain * np.random.default_rng(seed).standard_normal(SHAPE)


def loss_against_the_best_strength(scenes, image, filters, truth, **options):
    valid = np.isfinite(image)
    results = {power: vsnr.denoise(image, filters, strength=3.0 ** power, **options) for power in range(-4, 3)}
    scores = {power: scenes.psnr(result[valid], truth[valid]) for power, result in results.items()}
    return max(scores.values()) - scores[0]


def test_stripes_that_dwarf_the_scene_are_always_found(quality_cases):
    cases = [case for case in quality_cases.cases("tuning") if case.stripes[0].deviation > 0.15]
    assert len(cases) >= 8
    assert [case.name for case in cases if not vsnr.detect(case.image)] == []


def test_oblique_lines_at_a_fifth_of_the_grain_are_mostly_found(scenes):
    def is_found(seed):
        angle = 35 + 20 * seed
        image = grainy_cells(scenes, seed, 0.02) + 0.0038 * scenes.stripes(SHAPE, math.inf, 0.9, angle, seed)
        return any(abs(each.angle - angle % 180) < 0.5 for each in vsnr.detect(image))

    assert sum(map(is_found, range(12))) >= 8


def test_broad_stripes_are_found_behind_a_camera_pattern_too_faint_to_see(scenes):
    def gain(seed):
        truth = grainy_cells(scenes, seed, 0.005) + 0.0004 * scenes.stripes(SHAPE, math.inf, 0.1, 90, seed + 50)
        image = truth + 0.005 * scenes.stripes(SHAPE, 200, 3.5, 90, seed)
        return scenes.psnr(vsnr.denoise(image), truth) - scenes.psnr(image, truth)

    assert np.median([gain(seed) for seed in range(5)]) > 1.5


def test_hundreds_of_upright_rectangles_are_seldom_taken_for_stripes(scenes):
    def town(seed):
        rng, image = np.random.default_rng(seed), 0.3 * scenes.scene("clouds", SHAPE, seed)
        for _ in range(300):
            x, width, height, y = rng.integers(440), rng.integers(2, 40), rng.lognormal(1.8, 1.2), rng.integers(440)
            image[y:y + int(height), x:x + width] += rng.normal(0, 0.1)
        return ndimage.gaussian_filter(image, 0.7) + 0.005 * rng.standard_normal(SHAPE)

    assert sum(bool(vsnr.detect(town(seed))) for seed in range(12)) <= 1


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_filter_found_for_oblique_whole_lines_beats_an_infinite_one(scenes, seed):
    truth, angle = scenes.scene("spots", (300, 300), seed), 35 + 20 * seed
    image = truth + 0.05 * scenes.stripes(truth.shape, math.inf, 1.2, angle, seed)
    infinite = max(scenes.psnr(vsnr.denoise(image, [vsnr.Gabor(length=math.inf, width=1.2, angle=angle, level=level)]),
                               truth) for level in 3.0 ** np.arange(7))
    assert scenes.psnr(vsnr.denoise(image), truth) > infinite + 2


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("angle", [0, 90])
def test_a_lasting_step_as_high_as_the_lines_stays_in_the_scene(scenes, seed, angle):
    step = ndimage.gaussian_filter(0.2 * (np.indices(SHAPE)[angle // 90] > 150 + 40 * seed), 0.7)
    truth = 0.1 * scenes.scene("clouds", SHAPE, seed) + step
    image = truth + 0.08 * scenes.stripes(SHAPE, math.inf, 0.1, angle, seed)
    filters = vsnr.detect(image)
    assert len(filters) == 1
    assert loss_against_the_best_strength(scenes, image, filters, truth) < 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("hole", [np.s_[:0], np.s_[100:300, 150:200]], ids=["whole", "with a hole"])
def test_grain_that_is_steeper_one_way_gets_no_ramp(scenes, seed, hole):
    grain = np.random.default_rng(seed).exponential(0.06, SHAPE)
    truth = grain + 0.03 * np.roll(grain, 1, axis=1) + 0.1 * scenes.scene("clouds", SHAPE, seed)
    image = truth + 0.2 * scenes.stripes(SHAPE, 250, 4, 90, seed)
    image[hole] = np.nan
    assert loss_against_the_best_strength(scenes, image, vsnr.detect(image), truth) < 1.5


@pytest.mark.parametrize("seed", range(4))
def test_dead_rows_among_ordinary_stripes_leave_no_halo(scenes, seed):
    truth = grainy_cells(scenes, seed, 0.02)
    striped = truth + 0.1 * scenes.stripes(SHAPE, math.inf, 0.1, 0, seed)
    image = striped.copy()
    image[[50, 260]] += 1.5
    image[[140, 330]] -= 1.5
    assert scenes.psnr(vsnr.denoise(image), truth) > scenes.psnr(vsnr.denoise(striped), truth) - 2


@pytest.mark.parametrize("scene, kernel", [("spots", (math.inf, 0.1, 0)), ("cells", (math.inf, 0.1, 0)),
                                           ("cells", (100, 1, 90)), ("cells", (80, 1.5, 30))])
def test_a_faint_gain_over_a_few_bright_objects_is_told_from_an_offset(scenes, scene, kernel):
    truth = 0.15 + scenes.scene(scene, SHAPE, 1) + 0.005 * np.random.default_rng(1).standard_normal(SHAPE)
    stripes = scenes.stripes(SHAPE, *kernel)
    with pytest.warns(vsnr.VsnrWarning, match="multiplicative"):
        vsnr.detect(truth * (1 + 0.03 * stripes))
    offset = vsnr.decompose(truth + 0.006 * stripes)
    assert offset.filters and not offset.looks_multiplicative


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_h1_is_gentle_beside_an_edge_along_the_stripes(scenes, seed):
    edge = ndimage.gaussian_filter(0.5 * (np.indices(SHAPE)[1] > 200), 0.7)
    truth = 0.05 * scenes.scene("clouds", SHAPE, seed) + edge
    image = truth + 0.02 * scenes.stripes(SHAPE, 60, 1, 90, seed)
    assert loss_against_the_best_strength(scenes, image, vsnr.detect(image, model="h1"), truth, model="h1") < 1


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_broad_stripes_over_shading_do_not_weaken_the_filter_for_fine_ones(scenes, seed):
    shading = ndimage.gaussian_filter(np.random.default_rng(seed).standard_normal(SHAPE), 25)
    fine = 0.15 * shading / shading.std() + 0.1 * scenes.scene("clouds", SHAPE, seed)
    fine += 0.01 * scenes.stripes(SHAPE, 30, 0.7, 0, seed)
    alone, both = vsnr.detect(fine), vsnr.detect(fine + 0.03 * scenes.stripes(SHAPE, 200, 4.5, 0, seed + 9))
    both.sort(key=lambda each: each.width)
    assert both[-1].width > 2
    assert both[0].alpha < 3 * alone[0].alpha


@pytest.mark.parametrize("angle", [0, 90])
@pytest.mark.parametrize("place", [200, 1100])
def test_an_edge_along_faint_lines_is_kept_wherever_it_lies_in_a_large_image(scenes, angle, place):
    shape = (1300, 1300)
    edge = ndimage.gaussian_filter(0.3 * (np.indices(shape)[angle // 90] > place), 0.7)
    truth = edge + 0.02 * np.random.default_rng(1).standard_normal(shape)
    image = truth + 0.005 * scenes.stripes(shape, math.inf, 0.1, angle)
    assert scenes.psnr(vsnr.denoise(image), truth) > scenes.psnr(image, truth) + 2


def test_a_step_between_two_scan_lines_is_taken_for_the_instruments(scenes):
    def alpha(blur):
        step = ndimage.gaussian_filter(0.2 * (np.indices(SHAPE)[0] > 200), blur)
        lines = 0.012 * scenes.stripes(SHAPE, math.inf, 0.1, 0)
        return vsnr.detect(grainy_cells(scenes, 1, 0.05) + step + lines)[0].alpha

    assert alpha(0) < 0.7 * alpha(0.7)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_whole_lines_that_dwarf_a_flat_scene_do_not_stop_early(scenes, seed):
    image = scenes.scene("spots", (300, 300), seed) + 0.25 * scenes.stripes((300, 300), math.inf, 0.1, 90, seed)
    filters = [vsnr.Gabor(length=math.inf, width=0.1, level=300)]
    exact = vsnr.denoise(image, filters, tolerance=0, max_iterations=400)
    assert np.std(vsnr.denoise(image, filters) - exact) < 0.001 * np.std(image - exact)


def test_a_broad_scale_that_reads_stubby_is_removed_where_there_are_no_fibres(quality_cases):
    case = next(case for case in quality_cases.cases("further-8") if case.name == "spots, two scales")
    assert max(each.width for each in vsnr.detect(case.image)) > 2.5


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
def test_fibres_beside_short_stripes_get_no_filter_of_their_own(quality_cases):
    case = next(case for case in quality_cases.cases("further-6") if case.name == "fibres, short")
    assert [each.width < 1 for each in vsnr.detect(case.image)] == [True]


def test_strong_stripes_that_the_survey_reads_too_thin_are_removed(scenes, quality_cases):
    case = next(case for case in quality_cases.cases("further-2") if case.name == "spots, oblique curtains")
    assert scenes.psnr(vsnr.denoise(case.image), case.truth) > scenes.psnr(case.image, case.truth) + 30


def test_a_twin_has_the_same_image_and_stripes_without_a_ramp(quality_cases):
    case = next(quality_cases.cases("tuning"))
    twin = quality_cases.twin(case)

    def slope(each):
        profile = (each.image - each.truth).mean(axis=0 if each.stripes[0].angle else 1)
        return np.polyfit(np.arange(len(profile)), profile, 1)[0]

    assert twin.image is case.image
    assert abs(slope(twin)) < 1e-6 * abs(slope(case))


def test_further_sets_have_scenes_and_stripes_of_their_own(quality_cases):
    firsts = [next(quality_cases.cases(name)) for name in quality_cases.SETS if name != "large"]
    assert len({case.truth.tobytes() for case in firsts}) == len(firsts) > 3
    assert len({case.stripes[0].deviation for case in firsts}) > 1
