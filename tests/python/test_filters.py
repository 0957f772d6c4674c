"""Filters as values, and settings files."""
import base64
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
    vsnr.Gabor(bin=4, shared=True, mirror="xy", dark=100, pedestal=2.5, empty=104, padding=0, clip_low=1, clip_high=9),
    vsnr.Dirac(dark=0, padding=-1),
    vsnr.Kernel([[1, 2, 3]], level=1, clip_high=255),
    vsnr.Gabor(fan=-7.5),
    vsnr.Shadow(),
    vsnr.Shadow(math.inf, 1 / 3, 181, alpha=9, sharp=True, fan=3, bin=2, mirror="y", dark=100),
    vsnr.Rings(),
    vsnr.Rings(-20.25, 0, length=45, width=2, level=1, prior="l1", padding=0),
    vsnr.Lines(),
    vsnr.Lines(0, 2, width=0.5, gain=True, drift=0.25, period=12.5, fan=1, bin=3, mirror="x", clip_low=0),
    vsnr.Pickup(),
    vsnr.Pickup(6.4, 90, 1, fan=-1, bin=2, mirror="xy", empty=3),
]
# LINES, FILTERS[3] and FILTERS[4] as release 1.0 pickled them.
RELEASED_PICKLE = """
gASV5AEAAAAAAABdlCiMBHZzbnKUjAVHYWJvcpSTlCmBlH2UKIwGbGVuZ3RolEdAPgAAAAAAAIwFd2lkdGiURz/gAAAAAAAAjAVhbmdsZZRHQFaAAAAA
AACMBWRlcHRolEc/8AAAAAAAAIwJZnJlcXVlbmN5lEcAAAAAAAAAAIwFcGhhc2WURwAAAAAAAAAAjAZ0aWx0X3iURwAAAAAAAAAAjAZ0aWx0X3mURwAA
AAAAAAAAjAVsZXZlbJRHP/AAAAAAAACMCGZyYWN0aW9ulE6MBWFscGhhlE6MBXByaW9ylIwCbDKUdWJoAYwFRGlyYWOUk5QpgZR9lChoDk5oD0c/uZmZ
mZmZmmgQTmgRjARsaW5mlHViaAGMBktlcm5lbJSTlCmBlH2UKIwFYXJyYXmUjBVudW1weS5jb3JlLm11bHRpYXJyYXmUjAxfcmVjb25zdHJ1Y3SUk5SM
BW51bXB5lIwHbmRhcnJheZSTlEsAhZRDAWKUh5RSlChLAUsBSwOGlGggjAVkdHlwZZSTlIwCZjiUiYiHlFKUKEsDjAE8lE5OTkr/////Sv////9LAHSU
YolDGAAAAAAAAPA/AAAAAAAAAEAAAAAAAAAIQJR0lGJoDkc/8AAAAAAAAGgPTmgQTmgRjAJsMpR1YmUu
"""
# FILTERS[7] as it was pickled before there were fans.
PICKLE_WITHOUT_FAN = """
gASVZQEAAAAAAACMBHZzbnKUjAVHYWJvcpSTlCmBlH2UKIwGbGVuZ3RolEdATgAAAAAAAIwFd2lkdGiURz/wAAAAAAAAjAVhbmdsZZRHQFaAAAAAAACM
BWRlcHRolEc/8AAAAAAAAIwJZnJlcXVlbmN5lEcAAAAAAAAAAIwFcGhhc2WURwAAAAAAAAAAjAZ0aWx0X3iURwAAAAAAAAAAjAZ0aWx0X3mURwAAAAAA
AAAAjAVsZXZlbJROjAhmcmFjdGlvbpROjAVhbHBoYZROjARkYXJrlEdAWQAAAAAAAIwIcGVkZXN0YWyUR0AEAAAAAAAAjAVlbXB0eZRHQFoAAAAAAACM
B3BhZGRpbmeURwAAAAAAAAAAjAhjbGlwX2xvd5RHP/AAAAAAAACMCWNsaXBfaGlnaJRHQCIAAAAAAACMBXByaW9ylIwCbDKUjANiaW6USwSMBnNoYXJl
ZJSIjAZtaXJyb3KUjAJ4eZR1Yi4=
"""


