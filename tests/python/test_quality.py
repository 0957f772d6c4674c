"""The automatic mode on the generated cases of the quality benchmark."""
import importlib
from pathlib import Path

import vsnr


def test_stripes_that_dwarf_the_scene_are_always_found(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    monkeypatch.delenv("VSNR_TEST_DATA", raising=False)
    cases = [case for case in importlib.import_module("quality_cases").cases("tuning")
             if case.stripes[0].deviation > 0.15]
    assert len(cases) >= 8
    assert [case.name for case in cases if not vsnr.detect(case.image)] == []
