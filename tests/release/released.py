"""Where dist/release keeps what."""
import re

from toolchain import ROOT, declared_functions

RELEASE = ROOT / "dist" / "release"
VERSION = re.search("<Version>(.+)</Version>", (ROOT / "Directory.Build.props").read_text()).group(1)
NOTICES = "THIRD-PARTY-NOTICES.txt"
FUNCTIONS = declared_functions(ROOT / "src/Vsnr.Native/include/vsnr.h")
REQUIRED = ["linux-x64", "linux-arm64", "win-x64", "osx-arm64"]

# What System.Math and System.MathF call in the C library.
MATHS = {name + kind for kind in ("", "f") for name in """acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh exp
         floor fma fmod log log10 log2 modf pow sin sinh sqrt tan tanh""".split()}


def archive(platform):
    return RELEASE / f"vsnr-{VERSION}-{platform}.{'zip' if platform.startswith('win') else 'tar.gz'}"


def platforms(system=""):
    """The platforms of a system that the release must have, and those that it has besides."""
    names = REQUIRED + [name for name in ("osx-x64", "win-arm64") if archive(name).exists()]
    return [name for name in names if name.startswith(system)]


def libraries(package):
    """The loader and the engines of an unpacked C package."""
    found = sorted(path for path in (package / "lib").iterdir() if path.suffix in (".so", ".dll", ".dylib"))
    assert len(found) >= 2
    return found
