"""The report's pair of loops, against a solution that shares no code with the solver."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from loopkit.staggered import Pair
from tests.references import staggered_pair


@pytest.mark.parametrize("degrees", [90, 76, 27, 0])
@pytest.mark.parametrize("feeds", [(0, 0), (-np.pi / 2, np.pi / 2), (0.4, 2)])
@pytest.mark.parametrize("diagonal_only", [False, True])
def test_against_wus_kernel_and_a_direct_double_integral(degrees, feeds, diagonal_only):
    pair = Pair(0.25, np.radians(degrees), feed_angles=feeds)
    coupling = staggered_pair.coupling(0.25, np.radians(degrees))
    assert_allclose(pair.coupling_matrix(), coupling, atol=1e-8 * abs(coupling).max())
    coupling = np.diag(np.diag(coupling)) if diagonal_only else coupling
    expected = staggered_pair.admittance(coupling, feeds) - staggered_pair.admittance(
        0 * coupling, feeds
    )
    assert_allclose(pair.admittance_change(diagonal_only=diagonal_only), expected, rtol=1e-10)


def test_a_slice_has_a_conductance_but_no_susceptance():
    found = np.array([Pair(1, 0, modes=n).solve_alone().feed_current[0] for n in (19, 100, 1600)])
    assert_allclose(found[0], np.sum(1 / staggered_pair.own()), rtol=1e-10)
    assert_allclose(1e3 * found.real, 5.17474, atol=5e-6)
    assert_allclose(1e3 * found.imag, [4.19, 4.46, 4.92], atol=5e-3)


def test_only_coaxial_loops_couple_diagonally():
    for inclination, diagonal in [(np.pi / 2, True), (1.0, False)]:
        matrix = Pair(0.25, inclination).coupling_matrix()
        assert np.allclose(matrix, np.diag(np.diag(matrix)), atol=1e-8) == diagonal
