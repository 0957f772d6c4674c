"""Points the package, here and in child processes, at the checkout and its built library."""
import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LOADER = {"win32": "vsnr.dll", "darwin": "libvsnr.dylib"}.get(sys.platform, "libvsnr.so")
os.environ["VSNR_LIBRARY"] = os.path.abspath(os.environ.get("VSNR_LIBRARY") or ROOT / "dist/native/lib" / LOADER)
os.environ["PYTHONPATH"] = os.pathsep.join([str(ROOT / "python"), str(Path(__file__).parent)])


@pytest.fixture
def data():
    if not os.environ.get("VSNR_TEST_DATA"):
        pytest.skip("VSNR_TEST_DATA is not set, so the public sample images are not at hand")
    return Path(os.environ["VSNR_TEST_DATA"])


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs `vsnr ARGUMENTS` in an empty folder, checks its status, and returns what it printed."""
    from vsnr._command import main

    def run(*arguments, status=0):
        returned = main([str(argument) for argument in arguments])
        printed = "".join(capsys.readouterr())
        assert returned == status, printed
        return printed

    monkeypatch.chdir(tmp_path)
    return run


@pytest.fixture
def clean(command):
    """The same, with the filter `support.LINES`."""
    from support import LINES_FLAGS

    return lambda *arguments, status=0: command(*arguments, *LINES_FLAGS, status=status)
