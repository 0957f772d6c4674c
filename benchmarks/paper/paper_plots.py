"""The figures of the paper's experiments."""

from pathlib import Path
from typing import Dict, List, Sequence, Tuple

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from paper.paper_experiments import GAMMAS, Curves, Trial
from simulators.scenes import Array


def _save(figure: Figure, path: Path, mode: str = "P") -> None:
    figure.savefig(path, dpi=90)
    picture = Image.open(path).convert("RGB")
    picture.convert(mode, palette=Image.Palette.ADAPTIVE, colors=64).save(path, optimize=True)


def _pictures(rows: Sequence[Sequence[Tuple[str, Array]]], path: Path) -> None:
    """Titled images, all shown from 0 to 1."""
    figure = Figure(figsize=(2.7 * len(rows[0]), 2.9 * len(rows)), layout="constrained")
    for row, axes in zip(rows, figure.subplots(len(rows), len(rows[0]), squeeze=False)):
        for (title, image), axis in zip(row, axes):
            axis.imshow(image, cmap="gray", vmin=0, vmax=1)
            axis.set_title(title, fontsize=10)
            axis.set_axis_off()
    _save(figure, path, "L")


def restorations(lines: Trial, gains: Trial, sparse: Tuple[Trial, Trial], path: Path) -> None:
    """Each kind of noise above its restoration."""
    rescaled = gains.restored * (gains.truth.mean() / gains.restored.mean())
    _pictures([
        [(f"Line noise, {lines.before:.1f} dB", lines.noisy), (f"Row gains, {gains.before:.1f} dB", gains.noisy),
         (f"γ = {GAMMAS[0]}, {sparse[0].before:.1f} dB", sparse[0].noisy), ("Clean", lines.truth)],
        [(f"Restored, {lines.after:.1f} dB", lines.restored), (f"Restored, {gains.after:.1f} dB", rescaled),
         (f"l1, {sparse[0].after:.1f} dB", sparse[0].restored), (f"l2, {sparse[1].after:.1f} dB", sparse[1].restored)],
    ], path)


def priors(advantages: Dict[str, List[float]], printed: Sequence[float], path: Path) -> None:
    """How far l1 is ahead of l2 at each γ."""
    figure = Figure(figsize=(6.5, 3.6), layout="constrained")
    axis = figure.subplots()
    for name, values in advantages.items():
        axis.semilogx(GAMMAS, values, marker=".", linewidth=1, label=name)
    axis.semilogx(GAMMAS, printed, "k--o", label="the paper")
    axis.axhline(0, color="gray", linewidth=0.5)
    axis.set(xlabel="γ, the share of nonzero sources", ylabel="SNR with l1 minus SNR with l2 (dB)")
    axis.legend()
    _save(figure, path)


def bounds(curves: Dict[str, Curves], path: Path) -> None:
    """The removed norm and its bounds over α, and below them the ratio that the paper plots."""
    figure = Figure(figsize=(2.9 * len(curves), 5.2), layout="constrained")
    axes = figure.subplots(2, len(curves), sharex="col", sharey="row", squeeze=False)
    for (name, curve), (top, bottom) in zip(curves.items(), axes.T):
        analysis = curve.analysis
        top.loglog(analysis.alphas, analysis.norms / analysis.image_norm, "k.-", label="removed")
        top.loglog(analysis.alphas, analysis.upper_bounds / analysis.image_norm, label="upper bound")
        top.loglog(analysis.alphas, curve.estimate / analysis.image_norm, "--", label="the paper's estimate")
        if np.isfinite(analysis.lower_bounds).any():
            top.loglog(analysis.alphas, analysis.lower_bounds / analysis.image_norm, label="lower bound")
        top.set_title(name)
        bottom.semilogx(analysis.alphas, curve.ratios, "k.-")
        bottom.axhline(4.5, linestyle=":", color="gray", label="the paper's largest")
        bottom.set_xlabel("α")
    axes[0, 0].set_ylabel("‖b‖ / ‖u0‖")
    axes[1, 0].set_ylabel("estimate / removed")
    for axis in axes[:, 0]:
        axis.legend(fontsize=8)
    _save(figure, path)
