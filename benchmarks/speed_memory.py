"""The memory figures of the speed benchmark: the rise in a fresh process's peak, less the result itself."""

import subprocess
import sys
from pathlib import Path
from typing import Iterator, Tuple

import numpy as np

import vsnr
from speed_timing import CURTAINS, EVERYWHERE, OBLIQUE, Figure

FILTERS = {"curtains along an axis": CURTAINS, "curtains at 45°": OBLIQUE, "every frequency": EVERYWHERE}
# Enough for the solver to have touched all that it will.
ITERATIONS = 12
STATUS = Path("/proc/self/status")


def figures(threads: int) -> Iterator[Figure]:
    if not STATUS.exists():
        print("Peak memory is read from Linux's /proc, which is not here.", file=sys.stderr)
        return
    for label, shape, target in (("4096²", "4096 4096", "24"), ("512³", "512 512 512", "30")):
        for name in FILTERS:
            output = subprocess.check_output([sys.executable, __file__, name, str(threads), *shape.split()])
            yield Figure(f"{label}, open borders, {name}", float(output), "bytes a pixel", target)


def _bytes_per_pixel(name: str, threads: int, shape: Tuple[int, ...]) -> float:
    image = np.random.default_rng(0).random(shape, np.float32)
    vsnr.denoise(np.eye(64), CURTAINS)
    before = _status("VmRSS")
    result = vsnr.denoise(image, FILTERS[name], volume=len(shape) == 3, tolerance=0, max_iterations=ITERATIONS,
                          threads=threads)
    return (_status("VmHWM") - before - result.nbytes) / image.size


def _status(key: str) -> int:
    return next(1024 * int(line.split()[1]) for line in STATUS.read_text().splitlines() if line.startswith(key))


if __name__ == "__main__":
    print(_bytes_per_pixel(sys.argv[1], int(sys.argv[2]), tuple(map(int, sys.argv[3:]))))
