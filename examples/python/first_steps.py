"""Finds stripes, removes them, and looks at what was done."""
import math

import numpy as np

import vsnr

y, x = np.indices((256, 256))
truth = 100 + 80.0 * (np.hypot(x % 64 - 32, y % 80 - 40) < 20) + np.random.default_rng(0).normal(0, 1, x.shape)
image = vsnr.simulate(truth, vsnr.Gabor(length=80, width=1, angle=75), sigma=10)


def report(name, result):
    print(f"{name}: error {math.sqrt(np.mean((result - truth) ** 2)):.2f}")


report("striped", image)
report("automatic", vsnr.denoise(image))

# Detected filters are ordinary ones: read them, change them, save them.
filters = vsnr.detect(image)
print(*filters, sep="\n")
vsnr.save_settings("stripes.txt", filters, strength=1.5)
report("from the settings file", vsnr.denoise(image, **vsnr.load_settings("stripes.txt")))

# What was removed should show stripes and nothing else.
parts = vsnr.decompose(image, vsnr.Gabor(length=80, width=1, angle=75, fraction=0.08))
report("with a given filter", parts.image)
print(f"the noise has deviation {parts.noise.std():.1f}, after {parts.iterations} iterations")
