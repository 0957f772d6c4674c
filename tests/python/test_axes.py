"""Named axes and the choice of the plane, in Python and in the command; and the arrays of other libraries."""
import dask.array as da
import h5py
import numpy as np
import pytest
import tifffile
import xarray
import zarr
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import LINES, gain, read_output, scene, striped
from vsnr._files import model


def test_projections_are_cleaned_as_sinograms():
    sinograms, truth = striped((5, 96, 96)), scene((5, 96, 96))
    projections = sinograms.transpose(1, 0, 2).copy()
    result = vsnr.denoise(projections, plane="ZX")
    assert_array_equal(result.transpose(1, 0, 2), vsnr.denoise(sinograms))
    assert gain(result.transpose(1, 0, 2), sinograms, truth) > 6
    assert vsnr.detect(projections, plane="zx") == vsnr.detect(sinograms)


@pytest.mark.parametrize("wrap", [np.asarray, lambda array: da.from_array(array, 7)], ids=["numpy", "dask"])
@pytest.mark.parametrize("axes, plane, volume, working", [
    ("YXZC", None, False, "CZYX"), ("ZCYX", None, True, "CZYX"), ("CZYX", "ZX", True, "CYZX"),
    ("CZYX", "XY", False, "CZXY"), ("ZTYX", None, True, "TZYX"), ("TZYX", "ZY", False, "TXZY"),
])
def test_any_order_of_axes_gives_the_pixels_of_the_plain_one(wrap, axes, plane, volume, working):
    plain, order = striped((2, 6, 20, 24)), [working.index(axis) for axis in axes]
    mask = plain < 0.7
    expected = vsnr.denoise(plain, LINES, volume=volume, mask=mask, channel_axis=0 if "C" in axes else None)
    options = {"axes": axes, "plane": plane, "volume": volume, "mask": mask.transpose(order)}
    assert_array_equal(vsnr.denoise(wrap(plain.transpose(order)), LINES, **options), expected.transpose(order))
    parts = vsnr.decompose(wrap(plain.transpose(order)), LINES, **options)
    np.testing.assert_allclose(parts.components[0], (plain - expected).transpose(order), atol=1e-6)


@pytest.mark.parametrize("options, cause", [
    ({"axes": "YX"}, "one letter for each of its 3"), ({"axes": "ZZX"}, "a different letter"),
    ({"axes": 3}, "axes is 3"), ({"plane": "XX"}, "two of the axes"), ({"plane": "TX"}, "name them with axes"),
    ({"axes": "CYX", "plane": "CX"}, "not channels"), ({"axes": "ZYX", "channel_axis": 0}, "give only axes"),
])
def test_bad_axes_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        vsnr.denoise(striped((2, 20, 24)), LINES, **options)


@pytest.mark.parametrize("lazy", [False, True])
def test_an_xarray_comes_back_with_its_coordinates_and_its_names_are_heeded(lazy):
    bands = striped((2, 96, 96))
    bands[1] = scene((96, 96))
    image = xarray.DataArray(np.moveaxis(bands, 0, -1), dims=("y", "x", "wavelength"), name="cube",
                             coords={"wavelength": [488, 561], "x": np.arange(96) / 2}, attrs={"units": "counts"})
    image = image.chunk({"y": 40}) if lazy else image
    filters = vsnr.detect(image)
    assert filters == [vsnr.detect(bands[0]), []]
    result = vsnr.denoise(image, filters, mask=image.x < 40)
    assert isinstance(result.data, da.Array) == lazy
    expected = vsnr.denoise(bands, filters, channel_axis=0, mask=np.arange(96) < 80)
    xarray.testing.assert_identical(result, image.copy(data=np.moveaxis(expected, 0, -1)))
    assert vsnr.decompose(image, LINES).noise.dims == image.dims


class Counted:
    """An array on disk that counts the pixels read from it."""

    def __init__(self, array):
        self.array, self.read = array, 0
        self.shape, self.dtype, self.chunks, self.ndim = array.shape, array.dtype, array.chunks, array.ndim

    def __getitem__(self, index):
        part = self.array[index]
        self.read += part.size
        return part


