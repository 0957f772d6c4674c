"""A pyvsnr script, with only its import changed."""
import numpy as np

from vsnr.compat import vsnr2d

y, x = np.indices((128, 128))
truth = 0.3 + 0.4 * (np.hypot(x - 64, y - 64) < 40)
image = truth + np.random.default_rng(0).normal(0, 0.05, 128)

filters = [{"name": "Gabor", "noise_level": 10, "sigma": (0.1, 1000), "theta": 0}]
result = vsnr2d(image, filters, maxit=50, norm=False)

print(f"striped: error {np.std(image - truth):.4f}")
print(f"cleaned: error {np.std(result - truth):.4f}")
