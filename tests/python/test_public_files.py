"""Each TIFF file of the public samples gives a right result, or a message that names the cause."""
import importlib.util

import numpy as np
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import LINES, LINES_FLAGS, imagej_tags, without_record

# Those that may be refused, with the words that say why. The first is refused even with imagecodecs.
REFUSALS = {"palette_lzw.tif": "palette of colours"}
if not importlib.util.find_spec("imagecodecs"):
    REFUSALS["gray12_packed.tif"] = "pip install imagecodecs"
STORAGE_TAGS = {254, 255, 258, 259, 262, 266, 273, 278, 279, 284, 317, 322, 323, 324, 325, 339, 347, 530, 532}
OFFSET_TAGS = {33560, 34665}
IMAGEJ_TAGS = {50838, 50839}


def pixels_of(page):
    """As (sample, y, x)."""
    try:
        pixels = page.asarray()
    except ValueError:
        with Image.open(page.parent.filehandle.path) as picture:
            picture.seek(page.index)
            return np.moveaxis(np.atleast_3d(picture), -1, 0).astype(page.dtype)
    return np.moveaxis(pixels, -1, 0) if page.axes == "YXS" else pixels.reshape(-1, *pixels.shape[-2:])


def check_page(old, new, shown):
    before, after = pixels_of(old), pixels_of(new)
    assert after.dtype == before.dtype
    reserved = [before.dtype.type(old.tags[42113].value)] if 42113 in old.tags else []
    if old.photometric == 3:
        reserved = np.flatnonzero(abs(old.colormap - 257 * np.arange(256)).max(axis=0) > 256)
    if old.extrasamples and old.extrasamples[-1]:
        assert_array_equal(after[-1], before[-1])
        before, after, shown = before[:-1], after[:-1], before[-1] > 0
    expected = vsnr.denoise(before, LINES, mask=~np.isin(before, reserved) & shown, tolerance=0, max_iterations=3)
    moved = np.isin(expected, reserved) & ~np.isin(before, reserved)
    assert_array_equal(after[~moved], expected[~moved])
    assert_array_equal(np.isin(after, reserved), np.isin(before, reserved))
    if 50839 in old.tags:
        was, now = imagej_tags(old), imagej_tags(new)
        assert without_record(now.pop("Properties", {})) == was.pop("Properties", {})
        np.testing.assert_equal(now, was)
    for tag in old.tags:
        layout_repeated = tag.code == 270 and (old.parent.is_shaped or (old.is_imagej and old.index > 0))
        if tag.code not in STORAGE_TAGS | OFFSET_TAGS | IMAGEJ_TAGS and not layout_repeated and repr(tag.value) != "''":
            assert repr(tag.value) in [repr(kept.value) for kept in new.tags.getall(tag.code, [])] or (
                tag.code in (282, 283) and np.divide(*tag.value) == np.divide(*new.tags[tag.code].value)), tag


def test_no_file_is_misread(data, command):
    paths = sorted((data / "tiff").glob("*.tif"))
    assert paths
    for path in paths:
        if path.name in REFUSALS:
            assert REFUSALS[path.name] in command(path, path.name, *LINES_FLAGS, status=1)
            continue
        command(path, path.name, *LINES_FLAGS, "--tolerance", 0, "--max-iterations", 3)
        with tifffile.TiffFile(path, is_scanimage=False) as old, tifffile.TiffFile(path.name) as new:
            pages = [[page.aspage() for page in file.pages if not page.keyframe.is_reduced] for file in (old, new)]
            masks = [page.asarray() for page in pages[0] if page.is_mask]
            assert len(pages[0]) == len(pages[1]), path.name
            for before, after in zip(*pages):
                if not before.is_mask:
                    check_page(before, after, masks[0] if masks else True)
        with tifffile.TiffFile(path) as old, tifffile.TiffFile(path.name) as new:
            assert (new.series[0].shape, new.series[0].axes) == (old.series[0].shape, old.series[0].axes)
