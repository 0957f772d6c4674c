import functools
import shutil

import pytest
from released import VERSION, archive
from toolchain import built


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    """Gives the folder of a platform's C package, unpacked from its archive."""
    @functools.cache
    def unpack(platform):
        folder = tmp_path_factory.mktemp(platform)
        shutil.unpack_archive(built(archive(platform)), folder)
        assert [path.name for path in folder.iterdir()] == [f"vsnr-{VERSION}-{platform}"]
        return next(folder.iterdir())

    return unpack
