"""What detection finds travels in the filters, and shared stripes give the same pixels however the planes arrive."""
import dask.array as da
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, read_output, scene, striped, stripes
from vsnr._command import jobs

pytestmark = pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")

SHARED = [LINES.replace(shared=True, mirror="y", dark=100, clip_high=3000), vsnr.Gabor(30, 4, level=1, bin=2)]
SHARED_FLAGS = ["--filter", "gabor length=30 width=0.5 level=1 shared=true mirror=y dark=100 clip_high=3000",
                "--filter", "gabor length=30 width=4 level=1 bin=2"]


def shaded(leading=(), side=192):
    """A scene of high contrast under one gain for each column, the same in every plane, above a dark level of 100."""
    light = 8000 * scene((*leading, side, side)) ** 4 * np.exp(4 * stripes((side, side)))
    return np.random.default_rng(0).poisson(light).astype(np.uint16) + 100


@pytest.mark.parametrize("leading", [(), (3, 4)])
def test_detected_filters_and_saved_settings_give_the_automatic_pixels(tmp_path, leading):
    image = shaded(leading)
    expected, found = vsnr.denoise(image), vsnr.detect(image)
    assert found[0].dark is not None and (found[0].shared or not leading)
    vsnr.save_settings(tmp_path / "found.txt", found)
    for result in (vsnr.denoise(image, found), vsnr.denoise(image, eval(repr(found), vars(vsnr))),
                   vsnr.denoise(image, **vsnr.load_settings(tmp_path / "found.txt"))):
        assert_array_equal(result, expected)


def test_a_given_model_is_obeyed():
    image = shaded()
    assert {filter.dark for filter in vsnr.detect(image, multiplicative=False)} == {None}
    assert {filter.dark for filter in vsnr.detect(image, offset=-90)} == {90}
    with pytest.raises(ValueError, match="multiplicative"):
        vsnr.denoise(image, multiplicative="sometimes")


def test_a_gain_that_is_called_added_is_weighed_again_once_for_all_planes(command):
    image, gain = shaded((12,), 64), LINES.replace(alpha=5, dark=100)
    expected = vsnr.denoise(image, LINES.replace(level=None), multiplicative=False)
    assert_array_equal(vsnr.denoise(image, gain, multiplicative=False), expected)
    assert_array_equal(vsnr.denoise(da.from_array(image, (1, -1, -1)), gain, multiplicative=False).compute(), expected)
    tifffile.imwrite("in.tif", image)
    printed = command("in.tif", "out.tif", "--filter=gabor length=30 width=0.5 alpha=5 dark=100", "--no-multiplicative")
    assert "gabor length=30" in printed and "dark" not in printed
    assert_array_equal(tifffile.imread("out.tif"), expected)


def test_leading_axes_are_one_stack():
    image = striped((2, 5, 20, 24), np.uint16)
    result = vsnr.denoise(image, SHARED, slab_depth=4)
    assert_array_equal(result.reshape(10, 20, 24), vsnr.denoise(image.reshape(10, 20, 24), SHARED, slab_depth=4))
    assert not np.array_equal(result[0], vsnr.denoise(image[0], SHARED, slab_depth=4))


@pytest.mark.parametrize("chunks", [-1, (1, 1, -1, -1), (2, 3, 7, 11), ((1, 1), (4, 1), (19, 1), (24,))])
@pytest.mark.parametrize("options", [
    {}, {"slab_depth": 4}, {"memory_limit": 300_000}, {"channel_axis": 0, "slab_depth": 3, "dtype": ">f2"},
    {"volume": True, "slab_depth": 2, "slab_overlap": 1}, {"strength": 0},
    {"slab_depth": 4, "mask": striped((20, 24)) < 0.6},
])
def test_dask_solves_shared_stripes_in_the_librarys_runs(chunks, options):
    image = striped((2, 5, 20, 24), np.uint16)
    lazy = vsnr.denoise(da.from_array(image, chunks), SHARED, **options)
    assert lazy.chunks == da.from_array(image, chunks).chunks
    assert_array_equal(lazy.compute(), vsnr.denoise(image, SHARED, **options))


