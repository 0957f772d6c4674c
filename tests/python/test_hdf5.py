"""HDF5 files as tomography beamlines, BigDataViewer and Imaris lay them out, and plain ones."""
import os
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal

import vsnr
from support import LINES, box_means, contents, read_output, striped

SINOGRAMS = striped((6, 20, 24), np.uint16)
PROJECTIONS = SINOGRAMS.transpose(1, 0, 2)


def rest(path, *changed):
    """All attributes in a file, and the values of all datasets but those whose names end so."""
    found = {}

    def note(name, member):
        kept = isinstance(member, h5py.Dataset) and not name.endswith(changed)
        found[name] = repr(dict(member.attrs)), np.asarray(member[()]).tolist() if kept else None

    with h5py.File(path) as file:
        file.visititems(note)
    return found


@pytest.mark.parametrize("axes", [None, "y:theta:x"])
@pytest.mark.parametrize("compression", [None, "none"])
def test_data_exchange_is_cleaned_as_sinograms_and_the_rest_is_kept(clean, axes, compression):
    with h5py.File("in.h5", "w") as file:
        data = file.create_dataset("exchange/data", data=SINOGRAMS if axes else PROJECTIONS, chunks=(4, 4, 24),
                                   compression="gzip")
        data.attrs.update({"units": "counts", **({"axes": axes} if axes else {})})
        file["exchange/data_white"], file["exchange/theta"], file["implements"] = PROJECTIONS[:2], range(20), "exchange"
        data.dims[1 if axes else 0].attach_scale(file["exchange/theta"])
    printed = clean("in.h5", "out.h5", "--plane", "ZX", *(["--compression", compression] if compression else []))
    assert "flat and dark fields are left" in printed
    expected = vsnr.denoise(SINOGRAMS, LINES)
    with h5py.File("out.h5") as file:
        data = file["exchange/data"]
        assert_array_equal(data, expected if axes else expected.transpose(1, 0, 2))
        assert (data.chunks, data.compression) == ((4, 4, 24), None if compression else "gzip")
        assert data.dims[1 if axes else 0][0] == file["exchange/theta"]
    assert rest("out.h5", "/data") == rest("in.h5", "/data")


@pytest.mark.parametrize("storage", ["inside", "virtual", "linked", "raw"])
def test_nxtomo_keeps_its_flats_and_links_and_no_other_file_is_written(clean, storage):
    frames = np.concatenate([np.full((2, 6, 24), 9000, np.uint16), PROJECTIONS])
    os.mkdir("raw")
    with h5py.File("raw/frames.h5", "w") as file:
        file["frames"] = frames
    with h5py.File("raw/in.nxs", "w") as file:
        detector, plot = file.create_group("entry/instrument/detector"), file.create_group("entry/data")
        if storage == "virtual":
            layout = h5py.VirtualLayout(frames.shape, frames.dtype)
            layout[:] = h5py.VirtualSource(os.path.abspath("raw/frames.h5"), "frames", frames.shape)
            detector.create_virtual_dataset("data", layout)
        elif storage == "raw":
            detector.create_dataset("data", data=frames, external=os.path.abspath("raw/frames.bin"))
        else:
            detector["data"] = frames if storage == "inside" else h5py.ExternalLink("frames.h5", "frames")
        detector["image_key"], detector["mask"] = [2, 1] + [0] * 20, np.zeros((6, 24))
        plot.attrs.update(NX_class="NXdata", signal="data", axes=["rotation_angle", ".", "."])
        plot["data"] = h5py.SoftLink(f"{detector.name}/data") if storage == "linked" else detector["data"]
    before = contents("raw")
    clean("raw/in.nxs", "out.nxs", "--plane", "ZX")
    assert contents("raw") == before
    os.rename("raw", "away")
    with h5py.File("out.nxs") as file:
        assert file["entry/data/data"] == file["entry/instrument/detector/data"]
        assert_array_equal(file["entry/data/data"], vsnr.denoise(frames, LINES, plane="ZX", mask=frames != 9000))
    if storage in ("virtual", "linked"):
        os.remove("away/frames.h5")
        assert "cannot be found" in clean("away/in.nxs", "other.nxs", status=1)


