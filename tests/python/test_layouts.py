"""What instruments write: TIFF files of several makers, folders of planes, MRC files and pictures."""
import json
import os
import struct
from pathlib import Path

import mrcfile
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import vsnr
from support import LINES, contents, read_output, scene, striped
from vsnr._files import open_source, tiff_output


def descriptions(path):
    with tifffile.TiffFile(path) as file:
        return [tag.value for tag in file.pages[0].tags.getall(270)]


def test_a_micro_manager_stack_keeps_its_ome_xml_and_its_voxels(clean, data):
    source = data / "layouts/micromanager_MMStack_Pos0.ome.tif"
    with tifffile.TiffFile(source) as file:
        image = np.array([page.asarray() for page in file.pages]).reshape(4, 2, 128, 160)
    for output in ("out.ome.tif", "out.tif"):
        assert "from the file: 5, 0.5, 0.5 µm" in clean(source, output, "--volume")
        xml, imagej = descriptions(output)
        assert 'PhysicalSizeZ="5"' in xml and 'Name="RFP"' in xml and imagej == descriptions(source)[1]
        assert_array_equal(tifffile.imread(output),
                           vsnr.denoise(image, LINES, axes="ZCYX", volume=True, spacing=(5, 0.5, 0.5)))


def test_pixels_counted_in_a_centimetre_are_converted_to_imagejs_unit(tmp_path):
    tifffile.imwrite(tmp_path / "in.tif", striped((5, 20, 24)), imagej=True, resolution=(20000, 20000),
                     resolutionunit="centimeter", metadata={"axes": "ZYX", "unit": "um", "spacing": 5})
    assert open_source(tmp_path / "in.tif").stacks[0].calibration.in_microns() == {"X": 0.5, "Y": 0.5, "Z": 5}


@pytest.mark.skipif(not hasattr(tifffile.TiffPageSeries, "coord_scales"), reason="needs tifffile 2026.5")
def test_a_makers_calibration_is_read_and_kept(clean, data):
    """Without its OME-XML, only Micro-Manager's own header describes the stack."""
    content = (data / "layouts/micromanager_MMStack_Pos0.ome.tif").read_bytes()
    Path("in.tif").write_bytes(content.replace(b"</OME>", b"</OMG>"))
    assert "from the file: 5, 0.5, 0.5" in clean("in.tif", "a.tif", "--volume", "--strength", 0)
    assert "from the file: 5, 0.5, 0.5" in clean("a.tif", "b.tif", "--volume", "--strength", 0)
    assert_array_equal(tifffile.imread("b.tif"), tifffile.imread("in.tif"))


def test_every_description_of_a_page_is_kept(clean):
    tifffile.imwrite("in.tif", striped((2, 20, 24)), description="the maker's", metadata={"axes": "TYX"})
    clean("in.tif", "out.tif", "--compression", "deflate")
    first, second = descriptions("out.tif")
    assert first == "the maker's" and json.loads(second) == {"axes": "TYX", "shape": [2, 20, 24]}


@pytest.mark.parametrize("stamped", [False, True])
def test_planes_that_were_appended_one_by_one_are_one_stack(clean, stamped):
    """As mesoSPIM writes its BigTIFF files."""
    image = striped((6, 20, 24), np.uint16)
    with tifffile.TiffWriter("in.btf", bigtiff=True) as writer:
        for index, plane in enumerate(image):
            writer.write(plane[None], resolution=(0.5, 0.5),
                         metadata={"spacing": 5.0, "unit": "um", "at": index * stamped})
    for source, output in [("in.btf", "out.btf"), ("out.btf", "again.zarr")]:
        printed = clean(source, output, "--volume")
        assert "6 x 20 x 24 (ZYX)" in printed and "from the file: 5, 2, 2 um" in printed
    with tifffile.TiffFile("out.btf") as file:
        assert_array_equal([page.asarray() for page in file.pages],
                           vsnr.denoise(image, LINES, volume=True, spacing=(5, 2, 2)))
        assert [each["at"] for each in file.shaped_metadata] == (list(range(6)) if stamped else [0])


def test_the_mesospim_sample_is_one_stack(clean, data):
    assert "5, 1.6, 1.6 um" in clean(data / "layouts/mesospim.btf", "out.btf", "--volume")
    assert tifffile.imread("out.btf").shape == (6, 96, 128)


