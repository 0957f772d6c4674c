"""Each example runs, and cleans its image."""
import re

import pytest

from support import ROOT, python


@pytest.mark.parametrize("script", sorted((ROOT / "examples/python").glob("*.py")), ids=lambda path: path.name)
def test_every_result_has_under_half_the_error(script, tmp_path):
    before, *after = map(float, re.findall(r"error ([\d.]+)", python(script.read_text("utf-8"), cwd=tmp_path)))
    assert after and max(after) < before / 2
