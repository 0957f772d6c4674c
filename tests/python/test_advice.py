"""The instrument, findings with their remedies, and suggestions: in Python, and as the command words them."""
import pickle
import re
import shlex

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import LINES, contents, gain, scene, striped
from vsnr._command.flags import format_filter, parse_filter
from vsnr._description import general_options, kinds
from vsnr._filters import _KINDS

SHAPE = (96, 112)
ABSENT = vsnr.Gabor(angle=0, length=50)


def gains(seed=0):
    rng = np.random.default_rng(seed)
    truth = 100 + 4000 * scene((160, 176)) ** 3
    return (100 + (truth - 100) * np.exp(rng.normal(0, 0.1, 176)) + rng.normal(0, 3, truth.shape)).astype(np.float32)


def faint():
    rng = np.random.default_rng(0)
    return np.rint(100 + rng.normal(0, 0.2, 176) + rng.normal(0, 1, (400, 176))).astype(np.uint8)


CALLS = {
    "taken_for_gain": (gains(), {}, []),
    "looks_multiplicative": (gains(), {"multiplicative": False}, ["--no-multiplicative"]),
    "lost_to_rounding": (faint(), {"filters": vsnr.Lines(level=1)}, ["--filter", "lines level=1"]),
    "not_converged": (striped(SHAPE), {"max_iterations": 2}, ["--max-iterations", "2"]),
    "pattern_absent": (striped(SHAPE), {"filters": ABSENT}, ["--angle", "0", "--length", "50"]),
}


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
@pytest.mark.parametrize("code", CALLS)
def test_a_remedy_gives_the_same_pixels_as_keywords_as_printed_python_and_as_flags(command, code):
    image, keywords, flags = CALLS[code]
    result = vsnr.decompose(image, **keywords)
    [finding] = [each for each in result.findings if each.code == code]
    assert finding.text in result.message and "=" not in result.message and finding.channel is None
    remedied = vsnr.decompose(image, **finding.remedy)
    assert code not in [each.code for each in remedied.findings] and (remedied.image != result.image).any()

    def how(message):
        return re.search(rf"{finding.action} with (.*?)\.(\s|$)", message)[1]

    with pytest.warns(vsnr.VsnrWarning) as warned:
        vsnr.denoise(image, **keywords)
    assert_array_equal(vsnr.denoise(image, **{**keywords, **eval(f"dict({how(str(warned[0].message))})")}),
                       remedied.image)
    tifffile.imwrite("in.tif", image)
    kept = flags if code == "lost_to_rounding" else []
    command("in.tif", "remedied.tif", *kept, *shlex.split(how(command("in.tif", "out.tif", *flags))))
    assert_array_equal(tifffile.imread("remedied.tif"), remedied.image)


def test_findings_have_values_and_can_be_pickled():
    [finding] = vsnr.decompose(striped(), LINES, max_iterations=2).findings
    assert finding.values == {"tolerance": 0.01, "max_iterations": 2}
    assert pickle.loads(pickle.dumps(finding)) == finding
    [nothing] = vsnr.decompose(np.zeros((20, 20))).findings
    assert (nothing.code, nothing.remedy, nothing.action) == ("no_stripes", None, "")


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
def test_a_remedy_for_one_channel_leaves_the_other():
    image = np.stack([striped((96, 96)).T, striped((96, 96))])
    result = vsnr.decompose(image, ABSENT, channel_axis=0)
    [finding] = [each for each in result.findings if each.code == "pattern_absent"]
    remedied = vsnr.denoise(image, channel_axis=0, **finding.remedy)
    assert finding.channel == 1 and (remedied[1] != result.image[1]).any()
    assert_array_equal(remedied[0], result.image[0])