def test_pixels_in_a_linked_group_are_not_written_to(clean):
    with h5py.File("frames.h5", "w") as file, h5py.File("in.h5", "w") as master:
        file["exchange/data"] = PROJECTIONS
        master["exchange"] = h5py.ExternalLink(os.path.abspath("frames.h5"), "exchange")
    assert "clean that file" in clean("in.h5", "out.h5", status=1)


@pytest.mark.parametrize("arguments, written", [
    (["raw/set.xml", "clean.xml"], "clean"), (["raw/set.h5", "clean.h5"], "clean"),
    (["raw/set.h5", "raw/set.xml", "out/"], "out/set"), (["--recursive", "raw", "out"], "out/set"),
])
def test_big_data_viewer_gets_its_levels_and_its_xml(clean, arguments, written):
    views = striped((2, 2, 6, 20, 24), np.uint16) * np.uint16(15)
    assert views.max() > 32767
    os.mkdir("raw")
    with h5py.File("raw/set.h5", "w") as file:
        for setup in range(2):
            file[f"s{setup:02}/resolutions"] = [[1.0, 1, 1], [2, 2, 1], [4, 4, 2]]
            for time in range(2):
                for level, cells in enumerate([views[setup, time], np.zeros((6, 10, 12)), np.zeros((3, 5, 6))]):
                    file.create_dataset(f"t{time:05}/s{setup:02}/{level}/cells", data=cells.astype("i2"),
                                        chunks=(2, 4, 4))
    setups = "".join(f"<ViewSetup><id>{setup}</id><voxelSize><unit>um</unit><size>1 1 4</size></voxelSize></ViewSetup>"
                     for setup in range(2))
    Path("raw/set.xml").write_text(
        '<SpimData version="0.2"><BasePath type="relative">.</BasePath><SequenceDescription>'
        '<ImageLoader format="bdv.hdf5"><hdf5 type="relative">set.h5</hdf5></ImageLoader>'
        f'<ViewSetups>{setups}</ViewSetups></SequenceDescription></SpimData>')
    clean(*arguments, "--volume")
    expected = vsnr.denoise(views, LINES, volume=True, spacing=(4, 1, 1))
    with h5py.File(f"{written}.h5") as file:
        for setup, time in np.ndindex(2, 2):
            for level, factors in enumerate([(1, 1, 1), (1, 2, 2), (2, 4, 4)]):
                cells = file[f"t{time:05}/s{setup:02}/{level}/cells"][()].view("u2")
                assert_allclose(cells, box_means(expected[setup, time], factors), atol=level / 2)
    assert rest(f"{written}.h5", "cells") == rest("raw/set.h5", "cells")
    xml = ElementTree.parse(f"{written}.xml")
    assert xml.findtext(".//hdf5") == f"{Path(written).name}.h5" and len(xml.findall(".//ViewSetup")) == 2


