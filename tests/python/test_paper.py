"""The paper's experiments reach the paper's figures, and multiplicative mode works on a measured image."""
import importlib
import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tifffile

import vsnr

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"


@pytest.fixture
def experiments(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return importlib.import_module("paper.paper_experiments")


@pytest.fixture
def cells(experiments):
    return importlib.import_module("simulators.scenes").scene("cells")


def test_line_noise_comes_back_as_well_as_in_the_paper(experiments, cells):
    trial = experiments.line_noise(cells)
    assert trial.before == pytest.approx(16.5)
    assert trial.after >= 32.3


def test_row_gains_come_back_15_db_better(experiments, cells):
    trial = experiments.row_gains(cells)
    assert trial.after - trial.before >= 15


def test_l1_beats_l2_on_sparse_noise_by_6_db(experiments, cells):
    l1, l2 = experiments.priors(cells[:256, :256], 0.001)
    assert l1.before == pytest.approx(6.02, abs=0.01)
    assert l1.after - l2.after >= 6


def test_the_command_redoes_the_experiments_on_a_named_image(cells, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(BENCHMARKS), prepend=os.pathsep)
    tifffile.imwrite(tmp_path / "my cells.tif", (cells[:64, :80] * 4000).astype(np.uint16))
    printed = subprocess.run([sys.executable, BENCHMARKS / "paper/run.py", "my cells.tif"], cwd=tmp_path,
                             check=True, capture_output=True, encoding="utf-8").stdout
    assert printed.count("| my cells.tif |") == 2
    assert "| 1 | 0.20 / 0.19 / 0.14 |" in printed
    assert len(list((tmp_path / "vsnr-paper").glob("*.png"))) == 3


def test_a_raw_sinogram_comes_near_its_flat_fielded_reference(data):
    raw, reference = (tifffile.imread(data / f"real/sino_tooth_{name}.tif") for name in ("raw", "flatfielded"))

    def psnr(image):
        fit = np.polynomial.Polynomial.fit(image.ravel().astype(float), reference.ravel(), 1)
        return -10 * math.log10(np.mean((fit(image) - reference) ** 2))

    cleaned = vsnr.denoise(raw, [vsnr.Gabor(length=math.inf, width=0.1, level=0.2)], multiplicative=True)
    assert psnr(raw) == pytest.approx(32.5, abs=0.05)
    assert psnr(cleaned) >= 37
    assert psnr(vsnr.decompose(raw).image) >= 38
