"""Data sets of several files are cleaned whole or refused, and no result leads a reader to the raw data."""
import gzip
import json
import os
import shutil
import struct
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, contents, read_output, striped

FRAMES = striped((4, 20, 24), np.uint16)


def pages(path):
    with tifffile.TiffFile(path, is_ome=False) as file:
        return np.array([page.asarray() for page in file.pages])


def ome_xml(path):
    with tifffile.TiffFile(path, is_ome=False) as file:
        return file.pages[0].description


def copy_sample(data, name):
    for path, content in contents(data / "layouts" / name).items():
        copy = Path("in", path.removesuffix(".gz"))
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(gzip.decompress(content) if path.endswith(".gz") else content)
    return sorted(Path("in").iterdir())


@pytest.mark.parametrize("named", ["in/raw_c1.ome.tif", "in/set.companion.ome", "in"])
@pytest.mark.parametrize("output", ["out.ome.tif", "out.tif"])
def test_a_companions_set_is_gathered_in_a_file_that_describes_itself(clean, data, named, output):
    *members, _ = copy_sample(data, "companion")
    assert "2 x 4 x 64 x 64 (CZYX)" in clean(named, output, "--volume")
    assert_array_equal(tifffile.imread(output),
                       vsnr.denoise(np.array([*map(pages, members)]), LINES, volume=True, spacing=(2, 0.5, 0.5)))
    written = Path(output).read_bytes()
    assert b'SizeC="2"' in written and not any(name in written for name in (b"raw_c", b"companion", b"BinaryOnly"))


@pytest.mark.parametrize("sample, how", [
    ("companion", "folder"), ("companion", "files"), ("companion", "recursive"),
    ("micromanager_positions", "folder"), ("micromanager_positions", "files"), ("micromanager_positions", "recursive"),
])
def test_a_set_with_one_description_keeps_its_files(clean, data, sample, how):
    files = copy_sample(data, sample)
    inputs = {"folder": ["in"], "files": files[::-1], "recursive": ["--recursive", "in"]}[how]
    for flags in ([], ["--overwrite"]):
        printed = clean(*inputs, "out/", *flags)
    assert "CZYX" in printed and sorted(os.listdir("out")) == [file.name for file in files]
    for file in files:
        result = Path("out", file.name)
        if file.suffix == ".ome":
            assert result.read_bytes() == file.read_bytes()
        else:
            assert ome_xml(result) == ome_xml(file)
            assert_array_equal(pages(result), vsnr.denoise(pages(file), LINES))


def test_one_position_stands_for_all_and_without_its_master_for_itself(clean, data):
    files = copy_sample(data, "micromanager_positions")
    clean(files[2], "all.ome.tif")
    with tifffile.TiffFile("all.ome.tif") as file:
        assert len(file.series) == 4
        for series in file.series:
            assert series.axes == "TCZYX"
            assert_array_equal(series.asarray().reshape(8, 64, 64),
                               vsnr.denoise(pages(f"in/{series.name}.ome.tif"), LINES))
    assert "MMStack_1-Pos_000_000.ome.tif" not in ome_xml("all.ome.tif")
    files[0].unlink()
    for output in ("one.tif", "one.ome.tif"):
        assert "2 x 2 x 2 x 64 x 64 (TCZYX)" in clean(files[2], output)
        assert b"BinaryOnly" not in Path(output).read_bytes()
        assert_array_equal(tifffile.imread(output), vsnr.denoise(pages(files[2]), LINES).reshape(2, 2, 2, 64, 64))


def test_a_file_without_its_companion_needs_its_axes_and_no_longer_points_to_it(clean, data):
    first, _, companion = copy_sample(data, "companion")
    companion.unlink()
    printed = clean(first, "out.tif", status=1)
    assert "set.companion.ome, which is missing" in printed and "--axes" in printed
    assert "2 failed" in clean("--recursive", "in", "out", status=1)
    clean(first, "out.tif", "--axes", "ZYX")
    assert b"companion" not in Path("out.tif").read_bytes()


@pytest.mark.parametrize("damage", [('Name="x"', 'Name="5" dish"'), ("</OME>", "")])
def test_ome_xml_that_does_not_parse_is_refused(clean, damage):
    tifffile.imwrite("sound.ome.tif", FRAMES.reshape(2, 2, 20, 24), metadata={"axes": "CZYX", "Name": "x"})
    tifffile.imwrite("in.ome.tif", FRAMES, photometric="minisblack", metadata=None,
                     description=ome_xml("sound.ome.tif").replace(*damage))
    for arguments in (["in.ome.tif", "out.tif"], ["in.ome.tif", "sound.ome.tif", "out/"]):
        printed = clean(*arguments, status=1)
        assert "OME-XML is damaged" in printed and "--axes" in printed
    clean("in.ome.tif", "out.ome.tif", "--axes", "CYX")
    assert 'SizeC="4"' in ome_xml("out.ome.tif")