@pytest.mark.parametrize("how", ["folder", "files", "recursive", "one file"])
def test_an_ome_data_set_in_a_folder_keeps_its_channels_apart(command, data, how):
    folder = data / "layouts/ultramicroscope"
    files = sorted(folder.iterdir())
    inputs = {"files": files, "recursive": ["--recursive", folder]}.get(how, [folder])
    assert "from the file: 5, 1.6, 1.6" in command(*inputs, "out.ome.tif" if how == "one file" else "out/", "--volume")
    image, first = tifffile.imread(files[0]), "out.ome.tif" if how == "one file" else Path("out", files[0].name)
    with pytest.warns(vsnr.VsnrWarning, match="channel 1: No stripes"):
        assert_array_equal(tifffile.imread(first), vsnr.denoise(image, axes="CZYX", volume=True, spacing=(5, 1.6, 1.6)))
    assert 'PhysicalSizeZ="5"' in descriptions(first)[0]
    if how != "one file":
        assert [descriptions(Path("out", file.name)) for file in files] == [descriptions(file) for file in files]


def test_part_of_an_ome_data_set_is_read_by_its_names(clean, data):
    os.mkdir("in")
    for file in (data / "layouts/ultramicroscope").glob("*C00*"):
        Path("in", file.name).write_bytes(file.read_bytes())
    for flags in (["a"], ["b", "--recursive"]):
        printed = clean("in", *flags, "--volume")
        assert "6 x 96 x 128" in printed and "5, 1.6, 1.6" in printed and "not in the folder" in printed


def save_positions(images):
    """A file of (z, c, y, x) planes for each position, whose XML lists all of them, as Micro-Manager's does."""
    listed = "".join(
        f'<Image ID="Image:{index}"><Pixels ID="Pixels:{index}" DimensionOrder="XYCZT" Type="uint16" SizeX="24" '
        f'SizeY="20" SizeZ="3" SizeC="2" SizeT="1" PhysicalSizeX="1" PhysicalSizeY="1" PhysicalSizeZ="{index + 2}">'
        f'<TiffData IFD="0" PlaneCount="6"><UUID FileName="Pos{index}.ome.tif">urn:uuid:{index}</UUID></TiffData>'
        "</Pixels></Image>" for index in range(len(images)))
    xml = f'<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">{listed}</OME>'
    os.mkdir("in")
    for index, image in enumerate(images):
        tifffile.imwrite(f"in/Pos{index}.ome.tif", image, metadata=None, description=xml, extratags=[
            ("ImageDescription", 2, 0, "ImageJ=1.51s\nimages=18\nchannels=2\nslices=3\nframes=3\n", True)])


@pytest.mark.parametrize("present", [[0, 1, 2], [0, 2], [1]])
def test_each_position_keeps_its_file_and_its_axes_even_if_others_are_absent(clean, present):
    images = striped((3, 3, 2, 20, 24), np.uint16)
    save_positions(images)
    for index in {0, 1, 2} - set(present):
        os.remove(f"in/Pos{index}.ome.tif")
    clean("--recursive", "in", "out", "--volume")
    assert sorted(os.listdir("out")) == sorted(os.listdir("in"))
    for series, index in enumerate(present):
        assert_array_equal(tifffile.imread(f"out/Pos{index}.ome.tif", series=series),
                           vsnr.denoise(images[index], LINES, axes="ZCYX", volume=True, spacing=(index + 2, 1, 1)))


@pytest.mark.skipif(os.name != "posix", reason="makes a link")
def test_an_ome_tiff_is_read_through_a_link(clean):
    os.mkdir("store")
    tifffile.imwrite("store/a.ome.tif", striped((2, 20, 24)))
    os.symlink("store/a.ome.tif", "b.ome.tif")
    clean("b.ome.tif", "out.ome.tif")
    assert_array_equal(tifffile.imread("out.ome.tif"), vsnr.denoise(striped((2, 20, 24)), LINES))


def save_planes(pattern, image):
    os.mkdir("in")
    for place in np.ndindex(image.shape[:-2]):
        Image.fromarray(image[place]).save(Path("in", pattern(*place)))


@pytest.mark.parametrize("pattern, flags", [
    (lambda z, c: f"scan_z{z * 5}_ch{c}.tif", []), (lambda z, c: f"Z{z:03} C{c} {['GFP', 'DAPI'][c]}.png", []),
    (lambda z, c: f"{z}_{['gfp', 'rfp'][c]}.tif", ["--axes", "ZCYX"]),
], ids=["numbers", "dyes", "unlabelled"])
def test_channels_in_the_names_of_planes_are_judged_apart(command, pattern, flags):
    image = np.stack([striped((3, 96, 96), np.uint16), np.rint(scene((3, 96, 96)) * 4000).astype(np.uint16)], 1)
    save_planes(pattern, image)
    if flags:
        assert "(3 x 2); name them in that order with --axes" in command("in", "out.zarr", status=1)
        assert "6 x 96 x 96 (ZYX)" in command("in", "flat.zarr", "--axes", "ZYX", "--level", 0)
    command("in", "out.zarr", *flags)
    assert_array_equal(read_output("out.zarr"), np.stack([vsnr.denoise(image[:, 0]), image[:, 1]], 1))


