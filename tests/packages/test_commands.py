"""build.sh's install and run, started from another folder as a user would."""
import zipfile

import numpy as np
import pytest
import tifffile
from toolchain import ROOT, WINDOWS, built, library_name, run, striped

BUILD = ROOT / ("build.cmd" if WINDOWS else "build.sh")
PLUGIN = ROOT / "dist" / "fiji" / "plugins" / "VSNR_.jar"


@pytest.fixture(autouse=True)
def plugin_is_built():
    built(PLUGIN)


def test_the_plugin_carries_every_platform_that_was_built():
    libraries = [path for path in (ROOT / "artifacts" / "native").glob("*/*") if path.name != "vsnr.lib"]
    assert library_name("vsnr") in {library.name for library in libraries}
    with zipfile.ZipFile(PLUGIN) as jar:
        for library in libraries:
            [name] = [name for name in jar.namelist() if name.endswith(f"{library.parent.name}/{library.name}")]
            assert jar.read(name) == library.read_bytes()


def test_install_replaces_the_plugin_and_nothing_else(tmp_path):
    plugins = tmp_path / "Fiji [été].app" / "plugins"
    plugins.mkdir(parents=True)
    (plugins / "VSNR_.jar").write_text("an older release")
    (plugins / "Other_.jar").write_text("someone else's")

    assert "Building" not in run(BUILD, "install", "Fiji [été].app", cwd=tmp_path)
    assert sorted(path.name for path in plugins.iterdir()) == ["Other_.jar", "VSNR_.jar"]
    assert (plugins / "VSNR_.jar").read_bytes() == PLUGIN.read_bytes()

    run(BUILD, "install", plugins.parent, "--old-macros")
    assert zipfile.is_zipfile(plugins / "VSNR_Old_Macros.jar")


def test_install_refuses_a_folder_that_is_not_fiji(tmp_path):
    assert "name the folder that holds Fiji" in run(BUILD, "install", tmp_path, status=1)
    assert not list(tmp_path.iterdir())


def test_run_takes_relative_names_and_filter_options(tmp_path):
    image = striped((96, 128))
    tifffile.imwrite(tmp_path / "dose=2 [é] $x.tif", image)
    runs = {"along.tif": ["angle=90 length=60 width=0.5 level=8"], "across.tif": ["angle=0", "level=1"]}
    for name, options in runs.items():
        run(BUILD, "run", "dose=2 [é] $x.tif", name, *options, cwd=tmp_path)

    def stripes(pixels):
        return np.diff(pixels.mean(axis=0)).std()

    assert stripes(tifffile.imread(tmp_path / "along.tif")) < 0.3 * stripes(image)
    assert stripes(tifffile.imread(tmp_path / "across.tif")) > 0.8 * stripes(image)


def test_run_with_no_image_makes_a_picture():
    picture = ROOT / "artifacts" / "run" / "before-after.png"
    picture.unlink(missing_ok=True)
    assert str(picture) in run(BUILD, "run")
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("arguments, words", [
    (["run", "missing.tif"], "there is no file"),
    (["run", "width=-1"], "width is -1"),
    (["biuld"], "there is no command 'biuld'"),
    (["native", "solaris-sparc"], "no build for solaris-sparc"),
    (["release", str(ROOT / "LICENSE")], "cannot be read as the db.xml.gz of an update site"),
])
def test_mistakes_are_named(arguments, words):
    assert words in run(BUILD, *arguments, status=1)
