"""The manual's commands run, and its links lead somewhere. TutorialTest.java runs the tutorial's macros."""
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import ROOT, gain, scene, striped, tutorial_commands

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SHAPE = (4, 96, 112)


def test_every_command_of_the_tutorial_does_what_it_says(command, capsys):
    stack, truth = striped(SHAPE, np.uint16), 4000 * scene(SHAPE)
    Path("raw/monday").mkdir(parents=True)
    for name in ("stack.tif", "raw/monday/stack.tif"):
        tifffile.imwrite(name, stack, imagej=True, metadata={"axes": "ZYX"})

    # test_package.py runs the line that installs the wheel.
    install, version, *others = tutorial_commands()
    assert install[:2] == ["pip", "install"] and version[0] == "vsnr"
    with pytest.raises(SystemExit, match="0"):
        command(*version[1:])
    assert vsnr.__version__ in capsys.readouterr().out

    results = {}
    for program, *arguments in others:
        assert program == "vsnr"
        command(*arguments)
        output = Path([word for word in arguments if not word.startswith("--")][1])
        result = tifffile.imread(output / "monday/stack.tif" if output.is_dir() else output)
        assert result.dtype == stack.dtype and gain(result, stack, truth) > 3, arguments
        results.setdefault(output.name, result)
    assert_array_equal(results["alike"], results["clean.tif"])
    assert_array_equal(tifffile.imread("stack.tif"), stack)
    with Image.open("look.png") as picture:
        assert picture.width > 3 * SHAPE[2]


def test_the_flags_that_are_suggested_for_instruments_are_taken(command):
    tifffile.imwrite("in.tif", striped((3, 48, 56)), imagej=True, metadata={"axes": "ZYX"})
    suggestions = re.findall(r"`(--[^`]+)`", (ROOT / "docs/instruments.md").read_text("utf-8"))
    assert suggestions
    for flags in sorted(set(suggestions)):
        command("in.tif", "out.tif", "--overwrite", *shlex.split(flags))


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_to_files_and_headings():
    broken = []
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / name if name else page
            if not target.exists() or anchor and anchor not in anchors(target):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose(PAGES[0])] == []
