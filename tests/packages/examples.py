"""What the examples in C, C++ and C# have in common."""
import re
import shutil

from toolchain import ROOT


def copy_example(name, parent):
    """Outside the checkout, where none of its settings apply."""
    generated = shutil.ignore_patterns("bin", "obj", "build")
    return shutil.copytree(ROOT / "examples" / name, parent / name, ignore=generated)


def assert_stripes_were_removed(output):
    before, after = map(float, re.search(r"mean error: (\S+) before, (\S+) after", output).groups())
    assert after < 0.3 * before
