"""The simulators of the instrument benchmark, on generated scenes."""
import importlib
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage


@pytest.fixture
def instruments(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    monkeypatch.delenv("VSNR_TEST_DATA", raising=False)
    return importlib.import_module("simulators.instrument_cases")


def stripes_of(case):
    return case.image.astype(float) - case.truth


def test_every_kind_has_stripes_a_truth_and_a_twin(instruments):
    for case in instruments.cases("tuning", count=1):
        assert case.image.shape == case.truth.shape == case.twin.shape, case.name
        assert case.twin.dtype == case.image.dtype and np.isfinite(case.truth).all(), case.name
        # A scan that has not been levelled is made to drift by far more than its specimen is high.
        most = 100 if case.kind == "raw_drift" else 10
        assert 0.005 < stripes_of(case).std() / case.truth.std() < most, case.name
        assert (case.angle is None) == (case.centre is not None) == (case.kind == "rings"), case.name


def test_a_case_depends_on_its_kind_set_and_index_alone(instruments):
    _, second = instruments.cases("tuning", ["curtains"], 2)
    assert np.array_equal(instruments.case("curtains", "tuning", 1).image, second.image)
    for other in (("curtains", "validation", 1), ("curtains", "tuning", 0), ("curtains_local", "tuning", 1)):
        assert not np.array_equal(instruments.case(*other).truth, second.truth)


def test_sizes_strengths_and_directions_range_widely(instruments):
    drawn = instruments.cases("tuning", ["scars"], 24)
    shapes, strengths, angles = zip(*((case.image.shape, stripes_of(case).std(), case.angle) for case in drawn))
    assert all(rows != columns for rows, columns in shapes)
    assert 128 <= np.min(shapes) < 250 and np.max(shapes) <= 2500
    assert sum(max(shape) > 1200 for shape in shapes) == 2
    assert max(strengths) > 5 * min(strengths)
    assert set(angles) == {0, 90, 180, 270}


@pytest.mark.parametrize("kind", ["light_sheet", "light_sheet_wide", "curtains", "line_drift", "detector"])
def test_the_stripes_run_at_the_angle_given(instruments, kind):
    for case in instruments.cases("tuning", [kind], 2):
        stripes = stripes_of(case)
        if case.dark is not None:
            stripes /= np.maximum(case.truth - case.dark, 10)
        y, x = (ndimage.gaussian_filter(stripes, 1.5, order) for order in ((1, 0), (0, 1)))
        across = np.degrees(np.angle(np.sum((x + 1j * y) ** 2))) / 2
        assert abs((across - case.angle) % 180 - 90) < 3, case.name


def test_streaks_start_at_their_source_and_run_in_the_sense_of_the_angle(instruments):
    parts = importlib.import_module("simulators.instrument_parts")
    along, across = parts.coordinates((101, 101), 210)
    middle = np.array([50 * 101 + 50])
    streak = parts.streaks(parts.Draw([0], "tuning", False), along, across, middle, np.ones(1), 1, 40)
    assert streak[40, 33] > 0.1 and streak[60, 67] == 0


def test_the_truth_keeps_the_photon_noise(instruments):
    case = instruments.case("light_sheet_wide", "tuning", 0)
    assert np.diff(stripes_of(case)).std() < 0.2 * np.diff(case.truth).std()
    assert np.diff(case.twin.astype(float)).std() == pytest.approx(np.diff(case.truth).std(), rel=0.05)


def test_a_fixed_pattern_is_in_every_frame(instruments):
    for case in instruments.cases("tuning", ["fixed_pattern"], 3):
        stripes = stripes_of(case)
        assert 6 <= len(stripes) <= 40
        assert np.corrcoef(np.sign(stripes[0]).ravel(), np.sign(stripes[-1]).ravel())[0, 1] > 0.9, case.name


def test_the_score_is_the_drop_in_error_a_constant_aside(instruments):
    case = instruments.case("scars", "tuning", 0)
    assert case.score(case.image) == 0
    assert case.score(case.truth + stripes_of(case) / 10 + 5) == pytest.approx(20)


@pytest.mark.parametrize("flag", ["--cases", "--count=1"])
def test_single_cases_of_the_sealed_set_are_refused(instruments, monkeypatch, capsys, flag):
    monkeypatch.setattr(sys, "argv", ["quality.py", "--set", "sealed", flag])
    with pytest.raises(SystemExit):
        importlib.import_module("quality.run").parse_arguments()
    assert "no single cases" in capsys.readouterr().err