def test_planes_whose_ome_xml_does_not_parse_need_their_axes(clean, data):
    for file in copy_sample(data, "ultramicroscope"):
        file.write_bytes(file.read_bytes().replace(b'ID="Image:0"', b'ID="Image"0"'))
    for flags in ([], ["--recursive"]):
        assert "OME-XML is damaged" in clean("in", "out", *flags, status=1)
        assert "2 x 6 x 96 x 128 (CZYX)" in clean("in", "out", "--axes", "CZYX", "--overwrite", *flags)


@pytest.mark.parametrize("arguments", [["--recursive", "in"], ["in"], ["in/ndtiffv3.0_test_NDTiffStack.tif"]])
def test_ndtiff_becomes_ome_tiff_without_the_old_index(clean, data, arguments):
    copy_sample(data, "ndtiff")
    assert "NDTiff cannot be written" in clean(*arguments, "out/")
    assert set(os.listdir("out")) - {"display_settings.txt"} == {"ndtiffv3.0_test_NDTiffStack.ome.tif"}
    with tifffile.TiffFile("out/ndtiffv3.0_test_NDTiffStack.ome.tif") as file:
        assert file.series[0].axes == "TCYX"
        assert_array_equal(file.asarray(), vsnr.denoise(tifffile.imread("in/ndtiffv3.0_test_NDTiffStack.tif"), LINES))


def test_ndtiff_in_two_files_gives_an_image_for_each_position(clean, data):
    index, _, first = copy_sample(data, "ndtiff")
    image, entries = tifffile.imread(first), list(tifffile.tifffile.read_ndtiff_index(index))
    second = first.with_name(f"{first.stem}_1.tif")
    second.write_bytes(first.read_bytes().replace(image[2, 1].tobytes(), image[2, 1, ::-1].tobytes()))
    with open(index, "wb") as file:
        for position, path in enumerate([first, second]):
            for axes, _, *place in entries:
                for text in (json.dumps({"position": position, **axes}), path.name):
                    file.write(struct.pack("<I", len(text)) + text.encode())
                file.write(struct.pack("<IiiiiIii", *place))
    clean("--recursive", "in", "out")
    [result] = Path("out").glob("*.tif")
    assert_array_equal(tifffile.imread(result, series=0), vsnr.denoise(image, LINES))
    image[2, 1] = image[2, 1, ::-1].copy()
    assert_array_equal(tifffile.imread(result, series=1), vsnr.denoise(image, LINES))


def test_ndtiff_without_its_index_is_refused(clean, data):
    copy_sample(data, "ndtiff")
    clean("in/ndtiffv3.0_test_NDTiffStack.tif", "plain.tif")
    assert tifffile.imread("plain.tif").shape == (5, 2, 32, 32)
    os.remove("in/NDTiff.index")
    assert "NDTiff.index is missing" in clean("in/ndtiffv3.0_test_NDTiffStack.tif", "out.tif", status=1)


@pytest.mark.parametrize("name, missing", [
    ("eiger.nxs", "absent.h5"), ("nested.nxs", "absent.h5"), ("flattened.nxs", "raw/b.h5"),
])
def test_a_virtual_dataset_that_lacks_frames_is_refused_until_it_has_them(clean, data, name, missing):
    copy_sample(data, "virtual")
    assert f"{missing}, which cannot be found" in clean(f"in/{name}", "out.nxs", status=1)
    Path("in", missing).parent.mkdir(exist_ok=True)
    shutil.copyfile("in/b.h5", Path("in", missing))
    with h5py.File("in/a.h5") as first, h5py.File("in/b.h5") as second:
        frames = np.concatenate([first["data"], second["data"]])
    clean(f"in/{name}", "in/out.nxs")
    with h5py.File("in/out.nxs") as file:
        assert_array_equal(file["data" if name == "nested.nxs" else "entry/data/data"], vsnr.denoise(frames, LINES))
        assert "entry/data/data_000001" not in file


def save_virtual(path, source, frames=4):
    layout = h5py.VirtualLayout((frames, 20, 24), FRAMES.dtype)
    layout[:] = h5py.VirtualSource(source, "data", (frames, 20, 24))
    with h5py.File(path, "w") as file:
        file.create_virtual_dataset("data", layout)


@pytest.mark.parametrize("named, stored", [("/moved/away/a.h5", "in/a.h5"), ("a.h5", "a.h5")])
def test_a_source_is_found_wherever_hdf5_finds_it(clean, named, stored):
    os.mkdir("in")
    with h5py.File(stored, "w") as file:
        file["data"] = FRAMES
    save_virtual("in/master.h5", named)
    clean("in/master.h5", "out.h5")
    with h5py.File("out.h5") as file:
        assert_array_equal(file["data"], vsnr.denoise(FRAMES, LINES))
    save_virtual("in/long.h5", named, 6)
    assert "cut short" in clean("in/long.h5", "other.h5", status=1)
    save_virtual("in/loop.h5", ".")
    assert "made of itself" in clean("in/loop.h5", "other.h5", status=1)


