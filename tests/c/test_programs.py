"""Runs each case of each C program in a process of its own."""
import re
from pathlib import Path

import pytest
from toolchain import WINDOWS, linux_only, run

PLATFORMS = {
    "calls": (),
    "errors": (),
    "layouts": (),
    "threads": pytest.mark.skipif(WINDOWS, reason="uses fork and POSIX threads"),
    "process": linux_only,
}


def cases():
    for program, marks in PLATFORMS.items():
        names = re.findall(r"CASE\((\w+)\)", Path(__file__).with_name(f"{program}.c").read_text())
        assert names
        yield from (pytest.param(program, name, marks=marks) for name in names)


@pytest.mark.parametrize("program, case", list(cases()))
def test_case(programs, program, case):
    run(programs / program, case)
