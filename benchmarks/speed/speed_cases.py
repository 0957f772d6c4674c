"""The images of real work that the speed benchmark times.

`python -m speed.speed_cases FOLDER [NAME...]` saves them as .npy files.

Simulated stripes are drawn at the full size, because mirroring a small striped image would make them periodic.
"""

import functools
import os
import sys
import zlib
from pathlib import Path
from typing import NamedTuple, Optional, Tuple

import numpy as np
import tifffile
from scipy import ndimage

from simulators import instrument_cases
from simulators.instrument_parts import Draw, Pixels, Recording
from simulators.scenes import Shape

SIDE = 2048
PLANES = 32
REAL_PLANE = Path("real", "lightsheet_smartspim_16bit.tif")
REAL_STREAKS = Path("real", "ls_leonardo_fish_a.tif")
# The rows and columns by which the field of view moves from one plane of the stack to the next. They are few,
# because what comes into view is mirrored.
DRIFT = (3, 1)
KINDS = tuple(kind for kind in instrument_cases.KINDS if kind not in ("fixed_pattern", "stationary"))


class Sample(NamedTuple):
    image: Pixels
    truth: Optional[Pixels]
    origin: str


class _OnePlane(Draw):
    """Draws as the quality benchmark does, but always one square plane, with stripes of their usual width."""

    def __init__(self, kind: str, side: int) -> None:
        super().__init__([zlib.crc32(f"{kind} speed".encode())], instrument_cases.SAMPLES["tuning"], large=False)
        self.side = side

    def shape(self, low: int = 0, high: int = 0) -> Shape:
        return self.side, self.side

    def stack(self, count: int, rows: int, columns: int) -> Tuple[int, int, int]:
        return 1, self.side, self.side

    def enlargement(self) -> float:
        return 1.0


@functools.lru_cache(maxsize=2)
def _recording(kind: str, side: int) -> Recording:
    return instrument_cases.SIMULATORS[kind](_OnePlane(kind, side))


def simulated(kind: str, side: int = SIDE) -> Sample:
    made = _recording(kind, side)
    angle = f" at {made.angles[0]:.0f}°" if made.angles else ""
    return Sample(made.image.reshape(side, side), made.truth.reshape(side, side), f"{made.image.dtype}{angle}")


def clean(side: int = SIDE) -> Sample:
    """The simulated light-sheet plane, as an instrument that makes no stripes would record it."""
    twin = _recording("light_sheet", side).twin
    return Sample(twin, twin, str(twin.dtype))


def light_sheet(side: int = SIDE, planes: int = 0) -> Sample:
    """The real plane mirrored or cut to this size, or a stack of views of it that drift, so that no two are alike."""
    plane, origin = _real(REAL_PLANE), "real"
    if plane is None:
        plane, origin = _recording("light_sheet", side).image, f"generated, as VSNR_TEST_DATA has no {REAL_PLANE.name}"
    views = _views(plane, side, max(1, planes))
    return Sample(views if planes else views[0], None, origin)


def streaks(planes: int, side: int = SIDE) -> Pixels:
    """A stack of drifting views of a real embryo under streaks, enlarged to this size, or else of a simulated one."""
    plane = _real(REAL_STREAKS)
    if plane is None:
        return _views(simulated("light_sheet_embryo", side).image, side, planes)
    return _views(ndimage.zoom(plane, [side / size for size in plane.shape], order=1), side, planes)


def _real(name: Path) -> Optional[Pixels]:
    path = Path(os.environ.get("VSNR_TEST_DATA", ""), name)
    return tifffile.imread(path) if "VSNR_TEST_DATA" in os.environ and path.is_file() else None


def _views(plane: Pixels, side: int, count: int) -> Pixels:
    field = np.pad(plane, [(0, max(0, side + count * step - size)) for step, size in zip(DRIFT, plane.shape)],
                   mode="reflect")
    return np.stack([field[z * DRIFT[0]:, z * DRIFT[1]:][:side, :side] for z in range(count)])


def main() -> None:
    makers = {"plane": light_sheet, "stack": functools.partial(light_sheet, planes=PLANES), "clean": clean,
              **{kind: functools.partial(simulated, kind) for kind in KINDS}}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(makers):
        sys.exit(f"usage: speed_cases.py FOLDER [NAME...], where a name is one of {', '.join(makers)}")
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[2:] or makers:
        sample = makers[name]()
        np.save(folder / f"{name}.npy", sample.image)
        if sample.truth is not None:
            np.save(folder / f"{name}.truth.npy", sample.truth)
        print(f"{name}: {sample.origin}", flush=True)


if __name__ == "__main__":
    main()