def test_attributes_and_text():
    assert vars(vsnr.Gabor(level=np.float32(8), prior="L1")) == {
        "length": 60, "width": 1, "angle": 90, "depth": 1, "frequency": 0, "phase": 0, "tilt_x": 0, "tilt_y": 0,
        "fan": 0, "level": 8, "fraction": None, "alpha": None, "prior": "l1", "bin": 1, "shared": False,
        "bin_along": 1,
        "mirror": "none", "dark": None, "pedestal": None, "empty": None, "padding": None, "clip_low": None,
        "clip_high": None, "first_plane": None, "last_plane": None, "growth": None, "of_planes": None,
        "blank_plane": None, "coupling": None, "pooling": None}
    assert repr(LINES) == "Gabor(length=30, width=0.5, angle=90, level=1)"
    assert repr(FILTERS[4]) == "Kernel(<1x3 array>, level=1)"
    assert eval(repr(FILTERS[:4] + FILTERS[10:]), dict(vars(vsnr))) == FILTERS[:4] + FILTERS[10:]
    assert repr(FILTERS[11::2]) == (
        "[Shadow(length=120, width=0.7, angle=90), Rings(), Lines(angle=90), Pickup(period=10, angle=0)]")
    assert repr(FILTERS[7].replace(pedestal=None, empty=None, clip_low=None, clip_high=None)) == (
        "Gabor(length=60, width=1, angle=90, shared=True, bin=4, mirror='xy', dark=100, padding=0)")


def test_the_releases_pickles_are_whole_filters():
    loaded, expected = pickle.loads(base64.b64decode(RELEASED_PICKLE)), [LINES, FILTERS[3], FILTERS[4]]
    assert loaded == expected and set(loaded) == set(expected) and repr(loaded) == repr(expected)
    assert loaded[0].replace(dark=3) == LINES.replace(dark=3)
    assert_array_equal(vsnr.denoise(striped(), loaded[0]), vsnr.denoise(striped(), LINES))


def test_a_gabor_pickled_without_a_fan_keeps_its_bins_and_its_gain():
    loaded = pickle.loads(base64.b64decode(PICKLE_WITHOUT_FAN))
    assert loaded == FILTERS[7] and repr(loaded) == repr(FILTERS[7]) and loaded.fan == 0
    assert loaded.replace(fan=3) == FILTERS[7].replace(fan=3)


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
    (lambda: vsnr.Gabor(bin=1.5), "bin is 1.5"),
    (lambda: vsnr.Gabor(mirror="z"), "mirror"),
    (lambda: vsnr.Dirac(clip_low=3, clip_high=2), "clip_high is 2"),
    (lambda: vsnr.Dirac(fraction=2), "fraction is 2"),
    (lambda: vsnr.Dirac(prior="l3"), "l3"),
    (lambda: vsnr.Gabor(fan=50), "fan is 50; it must be from -45 to 45"),
    (lambda: vsnr.Gabor(fan=5, fraction=0.1), "fraction is 0.1; it must be left out"),
    (lambda: vsnr.Shadow(prior="l2"), "for a shadow it must be l1"),
    (lambda: vsnr.Shadow(length=0), "length is 0"),
    (lambda: vsnr.Rings(math.nan), "center_x"),
    (lambda: vsnr.Rings(0, math.inf), "center_y"),
    (lambda: vsnr.Lines(alpha=1), "give a level instead"),
    (lambda: vsnr.Lines(gain="perhaps"), "gain"),
    (lambda: vsnr.Pickup(1.5), "period is 1.5"),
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
               "threads": 3, "memory_limit": 2 ** 33, "slab_depth": 5, "slab_overlap": 0, "instrument": "probe"}
    vsnr.save_settings(tmp_path / "réglages 1.txt", filters, **options)
    assert vsnr.load_settings(tmp_path / "réglages 1.txt") == {"filters": filters, **options}
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("multiplicative, offset", [("auto", None), (False, 0), (True, None)])
def test_settings_tell_what_is_left_to_detection_from_what_is_given(tmp_path, multiplicative, offset):
    vsnr.save_settings(tmp_path / "settings.txt", multiplicative=multiplicative, offset=offset)
    loaded = vsnr.load_settings(tmp_path / "settings.txt")
    assert (loaded["multiplicative"], loaded["offset"]) == (multiplicative, offset)


def test_a_file_of_the_release_keeps_its_meaning(tmp_path):
    (tmp_path / "old.txt").write_text(
        "vsnr_settings: 1\nstrength: 1\nvolume: false\nspacing_x: 1\nspacing_y: 1\nspacing_z: 1\nboundary: open\n"
        "multiplicative: false\nmodel: tv\noffset: 0\nkeep_mean: true\ntolerance: 0.01\nmax_iterations: 1000\n\n"
        "filter: gabor\nlength: 30\nwidth: 0.5\ndepth: 1\nangle: 90\nfrequency: 0\nphase: 0\ntilt_x: 0\ntilt_y: 0\n"
        "prior: l2\nalpha: 2.5\n")
    assert vsnr.load_settings(tmp_path / "old.txt") == {
        "filters": [LINES.replace(alpha=2.5)], "strength": 1, "volume": False, "spacing": (1, 1, 1), "boundary": "open",
        "multiplicative": False, "model": "tv", "offset": 0, "keep_mean": True, "tolerance": 0.01,
        "max_iterations": 1000, "threads": 0, "memory_limit": 0, "slab_depth": 0, "slab_overlap": None,
        "instrument": "auto"}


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
