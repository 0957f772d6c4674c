"""The program that fits the detector's calibration."""
import importlib
import re

import numpy as np
import pytest

from support import ROOT


@pytest.fixture
def calibrate(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module("quality.calibrate")


def test_it_reads_and_writes_every_value(calibrate):
    source = calibrate.SOURCE.read_text("utf-8")
    values = calibrate.read_values(source)
    assert len(values) == len(re.findall(r"\w = ", re.sub("//.*", "", source))) > 50
    assert calibrate.with_values(source, values) == source
    assert calibrate.read_values(calibrate.with_values(source, {"GainPrice": 7.5})) == {**values, "GainPrice": 7.5}


def test_a_misspelt_name_is_refused(calibrate):
    with pytest.raises(ValueError, match="no value named GainPrize"):
        calibrate.Judge([], processes=1).scores({"GainPrize": 7})


def test_a_trial_value_reaches_the_library(calibrate):
    rng = np.random.default_rng(1)
    truth = rng.standard_normal((200, 200))
    judge = calibrate.Judge([calibrate.Trial("stationary", truth + rng.standard_normal(200), truth)], processes=1)
    assert judge.scores({})[0] > 10
    assert judge.scores({"AxisEvidence": 1e9})[0] == pytest.approx(0, abs=1e-3)
