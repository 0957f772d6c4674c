"""--report, and the summary of a batch."""
import base64
import csv
import io
import os
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from support import scene, striped, stripes

import vsnr
from vsnr._command import outputs, plan, review

SHAPE = (96, 112)


def rows(name="r.csv"):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Page(HTMLParser):
    """The tags of a page, and its text."""

    def __init__(self, name="r.html"):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path(name).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, tag, attribute):
        return [own[attribute] for name, own in self.tags if name == tag]


def wells(count):
    for well in range(count):
        tifffile.imwrite(f"well{well}.tif", striped(SHAPE, seed=well))
    return [f"well{well}.tif" for well in range(count)]


def test_what_needs_a_look_comes_first_and_is_counted_apart(command):
    names = wells(5)
    tifffile.imwrite("clean.tif", scene(SHAPE))
    Path("broken.tif").write_text("no image")
    printed = command(*names, "clean.tif", "broken.tif", "out/", "--report", "r.html", status=1)
    assert "images cleaned: 5, unchanged: 1, doubtful: 0, failed: 1" in printed
    broken, clean, *others = rows()
    assert [(row["image"], row["status"]) for row in (broken, clean)] == [
        ("broken.tif", "failed"), ("clean.tif", "unchanged")]
    assert "unlike most images" in clean["doubts"] and "broken.tif" in broken["doubts"]
    for row in others:
        [figures] = vsnr.decompose(tifffile.imread(row["image"])).planes
        assert [float(row[name]) for name in ("removed", "stripes_before", "stripes_after")] == pytest.approx(
            [figures.removed, figures.stripes_before, figures.stripes_after], rel=1e-5)
    page = Page()
    assert page.values("article", "class") == ["failed", "unchanged", *["cleaned"] * 5]
    assert f"VSNR {vsnr.__version__}" in page.text and "Of 6 images, 5 were changed" in page.text


def test_figures_far_from_their_batch_are_a_doubt(command):
    for well, size in enumerate([1, 1, 0.1, 1, 1, 1]):
        tifffile.imwrite(f"well{well}.tif", scene(SHAPE, well) + size * stripes(SHAPE, well))
    printed = command(*sorted(os.listdir()), "out/", "--filter", "lines", "--report", "r.html")
    assert "images cleaned: 5, unchanged: 0, doubtful: 1" in printed
    assert (rows()[0]["image"], rows()[0]["doubts"][:20]) == ("well2.tif", "Far less was removed")


def test_stripes_that_are_left_are_a_doubt(command):
    command(*wells(2), "out/", "--angle", "90", "--level", "0.001", "--report", "r.html")
    assert [row["status"] for row in rows()] == ["doubtful"] * 2


def test_the_thumbnails_show_the_plane_and_need_no_other_file(clean):
    clean(*wells(1), "out.tif", "--report", "r.html")
    before, after, removed = (np.array(Image.open(io.BytesIO(base64.b64decode(source.split(",")[1]))).convert("L"))
                              for source in Page().values("img", "src"))
    for shown, truth in ((before, striped(SHAPE)), (after, scene(SHAPE)), (removed, stripes(SHAPE))):
        assert np.corrcoef(shown.ravel(), truth.ravel())[0, 1] > 0.95
    reach = float(re.search(r"±([\d.]+)", Page().text)[1])
    assert (removed / 127.5 - 1) * reach == pytest.approx(striped(SHAPE) - tifffile.imread("out.tif"), abs=0.03)


def test_file_names_stay_text(clean):
    names = ["=1+1.tif", "@a,b;'c' 100%09.tif", "细胞 &amp; é.tif"]
    names += [] if os.name == "nt" else ['<img src=x onerror="alert(1)">.tif', "two\nlines\t.tif"]
    for name in names:
        tifffile.imwrite(name, striped())
    clean(*names, "out/", "--report", "r.html")
    assert {row["image"] for row in rows()} == {f"'{name}" if name[0] in "=@" else name for name in names}
    page = Page()
    assert all(name in page.text for name in names)
    assert all(source.startswith("data:") for source in page.values("img", "src"))


def test_a_resumed_run_reports_all_of_its_work(clean, monkeypatch):
    monkeypatch.setattr(plan, "_PIXELS_IN_A_JOB", 1)
    tifffile.imwrite("z.tif", striped((7, 48, 56)), photometric="minisblack")
    names = [*wells(2), "z.tif"]
    clean(*names, "whole/", "--report", "whole.html")
    write = outputs.Output.write

    def stop_in_the_stack(output, job, planes):
        if job.frames[0] == 5:
            raise KeyboardInterrupt
        write(output, job, planes)

    with monkeypatch.context() as patch:
        patch.setattr(outputs.Output, "write", stop_in_the_stack)
        clean(*names, "out/", "--report", "r.html", status=130)
    printed = clean(*names, "out/", "--report", "r.html")
    assert "2 of 3 images were done" in printed and "5 of 7 parts were done" in printed
    assert Path("r.html").read_bytes() == Path("whole.html").read_bytes()
    assert [len(points.split()) for points in Page().values("polyline", "points")] == [7, 7, 7]
    assert sorted(os.listdir("out")) == names


@pytest.mark.parametrize("count", [1, 2])
def test_a_report_replaces_no_file_unasked(clean, count):
    Path("r.csv").write_text("mine")
    assert "--overwrite" in clean(*wells(count), "out/", "--report", "r.html", status=1)
    assert "must end in .html" in clean(*wells(count), "out/", "--report", "r.csv", status=1)
    assert Path("r.csv").read_text() == "mine" and not Path("out").exists()


def test_a_full_journal_takes_figures_but_no_more_thumbnails(clean, monkeypatch):
    monkeypatch.setattr(review, "_FULL", 1)
    clean(*wells(3), "out/", "--report", "r.html")
    assert len(Page().values("img", "src")) == 3 and all(row["removed"] for row in rows())


def test_a_damaged_journal_still_gives_a_report():
    lines = [b"a\t\tsettings\tfilter: dirac\t1\t.", b"a\t\trecord\tplane 1 2 0 0 0 5\t0\t0\t1\t.",
             b"a\t\trecord\tplane 9 9 9 0 0 5\t0\t0\t1", b"\xff\0", b"b\t\tpicture\t0 9 9 1 AAAA\t0\t.",
             b"b\t\tsettings\tnonsense\t1\t."]
    first, second = csv.DictReader(io.StringIO(review.review(b"\n".join(lines)).text("csv")[1:]))
    assert (first["image"], first["removed"], first["status"]) == ("a", "1", "cleaned")
    assert "damaged" in second["notes"]
