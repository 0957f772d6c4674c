import shutil

import pytest
from toolchain import PACKAGE, built


@pytest.fixture
def moved_package(tmp_path):
    return shutil.copytree(built(PACKAGE), tmp_path / "somewhere else")
