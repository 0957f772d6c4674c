"""The command keeps what each kind of file says of its pixels."""
import os
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
import zarr
from numpy.testing import assert_array_equal
from PIL import Image, PngImagePlugin

import vsnr
from support import LINES, read_output, striped, without_record
from vsnr._files import open_source, open_target


@pytest.mark.parametrize("shape, dtype, options", [
    ((20, 24), "u1", {}), ((1, 24), "f8", {}), ((5, 20, 1), "u2", {"planarconfig": None}),
    ((5, 20, 24), "i2", {"byteorder": ">"}), ((5, 20, 24), "i8", {"bigtiff": True}), ((5, 20, 24), "f2", {}),
    ((2, 5, 40, 48), "u2", {"compression": "zlib", "tile": (16, 16), "metadata": {"axes": "TZYX", "note": "kept"}}),
    ((5, 20, 24), "f4", {"truncate": True}), ((5, 20, 24), "u2", {"imagej": True, "truncate": True}),
    ((5, 20, 24), "u2", {"metadata": None, "description": "some words"}),
    ((5, 3, 20, 24), "u1", {"photometric": "rgb", "planarconfig": "separate"}),
])
def test_a_tiff_keeps_its_type_shape_and_axes(clean, shape, dtype, options):
    image = striped(shape, dtype)
    tifffile.imwrite("in.tif", image, **options)
    clean("in.tif", "out.tif")
    with tifffile.TiffFile("in.tif") as old, tifffile.TiffFile("out.tif") as new:
        [series] = new.series
        assert (series.axes, series.dtype) == (old.series[0].axes, image.dtype)
        planes = image if shape[-1] > 1 else image[..., 0]
        assert_array_equal(series.asarray(), vsnr.denoise(planes, LINES).reshape(shape))
        assert series.dataoffset or not old.series[0].dataoffset or not old.is_shaped
        assert ("kept" in new.pages[0].description) == ("kept" in str(options))


@pytest.mark.parametrize("byteorder", "<>")
def test_imagej_metadata_is_kept_and_planes_lie_back_to_back(clean, byteorder):
    image = striped((5, 2, 20, 24), np.uint16)
    ramp = np.arange(256, dtype=np.uint8)
    tifffile.imwrite("in.tif", image, imagej=True, byteorder=byteorder, resolution=(4, 4), metadata={
        "axes": "ZCYX", "unit": "um", "spacing": 2.5, "mode": "composite", "Info": "Zürich", "Ranges": (0, 9, 1, 8),
        "Labels": [f"label {index}" for index in range(10)], "LUTs": [np.stack([ramp, 0 * ramp, ramp])] * 2})
    clean("in.tif", "out.tif")
    with tifffile.TiffFile("in.tif") as old, tifffile.TiffFile("out.tif") as new:
        assert not without_record(new.imagej_metadata.pop("Properties"))
        np.testing.assert_equal(new.imagej_metadata, old.imagej_metadata)
        assert new.pages[0].tags["XResolution"].value == (4, 1) and len(new.pages) == 10
    assert_array_equal(tifffile.memmap("out.tif", mode="r"), vsnr.denoise(image, LINES))


def test_ome_metadata_is_kept_for_each_image_and_overviews_are_dropped(clean):
    images = [striped((2, 5, 32, 48), np.uint16), striped((20, 24))]
    with tifffile.TiffWriter("in.ome.tif") as writer:
        writer.write(images[0], subifds=1, metadata={
            "axes": "CZYX", "PhysicalSizeX": 0.25, "PhysicalSizeXUnit": "µm", "Channel": {"Name": ["α-actin", "DNA"]}})
        writer.write(images[0][..., ::2, ::2], subfiletype=1)
        writer.write(images[1], metadata={"Name": "second"})
    assert "1 reduced" in clean("in.ome.tif", "out.ome.tif")
    with tifffile.TiffFile("in.ome.tif") as old, tifffile.TiffFile("out.ome.tif") as new:
        assert tifffile.xml2dict(new.ome_metadata)["OME"]["Image"][0] == tifffile.xml2dict(
            old.ome_metadata)["OME"]["Image"][0]
        assert [(series.axes, series.name, len(series.levels)) for series in new.series] == [
            ("CZYX", "Image0", 1), ("YX", "second", 1)]
        for series, image in zip(new.series, images):
            assert_array_equal(series.asarray(), vsnr.denoise(image, LINES))
    assert "2 separate images" in clean("in.ome.tif", "out.zarr", status=1)


