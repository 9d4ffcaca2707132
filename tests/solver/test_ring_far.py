"""A ring current's far field, against a sum over its elements and the small loop."""

import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special

import loopkit as lk
from loopkit._geometry import orientation
from tests.support.antennas import random_ring


@given(st.integers(0, 10**6), st.floats(0, np.pi), st.floats(0, 2 * np.pi))
def test_far_field_is_the_sum_over_current_elements(seed, theta, phi):
    ring, k = random_ring(seed), lk.SI.wavenumber(100e6)
    axis = np.array(ring.axis)
    first = np.array([1, 0, 0]) - axis[0] * axis
    first /= np.linalg.norm(first)
    psi = np.linspace(0, 2 * np.pi, 96, endpoint=False)
    spoke = np.outer(np.cos(psi), first) + np.outer(np.sin(psi), np.cross(axis, first))
    outward, *across = orientation.spherical_basis(theta, phi)
    phase = np.exp(1j * k * (ring.center + ring.radius * spoke) @ outward)
    total = (ring.current(psi) * phase) @ np.cross(axis, spoke) * ring.radius * psi[1]
    expected = -1j * k * lk.SI.eta / (4 * np.pi) * np.dot(across, total)
    assert_allclose(ring.far_field(theta, phi), expected, atol=1e-9)


@given(st.integers(0, 10**6))
def test_directivity_averages_to_one(seed):
    u, weights = special.roots_legendre(30)
    phi = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    pattern = random_ring(seed).directivity(np.arccos(u)[:, None], phi)
    assert_allclose(weights @ pattern.mean(axis=1) / 2, 1, rtol=1e-10)


def test_a_tiny_ring_is_the_small_loop():
    ring = lk.RingCurrent(1e-3, 1e3, {0: 2j})
    assert_allclose(ring.radiated_power(), lk.small_loop.radiated_power(1e-3, 1e3, 2j), rtol=1e-12)
    expected = lk.small_loop.far_field(1e-3, 1e3, 2j, theta=1)
    assert_allclose(ring.far_field(1, 2)[1], expected, rtol=1e-12)


def test_a_high_mode_keeps_its_faint_field():
    e_phi = lk.RingCurrent(1, lk.SI.c / (2 * np.pi), {0: 0, 40: 1}).far_field(np.pi / 2, 0)[1]
    assert_allclose(e_phi, -lk.SI.eta / 2 * special.jvp(40, 1), rtol=1e-10)


def test_charge_is_conserved():
    ring, step = random_ring(1), 1e-6
    slope = (ring.current(1 + step) - ring.current(1 - step)) / (2 * step * ring.radius)
    assert_allclose(-2j * np.pi * ring.frequency * ring.charge(1), slope, rtol=1e-8)


@pytest.mark.parametrize("axis", [(1, 0, 0), (-2, 0, 0), (1, 0, np.cos(np.pi / 2))])
def test_angles_start_from_y_when_the_axis_is_along_x(axis):
    frame = orientation.frame(orientation.unit_axis(axis))
    assert frame[0].tolist() == [0, 1, 0]
    assert_allclose(np.cross(frame[0], frame[1]), np.sign(axis[0]) * np.eye(3)[0])


def test_a_ring_is_an_immutable_value():
    modes = {0: 1}
    ring = lk.RingCurrent(1, 1e6, modes)
    modes[0] = 5
    assert ring.current(0) == 1
    assert {ring} == {pickle.loads(pickle.dumps(ring)), dataclasses.replace(ring)}
    with pytest.raises(TypeError):
        ring.modes[0] = 2