@pytest.mark.parametrize("kind", ["zarr", "h5py", "xarray"])
@pytest.mark.parametrize("options", [{}, {"channel_axis": 1}, {"axes": "ZCYX", "volume": True}])
def test_detection_reads_an_array_on_disk_once_and_then_a_sample(tmp_path, kind, options):
    image = np.tile(striped((10, 2, 64, 64), np.uint16), (20, 1, 1, 1))
    with h5py.File(tmp_path / "in.h5", "w") as file:
        counted = Counted(zarr.array(image, chunks=(1, 1, 64, 64)) if kind == "zarr" else
                          file.create_dataset("data", data=image))
        given = xarray.DataArray(da.from_array(counted, (1, 1, 64, 64))) if kind == "xarray" else counted
        found = vsnr.detect(given, **options)
        assert found and found == vsnr.detect(image, **options)
        assert image.size <= counted.read < 1.25 * image.size
        if not options:
            assert vsnr.detect(counted.array) == found


@pytest.mark.parametrize("output", ["out.tif", "out.zarr", "out.h5", "out.mrc", "out"])
def test_the_command_cleans_sinograms_and_writes_projections(clean, monkeypatch, output):
    monkeypatch.setattr(model, "_MOST_PIXELS_COPIED_TOGETHER", 1000)
    sinograms = striped((6, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", sinograms.transpose(1, 0, 2), compression="zlib")
    assert "6 planes of 20 x 24" in clean("in.tif", output, "--plane", "ZX", "--picture", "look.png")
    assert_array_equal(read_output(output), vsnr.denoise(sinograms, LINES).transpose(1, 0, 2))
    assert Image.open("look.png").height == 20


def test_a_turned_volume_takes_the_files_spacing_along_its_own_axes(clean):
    image = striped((8, 2, 10, 24), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, resolution=(1, 0.5), metadata={"axes": "ZCYX", "spacing": 3})
    assert "from the file: 2, 3, 1" in clean("in.tif", "out.tif", "--plane", "ZX", "--volume")
    assert_array_equal(tifffile.imread("out.tif"),
                       vsnr.denoise(image, LINES, axes="ZCYX", plane="ZX", volume=True, spacing=(2, 3, 1)))


def test_turned_colours_keep_their_alpha(clean):
    image = np.moveaxis(striped((4, 20, 6, 24), np.uint8), 0, -1)
    image[:5, :, :5, 3] = 0
    tifffile.imwrite("in.tif", image, photometric="rgb")
    clean("in.tif", "out.tif", "--plane", "ZX")
    expected = vsnr.denoise(image[..., :3], LINES, axes="ZYXC", plane="ZX", mask=image[..., 3] > 0)
    assert_array_equal(tifffile.imread("out.tif"), np.concatenate([expected, image[..., 3:]], -1))


@pytest.mark.parametrize("shape, written, axes, volume", [
    ((5, 20, 24), {"imagej": True}, "ZYX", True), ((20, 24, 5), {"photometric": "minisblack"}, "YXC", False),
    ((3, 20, 24), {"photometric": "rgb", "planarconfig": "separate"}, "ZYX", True),
])
def test_the_command_takes_the_axes_that_a_tiff_gets_wrong(clean, shape, written, axes, volume):
    image = striped(shape, np.uint16)
    tifffile.imwrite("in.tif", image, **written)
    clean("in.tif", "out.tif", "--axes", axes, *["--volume"] * volume)
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, LINES, axes=axes, volume=volume))


def test_a_new_file_has_the_axes_that_were_named(clean):
    tifffile.imwrite("in.tif", striped((5, 2, 20, 24)))
    clean("in.tif", "out.ome.tif", "--axes", "tcyx")
    with tifffile.TiffFile("out.ome.tif") as file:
        assert file.series[0].axes == "TCYX"