def test_an_ome_data_set_in_two_files_is_gathered_and_no_longer_names_them(clean):
    image = striped((2, 20, 24), np.uint16)
    parts = "".join(f'<TiffData FirstZ="{z}" IFD="0" PlaneCount="1"><UUID FileName="z{z}.ome.tif">urn:uuid:{z}</UUID>'
                    "</TiffData>" for z in range(2))
    for z in range(2):
        tifffile.imwrite(f"z{z}.ome.tif", image[z], metadata=None, description=(
            f'<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:uuid:{z}">'
            '<Image ID="Image:0"><Pixels ID="Pixels:0" DimensionOrder="XYZCT" Type="uint16" SizeX="24" SizeY="20" '
            f'SizeZ="2" SizeC="1" SizeT="1"><Channel ID="Channel:0:0"/>{parts}</Pixels></Image></OME>'))
    clean("z0.ome.tif", "out.ome.tif")
    assert_array_equal(tifffile.imread("out.ome.tif"), vsnr.denoise(image, LINES))
    assert b"z0.ome.tif" not in Path("out.ome.tif").read_bytes()
    os.remove("z1.ome.tif")
    assert "cannot read" in clean("z0.ome.tif", "other.ome.tif", status=1)


def test_a_geotiff_keeps_its_place_and_its_no_data_and_gains_none(clean):
    image = striped(dtype=np.uint8)
    image[:9, :9], image[20] = 0, 1
    tags = [(33550, "d", 3, (30, 30, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 4e6, 0)), (42113, "s", 0, "0"),
            (34735, "H", 8, (1, 1, 0, 1, 3072, 0, 1, 32618))]
    tifffile.imwrite("in.tif", image, extratags=tags, metadata=None)
    clean("in.tif", "out.tif")
    expected = vsnr.denoise(image, LINES, mask=image != 0)
    assert (expected[20] == 0).any()
    with tifffile.TiffFile("in.tif") as old, tifffile.TiffFile("out.tif") as new:
        assert new.geotiff_metadata == old.geotiff_metadata and new.pages[0].tags[42113].value == "0"
        assert_array_equal(new.asarray(), np.where(image == 0, 0, expected.clip(1)))


def test_a_mask_page_is_followed_and_kept(clean):
    image, mask = striped(), striped() < 0.6
    with tifffile.TiffWriter("in.tif") as writer:
        writer.write(image, metadata=None)
        writer.write(mask, subfiletype=4, photometric="mask", metadata=None)
    clean("in.tif", "out.tif")
    assert_array_equal(tifffile.imread("out.tif", key=0), vsnr.denoise(image, LINES, mask=mask))
    assert_array_equal(tifffile.imread("out.tif", key=1), mask)


@pytest.mark.parametrize("source", ["in.png", "in.tif"])
@pytest.mark.parametrize("output", ["out.png", "out.tif", "out.zarr"])
def test_alpha_and_transparent_pixels_are_left_alone(clean, source, output):
    image = np.stack(list(striped((4, 20, 24), np.uint8)), -1)
    image[:8, :8, 3] = 0
    Image.fromarray(image).save(source)
    clean(source, output)
    expected = vsnr.denoise(image[..., :3], LINES, channel_axis=-1, mask=image[..., 3] > 0)
    assert_array_equal(read_output(output), np.dstack([expected, image[..., 3]]))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_a_png_keeps_its_depth_resolution_and_text(clean, dtype):
    text = PngImagePlugin.PngInfo()
    text.add_text("Sample", "côté nord")
    Image.fromarray(striped(dtype=dtype)).save("in.png", dpi=(254, 127), pnginfo=text)
    clean("in.png", "out.png")
    assert_array_equal(read_output("out.png"), vsnr.denoise(striped(dtype=dtype), LINES))
    assert without_record(Image.open("out.png").info) == Image.open("in.png").info


@pytest.mark.parametrize("name", ["in.png", "in.tif"])
def test_a_grey_palette_is_cleaned_around_its_annotations_and_one_of_colours_is_refused(clean, name):
    image = striped(dtype=np.uint8)
    palette = np.repeat(np.arange(256), 3).reshape(256, 3)
    palette[75] = 255, 0, 0
    picture = Image.fromarray(image)
    picture.putpalette(palette.ravel().tolist())
    picture.save(name)
    clean(name, f"clean-{name}")
    result, expected = np.asarray(Image.open(f"clean-{name}")), vsnr.denoise(image, LINES, mask=image != 75)
    assert_array_equal(result == 75, image == 75)
    assert abs(result.astype(int) - expected).max() == 1
    assert Image.open(f"clean-{name}").getpalette() == picture.getpalette()
    picture.putpalette(np.random.default_rng(0).integers(0, 256, 768).tolist())
    picture.save(name)
    assert "palette of colours" in clean(name, "out.tif", status=1)


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_lzw_pages_are_read(clean, dtype):
    image = striped((5, 20, 24), dtype)
    first, *others = map(Image.fromarray, image)
    first.save("in.tif", compression="tiff_lzw", save_all=True, append_images=others)
    clean("in.tif", "out.tif")
    assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, LINES))


