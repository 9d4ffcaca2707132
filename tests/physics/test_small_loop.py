"""The textbook's small loop, against Bessel's functions, Poynting's theorem and the solver."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special

import loopkit as lk

ONE_RADIAN_PER_METRE = lk.SI.c / (2 * np.pi)


@pytest.mark.parametrize("kb", [1e-6, 0.1, 1, 7.3, 60])
def test_uniform_resistance_against_the_integral_of_j2(kb):
    area = integrate.quad(lambda x: special.jv(2, x), 0, 2 * kb, epsabs=0, limit=200)[0]
    resistance = lk.small_loop.uniform_radiation_resistance(kb, ONE_RADIAN_PER_METRE)
    assert_allclose(resistance, np.pi * lk.SI.eta * kb * area / 2, rtol=1e-11)


def test_the_warning_starts_where_the_formula_is_one_percent_high():
    small = lk.small_loop.radiation_resistance(0.219, ONE_RADIAN_PER_METRE)
    assert (
        1.009
        < small / lk.small_loop.uniform_radiation_resistance(0.219, ONE_RADIAN_PER_METRE)
        < 1.01
    )
    with pytest.warns(lk.ValidityWarning, match=r"0\.221.*0\.22.*uniform_radiation") as caught:
        lk.small_loop.radiated_power(0.221, ONE_RADIAN_PER_METRE, 1)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("distance", [0.1, 1, 100])
def test_the_same_power_crosses_every_sphere(distance):
    def flux(theta):
        _, h_theta, e_phi = lk.small_loop.fields(0.01, 50e6, 2j, 3, distance=distance, theta=theta)
        return -np.pi * (e_phi * np.conj(h_theta)).real * distance**2 * np.sin(theta)

    power = lk.small_loop.radiated_power(0.01, 50e6, 2j, 3)
    assert_allclose(integrate.quad(flux, 0, np.pi)[0], power, rtol=1e-10)


def test_a_small_coil_in_the_solver_has_the_same_field_pattern_and_efficiency():
    coil = lk.Coil(1, 1e-4, 3, 4e-3, conductivity=58e6, gaps=[lk.Feed()])
    solution = lk.solve(coil, 5e4)
    field = lk.small_loop.far_field(1, 5e4, solution.feed_current[0], 3, theta=1)
    loss = lk.small_loop.loss_resistance(1, 5e4, wire_radius=1e-4, conductivity=58e6)
    efficiency = lk.small_loop.efficiency(1, 5e4, 3, loss_per_turn=loss)
    assert_allclose(field, solution.far_field(1, 0)[1], rtol=5e-3)
    assert_allclose(efficiency, solution.efficiency, rtol=5e-3)
    assert_allclose(efficiency * lk.small_loop.directivity(1), solution.gain(1, 0), rtol=5e-3)


def test_loss_runs_from_the_dc_value_to_the_thin_skin_value():
    a, sigma = 1e-3, 58e6
    low, high = lk.small_loop.loss_resistance(1, [1e-2, 1e12], wire_radius=a, conductivity=sigma)
    assert_allclose(low, 2 * np.pi / (sigma * np.pi * a**2), rtol=1e-9)
    assert_allclose(high, np.sqrt(np.pi * 1e12 * lk.SI.mu / sigma) / a, rtol=1e-4)


def test_functions_broadcast_and_give_scalars_for_scalars():
    grid = lk.small_loop.radiation_resistance([[0.1], [0.2]], [1e6, 2e6, 3e6])
    assert grid.shape == (2, 3)
    assert grid[1, 2] == lk.small_loop.radiation_resistance(0.2, 3e6)
