"""Runs each case of each C program in a process of its own."""
import pytest
from toolchain import WINDOWS, cases_of, linux_only, run

PLATFORMS = {
    "calls": (),
    "descriptions": (),
    "errors": (),
    "layouts": (),
    "threads": pytest.mark.skipif(WINDOWS, reason="uses POSIX threads"),
    "forks": pytest.mark.skipif(WINDOWS, reason="uses fork"),
    "process": linux_only,
}
EXCEPTIONS = {"the_thread_that_forked_can_end": linux_only}  # only Linux's engines have runtime/thread_keys.c


@pytest.mark.parametrize("program, case", [pytest.param(program, name, marks=EXCEPTIONS.get(name, marks))
                                           for program, marks in PLATFORMS.items() for name in cases_of(program)])
def test_case(programs, program, case):
    run(programs / program, case)
