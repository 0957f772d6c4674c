"""Cleans tomography projections as sinograms, as a NumPy array and as an xarray."""
import math

import numpy as np
import xarray

import vsnr

rng = np.random.default_rng(0)
angles = np.linspace(0, math.pi, 120)
theta, y, x = np.meshgrid(angles, np.arange(6), np.arange(128), indexing="ij")
truth = 100 + 80.0 * (abs(x - 64 - 40 * np.cos(theta + y)) < 10) + rng.normal(0, 1, x.shape)
# Each pixel of the detector has its own offset, which is a stripe in the sinogram of its row.
projections = truth + rng.normal(0, 10, (6, 128))


def report(name, result):
    print(f"{name}: error {math.sqrt(np.mean((result - truth) ** 2)):.2f}")


report("striped", projections)
report("array", vsnr.denoise(projections, plane="ZX"))

scan = xarray.DataArray(projections, dims=("theta", "y", "x"), coords={"theta": angles})
report("xarray", vsnr.denoise(scan, plane="ZX").values)