def test_a_virtual_dataset_of_open_ended_length_is_cleaned(clean):
    growing, every = (None, 20, 24), slice(h5py.h5s.UNLIMITED)
    with h5py.File("a.h5", "w") as detector, h5py.File("master.h5", "w") as master:
        layout = h5py.VirtualLayout(FRAMES.shape, FRAMES.dtype, maxshape=growing)
        layout[every] = h5py.VirtualSource(detector.create_dataset("data", data=FRAMES, maxshape=growing))[every]
        master.create_virtual_dataset("data", layout)
    clean("master.h5", "out.h5")
    assert_array_equal(read_output("out.h5"), vsnr.denoise(FRAMES, LINES))


def test_other_views_of_the_raw_pixels_are_left_out_and_views_of_the_cleaned_ones_stay(clean):
    with h5py.File("a.h5", "w") as file:
        file["data"] = FRAMES
    save_virtual("master.h5", "a.h5")
    with h5py.File("master.h5", "r+") as file:
        for name, source in [("of_raw", "a.h5"), ("of_cleaned", ".")]:
            layout = h5py.VirtualLayout((20, 24), FRAMES.dtype)
            layout[:] = h5py.VirtualSource(source, "data", FRAMES.shape)[1]
            file.create_virtual_dataset(name, layout)
    assert "lead to the raw pixels" in clean("master.h5", "out.h5", "--dataset", "data")
    with h5py.File("out.h5") as file:
        assert "of_raw" not in file
        assert_array_equal(file["of_cleaned"], vsnr.denoise(FRAMES[1], LINES))


def test_a_detectors_file_is_cleaned_only_through_its_master(clean, data):
    copy_sample(data, "beamline")
    printed = clean("--recursive", "in", "out", status=1)
    assert "--dataset" in printed and "/entry/imaging/data" in printed and "LinkamTemp" not in printed
    assert list(contents("out").keys() - {".finished.vsnr-partial"}) == ["k11-18014/k11-18014-pcompPanda.h5"]
    clean("--recursive", "in", "out", "--dataset", "entry/imaging/data", "--max-iterations", 2)
    assert sorted(contents("out")) == ["k11-18014.nxs", "k11-18014/k11-18014-pcompPanda.h5"]
    with h5py.File("in/k11-18014.nxs") as old, h5py.File("out/k11-18014.nxs") as new:
        changed = (old["entry/imaging/data"][()] != new["entry/instrument/imaging/data"][()]).any(axis=(1, 2))
        assert_array_equal(changed, old["entry/instrument/imaging/image_key"][()] == 0)
        assert_array_equal(new["entry/imaging/gts_theta_value"], old["entry/imaging/gts_theta_value"])


def test_a_master_takes_in_its_detectors_records_and_its_flats_are_copied(clean):
    os.mkdir("in")
    with h5py.File("in/a.h5", "w") as detector, h5py.File("in/flats.h5", "w") as flats:
        detector["frames"], detector["times"], flats["frames"] = FRAMES, [1, 2, 3, 4], FRAMES
    with h5py.File("in/master.h5", "w") as file:
        for name, target in {"data": "a.h5 frames", "times": "a.h5 times", "data_white": "flats.h5 frames"}.items():
            file[f"exchange/{name}"] = h5py.ExternalLink(*target.split())
    clean("--recursive", "in", "out")
    assert sorted(os.listdir("out")) == ["flats.h5", "master.h5"]
    shutil.rmtree("in")
    with h5py.File("out/master.h5") as file:
        assert_array_equal(file["exchange/data"], vsnr.denoise(FRAMES, LINES))
        assert_array_equal(file["exchange/data_white"], FRAMES)
        assert_array_equal(file["exchange/times"], [1, 2, 3, 4])


def test_big_data_viewers_base_path_does_not_lead_back(clean):
    os.mkdir("in")
    with h5py.File("in/set.h5", "w") as file:
        file["s00/resolutions"], file["t00000/s00/0/cells"] = [[1.0, 1, 1]], FRAMES.astype("i2")
    for name in ("in/set.xml", "in/registered.xml", "apart.xml"):
        Path(name).write_text(f'<SpimData><BasePath type="absolute">{Path("in").absolute()}</BasePath>'
                              '<SequenceDescription><ImageLoader><hdf5 type="relative">set.h5</hdf5></ImageLoader>'
                              '</SequenceDescription></SpimData>')
    assert "registered.xml: a copy of it would still show the raw data" in clean("--recursive", "in", "out", status=1)
    clean("apart.xml", "other.xml")
    for name in ("out/set.xml", "other.xml"):
        base = ElementTree.parse(name).find("BasePath")
        assert (base.text, base.get("type")) == (".", "relative")
    assert not Path("out/registered.xml").exists()
