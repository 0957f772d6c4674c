"""Pick-up beside bright objects, in pulses and in a part of the image, and streaks of counts."""
import numpy as np
import pytest
from scipy import ndimage

import vsnr

Y, X = np.mgrid[:200, :256]


def scene(rng):
    return 100 + 30 * ndimage.gaussian_filter(rng.standard_normal(X.shape), 4) + rng.standard_normal(X.shape)


def wandering(rng, period=7.3):
    return np.sin(2 * np.pi * X / period + rng.uniform(0, 7, (len(X), 1)))


def drop(noise, found):
    return 10 * np.log10(np.var(noise) / np.var(noise - found))


@pytest.mark.parametrize("bright", [60000 * ((X == 40) & (Y == 90)), 3000 * (np.hypot(X - 90, Y - 100) < 12),
                                    2000 * np.exp(-((X - 90) ** 2 + (Y - 100) ** 2) / 50)],
                         ids=["hot pixel", "disc", "smooth cell"])
def test_a_bright_object_neither_hides_pickup_nor_adds_to_it(bright):
    rng = np.random.default_rng(0)
    noise = 2 * wandering(rng)
    found = vsnr.decompose(scene(rng) + rng.poisson(bright) + noise)
    assert found.filters[0].period == pytest.approx(7.3, abs=0.05)
    assert drop(noise, found.noise) > 15
    assert drop(noise[90:110], found.noise[90:110]) > 10


def test_the_wave_goes_on_through_a_protected_area():
    rng = np.random.default_rng(1)
    noise, area = 2 * wandering(rng), (X > 170) & (Y > 60)
    found = vsnr.decompose(scene(rng) + noise, vsnr.Pickup(7.3), protect=area)
    assert drop(noise[area], found.noise[area]) > 6


@pytest.mark.parametrize("part", [Y > 90, X > 150, (X < 140) & (Y > 40) & (Y < 150)], ids=["rows", "columns", "box"])
def test_a_ripple_in_one_part_is_not_copied_into_the_rest(part):
    rng = np.random.default_rng(2)
    noise = 2 * part * np.sin(2 * np.pi * Y / 4.7)
    found = vsnr.decompose(scene(rng) + noise)
    assert drop(noise, found.noise) > 17
    assert found.noise[~ndimage.binary_dilation(part, iterations=3)].std() < 0.02


def test_wandering_pickup_in_a_third_of_the_lines_is_found():
    rng = np.random.default_rng(3)
    noise = 3 * (Y > 130) * wandering(rng)
    assert drop(noise, vsnr.decompose(scene(rng) + noise).noise) > 12


@pytest.mark.parametrize("period, width", [(9.3, 1.4), (17.6, 1.8)])
def test_narrow_pulses_that_move_steadily_are_found(period, width):
    rng = np.random.default_rng(4)
    noise = np.stack([5.0 * ((X + 3.7 * Y + 2.9 * frame) % period < width) for frame in range(4)])
    found = vsnr.decompose(np.stack([scene(rng) for _ in noise]) + noise)
    assert isinstance(found.filters[0], vsnr.Pickup)
    assert drop(noise, found.noise) > 8


def test_streaks_of_counts_go_with_their_shot_noise():
    rng = np.random.default_rng(5)
    cells = 8.0 * (ndimage.gaussian_filter(rng.standard_normal(X.shape), 4) > 0.15)
    rates = np.zeros(X.shape)
    for top, column in zip(rng.integers(170, size=20), rng.choice(np.arange(4, 250, 4), 20, replace=False)):
        rates[top:top + rng.integers(20, 70), column] = rng.uniform(6, 20)
    noise = rng.poisson(rates)
    image = (rng.poisson(0.1 + ndimage.gaussian_filter(cells, 2)) + noise).astype(np.uint16)
    assert drop(noise, vsnr.decompose(image, dtype=np.float32).noise) > 13
