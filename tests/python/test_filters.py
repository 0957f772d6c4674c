"""Filters as values, and settings files."""
import copy
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, striped

FILTERS = [
    vsnr.Gabor(),
    vsnr.Gabor(math.inf, 0.1, 1 / 3, alpha=1e-30, prior="l1", depth=2, frequency=3, phase=4, tilt_x=5, tilt_y=6),
    vsnr.Dirac(),
    vsnr.Dirac(fraction=0.1, prior="linf"),
    vsnr.Kernel([[1, 2, 3]], level=1),
    vsnr.Kernel([[1], [2], [3]], level=1),
    vsnr.Kernel(np.arange(24).reshape(2, 3, 4) / 7),
]


def test_attributes_and_text():
    assert vars(vsnr.Gabor(level=np.float32(8), prior="L1")) == {
        "length": 60, "width": 1, "angle": 90, "depth": 1, "frequency": 0, "phase": 0, "tilt_x": 0, "tilt_y": 0,
        "level": 8, "fraction": None, "alpha": None, "prior": "l1"}
    assert repr(LINES) == "Gabor(length=30, width=0.5, angle=90, level=1)"
    assert repr(FILTERS[4]) == "Kernel(<1x3 array>, level=1)"
    assert eval(repr(FILTERS[:4]), vars(vsnr)) == FILTERS[:4]


@pytest.mark.parametrize("filter", FILTERS)
def test_a_filter_is_an_immutable_value(filter):
    for twin in (pickle.loads(pickle.dumps(filter)), copy.deepcopy(filter), filter.replace()):
        assert twin == filter and hash(twin) == hash(filter)
    assert FILTERS.count(filter) == 1 and filter != "filter"
    with pytest.raises(AttributeError, match="replace"):
        filter.level = 2
    with pytest.raises(AttributeError):
        del filter.level


def test_a_new_weight_replaces_the_old():
    assert LINES.replace(alpha=2) == vsnr.Gabor(30, 0.5, 90, alpha=2)
    assert LINES.replace(angle=0) == vsnr.Gabor(30, 0.5, 0, 1)


def test_a_kernel_may_be_drawn_in_booleans():
    assert vsnr.Kernel(np.eye(3, dtype=bool)) == vsnr.Kernel(np.eye(3))


def test_a_kernel_keeps_a_copy_that_cannot_change():
    pattern = np.ones((2, 2))
    kernel = vsnr.Kernel(pattern)
    pattern[0, 0] = 5
    assert kernel.array.sum() == 4
    with pytest.raises(ValueError):
        pickle.loads(pickle.dumps(kernel)).array[0, 0] = 5


@pytest.mark.parametrize("make, cause", [
    (lambda: vsnr.Gabor(width=-1), "width is -1; it must be above 0"),
    (lambda: vsnr.Gabor(angle=math.nan), "angle"),
    (lambda: vsnr.Gabor(level=math.nan), "level"),
    (lambda: vsnr.Gabor(length="long"), "length"),
    (lambda: vsnr.Gabor(level=1, alpha=2), "level and alpha"),
    (lambda: vsnr.Dirac(fraction=2), "fraction is 2"),
    (lambda: vsnr.Dirac(prior="l3"), "l3"),
    (lambda: vsnr.Kernel(np.zeros((3, 3))), "all zeros"),
    (lambda: vsnr.Kernel([[np.nan]]), "NaN"),
    (lambda: vsnr.Kernel([1, 2]), "two axes"),
    (lambda: vsnr.Kernel(np.ones((2, 2, 2, 2))), "two or three axes"),
])
def test_a_bad_value_is_refused_when_the_filter_is_made(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


@pytest.mark.parametrize("filters", [None, [], FILTERS])
def test_saved_settings_read_back(tmp_path, filters):
    options = {"strength": 0.3, "volume": True, "spacing": (3, 2, 1), "boundary": "periodic", "multiplicative": True,
               "model": "tv", "offset": -100, "keep_mean": False, "tolerance": 0.001, "max_iterations": 7,
               "threads": 3, "memory_limit": 2 ** 33, "slab_depth": 5, "slab_overlap": 0}
    vsnr.save_settings(tmp_path / "réglages 1.txt", filters, **options)
    assert vsnr.load_settings(tmp_path / "réglages 1.txt") == {"filters": filters, **options}
    assert len(list(tmp_path.iterdir())) == 1


def test_an_older_plugins_file_is_passed_to_denoise(tmp_path):
    text = "Iteration_Number: 50\nNum_Block: auto\nLog: false\n***\nFilter_Type: Dirac\nNoise_Level: 0,05\n***\n"
    (tmp_path / "old.txt").write_text(text, "utf-16")
    assert_array_equal(vsnr.denoise(striped(), **vsnr.load_settings(tmp_path / "old.txt")),
                       vsnr.denoise(striped(), vsnr.Dirac(0.05), boundary="periodic", offset=1, max_iterations=50))


def test_bad_settings_are_named_and_cost_no_file(tmp_path):
    path = tmp_path / "settings.txt"
    vsnr.save_settings(path, LINES)
    with pytest.raises(ValueError, match="strenght is not an option"):
        vsnr.save_settings(path, strenght=2)
    assert vsnr.load_settings(path)["filters"] == [LINES]
    path.write_text(path.read_text().replace("0.5", "-0.5"))
    with pytest.raises(ValueError, match=r"settings.txt: .*line \d+.*width"):
        vsnr.load_settings(path)
