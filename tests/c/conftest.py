import pytest
from toolchain import LIBRARIES, PACKAGE, ROOT, built, cmake_build, finding


@pytest.fixture(scope="session")
def programs(tmp_path_factory):
    """The folder of this directory's C programs, built against dist/native."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in finding(LIBRARIES).items():
            patch.setenv(name, value)
        yield cmake_build(ROOT / "tests" / "c", tmp_path_factory.mktemp("programs"), built(PACKAGE))