def test_the_instrument_reaches_every_host_and_is_saved(command):
    import dask.array

    image = striped((2, *SHAPE))
    expected = vsnr.denoise(image, instrument="camera")
    assert gain(expected, image, scene(image.shape)) > 3
    assert_array_equal(vsnr.denoise(image, vsnr.detect(image, instrument="camera")), expected)
    assert_array_equal(vsnr.denoise(dask.array.from_array(image), instrument="camera").compute(), expected)
    tifffile.imwrite("in.tif", image)
    command("in.tif", "out.tif", "--instrument", "camera", "--save-settings", "used.txt")
    assert_array_equal(tifffile.imread("out.tif"), expected)
    assert vsnr.load_settings("used.txt")["instrument"] == "camera"
    assert "it must be auto, light_sheet" in command("in.tif", "no.tif", "--instrument", "spim", status=1)


@pytest.mark.parametrize("image", [striped(SHAPE), scene(SHAPE), np.zeros((3, 3))], ids=["striped", "clean", "tiny"])
def test_there_is_always_a_suggestion_and_it_is_complete(image):
    suggestions = vsnr.suggest(image)
    assert 1 <= len(suggestions) <= 6 and len({each.text for each in suggestions}) == len(suggestions)
    for each in suggestions:
        assert each.filters and vsnr.detect(image, each.filters) == each.filters == each.keywords["filters"]


def test_suggestions_are_the_same_for_lazy_arrays_and_for_each_channel():
    import dask.array

    image = striped((10, 48, 56))
    expected = vsnr.suggest(image)
    assert gain(vsnr.denoise(image, expected[0].filters), image, scene(image.shape)) > 3
    assert vsnr.suggest(dask.array.from_array(image, chunks=5)) == expected
    assert vsnr.suggest(np.stack([0 * image, image], -1), channel_axis=-1)[1] == expected


@pytest.mark.filterwarnings("ignore::vsnr.VsnrWarning")
@pytest.mark.parametrize("shape, flags, keywords", [
    (SHAPE, [], {}), ((48, 3, 56), ["--axes", "ZYX", "--plane", "ZX"], {"axes": "ZYX", "plane": "ZX"})])
def test_the_command_draws_suggestions_and_prints_flags_that_give_them(command, shape, flags, keywords):
    image = striped(shape, np.uint16)
    tifffile.imwrite("in.tif", image, photometric="minisblack")
    printed = command("in.tif", "--suggest", "sheet.png", *flags)
    assert sorted(map(str, contents())) == ["in.tif", "sheet.png"]
    with Image.open("sheet.png") as sheet:
        assert sheet.width > 4 * shape[-1] and np.asarray(sheet).std() > 10
    offered = re.findall(r"(?m)^\d\. (.*)\n +(.*)", printed)
    for (text, typed), suggestion in zip(offered, vsnr.suggest(image, **keywords), strict=True):
        command("in.tif", "out.tif", "--overwrite", *flags, *shlex.split(typed))
        assert text == suggestion.text
        assert_array_equal(tifffile.imread("out.tif"), vsnr.denoise(image, **suggestion.keywords, **keywords))


@pytest.mark.parametrize("arguments, message", [
    (["--suggest", "in.png"], "never written to"), (["--suggest", "sheet.jpg"], "ends in .png"),
    (["out.png", "--suggest", "sheet.png"], "writes only its sheet")])
def test_a_sheet_is_refused_before_anything_is_written(command, arguments, message):
    Image.new("L", (20, 20)).save("in.png")
    before = contents()
    assert message in command("in.png", *arguments, status=1) and contents() == before


def test_every_kind_and_option_of_the_library_is_in_python_and_the_command(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        command("--help")
    shown = " ".join(capsys.readouterr().out.split())
    assert general_options()[0].help in shown
    for kind in kinds().values():
        assert _KINDS[kind.type].__name__ in vsnr.__all__
        if not kind.needs_pixels:
            filter = parse_filter(f"{kind.name} level=2")
            assert f"{kind.name} {kind.help}" in shown and parse_filter(format_filter(filter)) == filter
    assert parse_filter("scars angle=0") == vsnr.Shadow(angle=0, sharp=True)
    with pytest.raises(TypeError, match="lenght"):
        vsnr.Gabor(lenght=3)
