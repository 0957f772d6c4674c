"""Builds the wheel (PEP 517) with the standard library alone, so that it needs no package index.

The wheel carries the native libraries in VSNR_NATIVE_DIR, or those that `./build.sh native` makes if that is unset.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Any

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parents[2]
_ELF_MACHINES = {62: "x86_64", 183: "aarch64"}
_MACH_O_MACHINES = {0x01000007: "x86_64", 0x0100000C: "arm64"}


def _project() -> dict[str, Any]:
    project: dict[str, Any] = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    [project["version"]] = re.findall("<Version>(.+)</Version>", (ROOT / "Directory.Build.props").read_text("utf-8"))
    return project


def _metadata(project: dict[str, Any]) -> bytes:
    fields = [
        ("Metadata-Version", "2.1"), ("Name", project["name"]), ("Version", project["version"]),
        ("Summary", project["description"]), ("License", project["license"]["text"]),
        ("Keywords", ",".join(project["keywords"])), ("Requires-Python", project["requires-python"]),
        ("Description-Content-Type", "text/markdown"),
        *(("Classifier", classifier) for classifier in project["classifiers"]),
        *(("Requires-Dist", requirement) for requirement in project["dependencies"]),
    ]
    for extra, requirements in project["optional-dependencies"].items():
        fields.append(("Provides-Extra", extra))
        fields += [("Requires-Dist", f'{requirement}; extra == "{extra}"') for requirement in requirements]
    header = "".join(f"{name}: {value}\n" for name, value in fields)
    return f"{header}\n".encode() + Path(ROOT, project["readme"]).read_bytes()


def _libraries() -> dict[str, bytes]:
    folder = os.environ.get("VSNR_NATIVE_DIR")
    if not folder:
        starter = [str(ROOT / "build.cmd")] if os.name == "nt" else ["bash", str(ROOT / "build.sh")]
        subprocess.run([*starter, "native"], cwd=ROOT, check=True)
    source = ROOT / (folder or "dist/native/lib")
    libraries = {path.name: path.read_bytes() for path in sorted(source.glob("*vsnr*"))
                 if path.suffix in (".so", ".dylib", ".dll")}
    if not {"vsnr", "vsnr-baseline"} <= {Path(name).stem.removeprefix("lib") for name in libraries}:
        raise FileNotFoundError(f"{source} lacks the loader or the baseline engine; build them with ./build.sh native")
    return libraries


def _platform(libraries: dict[str, bytes]) -> str:
    """The platform tag, read off the libraries, which may have been built for another machine."""
    if "vsnr.dll" in libraries:
        return "win_amd64"
    if "libvsnr.dylib" in libraries:
        return "macosx_12_0_" + _MACH_O_MACHINES[int.from_bytes(libraries["libvsnr.dylib"][4:8], "little")]
    machine = _ELF_MACHINES[int.from_bytes(libraries["libvsnr.so"][18:20], "little")]
    glibc = [int(minor) for content in libraries.values() for minor in re.findall(rb"\0GLIBC_2\.(\d+)", content)]
    return f"manylinux_2_{max(17, *glibc)}_{machine}" if glibc else f"linux_{machine}"


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Writes the wheel, with the same bytes for the same sources, and returns its name."""
    project, libraries = _project(), _libraries()
    release, tag = f"{project['name']}-{project['version']}", f"py3-none-{_platform(libraries)}"
    sources = ROOT / "python"
    files = {path.relative_to(sources).as_posix(): path.read_bytes()
             for path in sorted((sources / "vsnr").rglob("*")) if path.suffix in (".py", ".typed")}
    files.update({f"vsnr/lib/{name}": content for name, content in libraries.items()})
    scripts = "".join(f"{name} = {target}\n" for name, target in project["scripts"].items())
    info = f"{release}.dist-info"
    files.update({
        f"{info}/METADATA": _metadata(project),
        f"{info}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/entry_points.txt": f"[console_scripts]\n{scripts}".encode(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: vsnr_backend\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    })
    files[f"{info}/RECORD"] = ("".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    wheel = Path(wheel_directory, f"{release}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.startswith("vsnr/lib/") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Writes the files that git tracks as a source archive, and returns its name."""
    project = _project()
    release = f"{project['name']}-{project['version']}"
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    metadata = _metadata(project)
    with tarfile.open(Path(sdist_directory, f"{release}.tar.gz"), "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for name in os.fsdecode(tracked).split("\0")[:-1]:
            archive.add(ROOT / name, f"{release}/{name}")
        entry = tarfile.TarInfo(f"{release}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{release}.tar.gz"
