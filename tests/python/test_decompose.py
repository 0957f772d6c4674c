"""`decompose` gives the bits of `denoise`, in memory and lazily."""
import dask.array as da
import numpy as np
import pytest
from support import LINES, scene, striped

import vsnr

TWO = [LINES, vsnr.Gabor(length=9, width=1, angle=0, level=0.5)]


@pytest.mark.parametrize("filters, options", [
    (TWO, {}), (TWO, {"multiplicative": True}), ([*TWO, vsnr.Dirac(level=0.01, prior="l1")], {}),
    ([vsnr.Gabor(fan=5, level=1), vsnr.Gabor(fan=5, width=3, level=1), vsnr.Lines(level=1)], {}),
    (TWO, {"volume": True, "memory_limit": 2_500_000, "slab_overlap": 2, "threads": 1})])
def test_the_image_has_the_bits_of_denoise(filters, options):
    image, shares = striped((24 if options.get("volume") else 2, 48, 56), np.float64), []
    result = vsnr.decompose(image, filters, progress=shares.append, **options)
    assert np.array_equal(result.image, vsnr.denoise(image, filters, **options))
    assert sum(result.components) == pytest.approx(result.noise, abs=1e-5)
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("filters, options", [
    (None, {}), (TWO, {"dtype": np.float32}), (vsnr.Gabor(level=1, shared=True), {"slab_depth": 2}),
    (LINES, {"volume": True, "slab_depth": 2, "slab_overlap": 1})])
def test_a_dask_array_is_decomposed_lazily(filters, options):
    image, read = np.stack([striped((5, 48, 56), np.uint16), (4000 * scene((5, 48, 56))).astype(np.uint16)]), []
    lazy = da.from_array(image, (1, 2, 30, 56)).map_blocks(lambda block: read.append(1) or block, meta=image[:0])
    result = vsnr.decompose(lazy, filters, channel_axis=0, **options)
    assert isinstance(result, vsnr.Decomposition) and result.noise.chunks == lazy.chunks and "lazy" in repr(result)
    assert not read
    expected = vsnr.decompose(image, filters, channel_axis=0, **options)
    for own, other in zip([result.image, result.noise, *result.components],
                          [expected.image, expected.noise, *expected.components]):
        assert own.dtype == other.dtype and np.array_equal(own.compute(), other)
    assert len(result.components) == len(expected.components) > 0
    assert (result.planes, result.findings, result.iterations) == (
        expected.planes, expected.findings, expected.iterations)


def test_masked_and_single_planes_stay_so():
    image = np.ma.masked_greater(striped(), 0.7)
    result = vsnr.decompose(da.from_array(image, 20), LINES)
    expected = vsnr.decompose(image, LINES)
    cleaned = result.image.compute()
    assert np.array_equal(cleaned.mask, image.mask) and np.array_equal(cleaned.data, expected.image.data)
    assert (result.planes, result.filters) == (expected.planes, [LINES])
    assert vsnr.decompose(da.from_array(image.data), []).components == []
