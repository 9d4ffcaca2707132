"""Sommerfeld's ground against NEC-2, the magnetic dipole's integral and its two limits."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import loopkit as lk
from loopkit import book
from loopkit._solver import earth
from tests.support.antennas import random_antenna

SOIL = lk.Earth(13, 0.005)


@pytest.mark.parametrize("omega", [12, 15])
def test_against_nec2s_sommerfeld_ground(omega):
    cases = {name: found for name, found in book.nec_residuals(omega).items() if "earth" in name}
    assert len(cases) == 6
    for name, found in cases.items():
        assert found["resistance_error"] < 0.01, name
        # On the thick wire NEC-2's segments are too stubby for 1 % of so small a reactance.
        if (omega, name) != (12, "resonant, level, wet earth"):
            assert found["reactance_error"] < 0.01, name


@pytest.mark.parametrize("soil", [SOIL, lk.Earth(4, 0), lk.Earth(80, 5)])
@pytest.mark.parametrize("upright", [True, False])
def test_a_tiny_loop_against_the_magnetic_dipoles_integral_along_the_axes(soil, upright):
    kh = lk.SI.wavenumber(7.1e6) * 1.5
    eps = soil.permittivity - 1j * soil.conductivity / (2 * np.pi * 7.1e6 * lk.SI.epsilon)

    def integrand(c):
        w = np.sqrt(eps - 1 + c * c + 0j)
        w = w.conjugate() if w.imag > 0 else w
        vertical, horizontal = (eps * c - w) / (eps * c + w), (c - w) / (c + w)
        weight = (
            0.75 * (vertical - c * c * horizontal) if upright else 1.5 * (1 - c * c) * horizontal
        )
        return weight * np.exp(-2j * kh * c)

    options = {"complex_func": True, "limit": 200}
    travelling = integrate.quad(integrand, 0, 1, **options)[0]
    clinging = integrate.quad(
        lambda t: 1j * integrand(-1j * t), 0, 100, points=[0.1, abs(eps - 1) ** 0.5 % 99], **options
    )[0]
    loop = lk.Loop(
        0.005, 1e-4, (0, 0, 1.5), (0, 1, 0) if upright else (0, 0, 1), gaps=[lk.Feed(width=0)]
    )
    over, free = (
        lk.solve(loop, 7.1e6, ground, modes=0).input_impedance[0] for ground in (soil, None)
    )
    assert_allclose((over - free) / free.real, travelling + clinging, rtol=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_two_limits(seed):
    loops, frequency, _ = random_antenna(seed)
    theta, phi = np.array([0.1, 0.7, 1.3]), np.array([0, 2, 4])
    for soil, limit in [(lk.Earth(1 + 1e-9, 0), None), (lk.Earth(1, 1e15), lk.PerfectGround())]:
        found, expected = lk.solve(loops, frequency, soil), lk.solve(loops, frequency, limit)
        assert_allclose(found.input_impedance, expected.input_impedance, rtol=1e-6)
        assert_allclose(found.gain(theta, phi), expected.gain(theta, phi), rtol=1e-5)
    assert abs(found.ground_loss) < 1e-6 * found.input_power
    assert_allclose(found.efficiency, expected.efficiency, rtol=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_integrals_are_converged_and_the_earth_is_passive(seed, monkeypatch):
    found = lk.solve(*random_antenna(seed, SOIL))
    assert 0 < found.ground_loss < found.input_power
    for name, value in {"_DECAY": 24, "_TOLERANCE": 1e-12, "_NODES": 16}.items():
        monkeypatch.setattr(earth, name, value)
    expected = lk.solve(*random_antenna(seed, SOIL))
    assert_allclose(found.input_impedance, expected.input_impedance, rtol=1e-6)


def test_a_lossless_earth_takes_what_snells_law_lets_in():
    """Far above it, the loop's downward rays are simply transmitted or reflected."""
    loop = lk.Loop(0.01, 1e-4, (0, 0, 200.1), gaps=[lk.Feed(width=0)])
    solution = lk.solve(loop, lk.SI.c, lk.Earth(9, 0), modes=0)

    def transmitted(c):
        inside = np.sqrt(8 + c * c)
        return 0.75 * (1 - c * c) * 4 * c * inside / (c + inside) ** 2

    assert_allclose(
        solution.ground_loss / solution.input_power, integrate.quad(transmitted, 0, 1)[0], rtol=1e-3
    )


def test_refusals():
    loop = lk.Loop(1, 1e-4, (0, 0, 2), gaps=[lk.Feed()])
    with pytest.raises(NotImplementedError, match="near fields over an Earth"):
        lk.solve(loop, 1e7, SOIL).h_field((0, 0, 1))
    with pytest.raises(ValueError, match=r"loop 0 comes within 0\.005 m of the earth"):
        lk.solve(lk.Loop(1, 1e-4, (0, 0, 0.005), gaps=[lk.Feed()]), 1e7, SOIL)
    with pytest.raises(ValueError, match="at least 1"):
        lk.Earth(8.85e-12, 0.005)


@pytest.mark.parametrize("band", [(7e6, 30e6), (1e5, 2e8)])
def test_an_interpolated_sweep_has_each_frequencys_resistance(band):
    loop = lk.Loop(0.5, 5e-3, (0, 0, 1.5), (0, 1, 0), gaps=[lk.Feed()])
    frequency = np.geomspace(*band, 200)[::-1]
    sweep = lk.solve(loop, frequency, SOIL).input_impedance[::22]
    each = np.array([lk.solve(loop, f, SOIL).input_impedance for f in frequency[::22]])
    assert_allclose([sweep.real, sweep.imag], [each.real, each.imag], rtol=1e-5)
