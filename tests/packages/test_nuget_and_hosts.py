"""The NuGet package serves new console projects, and C#, C and Python give the same pixels."""
import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from examples import assert_stripes_were_removed, copy_example
from toolchain import (AUTOMATIC, LIBRARIES, ONE_FILTER, PACKAGE, ROOT, built, clean_file, finding, library_name, run,
                       striped, tool)

NUGET = ROOT / "dist" / "nuget"


@pytest.fixture(scope="module")
def build_project(tmp_path_factory):
    """Restores into a new folder, so that an earlier Vsnr.Core of the same version cannot come from the cache."""
    packages = tmp_path_factory.mktemp("packages")
    cache = run(tool("dotnet"), "nuget", "locals", "global-packages", "--list").split(":", 1)[1].strip()

    def build(project):
        run("dotnet", "build", project, "-c", "Release", "-o", project / "out", "-warnaserror", "-p:NuGetAudit=false",
            "-p:AnalysisLevel=latest-recommended", f"-p:RestorePackagesPath={packages}",
            env={"RestoreSources": f"{built(NUGET)};{dependencies}"})
        return ["dotnet", project / "out" / "Destripe.dll"]

    dependencies = tmp_path_factory.mktemp("dependencies")
    for name in "mathnet.numerics", "fftsharp":
        for package in Path(cache, name).glob("*/*.nupkg"):
            shutil.copy(package, dependencies)
    return build


@pytest.fixture(scope="module")
def from_csharp(build_project, tmp_path_factory):
    project = copy_example("dotnet", tmp_path_factory.mktemp("csharp"))
    shutil.copy(Path(__file__).with_name("CleanFile.cs"), project / "Program.cs")
    return build_project(project)


@pytest.fixture(scope="module")
def from_c(tmp_path_factory):
    folder = tmp_path_factory.mktemp("c")
    run(tool("cmake"), "-S", ROOT / "tests" / "c", "-B", folder, f"-DCMAKE_PREFIX_PATH={built(PACKAGE)}")
    run(tool("cmake"), "--build", folder, "--config", "Release", "--target", "clean_file")
    return [folder / "clean_file"]


def test_the_package_has_its_documentation():
    [package] = built(NUGET).glob("Vsnr.Core.*.nupkg")
    with zipfile.ZipFile(package) as files:
        assert b'<member name="T:Vsnr.Denoiser">' in files.read("lib/net10.0/Vsnr.Core.xml")
        assert b"<readme>" in files.read("Vsnr.Core.nuspec")


def test_the_dotnet_example(build_project, tmp_path):
    assert_stripes_were_removed(run(*build_project(copy_example("dotnet", tmp_path))))


def test_the_documented_variable_widens_the_vectors(from_csharp, from_c, tmp_path):
    image = striped((150, 203))
    in_c, (engine, *_) = clean_file(from_c, tmp_path, image, env=finding(LIBRARIES))
    if engine != "avx512":
        pytest.skip("this processor has no AVX-512")
    # Vector<T> takes the smaller of the two, and on Skylake's Xeons the preferred width is 256 (dotnet/runtime#111472).
    widths = {"DOTNET_MaxVectorTBitWidth": "512", "DOTNET_PreferredVectorBitWidth": "512"}
    in_csharp, lanes = clean_file(from_csharp, tmp_path, image, env=widths)
    assert lanes == ["16"]
    assert np.array_equal(in_csharp, in_c)


@pytest.mark.parametrize("settings, filters", [
    (ONE_FILTER, "[vsnr.Gabor(angle=90, length=60, width=0.5, level=7.5)]"),
    (AUTOMATIC, "None"),
], ids=["one filter", "automatic"])
def test_csharp_c_and_python_give_the_same_pixels(from_csharp, from_c, tmp_path, settings, filters):
    image = striped((2, 150, 203))
    in_c, _ = clean_file(from_c, tmp_path, image, settings, env=finding(LIBRARIES))
    in_csharp, _ = clean_file(from_csharp, tmp_path, image, settings)
    np.save(tmp_path / "input.npy", image)
    script = f"import numpy, vsnr; numpy.save('result.npy', vsnr.denoise(numpy.load('input.npy'), {filters}))"
    run(sys.executable, "-c", script, cwd=tmp_path,
        env={"PYTHONPATH": str(ROOT / "python"), "VSNR_LIBRARY": str(LIBRARIES / library_name("vsnr"))})

    assert np.array_equal(in_csharp, in_c)
    assert np.array_equal(np.load(tmp_path / "result.npy"), in_c)
