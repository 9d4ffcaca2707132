"""Seeded random antennas, and the power in a pattern."""

import numpy as np
from scipy import special

import loopkit as lk

UNIT = lk.SI.c / (2 * np.pi)  # the frequency at which a loop of radius 1 m has kb = 1


def random_ring(seed):
    rng = np.random.default_rng(seed)
    modes = {n: complex(*rng.normal(size=2)) for n in range(-3, 5)}
    place = {"center": rng.normal(size=3), "axis": rng.normal(size=3)}
    return lk.RingCurrent(rng.uniform(0.05, 3), 100e6, modes, **place)


def random_antenna(seed, ground=None):
    """Three unequal, tilted, lossy and loaded loops, above the plane z = 0."""
    rng = np.random.default_rng(seed)
    loops = []
    for i in range(3):
        angle, volts = rng.uniform(0, 6), complex(*rng.normal(size=2))
        gaps = [
            lk.Feed(angle, volts),
            lk.Load(angle + 2, complex(rng.uniform(0, 50), rng.normal(0, 200))),
        ]
        gaps.append(lk.Capacitor(angle + 4, 1e-10, q=50))
        center = np.array([2.3 * i, 0, 1.3]) + rng.uniform(0, 0.2, 3)
        size, wire = rng.uniform(0.4, 1), 10 ** rng.uniform(-4, -2)
        loops.append(lk.Loop(size, wire, center, rng.normal(size=3), 1e6, gaps[: 3 - i]))
    return loops, UNIT * 10 ** rng.uniform(-1, 0.5), ground


def power_into_the_sky(solution, grounded):
    u, weights = special.roots_legendre(32)
    u, weights = ((u + 1) / 2, weights / 2) if grounded else (u, weights)
    gain = solution.gain(np.arccos(u)[:, None], np.arange(64) * np.pi / 32)
    return solution.input_power * (weights @ gain.mean(axis=1)) / 2