def test_channels_that_lack_planes_are_refused_and_times_in_names_are_no_axes(clean):
    save_planes(lambda z, c: f"c{c}_z{z}.tif", striped((3, 2, 20, 24)))
    os.remove("in/c1_z1.tif")
    assert "--axes ZYX" in clean("in", "out", status=1)
    for index, file in enumerate(sorted(Path("in").iterdir())):
        file.rename(f"in/cut{index}_12-{index // 2}-{index * 31 % 60}.tif")
    assert "5 x 20 x 24 (IYX)" in clean("in", "out")


@pytest.mark.parametrize("suffix", ["png", "jpg", "bmp"])
@pytest.mark.parametrize("volume", [False, True])
def test_a_folder_of_pictures_becomes_one_of_png_files(clean, suffix, volume):
    os.mkdir("in")
    for index, plane in enumerate(striped((5, 3, 20, 24), np.uint8)):
        Image.fromarray(np.moveaxis(plane, 0, -1)).save(f"in/{index}.{suffix}", dpi=(254, 254))
    image = np.array([np.asarray(Image.open(f"in/{index}.{suffix}")) for index in range(5)])
    clean("in", "out", *["--volume"] * volume)
    assert sorted(os.listdir("out")) == [f"{index}.png" for index in range(5)]
    assert_array_equal([read_output(f"out/{index}.png") for index in range(5)],
                       vsnr.denoise(image, LINES, channel_axis=-1, volume=volume))
    assert_allclose(Image.open("out/4.png").info["dpi"], 254, rtol=1e-3)


