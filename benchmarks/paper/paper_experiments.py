"""The experiments of Fehrenbach and Weiss (2014), each on any clean image whose values run from 0 to 1."""

import math
from functools import partial
from typing import Callable, Dict, List, NamedTuple, Tuple

import numpy as np
from scipy import optimize

import vsnr
from simulators.scenes import Array, psnr

SCAN_LINES = vsnr.Gabor(length=math.inf, width=0.1, angle=0)
BLOBS = vsnr.Gabor(length=8, width=2)
GAMMAS = (0.001, 0.01, 0.05, 0.1, 0.5, 1)
LENGTHS = (2, 8, 32, 64, 128)
BOUND_FILTERS: Dict[str, vsnr.Filter] = {
    "white noise": vsnr.Dirac(), "Gabor 8 by 2": BLOBS, "Gabor 60 by 1": vsnr.Gabor(), "scan lines": SCAN_LINES,
}


class Trial(NamedTuple):
    """A clean image, a noisy one and its best restoration, with their scores in dB."""

    truth: Array
    noisy: Array
    restored: Array
    before: float
    after: float


class Curves(NamedTuple):
    """The removed norm over α, with the paper's estimate of it: its printed bound, capped at ‖u0 - mean‖."""

    analysis: vsnr.Analysis
    estimate: Array

    @property
    def ratios(self) -> Array:
        return self.estimate / self.analysis.norms


def snr(image: Array, truth: Array) -> float:
    """‖truth‖ over ‖error‖, in dB."""
    return 20 * math.log10(np.linalg.norm(truth) / np.linalg.norm(image - truth))


def snr_up_to_a_factor(image: Array, truth: Array) -> float:
    """The SNR after the best global gain, which no method can know."""
    return snr(image * (np.vdot(image, truth) / np.vdot(image, image)), truth)


def tuned(truth: Array, noisy: Array, solve: Callable[[float], Array], score: Callable[[Array, Array], float]) -> Trial:
    """Restores with the level that scores best against the truth, as the paper does."""
    results: List[Tuple[float, float, Array]] = []

    def loss(exponent: float) -> float:
        restored = solve(10 ** exponent)
        results.append((score(restored, truth), exponent, restored))
        return -results[-1][0]

    # Climb a decade at a time while that helps, since high levels are slow to solve; then refine.
    for exponent in range(-1, 5):
        if -loss(exponent) < max(result[0] for result in results) - 0.01:
            break
    start = max(results, key=lambda result: result[0])[1]
    optimize.minimize_scalar(loss, bounds=(start - 1, start + 1), method="bounded", options={"xatol": 0.08})
    after, _, restored = max(results, key=lambda result: result[0])
    return Trial(truth, noisy, restored, score(noisy, truth), after)


def line_noise(truth: Array) -> Trial:
    """One Gaussian value added to each row, at a PSNR of 16.5 dB. Their mean, which no method can know, is 0."""
    lines = vsnr.simulate(np.zeros_like(truth), [SCAN_LINES], sigma=1, seed=1)
    noisy = truth + (lines - lines.mean()) / lines.std() * 10 ** (-16.5 / 20)
    return tuned(truth, noisy, lambda level: vsnr.denoise(noisy, [SCAN_LINES.replace(level=level)]), psnr)


def row_gains(truth: Array) -> Trial:
    """Each row multiplied by a uniform value from 0.1 to 1. Black shows no gain, so it is first lifted to 0.1."""
    lifted = 0.1 + 0.9 * truth
    noisy = lifted * np.random.default_rng(2).uniform(0.1, 1, (len(truth), 1))

    def solve(level: float) -> Array:
        return vsnr.denoise(noisy, [SCAN_LINES.replace(level=level)], multiplicative=True)

    return tuned(lifted, noisy, solve, snr_up_to_a_factor)


def priors(truth: Array, gamma: float) -> Tuple[Trial, Trial]:
    """Bernoulli-uniform noise at an SNR of 6.02 dB, removed under the l1 and under the l2 prior."""
    sigma = math.sqrt(np.mean(truth ** 2)) / 2
    noisy = vsnr.simulate(truth, [BLOBS], sigma=sigma, distribution="bernoulli", gamma=gamma, seed=3)

    # As in the paper, the noise may have a mean.
    def solve(prior: str, level: float) -> Array:
        return vsnr.denoise(noisy, [BLOBS.replace(level=level, prior=prior)], keep_mean=False)

    return tuned(truth, noisy, partial(solve, "l1"), snr), tuned(truth, noisy, partial(solve, "l2"), snr)


def berry_esseen(length: float, width: float, gamma: float) -> float:
    """The bound for a Gaussian kernel with these standard deviations."""
    canvas = np.zeros((math.ceil(12 * length), math.ceil(12 * width)), np.uint8)
    return vsnr.analyze(canvas, vsnr.Gabor(length=length, width=width, alpha=1), gamma=gamma).berry_esseen


def bounds(truth: Array, pattern: vsnr.Filter, decibels: float) -> Curves:
    """Gaussian noise at the given SNR, and what is removed at each α, with the paper's periodic borders."""
    sigma = math.sqrt(np.mean(truth ** 2)) * 10 ** (-decibels / 20)
    noisy = vsnr.simulate(truth, [pattern], sigma=sigma, seed=4, boundary="periodic")
    analysis = vsnr.analyze(noisy, pattern.replace(level=1), points=15)
    printed = analysis.image_norm * analysis.alpha / analysis.alphas
    return Curves(analysis, np.minimum(printed, np.linalg.norm(noisy - noisy.mean())))