def test_imaris_is_read_without_its_padding_and_gets_its_levels_and_histograms(clean):
    def describe(group, **values):
        group.attrs.update({key: np.frombuffer(str(value).encode(), "S1") for key, value in values.items()})

    image = striped((1, 2, 5, 21, 27), np.uint16)
    with h5py.File("in.ims", "w") as file:
        describe(file.create_group("DataSetInfo/Image"), ExtMin0=1, ExtMax0=14.5, ExtMin1=0, ExtMax1=10.5, ExtMin2=0,
                 ExtMax2=10, Unit="um")
        for level, shape in enumerate([(5, 21, 27), (5, 10, 13)]):
            for channel in range(2):
                group = file.create_group(f"DataSet/ResolutionLevel {level}/TimePoint 0/Channel {channel}")
                describe(group, **dict(zip(["ImageSizeZ", "ImageSizeY", "ImageSizeX"], shape)), HistogramMin=0.0,
                         HistogramMax=4096.0)
                group["Histogram"] = np.zeros(256, np.uint64)
                data = group.create_dataset("Data", (8, 32, 32), "u2", chunks=(4, 16, 16), compression="gzip")
                if not level:
                    data[:5, :21, :27] = image[0, channel]
    assert "from the file: 2, 0.5, 0.5 um" in clean("in.ims", "out.ims", "--volume")
    expected = vsnr.denoise(image, LINES, volume=True, spacing=(4, 1, 1))
    with h5py.File("out.ims") as file:
        for level, channel in np.ndindex(2, 2):
            group = file[f"DataSet/ResolutionLevel {level}/TimePoint 0/Channel {channel}"]
            means = np.rint(box_means(expected[0, channel], [level + 1] * 2)).astype(int)
            padding = [(0, full - size) for full, size in zip((8, 32, 32), means.shape)]
            assert_array_equal(group["Data"], np.pad(means, padding))
            assert_array_equal(group["Histogram"], np.bincount(means.ravel() // 16, minlength=256))
    assert rest("out.ims", "Data", "Histogram") == rest("in.ims", "Data", "Histogram")
    clean("in.ims", "out.ome.tif", "--volume")
    assert_array_equal(tifffile.imread("out.ome.tif"), expected[0])


def test_a_plain_file_with_several_arrays_asks_which(clean):
    with h5py.File("in.h5", "w") as file:
        file["a/raw"], file["b"], file["mask"] = SINOGRAMS, striped(), np.ones((20, 24))
    assert "--dataset those to clean: /a/raw, /b, /mask" in clean("in.h5", "out.h5", status=1)
    assert "no dataset /c" in clean("in.h5", "out.h5", "--dataset", "c", status=1)
    clean("in.h5", "out.h5", "--dataset", "a/raw", "--dataset", "/b")
    with h5py.File("out.h5") as file:
        assert_array_equal(file["a/raw"], vsnr.denoise(SINOGRAMS, LINES))
        assert_array_equal(file["b"], vsnr.denoise(striped(), LINES))
    assert rest("out.h5", "raw", "b") == rest("in.h5", "raw", "b")
    os.truncate("in.h5", 3000)
    assert "cannot read" in clean("in.h5", "other.h5", status=1)


def test_a_new_file_has_its_axes_and_calibration(clean):
    image = striped((5, 2, 20, 24), np.uint16)
    tifffile.imwrite("in.tif", image, imagej=True, resolution=(2, 2),
                     metadata={"axes": "ZCYX", "unit": "um", "spacing": 3})
    clean("in.tif", "a.h5", "--compression", "gzip", "--strength", 0)
    with h5py.File("a.h5") as file:
        assert file["data"].compression == "gzip"
    assert "from the file: 3, 0.5, 0.5" in clean("a.h5", "b.h5", "--volume")
    assert_array_equal(read_output("b.h5"), vsnr.denoise(image, LINES, axes="ZCYX", volume=True, spacing=(6, 1, 1)))


def test_compression_keeps_references_the_fill_value_and_checksums(clean):
    with h5py.File("in.h5", "w") as file:
        data = file.create_dataset("data", data=PROJECTIONS, fillvalue=7, fletcher32=True)
        notes = file.create_group("notes")
        file.attrs["default"], data.attrs["notes"], notes.attrs["part"] = data.ref, notes.ref, data.regionref[2:4]
        notes.create_dataset("list", data=[notes.ref, data.ref, h5py.Reference()], dtype=h5py.ref_dtype)
        notes["table"] = np.array([(1, data.ref)], [("number", "i4"), ("image", h5py.ref_dtype)])
    clean("in.h5", "out.h5", "--compression", "deflate")
    with h5py.File("out.h5") as file:
        data, notes = file["data"], file["notes"]
        assert (data.compression, data.fillvalue, data.fletcher32) == ("gzip", 7, True)
        for reference in (file.attrs["default"], notes["list"][1], notes["table"][0]["image"], notes.attrs["part"]):
            assert file[reference] == data
        assert file[data.attrs["notes"]] == file[notes["list"][0]] == notes and not notes["list"][2]
        assert_array_equal(data[notes.attrs["part"]], vsnr.denoise(PROJECTIONS, LINES)[2:4])
