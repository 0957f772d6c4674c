"""A release takes libraries that were built elsewhere, if they are complete and of its version."""
from released import NOTICES, VERSION
from toolchain import powershell


def test_given_libraries_are_checked(tmp_path):
    names = ["libvsnr.dylib", "libvsnr-baseline.dylib", "libvsnr-avx2.dylib", NOTICES]
    for case, files, version in ("good", names, VERSION), ("partial", names[:2], VERSION), ("old", names, "0.0.1"):
        folder = tmp_path / case / "native" / "osx-x64"
        folder.mkdir(parents=True)
        for name in files:
            (folder / name).write_text(f"\0{version}\0")
    good, partial, old = powershell(f"""foreach ($case in 'good', 'partial', 'old') {{
        $Artifacts = Join-Path '{tmp_path}' $case
        try {{ Get-ReleaseLibraries osx-x64 }} catch {{ $_.Exception.Message }} }}""").splitlines()
    assert good == str(tmp_path / "good" / "native" / "osx-x64")
    assert f"lacks libvsnr-avx2.dylib, {NOTICES}" in partial
    assert f"are not of version {VERSION}" in old
