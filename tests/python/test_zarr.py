"""Zarr stores of formats 2 and 3: plain arrays, xarray's data sets, and OME-Zarr images, plates and collections."""
import json
from pathlib import Path

import numpy as np
import pytest
import tifffile
import xarray
import zarr
from numpy.testing import assert_allclose, assert_array_equal

import vsnr
from support import LINES, box_means, contents, read_output, scene, striped, without_record
from vsnr._files import pyramid

NEW = not zarr.__version__.startswith("2.")
new_only = pytest.mark.skipif(not NEW, reason="format 3 needs zarr 3")
formats = pytest.mark.parametrize("format", [2, pytest.param(3, marks=new_only)])
AXES = [{"name": "c", "type": "channel"}, *({"name": axis, "type": "space", "unit": "micrometer"} for axis in "zyx")]


def save(path, pixels, format=2, attributes={}, **options):
    array = zarr.open_array(path, mode="w", shape=pixels.shape, dtype=pixels.dtype, **options,
                            **({"zarr_format": format} if NEW else {}))
    array[...] = pixels
    array.attrs.update(attributes)


def group(path, format, **ome):
    made = zarr.open_group(path, mode="a", **({"zarr_format": format} if NEW else {}))
    made.attrs.update({"ome": {"version": "0.5", **ome}} if format == 3 and ome else ome)


def save_image(path, pixels, format, **more):
    """Three levels: the second halves y and x, and the third z too. The smaller ones are blank."""
    factors = {"full": (1, 1, 1), "half": (1, 2, 2), "s/quarter": (2, 4, 4)}
    group(path, format, **more, multiscales=[{"axes": AXES, "datasets": [
        {"path": name, "coordinateTransformations": [{"type": "scale", "scale": [1, 3 * z, y, x]}]}
        for name, (z, y, x) in factors.items()], **({"version": "0.4"} if format == 2 else {})}])
    group(f"{path}/s", format)
    for name, own in factors.items():
        level = pixels if name == "full" else np.zeros_like(box_means(pixels, own), pixels.dtype)
        save(f"{path}/{name}", level, format, chunks=(1, 4, 8, 8))


def attributes(path):
    return without_record(zarr.open(path, mode="r").attrs)


@formats
def test_ome_zarr_keeps_its_metadata_and_labels_and_its_pyramid_is_rebuilt(clean, monkeypatch, format):
    monkeypatch.setattr(pyramid, "_MOST_PIXELS_READ", 500)
    image = striped((2, 9, 22, 27), np.uint16)
    save_image("in.zarr", image, format, omero={"name": "kept"})
    group("in.zarr/labels", format, labels=["cells"])
    save_image("in.zarr/labels/cells", image // 1000, format, **{"image-label": {}})
    zarr.consolidate_metadata("in.zarr")
    clean("in.zarr", "out.zarr", "--volume")
    expected = vsnr.denoise(image, LINES, volume=True, spacing=(3, 1, 1))
    written = zarr.open_consolidated("out.zarr", mode="r")
    assert attributes("out.zarr") == attributes("in.zarr")
    assert_array_equal(written["full"], expected)
    assert_allclose(written["half"], box_means(expected, (2, 2)), atol=0.5)
    assert_allclose(written["s/quarter"], box_means(expected, (2, 4, 4)), atol=1)
    assert contents("out.zarr/labels") == contents("in.zarr/labels")


@formats
@pytest.mark.parametrize("root, members", [
    ({"plate": {"wells": [{"path": "A/1"}, {"path": "B/2"}]}}, ["A/1/0", "A/1/1", "B/2/0"]),
    ({"bioformats2raw.layout": 3}, ["0", "1"]),
], ids=["plate", "collection"])
def test_each_image_of_a_plate_or_collection_is_cleaned(clean, format, root, members):
    group("in.zarr", format, **root)
    group("in.zarr/OME", format)
    Path("in.zarr/OME/METADATA.ome.xml").write_text("<OME/>")
    images = {name: striped((1, 2, 20 + 4 * seed, 24), seed=seed) for seed, name in enumerate(members)}
    for name, image in images.items():
        for parent in Path(name).parents[:-1] if "/" in name else ():
            group(f"in.zarr/{parent}", format)
        save_image(f"in.zarr/{name}", image, format)
    clean("in.zarr", "out.zarr")
    for name, image in images.items():
        assert_array_equal(zarr.open("out.zarr", mode="r")[f"{name}/full"], vsnr.denoise(image, LINES))
    assert attributes("out.zarr") == attributes("in.zarr") and contents("out.zarr/OME") == contents("in.zarr/OME")
    assert "--dataset must name one" in clean("in.zarr", "out.tif", status=1)
    clean("in.zarr", "out.tif", "--dataset", members[1])
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(images[members[1]], LINES))


