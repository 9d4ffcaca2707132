"""Dipoles, monopoles and links, against closed forms and conservation laws."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, special

import loopkit as lk


@pytest.mark.parametrize("x", [0.5, 2.0, np.pi, 5.0, 3 * np.pi, 40.0])
def test_dipole_resistance_against_the_sine_and_cosine_integrals(x):
    (si, si2), (ci, ci2) = special.sici([x, 2 * x])
    gamma = np.euler_gamma
    crest = gamma + np.log(x) - ci + np.sin(x) * (si2 - 2 * si) / 2
    crest += np.cos(x) * (gamma + np.log(x / 2) + ci2 - 2 * ci) / 2
    expected = lk.SI.eta / (2 * np.pi) * crest / np.sin(x / 2) ** 2
    with pytest.warns(lk.ValidityWarning) if x in (5, 40) else contextlib.nullcontext():
        assert_allclose(lk.dipole.radiation_resistance(electrical_length=x), expected, rtol=1e-11)


def test_a_tiny_dipole_keeps_its_digits():
    sinusoidal = lk.dipole.radiation_resistance(electrical_length=lk.SI.wavenumber(10.0))
    assert_allclose(sinusoidal, lk.dipole.short_radiation_resistance(1, 10.0), rtol=1e-12)


@pytest.mark.parametrize("kh", [0.1, np.pi / 2, 4.0])
def test_monopole_directivity_averages_to_one(kh):
    def weighted(theta):
        return lk.monopole.directivity(theta, electrical_height=kh) * np.sin(theta) / 2

    assert_allclose(integrate.quad(weighted, 0, np.pi, points=[np.pi / 2])[0], 1, rtol=1e-10)


@pytest.mark.parametrize("kh", [0.3, np.pi / 2, 1.8])
def test_a_monopoles_power_and_resistance_are_what_its_field_carries_into_the_sky(kh):
    def density(theta):
        field = lk.monopole.far_field(theta, 2j, electrical_height=kh)
        return np.pi * np.sin(theta) * abs(field) ** 2 / lk.SI.eta

    watts = integrate.quad(density, 0, np.pi / 2)[0]
    assert_allclose(lk.monopole.radiated_power(2j, electrical_height=kh), watts, rtol=1e-10)
    assert_allclose(lk.monopole.radiation_resistance(electrical_height=kh), watts / 2, rtol=1e-10)


def test_monopole_has_a_null_overhead_and_no_field_underground():
    assert lk.monopole.far_field([0, 1.6, np.pi]).tolist() == [0, 0, 0]


def test_dipole_far_field_is_the_sum_of_its_elements():
    z, weights = special.roots_legendre(30)
    r, theta = 1e6, 0.8
    elements = np.cos(np.pi * z / 2) * weights / 4
    fields = lk.dipole.hertzian_fields(elements, lk.SI.c, r - z / 4 * np.cos(theta), theta)
    assert_allclose(fields[1].sum() * r, lk.dipole.far_field(theta), rtol=1e-6)


def test_a_short_dipoles_effective_length_is_reciprocal_to_its_field():
    sent = lk.dipole.far_field(0.8, electrical_length=1e-3)  # at k = 1 rad/m
    expected = 4j * np.pi * sent / lk.SI.eta
    assert_allclose(lk.dipole.short_effective_length(1e-3, 0.8), expected, rtol=1e-6)


@pytest.mark.parametrize("r", [0.1, 1, 10])
def test_a_hertzian_dipoles_fields_obey_amperes_law(r):
    def fields(r, theta):
        return lk.dipole.hertzian_fields(1, 50e6, r, theta)

    step = np.array([-1e-6, 1e-6])
    across = np.diff(np.sin(0.8 + step) * fields(r, 0.8 + step)[2]) / np.sin(0.8)
    outward = np.diff((r + step) * fields(r + step, 0.8)[2])
    curl = np.r_[across, -outward] / (2e-6 * r)
    assert_allclose(2j * np.pi * 50e6 * lk.SI.epsilon * np.array(fields(r, 0.8)[:2]), curl, 1e-7)


@given(st.floats(1e6, 1e10), st.floats(0.1, 10), st.floats(0.1, 1))
def test_max_distance_inverts_received_power(frequency, gain, match):
    link = {"transmit_gain": gain, "receive_gain": 2, "polarization_match": match}
    distance = lk.link.max_distance(5, frequency, 1e-12, **link)
    assert_allclose(lk.link.received_power(5, frequency, distance, **link), 1e-12, rtol=1e-12)


def test_free_space_loss_at_one_gigahertz_and_one_kilometre():
    """It is 92.45 dB. Gains of 10 and 20 dB, and half the polarisation, give back 26.99."""
    link = {"transmit_gain": 10, "receive_gain": 100, "polarization_match": 0.5}
    received = lk.link.received_power(lk.link.dbm_to_watts(30), 1e9, 1e3, **link)
    assert round(10 * np.log10(received), 2) == -65.46


def test_efficiency_is_the_solvers_for_a_loop_with_a_resistor_at_its_feed():
    def solved(*load):
        return lk.solve(lk.Loop(1, 0.01, gaps=[lk.Feed(width=0), *load]), 5e6, modes=0)

    radiation = solved().input_impedance[0].real
    expected = solved(lk.Load(1, 0.02, width=0)).efficiency
    assert_allclose(lk.link.efficiency(radiation, 0.02), expected)
