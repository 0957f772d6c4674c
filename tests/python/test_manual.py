"""The manual's commands run, and its links lead somewhere. TutorialTest.java runs the tutorial's macros."""
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import vsnr
from support import ROOT, gain, python, scene, striped, tutorial_commands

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
        printed = command(*arguments)
        if "--suggest" in arguments:
            assert Path(arguments[-1]).exists()
            arguments = [arguments[0], "first_way.tif", *shlex.split(re.search(r"(?m)^ +(--.*)", printed)[1])]
            command(*arguments)
        output = Path([word for word in arguments if not word.startswith("--")][1])
        result = tifffile.imread(output / "monday/stack.tif" if output.is_dir() else output)
        assert result.dtype == stack.dtype and gain(result, stack, truth) > 3, arguments
        results.setdefault(output.name, result)
    assert_array_equal(results["alike"], results["clean.tif"])
    assert_array_equal(tifffile.imread("stack.tif"), stack)
    assert "stack.tif" in Path("report.html").read_text("utf-8")
    with Image.open("look.png") as picture:
        assert picture.width > 3 * SHAPE[2]


def test_the_flags_that_are_suggested_for_instruments_are_taken(command):
    tifffile.imwrite("in.tif", striped((3, 48, 56)), imagej=True, metadata={"axes": "ZYX"})
    suggestions = re.findall(r"`(--[^`]+)`", (ROOT / "docs/instruments.md").read_text("utf-8"))
    assert suggestions
    for flags in sorted(set(suggestions)):
        command("in.tif", "out.tif", "--overwrite", *shlex.split(flags))


def pipeline(language):
    block, = re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs/pipelines.md").read_text("utf-8"))
    return block


@pytest.mark.skipif(sys.platform == "win32", reason="SLURM does not run on Windows")
def test_each_task_of_the_slurm_array_cleans_its_own_file_once(tmp_path):
    def task(number):
        script = f'vsnr() {{ {shlex.quote(sys.executable)} -m vsnr "$@"; }}\n{pipeline("bash")}'
        variables = {"SLURM_ARRAY_TASK_ID": str(number), "SLURM_CPUS_PER_TASK": "1"}
        return subprocess.run(["bash", "-c", script], cwd=tmp_path, env={**os.environ, **variables}).returncode

    image = striped(SHAPE[1:], np.uint16)
    tifffile.imwrite(tmp_path / "well B2.tif", image)
    (tmp_path / "damaged.tif").write_bytes(b"II*")
    (tmp_path / "inputs.txt").write_text("damaged.tif\nwell B2.tif\n")
    assert [task(1), task(2)] == [1, 0]
    result, = (tmp_path / "clean").iterdir()
    assert result.name == "well B2.tif" and gain(tifffile.imread(result), image, 4000 * scene(SHAPE[1:])) > 3
    assert (tmp_path / "reports/well B2.html").exists()

    written = result.stat().st_mtime_ns
    assert task(2) == 0 and result.stat().st_mtime_ns == written


def test_the_command_repeats_the_choice_made_in_the_notebook(command):
    image = striped(SHAPE[1:], np.uint16)
    tifffile.imwrite("in.tif", image)
    python(f"import tifffile\nimage = tifffile.imread('in.tif')\n{pipeline('python')}\n"
           "tifffile.imwrite('notebook.tif', clean)")
    command("in.tif", "out.tif", "--settings", "chosen.txt")
    assert_array_equal(tifffile.imread("out.tif"), tifffile.imread("notebook.tif"))
    assert gain(tifffile.imread("out.tif"), image, 4000 * scene(SHAPE[1:])) > 3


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