@pytest.mark.parametrize("options", [{}, {"imagej": True}, {"metadata": None}, {"ome": True}, {"compression": "zlib"}])
@pytest.mark.parametrize("kept", [0, 0.05, 0.5])
def test_a_tiff_that_was_cut_short_is_refused(clean, options, kept):
    tifffile.imwrite("in.tif", striped((6, 20, 24)), **options)
    os.truncate("in.tif", int(kept * os.path.getsize("in.tif")))
    assert "cannot read" in clean("in.tif", "out.tif", status=1)
    assert os.listdir() == ["in.tif"]


def test_a_folder_is_read_in_natural_order_and_each_file_keeps_its_name_and_tags(clean):
    image = striped((11, 20, 24), np.uint16)
    os.mkdir("run 1")
    for index, plane in enumerate(image):
        tifffile.imwrite(f"run 1/slice{index}.TIF", plane, description=f"cut {index}", metadata=None)
    Path("run 1/._slice0.TIF").write_text("what macOS leaves")
    Path("run 1/log.txt").write_text("notes")
    clean("run 1", "out.tif")
    clean("run 1", "run 1.clean")
    expected = vsnr.denoise(image, LINES)
    assert_array_equal(tifffile.imread("out.tif"), expected)
    with tifffile.TiffFile("run 1.clean/slice10.TIF") as file:
        assert file.pages[0].description == "cut 10"
        assert_array_equal(file.asarray(), expected[10])
    assert "part of the input" in clean("run 1", "run 1/stack.tif", status=1)
    tifffile.imwrite("run 1/slice3.TIF", image[0, :5])
    assert "slice3.TIF is 5 x 24" in clean("run 1", "other.tif", status=1)
    tifffile.imwrite("run 1/slice3.TIF", image)
    assert "slice3.TIF holds 11 planes" in clean("run 1", "other.tif", status=1)


def test_each_file_of_a_folder_has_its_mask_and_no_data_heeded(clean):
    images, shown = striped((2, 20, 24)), np.ones((2, 20, 24), bool)
    shown[1, :8] = False
    os.mkdir("in")
    tifffile.imwrite("in/0.tif", images[0], extratags=[(42113, "s", 0, "nan")])
    with tifffile.TiffWriter("in/1.tif") as writer:
        writer.write(images[1], metadata=None)
        writer.write(shown[1], subfiletype=4, photometric="mask", metadata=None)
    clean("in", "out.zarr")
    assert_array_equal(read_output("out.zarr"), vsnr.denoise(images, LINES, mask=shown))
    tifffile.imwrite("in/2.tif", images[0], extratags=[(42113, "s", 0, "-9999")])
    assert "2.tif are [-9999.0]" in clean("in", "other.zarr", status=1)


@pytest.mark.parametrize("source, output", [("in/1.tif", "out.tif"), ("in", "out")])
def test_exif_that_is_left_out_is_mentioned(clean, source, output):
    os.mkdir("in")
    picture = Image.fromarray(striped(dtype=np.uint8))
    picture.save("in/0.tif")
    picture.save("in/1.tif", tiffinfo={34665: {36867: "2020:01:02 03:04:05"}})
    assert "Exif" not in clean("in/0.tif", "plain.tif")
    assert "the Exif data cannot be copied" in clean(source, output)


def test_lone_imagej_planes_give_a_volume_no_spacing_of_their_own(clean):
    images = striped((5, 20, 24))
    options = {"imagej": True, "resolution": (200, 200)}
    os.mkdir("in")
    for index, plane in enumerate(images):
        tifffile.imwrite(f"in/{index}.tif", plane, metadata={"unit": "um"}, **options)
    clean("in", "out.zarr", "--volume")
    assert_array_equal(read_output("out.zarr"), vsnr.denoise(images, LINES, volume=True))
    assert zarr.open("out.zarr").attrs["spacing"] == {"x": 0.005, "y": 0.005}
    tifffile.imwrite("in.tif", images, metadata={"unit": "um", "axes": "ZYX"}, **options)
    assert "from the file: 1, 0.005, 0.005" in clean("in.tif", "out.tif", "--volume")