@formats
def test_a_name_with_ome_makes_ome_zarr(clean, format):
    image = striped((2, 2, 20, 600), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, resolution=((1, 500), (1, 500)),
                     metadata={"axes": "ZCYX", "unit": "nm", "spacing": 2000})
    clean("in.tif", "out.ome.zarr", "--zarr-format", format)
    ome = attributes("out.ome.zarr")
    [scales] = ome["multiscales"] if format == 2 else ome["ome"]["multiscales"]
    assert (scales if format == 2 else ome["ome"])["version"] == {2: "0.4", 3: "0.5"}[format] and scales["axes"] == AXES
    assert [level["coordinateTransformations"] for level in scales["datasets"]] == [
        [{"type": "scale", "scale": [1, 2, size, size]}, {"type": "translation", "translation": [0, 0, shift, shift]}]
        for size, shift in [(0.5, 0), (1, 0.25), (2, 0.75)]]
    expected = vsnr.denoise(image, LINES).swapaxes(0, 1)
    for number, level in enumerate(scales["datasets"]):
        assert_allclose(zarr.open("out.ome.zarr", mode="r")[level["path"]],
                        box_means(expected, [2 ** number] * 2), atol=1)
    metadata = json.loads(Path("out.ome.zarr/0", {2: ".zarray", 3: "zarr.json"}[format]).read_text())
    assert metadata["dimension_separator"] == "/" if format == 2 else metadata["dimension_names"] == list("czyx")
    assert "2, 0.5, 0.5 micrometer" in clean("out.ome.zarr", "again.zarr", "--volume")


def test_colours_become_channels_of_ome_zarr_and_unnamed_axes_are_asked_for(clean):
    colours = striped((3, 20, 24), np.uint8)
    tifffile.imwrite("rgb.tif", np.moveaxis(colours, 0, -1))
    clean("rgb.tif", "rgb.ome.zarr")
    assert_array_equal(zarr.open("rgb.ome.zarr/0", mode="r"), vsnr.denoise(colours, LINES))
    save("in.zarr", striped((2, 5, 20, 24)))
    assert "--axes" in clean("in.zarr", "out.ome.zarr", status=1)
    clean("in.zarr", "out.ome.zarr", "--axes", "ZTYX")
    assert_array_equal(zarr.open("out.ome.zarr/0", mode="r"),
                       vsnr.denoise(striped((2, 5, 20, 24)), LINES).swapaxes(0, 1))


@pytest.mark.parametrize("names", [("y", "x", "wavelength"), ("lat", "band", "lon"), ("row", "column", "channel")])
def test_named_axes_are_heeded_wherever_they_are(command, names):
    bands = np.array([striped((96, 96)), scene((96, 96))])
    axis = 1 if "band" in names else 2
    save("in.zarr", np.moveaxis(bands, 0, axis), attributes={"_ARRAY_DIMENSIONS": names})
    command("in.zarr", "out.zarr")
    assert_array_equal(np.moveaxis(read_output("out.zarr"), axis, 0), [vsnr.denoise(bands[0]), bands[1]])


