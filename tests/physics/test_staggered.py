import numpy as np
import pytest
from numpy.testing import assert_allclose

from loopkit.staggered import Pair


@pytest.mark.parametrize(
    ("degrees", "opposed", "aligned", "diagonal"),
    [
        (90, 0.4349 - 2.7640j, -2.4110 + 1.3016j, -2.4110 + 1.3016j),
        (76, 0.5267 - 2.6535j, -2.3016 + 1.1970j, -2.3310 + 1.2167j),
        (27, 1.3684 - 1.3034j, -1.1274 - 0.4623j, -1.2914 - 0.0092j),
        (0, 1.2693 - 0.4560j, -0.8181 - 1.1799j, -0.8855 - 0.5063j),
    ],
)
def test_against_a_separate_implementation(degrees, opposed, aligned, diagonal):
    pair = Pair(0.25, np.radians(degrees))
    found = [
        Pair(0.25, np.radians(degrees), feed_angles=(-np.pi / 2, np.pi / 2)).admittance_change(),
        pair.admittance_change(),
        pair.admittance_change(diagonal_only=True),
    ]
    assert np.round(1e3 * np.array(found), 4).tolist() == [opposed, aligned, diagonal]


def test_a_slice_has_a_conductance_but_no_susceptance():
    found = np.array([Pair(1, 0, modes=n).solve_alone().feed_current[0] for n in (19, 100, 1600)])
    assert_allclose(1e3 * found.real, 5.17474, atol=5e-6)
    assert_allclose(1e3 * found.imag, [4.19, 4.46, 4.92], atol=5e-3)


def test_only_coaxial_loops_couple_diagonally():
    for inclination, diagonal in [(np.pi / 2, True), (1.0, False)]:
        matrix = Pair(0.25, inclination).coupling_matrix()
        assert np.allclose(matrix, np.diag(np.diag(matrix)), atol=1e-8) == diagonal
