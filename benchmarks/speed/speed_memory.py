"""The memory figures of the speed benchmark: the rise in a fresh process's peak, less the result itself."""

import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any, Iterator, Optional

import numpy as np

import vsnr
from simulators.instrument_parts import Pixels
from speed.speed_timing import CURTAINS, EVERYWHERE, OBLIQUE, Figure

FILTERS = {"curtains along an axis": CURTAINS, "curtains at 45°": OBLIQUE, "every frequency": EVERYWHERE}
# Enough for the solver to have touched all that it will.
ITERATIONS = 12
STATUS = Path("/proc/self/status")


def figures(threads: int) -> Iterator[Figure]:
    for label, shape in (("4096²", "4096 4096"), ("512³", "512 512 512")) if _can_measure() else ():
        for name in FILTERS:
            yield Figure(f"{label}, open borders, {name}", _in_child(name, threads, *shape.split()), "bytes a pixel")


def automatic(image: Pixels, threads: int) -> Optional[float]:
    """The bytes a pixel of a call with no parameters, where they can be measured."""
    if not _can_measure():
        return None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "image.npy")
        np.save(path, image)
        return _in_child(str(path), threads)


def _can_measure() -> bool:
    if not STATUS.exists():
        print("Peak memory is read from Linux's /proc, which is not here.", file=sys.stderr)
    return STATUS.exists()


def _in_child(case: str, threads: int, *shape: str) -> float:
    """The case is the name of filters, with a shape, or else the file of an image whose filters are to be found."""
    return float(subprocess.check_output([sys.executable, __file__, case, str(threads), *shape]))


def _bytes_per_pixel(image: Pixels, filters: Any, **options: Any) -> float:
    vsnr.denoise(np.eye(64), CURTAINS)
    before = _status("VmRSS")
    result = vsnr.denoise(image, filters, **options)
    return (_status("VmHWM") - before - result.nbytes) / image.size


def _status(key: str) -> int:
    return next(1024 * int(line.split()[1]) for line in STATUS.read_text().splitlines() if line.startswith(key))


def _child(case: str, threads: str, *shape: str) -> float:
    warnings.simplefilter("ignore", vsnr.VsnrWarning)
    if not shape:
        return _bytes_per_pixel(np.load(case), None, threads=int(threads))
    image = np.random.default_rng(0).random(tuple(map(int, shape)), np.float32)
    return _bytes_per_pixel(image, FILTERS[case], volume=len(shape) == 3, tolerance=0, max_iterations=ITERATIONS,
                            threads=int(threads))


if __name__ == "__main__":
    print(_child(*sys.argv[1:]))