def test_a_last_axis_of_depth_becomes_the_pages_of_a_tiff(clean):
    image = striped((5, 20, 24))
    save("in.zarr", np.moveaxis(image, 0, -1), attributes={"_ARRAY_DIMENSIONS": list("yxz")})
    clean("in.zarr", "out.tif", "--volume")
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, LINES, volume=True))


@formats
@pytest.mark.parametrize("dtype, no_data", [("i2", -9999), ("f4", -1.5)])
def test_an_xarray_data_set_keeps_its_coordinates_and_no_data(clean, format, dtype, no_data):
    image = striped((2, 20, 24), dtype)
    image[:, :6, :6] = no_data
    data = xarray.Dataset({"height": (("time", "y", "x"), image)}, {"x": np.arange(24) * 30.0})
    data.to_zarr("in.zarr", encoding={"height": {"_FillValue": no_data}}, **({"zarr_format": format} if NEW else {}))
    clean("in.zarr", "out.zarr")
    expected = np.where(image == no_data, np.nan, vsnr.denoise(image, LINES, mask=image != no_data))
    result = xarray.open_zarr("out.zarr")
    assert_array_equal(result.height, expected)
    assert_array_equal(result.x, data.x)
    clean("in.zarr/height", "a.tif")
    group("new.zarr", format)
    clean("a.tif", "new.zarr/height", "--zarr-format", format, "--strength", 0)
    assert_array_equal(xarray.open_zarr("new.zarr", consolidated=False).height, expected)


def test_zeros_in_a_new_array_are_data_for_xarray_and_for_the_next_run(clean):
    image = striped((2, 20, 24), np.uint16)
    image[0] = image[1, 3] = 0
    tifffile.imwrite("in.tif", image)
    group("set.zarr", 2)
    clean("in.tif", "set.zarr/a", "--strength", 0)
    assert_array_equal(xarray.open_zarr("set.zarr", consolidated=False).a, image)
    clean("set.zarr/a", "b.zarr")
    assert_array_equal(read_output("b.zarr"), vsnr.denoise(image, LINES))


def test_a_zarr_store_that_is_ambiguous_asks(clean):
    image = np.stack(list(striped((3, 20, 24))), -1)
    group("in.zarr", 2)
    save("in.zarr/raw", image, attributes={"note": "kept"})
    assert "--dataset one of its members: raw" in clean("in.zarr", "out.zarr", status=1)
    assert "no such member" in clean("in.zarr", "out.zarr", "--dataset", "../in.zarr", status=1)
    assert "--channel-axis=-1" in clean("in.zarr/raw", "out.zarr", status=1)
    assert "part of the input" in clean("in.zarr/raw", "in.zarr/raw/clean", "--channel-axis=-1", status=1)
    clean("in.zarr/raw", "in.zarr/clean", "--channel-axis=-1")
    assert_array_equal(zarr.open("in.zarr")["clean"], vsnr.denoise(image, LINES, channel_axis=-1))
    assert zarr.open("in.zarr")["clean"].attrs["note"] == "kept"
    clean("in.zarr", "out.zarr", "--dataset", "raw", "--axes", "YXC")
    assert_array_equal(zarr.open("out.zarr")["raw"], vsnr.denoise(image, LINES, channel_axis=-1))
    assert contents("out.zarr/clean") == contents("in.zarr/clean")


@formats
@pytest.mark.parametrize("compression, name", [("none", None), ("deflate", "gzip"), ("zstd", "zstd")])
def test_compression_is_chosen(clean, format, compression, name):
    image = striped((5, 20, 24), np.uint16)
    save("in.zarr", image, format)
    tifffile.imwrite("in.tif", image)
    for source in ("in.zarr", "in.tif"):
        clean(source, "out.zarr", "--compression", compression, "--zarr-format", format, "--overwrite")
        metadata = json.loads(Path("out.zarr", {2: ".zarray", 3: "zarr.json"}[format]).read_text())
        codecs = metadata["codecs"][1:] if format == 3 else filter(None, [metadata["compressor"]])
        assert [codec.get("id", codec.get("name")) for codec in codecs] == [name] * bool(name)
        assert_array_equal(read_output("out.zarr"), vsnr.denoise(image, LINES))


