"""What the speed benchmark times in other processes: commands from disk to disk, and builds of the library."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Dict, List, Optional

import numpy as np
import tifffile

from simulators.instrument_parts import Pixels
from speed.scale import forget
from speed.speed_timing import CURTAINS, best_times, whole_call

# pystripe tries for ever to read a file that it cannot.
_MOST_SECONDS = 1800


def vsnr_command(threads: int) -> List[str]:
    return ["-m", "vsnr", "in", "out", "--quiet", "--threads", str(threads)]


def pystripe_command(workers: int, sigma: int, *flags: str) -> List[str]:
    return [str(Path(__file__).resolve().with_name("speed_pystripe.py")), "--input", "in", "--output", "out",
            "--workers", str(workers), "--sigma1", str(sigma), "--sigma2", str(sigma), *flags]


def command_times(planes: Pixels, commands: Dict[str, List[str]]) -> Dict[str, float]:
    """The seconds a plane that Python takes with each list of arguments, from the folder "in" to the folder "out".

    Start-up counts, and the planes are not in the system's cache.
    """
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in"), Path(folder, "out")
        source.mkdir()
        for z, plane in enumerate(planes):
            tifffile.imwrite(source / f"{z:04}.tif", plane)
        for name, arguments in commands.items():
            for file in source.iterdir():
                forget(file)
            start = time.perf_counter()
            done = subprocess.run([sys.executable, *arguments], cwd=folder, env=_environment(), capture_output=True,
                                  text=True, timeout=_MOST_SECONDS)
            times[name] = (time.perf_counter() - start) / len(planes)
            if done.returncode or len(list(result.glob("*.tif"))) != len(planes):
                sys.exit(f"the command of {name} did not write every plane:\n{done.stderr}")
            shutil.rmtree(result)
    return times


def build_times(image: Pixels, threads: int, library: Path, package: Optional[Path]) -> Dict[str, float]:
    """The best seconds of a call with a given filter, by "this" build and by the "other", which take turns."""
    other = _environment(package)
    other["VSNR_LIBRARY"] = str(library.resolve())
    builds = {"this": _environment(), "other": other}
    times: Dict[str, List[float]] = {name: [] for name in builds}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "image.npy")
        np.save(path, image)
        for name in 2 * list(builds):
            output = subprocess.check_output([sys.executable, __file__, str(path), str(threads)], env=builds[name])
            times[name].append(float(output))
    return {name: min(each) for name, each in times.items()}


def _environment(package: Optional[Path] = None) -> Dict[str, str]:
    """This process's, with paths that hold in any folder, and with `package` first among Python's."""
    folders = filter(None, [package, *os.environ.get("PYTHONPATH", "").split(os.pathsep)])
    library = {name: os.path.abspath(path) for name, path in os.environ.items() if name == "VSNR_LIBRARY" and path}
    return {**os.environ, **library, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, folders))}


if __name__ == "__main__":
    print(best_times({"call": whole_call(np.load(sys.argv[1]), CURTAINS, threads=int(sys.argv[2]))})["call"])
