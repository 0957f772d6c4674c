"""Times the vsnr command from disk to disk on data of real size, and checks the result against the truth.

    ./build.sh bench scale volume    10^9 voxels in true 3D, under a memory limit
    ./build.sh bench scale planes    200 planes of 2000 x 2000, a tenth of a FIB-SEM run
    ./build.sh bench scale slabs     how far a volume that is solved in slabs is from the whole one

The files are generated in a temporary folder, and removed. Linux and macOS only.
"""
import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Iterator, List, Tuple

import numpy as np
import tifffile

import vsnr
from simulators.scenes import Array, psnr, scene, stripes

PEAK = 3000
DARK = 1000
STRIPE_DEVIATION = 0.08
WHITE_DEVIATION = 0.01


class Specimen:
    """Cells that drift through the stack, under curtains that change every few planes, and white noise."""

    def __init__(self, depth: int, side: int) -> None:
        self.depth, self.side = depth, side
        self._scene = scene("cells", (side + depth // 2, side + depth // 3)).astype(np.float32)
        self._curtains = stripes((2 * side, 2 * side), length=60, width=1, angle=90).astype(np.float32)

    def truth(self, z: int) -> Array:
        white = np.random.default_rng(z).standard_normal((self.side, self.side), np.float32)
        return self._scene[z // 2:z // 2 + self.side, z // 3:z // 3 + self.side] + WHITE_DEVIATION * white

    def _field(self, index: int) -> Array:
        y, x = np.random.default_rng([1, index]).integers(self.side, size=2)
        return self._curtains[y:y + self.side, x:x + self.side]

    def planes(self) -> Iterator[np.ndarray]:
        """Each plane's curtains are a sum over its neighbours, weighted as by a Gabor filter of depth 1."""
        weights = [math.exp(-step ** 2 / 2) for step in range(-2, 3)]
        scale = STRIPE_DEVIATION / math.hypot(*weights)
        for z in range(self.depth):
            curtains = sum(weight * scale * self._field(z + step) for step, weight in enumerate(weights))
            yield np.rint((self.truth(z) + curtains) * PEAK + DARK).clip(0).astype(np.uint16)

    def scores(self, path: Path) -> List[float]:
        """The PSNR of about forty planes, spread evenly."""
        pixels = tifffile.memmap(path, mode="r")
        return [psnr((pixels[z].astype(float) - DARK) / PEAK, self.truth(z))
                for z in range(0, self.depth, max(1, self.depth // 40))]


def generate(path: Path, depth: int, side: int) -> None:
    tifffile.imwrite(path, Specimen(depth, side).planes(), shape=(depth, side, side), dtype=np.uint16, bigtiff=True,
                     photometric="minisblack")


def forget(path: Path) -> None:
    """Has the file written out and, where the system can, dropped from its cache, so that reading it uses the disk."""
    with open(path, "rb") as file:
        os.fsync(file.fileno())
        if hasattr(os, "posix_fadvise"):
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def measure(arguments: List[str]) -> Tuple[float, float, float]:
    """The command's seconds on the clock and on the processors, and its peak resident bytes."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, "-m", "vsnr", *arguments]) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("the command failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit


def compare_slabs(specimen: Specimen) -> None:
    """Prints the distance of the noise from the whole volume's. A seam would show in the worst plane."""
    image = np.array(list(specimen.planes()))
    filters = vsnr.detect(image, volume=True)
    whole = image - vsnr.denoise(image, filters, volume=True, dtype=np.float32)
    print(f"{' x '.join(map(str, image.shape))}, {filters}")
    for limit in (300, 200, 100):
        result = vsnr.denoise(image, filters, volume=True, dtype=np.float32, memory_limit=limit * 10 ** 6)
        error = image - result - whole
        worst = (np.linalg.norm(error, axis=(1, 2)) / np.linalg.norm(whole, axis=(1, 2))).max()
        print(f"memory_limit {limit} MB: {np.linalg.norm(error) / np.linalg.norm(whole):.2%}, worst plane {worst:.2%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", choices=["volume", "planes", "slabs"], nargs="?", default="planes")
    parser.add_argument("--depth", type=int, help="the number of planes")
    parser.add_argument("--side", type=int, help="the pixels along a plane's side")
    parser.add_argument("--folder", help="where the temporary files go")
    options, flags = parser.parse_known_args()
    if options.case == "slabs":
        compare_slabs(Specimen(options.depth or 300, options.side or 256))
        return
    volume = options.case == "volume"
    depth, side = options.depth or (1000 if volume else 200), options.side or (1000 if volume else 2000)
    flags = (["--volume", "--memory-limit", "6GB"] if volume else []) + flags

    with tempfile.TemporaryDirectory(dir=options.folder) as folder:
        source, result, copy = (Path(folder, name) for name in ("striped.tif", "clean.tif", "copy.tif"))
        # In another process, since the command's peak memory would otherwise start at this one's.
        with ProcessPoolExecutor(1) as generator:
            generator.submit(generate, source, depth, side).result()
        forget(source)
        start = time.perf_counter()
        forget(shutil.copyfile(source, copy))
        copying = time.perf_counter() - start
        copy.unlink()
        forget(source)
        seconds, processor, peak = measure([str(source), str(result), *flags])
        specimen = Specimen(depth, side)
        before, after = specimen.scores(source), specimen.scores(result)

    print(f"\n{depth} x {side} x {side} uint16 on {os.cpu_count()} processors: vsnr IN OUT {' '.join(flags)}")
    print(f"time         {seconds:.1f} s ({processor:.1f} s of processor)")
    print(f"copying      {copying:.1f} s for the same file")
    print(f"peak memory  {peak / 1e9:.2f} GB")
    print(f"PSNR         {np.mean(before):.1f} dB before, {np.mean(after):.1f} dB after, {min(after):.1f} dB at worst")
    if not volume:
        print(f"2,000 planes {seconds * 2000 / depth:.0f} s, scaled from the above")


if __name__ == "__main__":
    main()