def test_axes_and_calibration_survive_a_round_of_formats(command):
    image = striped((5, 2, 20, 24), np.uint16)
    tifffile.imwrite("a.tif", image, imagej=True, resolution=(4, 2),
                     metadata={"axes": "ZCYX", "unit": "\\u00B5m", "spacing": 3})
    for step in [("a.tif", "b.zarr"), ("b.zarr", "c.ome.tif"), ("c.ome.tif", "d.zarr"), ("d.zarr", "e.tif"),
                 ("e.tif", "f")]:
        command(*step, "--level", 0)
    assert without_record(zarr.open("d.zarr").attrs) == {
        "_ARRAY_DIMENSIONS": list("zcyx"), "spacing": {"z": 3, "y": 0.5, "x": 0.25}, "unit": "µm"}
    for name, pixels in [("e.tif", image), ("f/plane_z4_c1.tif", image[4, 1])]:
        with tifffile.TiffFile(name) as file:
            assert (file.imagej_metadata["unit"], file.imagej_metadata["spacing"]) == ("\\u00B5m", 3)
            assert file.pages[0].tags["YResolution"].value == (2, 1)
            assert_array_equal(file.asarray(), pixels)


def test_a_type_that_imagej_lacks_keeps_its_calibration_too(command):
    calibration = {"spacing": {"z": 3, "y": 2, "x": 1}, "unit": "nm"}
    zarr.array(striped((5, 20, 24), np.int32), store="a.zarr").attrs.update(calibration)
    command("a.zarr", "b.tif", "--level", 0)
    command("b.tif", "c.zarr", "--level", 0)
    assert without_record(zarr.open("c.zarr").attrs) == {"_ARRAY_DIMENSIONS": list("zyx"), **calibration}


@pytest.mark.parametrize("shape, dtype", [((20, 24), "f2"), ((20, 24), "i8"), ((2, 2, 2, 20, 24), "u2")])
def test_what_ome_tiff_cannot_hold_is_refused(clean, shape, dtype):
    tifffile.imwrite("in.tif", striped(shape, dtype))
    assert "OME-TIFF cannot hold" in clean("in.tif", "out.ome.tif", status=1)
    assert os.listdir() == ["in.tif"]


def test_sixteen_bit_colour_png_is_refused_not_narrowed(clean):
    def chunk(kind, content):
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    Path("in.png").write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 16, 2, 0, 0, 0))
                               + chunk(b"IDAT", zlib.compress(bytes(range(7)))) + chunk(b"IEND", b""))
    assert "16-bit colour" in clean("in.png", "out.tif", status=1)


@pytest.mark.parametrize("shape", [(5, 20, 1), (5, 1, 20), (1, 20, 24), (3, 20, 24), (4, 3, 20, 24)])
@pytest.mark.parametrize("output", ["out.tif", "out.ome.tif", "out/"])
def test_short_axes_are_not_taken_for_colours(clean, shape, output):
    image = striped(shape, np.uint16)
    zarr.save_array("in.zarr", image)
    clean("in.zarr", output)
    assert_array_equal(read_output(output).reshape(shape), vsnr.denoise(image, LINES))
    if output != "out/":
        with tifffile.TiffFile(output) as file:
            assert (file.pages[0].imagelength, file.pages[0].imagewidth) == shape[-2:]


@pytest.mark.parametrize("name, options", [
    ("in.tif", {"imagej": True, "truncate": True, "metadata": {"axes": "ZYX"}}), ("in.tif", {"bigtiff": True}),
    ("in.zarr", None),
])
def test_the_last_plane_past_4_gb_lands_in_its_place(tmp_path, name, options):
    """The files are sparse, and only that plane is written."""
    shape, plane = (600, 2048, 2048), np.tile(striped((64, 64), np.uint16), (32, 32))
    if options:
        tifffile.imwrite(tmp_path / name, shape=shape, dtype=np.uint16, **options)
    else:
        zarr.open_array(str(tmp_path / name), mode="w", shape=shape, dtype=np.uint16)
    target = open_target("tiff", open_source(tmp_path / name), tmp_path / "out.tif")
    target.create()
    target.write(0, [599], slice(0, 1), plane[None, None])
    [stack] = open_source(tmp_path / "out.tif").stacks
    assert stack.shape == shape
    assert_array_equal(stack.read([598, 599])[:, 0], [0 * plane, plane])


def test_a_png_keeps_the_meaning_of_its_colours(clean):
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (45455).to_bytes(4, "big"))
    chunks.add(b"cHRM", np.array([31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000], ">u4").tobytes())
    chunks.add(b"sRGB", b"\1")
    Image.fromarray(striped(dtype=np.uint8)).save("in.png", pnginfo=chunks)
    clean("in.png", "out.png")
    for name, content, *_ in chunks.chunks:
        assert name + content in Path("out.png").read_bytes()
