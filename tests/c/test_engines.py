"""The loader picks an engine that the processor can run, and the engines agree."""
import platform
import re
from pathlib import Path

import numpy as np
import pytest
from toolchain import (AUTOMATIC, NO_ENGINE, ONE_FILTER, PROBLEMS, ROOT, clean_file, linux_x64_only, noise_error, run,
                       striped, tool)

SMALL = striped((40, 48))


def engines_here():
    flags = set(re.search(r"^flags.*", Path("/proc/cpuinfo").read_text(), re.MULTILINE).group().split())
    return ["baseline"] + [name for name, flag in [("avx2", "avx2"), ("avx512", "avx512vl")] if flag in flags]


def refusal(command, engine):
    return run(*command, ONE_FILTER, 1, 1, 1, "unread", "unwritten", env={"VSNR_ENGINE": engine}, status=NO_ENGINE)


def test_the_version_is_the_projects(programs, tmp_path):
    _, (_, version, _) = clean_file([programs / "clean_file"], tmp_path, SMALL)
    assert f"<Version>{version}</Version>" in (ROOT / "Directory.Build.props").read_text()


@linux_x64_only
def test_the_best_engine_is_the_default(programs, tmp_path):
    _, (engine, *_) = clean_file([programs / "clean_file"], tmp_path, SMALL, env={"VSNR_ENGINE": ""})
    assert engine == engines_here()[-1]


@linux_x64_only
@pytest.mark.parametrize("processor, expected", [
    ("qemu64", "baseline"),
    ("Nehalem", "baseline"),
    ("SandyBridge", "baseline"),
    ("Haswell", "avx2"),
    ("Haswell,-xsave", "baseline"),  # the system does not save the wide registers
    ("Haswell,-fma", "baseline"),
])
def test_older_processors(programs, tmp_path, processor, expected):
    emulated, (engine, *_) = clean_file([tool("qemu-x86_64"), "-cpu", processor, programs / "clean_file"], tmp_path,
                                        SMALL, AUTOMATIC)
    real, _ = clean_file([programs / "clean_file"], tmp_path, SMALL, AUTOMATIC)
    assert engine == expected
    assert noise_error(emulated, real, SMALL) < 0.01


@linux_x64_only
@pytest.mark.parametrize("processor, engine", [("Nehalem", "avx2"), ("Haswell", "avx512")])
def test_an_engine_that_the_processor_cannot_run_is_refused(programs, processor, engine):
    said = refusal([tool("qemu-x86_64"), "-cpu", processor, programs / "clean_file"], engine)
    assert f"VSNR_ENGINE is {engine}, which this processor cannot run" in said


def test_an_unknown_engine_is_refused(programs):
    assert 'VSNR_ENGINE is "sse9"; it must be baseline, avx2 or avx512' in refusal([programs / "clean_file"], "sse9")


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="only x86-64 has several engines")
def test_the_baseline_engine_can_be_asked_for(programs, tmp_path):
    _, (engine, *_) = clean_file([programs / "clean_file"], tmp_path, SMALL, env={"VSNR_ENGINE": "baseline"})
    assert engine == "baseline"


@linux_x64_only
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("engine, other, error", [("avx2", "baseline", 1e-3), ("avx512", "avx2", 0)])
def test_engines_agree(programs, tmp_path, problem, engine, other, error):
    if engine not in engines_here():
        pytest.skip(f"this processor cannot run {engine}")
    settings, shape = PROBLEMS[problem]
    image, results = striped(shape), []
    for name in engine, other:
        result, said = clean_file([programs / "clean_file"], tmp_path, image, settings, env={"VSNR_ENGINE": name})
        assert said[0] == name
        results.append(result.astype(np.float64))
    assert noise_error(*results, image) <= error