@new_only
def test_a_sharded_array_stays_sharded(clean):
    image = striped((6, 20, 24), np.uint16)
    zarr.create_array("in.zarr", data=image, chunks=(2, 8, 8), shards=(4, 16, 16), dimension_names=list("zyx"))
    clean("in.zarr", "out.zarr")
    result = zarr.open("out.zarr")
    assert (result.chunks, result.shards, result.metadata.dimension_names) == ((1, 8, 8), (1, 24, 24), tuple("zyx"))
    assert_array_equal(result, vsnr.denoise(image, LINES))


@pytest.mark.skipif(NEW, reason="zarr 3 has format 3")
def test_format_3_asks_for_zarr_3(clean):
    Path("in.zarr").mkdir()
    Path("in.zarr/zarr.json").write_text('{"zarr_format": 3, "node_type": "array", "shape": [20, 24]}')
    tifffile.imwrite("in.tif", striped())
    assert "zarr>=3" in clean("in.zarr", "out.tif", status=1)
    assert "zarr>=3" in clean("in.tif", "out.zarr", "--zarr-format", 3, status=1)


@pytest.mark.parametrize("size, expected", [(4, [0.5, 2.5, 4.5, 6]), (3, [0.5, 2.5, 4.5]), (5, [0, 1, 2.5, 4, 5.5])])
def test_levels_of_any_size_are_means_of_what_they_cover(size, expected):
    small = np.empty(size)
    pyramid.shrink(np.arange(7.0), small, None)
    assert_array_equal(small, expected)


@pytest.mark.parametrize("name, metadata", [
    ("in.tif", {"finterval": 2, "tunit": "min"}), ("in.ome.tif", {"TimeIncrement": 2, "TimeIncrementUnit": "min"}),
])
def test_the_time_step_goes_into_ome_zarr_and_back(clean, name, metadata):
    tifffile.imwrite(name, striped((2, 20, 24)), imagej=name == "in.tif", metadata={"axes": "TYX", **metadata})
    clean(name, "out.ome.zarr")
    [image] = json.loads(Path("out.ome.zarr/.zattrs").read_text())["multiscales"]
    assert image["axes"][0] == {"name": "t", "type": "time", "unit": "second"}
    assert image["datasets"][0]["coordinateTransformations"][0]["scale"][0] == 120
    clean("out.ome.zarr", "back.tif")
    clean("out.ome.zarr", "back.ome.tif")
    with tifffile.TiffFile("back.tif") as plain, tifffile.TiffFile("back.ome.tif") as ome:
        assert plain.imagej_metadata["finterval"] == 120 and 'TimeIncrement="120' in ome.ome_metadata


@pytest.mark.skipif(zarr.__version__.startswith("2"), reason="needs zarr 3")
def test_a_change_of_version_keeps_the_stages_position(clean):
    tifffile.imwrite("in.tif", striped((2, 20, 300)), metadata={"axes": "TYX"})
    clean("in.tif", "old.ome.zarr")
    [image] = json.loads(Path("old.ome.zarr/.zattrs").read_text())["multiscales"]
    image["axes"][1]["unit"] = image["axes"][2]["unit"] = "millimeter"
    image["datasets"][0]["coordinateTransformations"][1]["translation"] = [0, 10, 20]
    image["coordinateTransformations"] = [{"type": "scale", "scale": [5, 0.002, 0.002]},
                                          {"type": "translation", "translation": [7, 1, -3]}]
    Path("old.ome.zarr/.zattrs").write_text(json.dumps({"multiscales": [image]}))
    clean("old.ome.zarr", "new.ome.zarr", "--zarr-format", 3)
    [image] = json.loads(Path("new.ome.zarr/zarr.json").read_text())["attributes"]["ome"]["multiscales"]
    assert [[step[step["type"]] for step in level["coordinateTransformations"]] for level in image["datasets"]] == [
        [[5, 2, 2], [7, 1020, -2960]], [[5, 4, 4], [7, 1021, -2959]]]
