"""Polarisation, against ellipses drawn in time and Malus's law."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import loopkit as lk


@given(st.floats(1.1, 50), st.floats(-1.5, 1.5), st.sampled_from([1, -1]), st.floats(0, 6))
def test_an_ellipse_drawn_in_time_is_recovered(ratio, tilt, sense, phase):
    major, minor = np.array([np.cos(tilt), np.sin(tilt)]), np.array([-np.sin(tilt), np.cos(tilt)])
    field = (ratio * major - 1j * sense * minor) * np.exp(1j * phase)
    now, soon = field.real, (field * np.exp(0.1j)).real
    anticlockwise = now[0] * soon[1] > now[1] * soon[0]
    right, left = lk.polarization.circular_components(*field)
    assert (abs(right) > abs(left)) == anticlockwise
    assert_allclose(abs(right) ** 2 + abs(left) ** 2, ratio**2 + 1)
    assert_allclose(lk.polarization.axial_ratio(*field), ratio, rtol=1e-10)
    assert_allclose(lk.polarization.tilt(*field), tilt, atol=1e-10)


@given(st.floats(0, np.pi))
def test_two_linear_antennas_obey_malus(angle):
    match = lk.polarization.match((3, 0, 0), (np.cos(angle), np.sin(angle), 0))
    assert_allclose(match, np.cos(angle) ** 2, atol=1e-15)


def test_an_antenna_receives_the_hand_that_it_sends():
    """Right-handed is x − jy going toward +z, and so x + jy coming back."""
    assert_allclose(lk.polarization.match([(1, 1j), (1, -1j)], (1, -1j)), [1, 0], atol=1e-15)


def test_a_linear_wave_has_an_infinite_axial_ratio_at_any_phase():
    phase = np.exp(1j * np.linspace(0, 6, 50))
    assert np.all(lk.polarization.axial_ratio(0.3 * phase, 0.8 * phase) > 1e14)
