"""Dask arrays give lazy results that equal those in memory."""
import dask
import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, relative_error, scene, striped, stripes


def solves(lazy):
    return sum(key[0].startswith("vsnr-denoise") for key in lazy.dask if isinstance(key, tuple))


class Watched:
    """An array on disk, as it were, that notes which planes are read."""

    def __init__(self, array):
        self.array, self.shape, self.dtype, self.ndim, self.reads = array, array.shape, array.dtype, array.ndim, []

    def __getitem__(self, index):
        self.reads += range(len(self.array))[index[0]]
        return self.array[index]

    def lazy(self):
        return da.from_array(self, (1, -1, -1), name=False, meta=self.array[:0, :0, :0])


@pytest.mark.parametrize("chunks", [-1, (1, 1, -1, -1), (2, 3, 7, 11), ((1, 1), (4, 1), (19, 1), (24,))])
@pytest.mark.parametrize("options", [{}, {"volume": True}, {"channel_axis": 1, "dtype": "f8"}])
def test_any_chunking_gives_the_same_pixels(chunks, options):
    image = striped((2, 5, 20, 24), np.uint16)
    lazy, expected = (vsnr.denoise(array, LINES, **options) for array in (da.from_array(image, chunks), image))
    assert isinstance(lazy, da.Array) and (lazy.shape, lazy.dtype) == (expected.shape, expected.dtype)
    assert lazy.chunks == da.from_array(image, chunks).chunks
    assert_array_equal(lazy.compute(), expected)


def test_one_plane_in_tiles_is_put_together():
    assert_array_equal(vsnr.denoise(da.from_array(striped(), 10), LINES).compute(), vsnr.denoise(striped(), LINES))


def test_nothing_is_read_until_asked_and_the_filters_are_found_once(monkeypatch):
    image = striped((20, 96, 96))
    expected, source, detections = vsnr.denoise(image), Watched(image), []
    detect = vsnr._stack.detect_surveyed
    monkeypatch.setattr(vsnr._stack, "detect_surveyed",
                        lambda *arguments: detections.append(len(source.reads)) or detect(*arguments))
    lazy = vsnr.denoise(source.lazy())
    assert source.reads == [] and detections == []
    assert_array_equal(lazy.compute(), expected)
    assert len(detections) == 1 and not np.array_equal(expected, image)


def test_a_large_stack_is_judged_at_once_so_that_no_chunk_waits_in_memory(monkeypatch):
    image = striped((20, 96, 96))
    monkeypatch.setattr("vsnr._dask._BYTES_THAT_MAY_WAIT", image.nbytes - 1)
    source = Watched(image)
    lazy = vsnr.denoise(source.lazy())
    assert sorted(source.reads[:20]) == list(range(20))
    source.reads.clear()
    assert_array_equal(lazy[7].compute(), vsnr.denoise(image)[7])
    assert source.reads == [7]


def test_only_the_planes_that_are_needed_are_read():
    source = Watched(striped((20, 96, 96)))
    assert vsnr.detect(source.lazy()) == vsnr.detect(source.array) != []
    assert sorted(source.reads[:20]) == list(range(20)) and len(source.reads) <= 20 + 16
    source.reads.clear()
    vsnr.denoise(source.lazy(), LINES)[7].compute()
    assert source.reads == [7]


def test_results_with_other_settings_are_not_confused():
    image = da.from_array(striped())
    settings = [{}, {"strength": 2}, {"dtype": "f8"}, {"mask": striped() < 0.6}, {"mask": striped() < 0.7}]
    for result, options in zip(dask.compute(*(vsnr.denoise(image, LINES, **one) for one in settings)), settings):
        assert_array_equal(result, vsnr.denoise(striped(), LINES, **options))


@pytest.mark.parametrize("options", [{}, {"volume": True, "slab_depth": 2, "slab_overlap": 1}])
def test_masks_of_every_kind_are_followed(options):
    image = striped((8, 20, 24))
    lazy = da.from_array(image, (2, 9, 9))
    for mask, given in [(image[0] < 0.6, image[0] < 0.6), (image < 0.6, lazy < 0.6), (image[0] < 0.6, lazy[0] < 0.6)]:
        assert_array_equal(vsnr.denoise(lazy, LINES, mask=given, **options).compute(),
                           vsnr.denoise(image, LINES, mask=mask, **options))
    masked = vsnr.denoise(da.ma.masked_greater(lazy, 0.6), LINES, **options).compute()
    assert_array_equal(masked.mask, image > 0.6)
    assert_array_equal(masked.data, vsnr.denoise(image, LINES, mask=image <= 0.6, **options))


@pytest.mark.parametrize("filters", [LINES, None])
def test_slabs_are_separate_tasks_with_the_pixels_of_slabs_in_memory(filters):
    image = striped((2, 40, 48, 48)) * np.linspace(1, 1.2, 40, dtype=np.float32)[:, None, None]
    options = {"volume": True, "slab_depth": 8, "slab_overlap": 8, "tolerance": 0.05}
    lazy = vsnr.denoise(da.from_array(image, (1, 7, 30, 64)), filters, **options)
    result = lazy.compute()
    assert solves(lazy) == 2 * 3
    assert_array_equal(result, vsnr.denoise(image, filters, **options))
    assert not np.array_equal(result, image)


def test_a_memory_limit_cuts_slabs_that_are_near_the_whole_volumes_result():
    image = (scene((32, 32)) + stripes((120, 32, 32))).astype(np.float32)
    options = {"volume": True, "memory_limit": 4_000_000}
    lazy = vsnr.denoise(da.from_array(image, 16), LINES, **options)
    assert solves(lazy) > 1
    result = lazy.compute()
    assert_array_equal(result, vsnr.denoise(image, LINES, **options))
    assert relative_error(image - result, image - vsnr.denoise(image, LINES, volume=True)) < 0.02


def test_a_clean_volume_is_unchanged_in_slabs():
    image = scene((12, 96, 96))
    with pytest.warns(vsnr.VsnrWarning):
        assert_array_equal(vsnr.denoise(da.from_array(image, 4), volume=True, slab_depth=2).compute(), image)


def test_bad_arguments_are_refused_before_computing():
    image = da.zeros((4, 8, 8))
    for arguments, cause in [({"strength": -1}, "strength"), ({"progress": print}, "lazy"),
                             ({"image": image[image[:, 0, 0] > 0]}, "compute_chunk_sizes")]:
        with pytest.raises(ValueError, match=cause):
            vsnr.denoise(**{"image": image, **arguments})
