"""Hatchling's build hook, which puts the native libraries in the wheel and names their platform.

They are those in VSNR_NATIVE_DIR, or those that `./build.sh native` makes if that is unset.
"""
from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_ELF_MACHINES = {62: "x86_64", 183: "aarch64"}
_MACH_O_MACHINES = {0x01000007: "x86_64", 0x0100000C: "arm64"}
_PE_MACHINES = {0x8664: "amd64", 0xAA64: "arm64"}


def _libraries(root: Path) -> list[Path]:
    folder = os.environ.get("VSNR_NATIVE_DIR")
    if not folder:
        starter = [str(root / "build.cmd")] if os.name == "nt" else ["bash", str(root / "build.sh")]
        subprocess.run([*starter, "native"], cwd=root, check=True)
    source = root / (folder or "dist/native/lib")
    libraries = [path for path in sorted(source.glob("*vsnr*")) if path.suffix in (".so", ".dylib", ".dll")]
    if not {"vsnr", "vsnr-baseline"} <= {path.stem.removeprefix("lib") for path in libraries}:
        raise FileNotFoundError(f"{source} lacks the loader or the baseline engine; build them with ./build.sh native")
    return libraries


def _platform(libraries: dict[str, bytes]) -> str:
    """The platform tag, read off the libraries, which may have been built for another machine."""
    def number(name: str, offset: int, size: int) -> int:
        return int.from_bytes(libraries[name][offset:offset + size], "little")

    if "vsnr.dll" in libraries:
        return "win_" + _PE_MACHINES[number("vsnr.dll", number("vsnr.dll", 60, 4) + 4, 2)]
    if "libvsnr.dylib" in libraries:
        return "macosx_12_0_" + _MACH_O_MACHINES[number("libvsnr.dylib", 4, 4)]
    machine = _ELF_MACHINES[number("libvsnr.so", 18, 2)]
    glibc = [int(minor) for content in libraries.values() for minor in re.findall(rb"\0GLIBC_2\.(\d+)", content)]
    return f"manylinux_2_{max(17, *glibc)}_{machine}" if glibc else f"linux_{machine}"


class NativeLibraries(BuildHookInterface):  # type: ignore[misc, type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        libraries = _libraries(Path(self.root))
        if version == "editable":
            # The package is imported from the checkout, and looks for the libraries beside itself.
            folder = Path(self.root, "python/vsnr/lib")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            (folder / ".gitignore").write_text("*\n")
            for path in libraries:
                shutil.copy(path, folder)
            return
        platform = _platform({path.name: path.read_bytes() for path in libraries})
        build_data.update(tag=f"py3-none-{platform}", pure_python=False)
        build_data["force_include"].update({str(path): f"vsnr/lib/{path.name}" for path in libraries})
