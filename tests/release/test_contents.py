"""Each package of dist/release holds its platform's libraries, and the notices of what they embed."""
import base64
import hashlib
import io
import zipfile

import numpy as np
import pytest
import tifffile
from released import NOTICES, RELEASE, VERSION, libraries, platforms
from toolchain import ROOT, built, run, striped, tool

WHEEL_TAGS = {
    "linux-x64": "manylinux_2_2[0-8]_x86_64", "linux-arm64": "manylinux_2_2[0-8]_aarch64", "win-x64": "win_amd64",
    "win-arm64": "win_arm64", "osx-x64": "macosx_12_0_x86_64", "osx-arm64": "macosx_12_0_arm64",
}


def contents(path):
    with zipfile.ZipFile(built(path)) as files:
        assert len(set(files.namelist())) == len(files.namelist())
        return {name: files.read(name) for name in files.namelist() if not name.endswith("/")}


def under(files, folder):
    return {name.removeprefix(folder): content for name, content in files.items() if name.startswith(folder)}


def natives(package):
    """What the jar and the wheel must hold of a C package."""
    return {path.name: path.read_bytes() for path in [*libraries(package), package / "share/doc/vsnr" / NOTICES]}


@pytest.fixture(scope="module")
def jar():
    return contents(RELEASE / "VSNR_.jar")


def test_the_checksums_cover_every_file():
    said = run(tool("sha256sum"), "--check", "--strict", "SHA256SUMS", cwd=built(RELEASE), env={"LC_ALL": "C"})
    files = {path.relative_to(RELEASE).as_posix() for path in RELEASE.rglob("*") if path.is_file()}
    assert {line.removesuffix(": OK") for line in said.splitlines()} == files - {"SHA256SUMS"}


@pytest.mark.parametrize("platform", platforms())
def test_the_c_package(package, platform):
    folder = package(platform)
    engines = {"baseline"} | ({"avx2"} if platform.endswith("x64") else set()) | (
        {"avx512"} if platform in ("linux-x64", "win-x64") else set())
    assert {path.stem.partition("-")[2] for path in libraries(folder)} == engines | {""}
    assert (folder / "include/vsnr.h").read_bytes() == (ROOT / "src/Vsnr.Native/include/vsnr.h").read_bytes()
    assert (folder / "share/doc/vsnr/LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()
    assert f"/lib/{libraries(folder)[-1].name}" in (folder / "lib/cmake/vsnr/vsnr-config.cmake").read_text()

    notices = (folder / "share/doc/vsnr" / NOTICES).read_text("utf-8")
    for owner in ".NET Foundation and Contributors", "License notice for", "Math.NET", "Scott W Harden":
        assert owner in notices
    assert ("the mingw-w64 project" in notices) == platform.startswith("win")


def test_the_notices_name_every_package_that_the_engines_are_compiled_with():
    notices = (ROOT / "notices/libraries.txt").read_text().replace(".", "").replace(" ", "").lower()
    projects = "".join(path.read_text() for path in (ROOT / "src").glob("*/*.csproj"))
    names = [part.split('"')[0] for part in projects.split('<PackageReference Include="')[1:]]
    assert names and all(name.replace(".", "").lower() in notices for name in names)


@pytest.mark.parametrize("platform", platforms())
def test_the_wheel(package, platform):
    [path] = RELEASE.glob(f"vsnr-{VERSION}-py3-none-{WHEEL_TAGS[platform]}.whl")
    wheel, info, expected = contents(path), f"vsnr-{VERSION}.dist-info", natives(package(platform))
    assert wheel[f"{info}/{NOTICES}"] == expected.pop(NOTICES)
    assert {name: content for name, content in under(wheel, "vsnr/lib/").items() if name != NOTICES} == expected
    assert f"Tag: {path.stem.split('-', 2)[2]}" in wheel[f"{info}/WHEEL"].decode()

    def line(name):
        digest = base64.urlsafe_b64encode(hashlib.sha256(wheel[name]).digest()).decode().rstrip("=")
        return f"{name},," if name == f"{info}/RECORD" else f"{name},sha256={digest},{len(wheel[name])}"

    assert sorted(wheel[f"{info}/RECORD"].decode().splitlines()) == sorted(map(line, wheel))


def test_the_jar_has_every_platform(jar, package):
    assert under(jar, "vsnr/natives/") == {f"{platform}/{name}": content for platform in platforms()
                                           for name, content in natives(package(platform)).items()}


def test_the_jar_has_its_version_and_the_notices_of_jna(jar):
    assert f"Implementation-Version: {VERSION}" in jar["META-INF/MANIFEST.MF"].decode().splitlines()
    assert b"META-INF/AL2.0 in vsnr/jna/jna.jar" in jar[f"META-INF/{NOTICES}"]
    assert b"Apache License" in zipfile.ZipFile(io.BytesIO(jar["vsnr/jna/jna.jar"])).read("META-INF/AL2.0")


def test_the_jar_cleans_an_image(tmp_path):
    image = striped((96, 128))
    tifffile.imwrite(tmp_path / "in.tif", image)
    run(tool("java"), "-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true", f"-Dvsnr.cache={tmp_path}", "-cp",
        f"{RELEASE / 'VSNR_.jar'}:{built(ROOT / 'artifacts/imagej/ij.jar')}", "vsnr.imagej.cli.Main",
        tmp_path / "in.tif", tmp_path / "out.tif")
    before, after = (np.diff(pixels.mean(axis=0)).std() for pixels in (image, tifffile.imread(tmp_path / "out.tif")))
    assert after < 0.3 * before


def test_the_nuget_package_embeds_nothing_of_others():
    files = contents(RELEASE / f"Vsnr.Core.{VERSION}.nupkg")
    assert [name for name in files if name.endswith(".dll")] == ["lib/net10.0/Vsnr.Core.dll"]
    assert b'<dependency id="MathNet.Numerics"' in files["Vsnr.Core.nuspec"]
