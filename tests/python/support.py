"""Generated images, and an independent solver."""
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

import vsnr

ROOT = Path(__file__).resolve().parents[2]
LINES = vsnr.Gabor(length=30, width=0.5, angle=90, level=1)
LINES_FLAGS = ["--length", "30", "--width", "0.5", "--angle", "90", "--level", "1"]


def scene(shape=(48, 56), seed=0):
    """Discs with a fine grain, from about 0.3 to 0.8, different in each plane."""
    rng = np.random.default_rng(seed)
    y, x = np.indices(shape[-2:])
    image = np.full(shape, 0.3)
    for index in np.ndindex(shape[:-2]):
        for row, column, radius in rng.random((8, 3)):
            inside = np.hypot(y - row * shape[-2], x - column * shape[-1]) < (0.05 + radius / 10) * min(shape[-2:])
            image[index][inside] = 0.5 + radius / 4
    return image + rng.normal(0, 0.005, shape)


def stripes(shape, seed=0):
    """An offset for each column of each plane, with mean 0."""
    offsets = np.random.default_rng(seed + 1000).normal(0, 0.04, (*shape[:-2], 1, shape[-1]))
    return np.broadcast_to(offsets - offsets.mean(axis=-1, keepdims=True), shape)


def striped(shape=(48, 56), dtype=np.float32, seed=0):
    """A scene under stripes. Integers span 0 to 120, 250 or 4000, as their type allows."""
    image = scene(shape, seed) + stripes(shape, seed)
    if np.dtype(dtype).kind == "f":
        return image.astype(dtype)
    return np.rint(image.clip(0, 1) * min(4000, np.iinfo(dtype).max - 5)).astype(dtype)


def relative_error(value, reference):
    reference = np.asarray(reference, float)
    return np.linalg.norm(value - reference) / np.linalg.norm(reference)


def gain(result, image, truth):
    """How much nearer to the truth the result is than the image, in dB."""
    return 20 * np.log10(relative_error(image, truth) / relative_error(result, truth))


def plain_noise(image, kernel, level, spacing=None, iterations=1500):
    """The paper's periodic problem in any dimension, by projected ascent on its dual, in double precision."""
    axes = range(image.ndim)
    scales = [min(spacing) / size for size in spacing] if spacing else [1] * image.ndim
    power = abs(np.fft.fftn(kernel)) ** 2
    symbols = np.meshgrid(*(2 * scale * abs(np.sin(np.pi * np.fft.fftfreq(size)))
                            for size, scale in zip(image.shape, scales)), indexing="ij")
    alpha = np.sqrt(image.size) * max((power * symbol).max() for symbol in symbols) / (level * np.linalg.norm(image))
    step = alpha / (power * sum(symbol ** 2 for symbol in symbols)).max()

    def noise(dual):
        divergence = sum(scales[axis] * (np.roll(dual[axis], 1, axis) - dual[axis]) for axis in axes)
        return np.fft.ifftn(np.fft.fftn(divergence) * power / alpha).real

    dual = ahead = np.zeros((image.ndim, *image.shape))
    for iteration in range(iterations):
        clean = image - noise(ahead)
        moved = ahead + step * np.array([scales[axis] * (np.roll(clean, -1, axis) - clean) for axis in axes])
        moved /= np.maximum(1, np.linalg.norm(moved, axis=0))
        dual, ahead = moved, moved + iteration / (iteration + 3) * (moved - dual)
    return noise(dual)


def read_output(name):
    """The pixels of a TIFF, PNG, MRC or new HDF5 file, a Zarr array, or a folder of planes."""
    # Imported here, to keep the start of child interpreters short.
    import h5py
    import mrcfile
    import tifffile
    import zarr
    from PIL import Image

    path = Path(name)
    if path.suffix == ".h5":
        with h5py.File(path) as file:
            return file["data"][()]
    if path.suffix == ".mrc":
        # Its first row is the lowest.
        return mrcfile.read(path)[..., ::-1, :]
    if path.is_dir():
        if path.suffix:
            return zarr.open(str(name), mode="r")[:]
        return np.stack([*map(tifffile.imread, sorted(path.iterdir()))])
    return np.asarray(Image.open(path)) if path.suffix == ".png" else tifffile.imread(path)


def contents(folder="."):
    """Every file below a folder, by its name there."""
    files = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def without_record(metadata):
    """A result's metadata, apart from the record of how it was made."""
    return {key: value for key, value in metadata.items() if not key.startswith("VSNR_")}


def imagej_tags(page):
    """What ImageJ's private tags hold. tifffile decodes them by itself only in ImageJ's own files."""
    from tifffile.tifffile import imagej_metadata

    value = page.tags[50839].value
    return dict(value) if isinstance(value, dict) else imagej_metadata(value, page.tags[50838].value,
                                                                       page.parent.byteorder)


def box_means(image, factors):
    """The means of whole boxes of these sides along the last axes."""
    for axis, factor in zip(range(-len(factors), 0), factors):
        whole = np.moveaxis(image, axis, 0)[:image.shape[axis] // factor * factor]
        image = np.moveaxis(whole.reshape(-1, factor, *whole.shape[1:]).mean(axis=1), 0, axis)
    return image


def tutorial_commands():
    """The words of each shell command in the tutorial, in order."""
    blocks = re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"))
    return [shlex.split(line) for block in blocks for line in block.splitlines()]


def python(script, **options):
    """Runs a script in a new interpreter, and returns what it printed. It must end well and without complaint."""
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True, text=True, timeout=120,
                          **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()
