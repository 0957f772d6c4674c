"""Cleans a Zarr stack through Dask: plane by plane, and then in true 3D, slab by slab."""
import math

import dask.array as da
import numpy as np
import zarr

import vsnr

z, y, x = np.indices((64, 128, 128))
truth = 1000 + 800 * (np.hypot(np.hypot(x % 40 - 20, y % 50 - 25), z % 32 - 16) < 14)
truth = (truth + np.random.default_rng(0).normal(0, 10, truth.shape)).astype(np.uint16)
curtains = vsnr.Gabor(length=math.inf, width=1, depth=1, angle=90)
striped = vsnr.simulate(truth, curtains, sigma=100, volume=True)
da.from_array(striped, chunks=(16, 64, 64)).to_zarr("striped.zarr", overwrite=True)

stack = da.from_zarr("striped.zarr")
vsnr.denoise(stack, curtains).to_zarr("planes.zarr", overwrite=True)
vsnr.denoise(stack, curtains, volume=True, slab_depth=16).to_zarr("volume.zarr", overwrite=True)

for name in ("striped", "planes", "volume"):
    error = zarr.load(f"{name}.zarr").astype(float) - truth
    print(f"{name}: error {math.sqrt(np.mean(error ** 2)):.2f}")