def test_a_masked_dask_array_stays_masked_in_runs():
    image = striped((7, 20, 24), np.uint16)
    result = vsnr.denoise(da.ma.masked_greater(da.from_array(image, (2, 9, 9)), 2400), SHARED, slab_depth=3).compute()
    assert_array_equal(result.mask, image > 2400)
    assert_array_equal(result.data, vsnr.denoise(image, SHARED, mask=image <= 2400, slab_depth=3))


@pytest.mark.parametrize("options", [{"slab_depth": 5}, {"memory_limit": 5_000_000}])
def test_dask_follows_detection_into_runs(options):
    image = shaded((11,))
    assert vsnr.detect(image)[0].shared
    assert_array_equal(vsnr.denoise(da.from_array(image, (2, 50, -1)), **options).compute(),
                       vsnr.denoise(image, **options))


def test_dask_solves_each_run_once_and_unshared_chunks_apart(monkeypatch):
    clean, depths = vsnr._stack.clean, []
    monkeypatch.setattr(vsnr._stack, "clean", lambda *given: depths.append(len(given[1])) or clean(*given))
    image = da.from_array(striped((12, 64, 64)), (2, -1, -1))
    vsnr.denoise(image, LINES.replace(shared=True), slab_depth=4)[3:7].compute()
    assert depths == [4, 4]
    depths.clear()
    vsnr.denoise(image).compute()
    assert depths == [2] * 6


@pytest.mark.parametrize("output", ["out.tif", "out.zarr"])
def test_the_command_solves_each_channel_in_runs(command, output):
    image = striped((2, 5, 2, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, metadata={"axes": "TZCYX"})
    command("in.tif", output, "--slab-depth", 4, *SHARED_FLAGS)
    assert_array_equal(read_output(output), vsnr.denoise(image, SHARED, channel_axis=2, slab_depth=4))


def test_the_command_takes_colours_of_which_only_one_shares_its_stripes(command):
    own = striped((9, 192, 192), np.uint16)
    image = np.stack([own, shaded((9,)), own[:, ::-1], np.full_like(own, 65535)], -1)
    tifffile.imwrite("in.tif", image, photometric="rgb")
    printed = command("in.tif", "out.tif", "--slab-depth", 5).splitlines()
    assert {line.split(":")[0] for line in printed if "shared=true" in line} == {"channel 1"}
    expected = vsnr.denoise(image[..., :3], channel_axis=-1, slab_depth=5)
    assert_array_equal(tifffile.imread("out.tif"), np.concatenate([expected, image[..., 3:]], -1))


def test_the_commands_printed_filters_and_settings_carry_the_model(command):
    image = shaded((9,))
    tifffile.imwrite("in.tif", image)
    printed = command("in.tif", "first.tif", "--save-settings", "found.txt")
    assert " dark=" in printed and "taken for a gain" in printed
    command("in.tif", "second.tif", *[f"--filter={line}" for line in printed.splitlines() if line.startswith("gabor")])
    command("in.tif", "third.tif", "--settings", "found.txt")
    for name in ("first.tif", "second.tif", "third.tif"):
        assert_array_equal(tifffile.imread(name), vsnr.denoise(image))


def test_the_command_resumes_between_runs(command, monkeypatch):
    image, work, done = striped((11, 20, 24), np.uint16), jobs.Cleaning.work, []

    def stop_in_the_second(job, *given):
        done.append(job.name)
        if len(done) == 2:
            raise KeyboardInterrupt
        return work(job, *given)

    tifffile.imwrite("in.tif", image)
    monkeypatch.setattr(jobs.Cleaning, "work", stop_in_the_second)
    flags = ["in.tif", "out.tif", "--slab-depth", 4, "--width", 3, "--level", 1, "--bin", 2, "--shared"]
    command(*flags, status=130)
    assert "resuming: 1 of 3" in command(*flags)
    assert_array_equal(tifffile.imread("out.tif"),
                       vsnr.denoise(image, vsnr.Gabor(width=3, level=1, bin=2, shared=True), slab_depth=4))
