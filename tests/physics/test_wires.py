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


def test_monopole_has_a_null_overhead_and_no_field_underground():
    assert lk.monopole.far_field([0, 1.6, np.pi]).tolist() == [0, 0, 0]


def test_dipole_far_field_is_the_sum_of_its_elements():
    z, weights = special.roots_legendre(30)
    r, theta = 1e6, 0.8
    elements = np.cos(np.pi * z / 2) * weights / 4
    fields = lk.dipole.hertzian_fields(elements, lk.SI.c, r - z / 4 * np.cos(theta), theta)
    assert_allclose(fields[1].sum() * r, lk.dipole.far_field(theta), rtol=1e-6)


@given(st.floats(1e6, 1e10), st.floats(0.1, 10), st.floats(0.1, 1))
def test_max_distance_inverts_received_power(frequency, gain, match):
    link = {"transmit_gain": gain, "receive_gain": 2, "polarization_match": match}
    distance = lk.link.max_distance(5, frequency, 1e-12, **link)
    assert_allclose(lk.link.received_power(5, frequency, distance, **link), 1e-12, rtol=1e-12)


def test_free_space_loss_at_one_gigahertz_and_one_kilometre():
    received = lk.link.received_power(1, 1e9, 1e3, transmit_gain=1, receive_gain=1)
    assert round(10 * np.log10(received), 2) == -92.45
