"""Odd images get the right values."""
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vsnr
from support import LINES, gain, plain_noise, relative_error, scene, striped, stripes

pytestmark = pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")

WHOLE = vsnr.Gabor(length=math.inf, width=0.1, level=3)
MODES = [{}, {"boundary": "periodic"}, {"multiplicative": True}, {"model": "h1", "strength": 8}]
WEIGHTS = [None, LINES, LINES.replace(fraction=0.01), LINES.replace(level=None), LINES.replace(prior="l1")]


@pytest.mark.parametrize("options", MODES)
@pytest.mark.parametrize("filters", WEIGHTS)
@pytest.mark.parametrize("value", [0, 0.1, np.nan])
def test_a_constant_plane_is_unchanged_alone_and_in_a_stack(value, filters, options):
    stack = striped((3, 64, 72), float)
    stack[1] = value
    result = vsnr.denoise(stack, filters, **options)
    assert_array_equal(result[1], stack[1])
    assert np.isfinite(result[::2]).all() and relative_error(result[::2], stack[::2]) > 1e-3
    assert_array_equal(vsnr.denoise(stack[1], filters, **options), stack[1])


@pytest.mark.parametrize("options", [*MODES, {"volume": True}])
def test_nan_and_infinity_stay_and_do_not_spread(options):
    truth = np.stack([scene()] * 2)
    image = (truth + stripes(truth.shape)).astype(np.float32)
    holes = np.random.default_rng(0).random(image.shape) < 0.03
    holes[0, 10:20, 30:40] = True
    spoiled = image.copy()
    spoiled[holes] = np.resize([np.nan, np.inf, -np.inf], holes.sum())
    result = vsnr.denoise(spoiled, LINES, **options)
    assert_array_equal(result[holes], spoiled[holes])
    assert_array_equal(result[~holes], vsnr.denoise(image, LINES, mask=~holes, **options)[~holes])
    assert gain(result[~holes], image[~holes], truth[~holes]) > 4


def test_masked_pixels_neither_change_nor_count():
    image = striped((2, 48, 56))
    mask = np.ones((48, 56), bool)
    mask[5:15, 20:30] = False
    result = vsnr.denoise(image, LINES, mask=mask)
    assert_array_equal(result[:, ~mask], image[:, ~mask])
    assert_array_equal(vsnr.denoise(np.where(mask, image, 1e6), LINES, mask=mask * 256)[:, mask], result[:, mask])
    assert_array_equal(vsnr.denoise(np.moveaxis(image, 0, -1), LINES, mask=mask, channel_axis=-1),
                       np.moveaxis(result, 0, -1))


def test_a_masked_array_is_read_in_its_own_convention():
    image = np.ma.masked_greater(striped(), 0.7)
    image.fill_value = -1
    rows = np.arange(48)[:, None] > 3
    result = vsnr.denoise(image, LINES, mask=rows)
    assert_array_equal(result.mask, image.mask)
    assert_array_equal(result.data, vsnr.denoise(image.data, LINES, mask=~image.mask & rows))
    assert result.fill_value == -1 and not np.shares_memory(result.mask, image.mask)


@pytest.mark.parametrize("shape", [(13, 17), (1, 31), (29, 1), (2, 3), (9, 15)])
def test_odd_sizes_match_a_plain_solver(shape):
    image = np.random.default_rng(1).random(shape)
    kernel = np.zeros(shape)
    kernel[0, 0] = 1
    parts = vsnr.decompose(image, vsnr.Dirac(0.1), boundary="periodic", tolerance=0, max_iterations=400)
    assert relative_error(parts.noise, plain_noise(image, kernel, 0.1)) < 0.002


@pytest.mark.parametrize("shape", [(37, 41), (1, 53), (2, 97)])
@pytest.mark.parametrize("length", [1000, 1e9, math.inf])
def test_a_filter_longer_than_the_image_flattens_pure_stripes(shape, length):
    image = 1 + stripes(shape)
    assert abs(vsnr.denoise(image, WHOLE.replace(length=length, level=50), tolerance=1e-4) - 1).max() < 2e-3


@pytest.mark.parametrize("options", [*MODES, {"volume": True}])
@pytest.mark.parametrize("filters", [None, LINES, vsnr.Dirac(1)])
def test_one_pixel_is_unchanged(filters, options):
    assert vsnr.denoise([[0.7]], filters, **options).tolist() == [[0.7]]


@pytest.mark.parametrize("shape", [(1, 40), (40, 1), (2, 2)])
def test_an_image_too_small_to_judge_is_unchanged(shape):
    assert_array_equal(vsnr.denoise(scene(shape)), scene(shape))


@pytest.mark.parametrize("filters", [None, LINES])
@pytest.mark.parametrize("dtype, unit", [("f4", 1e-9), ("f4", 1e30), ("f4", 1e-30), ("f8", 1e-9), ("f8", 1e200)])
def test_the_unit_does_not_matter(dtype, unit, filters):
    image = striped((96, 112), float)
    expected = image - vsnr.denoise(image, filters)
    scaled = (image * unit).astype(dtype)
    assert relative_error((scaled - vsnr.denoise(scaled, filters)).astype(float) / unit, expected) < 1e-3