@pytest.mark.parametrize("name", ["in.jpg", "in.bmp"])
def test_a_grey_jpeg_or_bmp_file_is_read(clean, name):
    Image.fromarray(striped(dtype=np.uint8)).save(name)
    for output, written in [("out.tif", "out.tif"), ("out/", "out/in.png")]:
        clean(name, output)
        assert_array_equal(read_output(written), vsnr.denoise(np.asarray(Image.open(name)), LINES))
    os.truncate(name, os.path.getsize(name) // 2)
    assert f"cannot read {Path(name).absolute()}" in clean(name, "other.tif", status=1)


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i2", "f4"])
def test_an_mrc_file_keeps_its_headers_and_gets_new_statistics(clean, dtype):
    image = striped((5, 20, 24), dtype)
    with mrcfile.new("in.mrc", image) as file:
        file.voxel_size = (1.5, 1.5, 3)
        file.set_extended_header(np.frombuffer(b"tilt angles ", "V1"))
        file.header.exttyp = b"SERI"
    assert "from the file: 3, 1.5, 1.5" in clean("in.mrc", "out.mrc", "--volume")
    expected = vsnr.denoise(image, LINES, volume=True, spacing=(2, 1, 1))
    with mrcfile.open("out.mrc") as file:
        assert_array_equal(file.data, expected)
        assert (file.voxel_size.z, file.extended_header.tobytes()) == (3, b"tilt angles ")
        assert_allclose([file.header[key] for key in ("dmin", "dmax", "dmean", "rms")],
                        [expected.min(), expected.max(), expected.mean(), expected.std()], rtol=1e-5)
    clean("out.mrc", "a.tif", "--strength", 0)
    assert_array_equal(tifffile.imread("a.tif"), expected[:, ::-1])
    clean("a.tif", "b.mrc", "--strength", 0)
    with mrcfile.open("b.mrc") as file:
        assert_array_equal(file.data, expected)
        assert_allclose(file.voxel_size.tolist(), (1.5, 1.5, 3), rtol=1e-5)
    os.truncate("in.mrc", 2000)
    assert "cut short" in clean("in.mrc", "other.mrc", status=1)


def test_imods_unsigned_bytes_are_read_as_such(clean):
    image = striped((2, 20, 24), np.uint8)
    mrcfile.write("in.st", image.view(np.int8))
    with open("in.st", "r+b") as file:
        file.seek(152)
        file.write(struct.pack("=ii", 1146047817, 0))
    clean("in.st", "out.mrc")
    assert_array_equal(mrcfile.read("out.mrc").view(np.uint8), vsnr.denoise(image, LINES))


@pytest.mark.parametrize("low, high, dtype", [(0, 0, "u1"), (0, -1, "u1"), (-1, 255, "u1"), (-100, 127, "i1")])
def test_bytes_without_imods_stamp_are_read_as_imod_reads_them(clean, low, high, dtype):
    image = striped((2, 20, 24), np.uint8)
    with mrcfile.new("in.mrc", image.view(np.int8)) as file:
        file.header.dmin, file.header.dmax = low, high
    clean("in.mrc", "out.mrc")
    assert_array_equal(mrcfile.read("out.mrc").view(dtype), vsnr.denoise(image.view(dtype), LINES))
    assert open_source(Path("out.mrc")).stacks[0].dtype == dtype


def test_a_new_mrc_file_marks_its_signed_bytes_and_starts_with_the_lowest_row(clean):
    image = striped((2, 20, 24), np.int8) - np.int8(60)
    tifffile.imwrite("in.tif", image)
    for name, plane in [("a.mrc", "YX"), ("b.mrc", "ZX")]:
        clean("in.tif", name, "--axes", "ZYX", "--plane", plane)
        assert struct.unpack_from("=ii", Path(name).read_bytes(), 152) == (1146047817, 1)
        assert_array_equal(mrcfile.read(name)[:, ::-1], vsnr.denoise(image, LINES, plane=plane))


def test_mrc_statistics_leave_out_nan(clean):
    image = striped((3, 20, 24))
    image[0, 3, 4] = image[1] = np.nan
    tifffile.imwrite("in.tif", image, photometric="minisblack")
    clean("in.tif", "out.mrc")
    with mrcfile.open("out.mrc") as file:
        assert_allclose([file.header[key] for key in ("dmin", "dmax", "dmean", "rms")],
                        [own(file.data) for own in (np.nanmin, np.nanmax, np.nanmean, np.nanstd)], rtol=1e-5)


def test_a_map_is_mrc_unless_another_program_wrote_it(clean, data):
    os.mkdir("in")
    Path("in/a.map").write_bytes((data / "layouts/EMD-3197.map").read_bytes())
    Path("in/linker.map").write_text("Memory map\n")
    clean("--recursive", "in", "out")
    assert_array_equal(mrcfile.read("out/a.map"), vsnr.denoise(mrcfile.read("in/a.map"), LINES))
    assert Path("out/linker.map").read_text() == "Memory map\n"


@pytest.mark.parametrize("written, flags, expected", [
    ({"compression": "zlib", "predictor": True}, [], (8, 2)), ({"compression": "lzma", "ome": True}, [], (34925, 1)),
    ({"compression": "zlib"}, ["--compression", "none"], (1, 1)), ({}, [], (1, 1)),
    ({"imagej": True, "byteorder": ">"}, ["--compression", "zlib"], (8, 1)),
])
@pytest.mark.parametrize("output", ["out.tif", "out"])
def test_a_tiff_stays_compressed_unless_told_otherwise(clean, written, flags, expected, output):
    image = striped((5, 2, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", image, metadata={"axes": "ZCYX"}, **written)
    clean("in.tif", output, *flags)
    assert_array_equal(read_output(output).reshape(image.shape), vsnr.denoise(image, LINES))
    with tifffile.TiffFile("out.tif" if output == "out.tif" else "out/plane_z4_c1.tif") as file:
        assert {(page.keyframe.compression, page.keyframe.predictor) for page in file.pages} == {expected}
        assert output == "out" or file.series[0].axes == "ZCYX"
    assert not [name for name in contents() if ".packed" in name]


def test_lzw_stays_compressed_even_without_its_encoder(clean):
    Image.fromarray(striped(dtype=np.uint8)).save("in.tif", compression="tiff_lzw")
    printed = clean("in.tif", "out.tif")
    with tifffile.TiffFile("out.tif") as file:
        assert file.pages[0].compression == (8 if "so deflate is used" in printed else 5)
    if "so deflate is used" in printed:
        assert "imagecodecs" in clean("in.tif", "other.tif", "--compression", "lzw", status=1)


def test_imagej_frames_without_pages_are_compressed_too(tmp_path):
    """An ImageJ file past 4 GB has only one page."""
    image, path = striped((5, 20, 24), np.uint16), tmp_path / "draft.tif"
    tifffile.imwrite(path, image, imagej=True, truncate=True)
    tiff_output.Compressor([], "deflate").compress(path, 5)
    with tifffile.TiffFile(path) as file:
        assert_array_equal([page.asarray() for page in file.pages], image)
