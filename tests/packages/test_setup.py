"""The build finds its tools, against stand-ins for apt and Python."""
import os

from toolchain import linux_only, powershell

pytestmark = linux_only


def stand_ins(folder, **scripts):
    """Writes the programs, and returns an environment in which they come first."""
    for name, script in scripts.items():
        program = folder / name.replace("_", "-")
        program.write_text(f"#!/bin/sh\ncd '{folder}'\n{script}\n")
        program.chmod(0o755)
    return {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}


def install(folder, apt_get, status):
    environment = stand_ins(folder, apt_get=f'echo "$2" >>calls\n{apt_get}', sudo='exec "$@"')
    said = powershell("Install-WithApt @{ Programs = @{ 'no-such-program' = 'its-package' } }", env=environment,
                      status=status)
    return said, (folder / "calls").read_text().split()


def test_apt_is_waited_for_while_another_process_holds_a_lock(tmp_path):
    once = '[ -e "$2" ] && exit 0\ntouch "$2"\necho "E: Could not get lock. It is held by process 1" >&2\nexit 100'
    said, calls = install(tmp_path, once, 0)
    assert calls == ["update", "update", "install", "install"]
    assert "Waiting for another process" in said


def test_any_other_failure_of_apt_is_shown_at_once(tmp_path):
    said, calls = install(tmp_path, 'echo "E: Unable to locate package" >&2\nexit 100', 1)
    assert calls == ["update", "install"]
    assert "Unable to locate package" in said and "could not install its-package" in said


def test_windows_asks_the_launcher_first_and_no_python_that_fails_is_taken(tmp_path):
    environment = stand_ins(tmp_path, py="exit 0", python="exit 0", python3="exit 49")
    assert powershell("Find-Python $true; Find-Python $false", env=environment).split() == ["py", "python"]