@pytest.mark.parametrize("dtype, offset", [("i4", 10 ** 9), ("i4", -10 ** 9), ("u4", 4 * 10 ** 9), ("i8", 10 ** 12)])
@pytest.mark.parametrize("filters", [None, LINES.replace(alpha=1)])
def test_a_large_offset_costs_no_precision(dtype, offset, filters):
    image = striped((96, 112), np.int64)
    expected = vsnr.denoise(image, filters, dtype=float)
    result = vsnr.denoise((image + offset).astype(dtype), filters)
    assert abs(expected - image).max() > 100
    assert abs(result.astype(np.int64) - offset - expected).max() < 0.6


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i4"])
def test_integers_are_rounded_and_clamped(dtype):
    limits = np.iinfo(dtype)
    image = np.rint((0.5 + 3 * stripes((48, 56))) * (limits.max - limits.min) + limits.min).astype(dtype)
    image[10], image[30] = limits.min, limits.max
    exact = vsnr.denoise(image, WHOLE, dtype=float)
    assert exact.min() < limits.min - 1 and exact.max() > limits.max + 1
    result = vsnr.denoise(image, WHOLE)
    assert result.dtype == dtype
    assert_array_equal(result, np.rint(exact).clip(limits.min, limits.max))


@pytest.mark.parametrize("dtype", ["u8", "i8", "f2", ">i8"])
def test_types_that_the_library_lacks_are_rounded_and_clamped_too(dtype):
    image = striped(dtype=float) * 2e19 - 1e19 if dtype == "f2" else striped(dtype=float) * 200 - 100
    image[0, :3] = 1e30, -1e30, np.nan
    mask = abs(image) < 1e25
    result, exact = (vsnr.denoise(image, LINES, mask=mask, dtype=wanted) for wanted in (dtype, None))
    assert result.dtype == dtype
    if dtype == "f2":
        assert_array_equal(result, exact.clip(-65504, 65504).astype("f2"))
    else:
        assert_array_equal(result[mask], np.rint(exact[mask]).clip(np.iinfo(dtype).min))
        assert result[0, 0] > 9e18 and result[0, 1:3].tolist() == [np.iinfo(dtype).min, 0]


@pytest.mark.parametrize("options", [*MODES, {"volume": True}])
def test_the_mean_is_kept(options):
    image = striped((2, 47, 53), float) + np.linspace(0, 1, 53)
    image[:, :9, :9] = np.nan
    result = vsnr.denoise(image, LINES, **options)
    axes = None if options.get("volume") else (1, 2)
    assert_allclose(np.nanmean(result, axes), np.nanmean(image, axes), rtol=1e-6)


def _unaligned(image):
    view = np.zeros(image.nbytes + 1, np.uint8)[1:].view(image.dtype).reshape(image.shape)
    view[...] = image
    return view


def _field(image):
    records = np.zeros(image.shape, [("flag", "u1"), ("value", image.dtype)])
    records["value"] = image
    return records["value"]


VIEWS = {
    "strided": lambda image: image[::2, ::2, ::3],
    "reversed": lambda image: image[::-1, ::-1, ::-1],
    "Fortran": np.asfortranarray,
    "transposed": lambda image: image.transpose(2, 0, 1),
    "big-endian": lambda image: image.astype(image.dtype.newbyteorder(">")),
    "read-only": lambda image: np.frombuffer(image.tobytes(), image.dtype).reshape(image.shape),
    "repeated planes": lambda image: np.broadcast_to(image[:1], image.shape),
    "repeated rows": lambda image: np.broadcast_to(image[:, :1], image.shape),
    "repeated columns": lambda image: np.broadcast_to(image[..., :1], image.shape),
    "windows of rows": lambda image: np.lib.stride_tricks.sliding_window_view(image[0, 0], 9),
    "tiles": lambda image: np.lib.stride_tricks.sliding_window_view(image[0], (16, 20))[::3, ::2],
    "new axes": lambda image: image[None, :, None, 0],
    "unaligned": _unaligned,
    "field of records": _field,
}


@pytest.mark.parametrize("dtype", [np.uint16, np.float64])
@pytest.mark.parametrize("kind", VIEWS)
def test_a_view_reads_as_its_copy(kind, dtype):
    view = VIEWS[kind](striped((5, 20, 24), dtype))
    copy = np.array(view, dtype, order="C")
    result = vsnr.denoise(view, LINES)
    assert result.dtype == view.dtype and result.flags.writeable and not np.shares_memory(result, view)
    assert_array_equal(result, vsnr.denoise(copy, LINES))
    assert_array_equal(view, copy)


def test_a_memory_map_is_read_in_place(tmp_path):
    image = striped((3, 20, 24))
    np.save(tmp_path / "stack.npy", image)
    result = vsnr.denoise(np.load(tmp_path / "stack.npy", mmap_mode="r"), LINES)
    assert type(result) is np.ndarray
    assert_array_equal(result, vsnr.denoise(image, LINES))


@pytest.mark.parametrize("strides", [(2 ** 32 + 64, 96, 4), (96, 2 ** 28, 4), (4, 8, 2 ** 28)])
def test_pixels_more_than_4_gb_apart_are_found(tmp_path, strides):
    image = striped((2, 20, 24))
    sparse = np.memmap(tmp_path / "sparse", np.uint8, "w+", shape=6 * 2 ** 30)
    view = np.ndarray(image.shape, image.dtype, sparse, strides=strides)
    view[...] = image
    assert_array_equal(vsnr.denoise(view, LINES), vsnr.denoise(image, LINES))


def test_a_result_past_2_gb_is_right_to_its_end():
    plane = striped((512, 512), np.uint8)
    stack = np.full((1026, 512, 512), 7, np.uint8)
    stack[-1] = plane
    result = vsnr.denoise(stack, WHOLE, dtype=float)
    assert result.nbytes > 2 ** 31 and (result[:-1:64] == 7).all()
    assert_array_equal(result[-1], vsnr.denoise(plane, WHOLE, dtype=float))
