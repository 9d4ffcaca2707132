"""The rule over an earth, on loops quite unlike the one on which its margins were chosen."""

import numpy as np
import pytest

import loopkit as lk
from tests.references import sommerfeld_fields

EARTHS = [(4, 0.001), (13, 0.005), (30, 0.03), (80, 0.002), (80, 5)]


def worst_beyond(seed):
    """Return the exact field over its limit, at and past a random loop's compliance distance."""
    rng = np.random.default_rng(seed)
    radius, kb, clearance, power = np.exp(
        rng.uniform(*np.log([(0.03, 0.05, 0.5, 5), (4, 0.4, 8, 1500)]))
    )
    hertz, height = kb * lk.SI.c / (2 * np.pi * radius), radius * (1 + clearance)
    axis, gap = [((0, 1, 0), -1), ((0, 1, 0), 1), ((0, 0, 1), 0)][rng.integers(3)]
    loop = lk.Loop(radius, radius / 50, (0, 0, height), axis, 58e6, [lk.Feed(gap * np.pi / 2)])
    earth = lk.Earth(*EARTHS[rng.integers(len(EARTHS))])
    solution = lk.solve(loop, hertz, earth)
    radii = lk.exposure.compliance_distance(solution, power) * np.array([[1], [1.15], [1.4]])
    theta = np.linspace(0, 1, 25) * np.arccos(np.maximum(-height / radii, -1))
    rho, z = (radii * np.sin(theta)).ravel(), np.maximum(height + radii * np.cos(theta), 0).ravel()
    (ring,) = solution.ring_currents()
    fields = sommerfeld_fields.fields(ring, earth, rho, z, np.linspace(0, np.pi, 13))
    rms = np.linalg.norm(fields, axis=-1).max(axis=(1, 2)) * np.sqrt(
        power / solution.input_power / 2
    )
    return np.max(rms / lk.exposure.limits_rms(hertz))


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_fields_comply_beyond_the_distance(seed):
    assert 0.1 < worst_beyond(seed) < 1
