"""A result records the settings and the version that made it, and no others."""
import os
from pathlib import Path

import mrcfile
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal

import vsnr
from support import LINES, contents, imagej_tags, read_output, striped

IMAGE = striped((2, 20, 24), np.uint16)


def properties(path):
    with tifffile.TiffFile(path) as file:
        return imagej_tags(file.pages[0])["Properties"]


@pytest.mark.parametrize("source, result, flags", [
    ("in.tif", "a.tif", []), ("in.tif", "a.tif", ["--compression", "deflate"]), ("in.tif", "a.ome.tif", []),
    ("in.tif", "a", []), ("in.tif", "a.h5", []), ("in.tif", "a.zarr", []), ("in.tif", "a.ome.zarr", []),
    ("plane.tif", "a.png", []),
])
def test_each_format_records_its_own_settings_and_never_its_inputs(clean, command, source, result, flags):
    tifffile.imwrite("in.tif", IMAGE, metadata={"axes": "ZYX"})
    tifffile.imwrite("plane.tif", IMAGE[0])
    clean(source, result, "--strength", 0.625, *flags)
    assert_array_equal(vsnr.denoise(IMAGE, **vsnr.load_settings(result)), vsnr.denoise(IMAGE, LINES, strength=0.625))
    command(source, "again.tif", "--settings", result)
    assert_array_equal(read_output("again.tif"), vsnr.denoise(read_output(source), LINES, strength=0.625))
    second = result.replace("a", "b", 1)
    clean(result, second, "--strength", 2)
    assert vsnr.load_settings(second)["strength"] == 2
    if not second.endswith(".h5"):
        # HDF5 does not wipe the space that it frees.
        written = b"".join(contents(second).values()) if os.path.isdir(second) else Path(second).read_bytes()
        assert b"strength: 0.625" not in written.replace(b"\0", b"")


@pytest.mark.parametrize("byteorder", "<>")
def test_fijis_record_is_read_and_replaced_and_its_other_properties_stay(clean, byteorder):
    vsnr.save_settings("old.txt", LINES, strength=3)
    old = {"VSNR_settings": Path("old.txt").read_text(), "VSNR_options": "strength=3", "Objective": "20× water"}
    tifffile.imwrite("in.tif", IMAGE, imagej=True, byteorder=byteorder,
                     metadata={"axes": "ZYX", "Properties": old, "Labels": ["a", "b"], "Info": "notes"})
    assert vsnr.load_settings("in.tif") == vsnr.load_settings("old.txt")
    for output in ("out.tif", "out.ome.tif"):
        clean("in.tif", output, "--save-settings", "new.txt", "--overwrite")
    record = {"VSNR_version": vsnr.__version__, "VSNR_settings": Path("new.txt").read_text()}
    assert properties("out.tif") == {"Objective": "20× water", **record} and properties("out.ome.tif") == record
    with tifffile.TiffFile("out.tif") as file:
        assert (file.imagej_metadata["Labels"], file.imagej_metadata["Info"]) == (["a", "b"], "notes")


def test_a_set_has_the_record_in_each_file_and_a_gathered_one_has_it_once(clean, data):
    clean(data / "layouts/companion", "first", "--strength", 0.625)
    assert properties("first/raw_c0.ome.tif") == properties("first/raw_c1.ome.tif")
    assert vsnr.load_settings("first")["strength"] == 0.625
    clean("first", "second.ome.tif")
    assert Path("second.ome.tif").read_bytes().replace(b"\0", b"").count(b"VSNR_version") == 1


def test_what_records_no_settings_or_several_is_refused(clean):
    tifffile.imwrite("in.tif", IMAGE[0])
    assert "in.tif records no settings" in clean("in.tif", "a.tif", "--settings", "in.tif", status=1)
    clean("in.tif", "out/a.tif")
    clean("in.tif", "out/b.tif", "--strength", 2)
    assert "name one of them" in clean("in.tif", "a.tif", "--settings", "out", status=1)
    clean("in.tif", "a.mrc")
    clean("a.mrc", "b.mrc")
    assert "no room" in clean("in.tif", "a.tif", "--settings", "b.mrc", status=1)
    with mrcfile.open("b.mrc") as file:
        assert file.header.label[1:file.header.nlabl].tolist() == [f"VSNR {vsnr.__version__}: stripes removed".encode()]
