"""Inductances and the proximity effect, against closed forms, Smith's table and conducting tori."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose

import loopkit as lk
from loopkit import Coil, Feed, Polygon
from loopkit._fields import proximity
from loopkit.winding import proximity_factor
from tests.references import maxwell, shapes, torus

MU = lk.SI.mu


@pytest.mark.parametrize(
    ("sides", "constant"), {3: -1.40547, 4: -0.77401, 5: -0.40922, 6: -0.15152, 8: 0.21198}.items()
)
def test_regular_polygons(sides, constant):
    expected = MU * sides / (2 * np.pi) * (np.log(1e5) + constant)
    assert_allclose(lk.inductance_matrix(Polygon.regular(sides, sides, 1e-5)), expected, rtol=2e-5)


def test_a_narrow_rectangle_is_a_two_wire_line():
    def per_metre():
        short, long = (lk.inductance_matrix(Polygon.rectangle(x, 5e-3, 1e-3)) for x in (1, 2))
        return long - short

    assert_allclose(per_metre(), MU / np.pi * np.log(5), rtol=1e-3)
    with shapes.refined():  # what is left is the quadrature's
        assert_allclose(per_metre(), MU / np.pi * np.log(5), rtol=1e-4)


@pytest.mark.parametrize("z", [0.005, 0.3, 20])
def test_two_circles_against_maxwell(z):
    found = lk.inductance_matrix([lk.Loop(1, 1e-3), lk.Loop(0.999, 1e-3, (0, 0, z), (0, 0, -1))])
    assert_allclose(found[0, 0], MU * (np.log(8e3) - 2), rtol=1e-5)
    assert_allclose([found[0, 1], found[1, 0]], -maxwell.mutual_inductance(1, 0.999, z), rtol=1e-5)


def test_hundreds_of_turns_against_a_stack_of_rings():
    inner, outer = Coil(0.05, 1e-4, 300, 2.5e-4), Coil(0.07, 1e-4, 200, 4e-4, (0, 0, 0.03))
    z, other = 2.5e-4 * (np.arange(300) - 149.5), 0.03 + 4e-4 * (np.arange(200) - 99.5)
    apart = (z[:, None] - z)[np.triu_indices(300, 1)]
    own = (
        300 * MU * 0.05 * (np.log(4000) - 2)
        + 2 * maxwell.mutual_inductance(0.05, 0.05, apart).sum()
    )
    mutual = maxwell.mutual_inductance(0.05, 0.07, z[:, None] - other).sum()
    assert_allclose(lk.inductance_matrix([inner, outer])[0], [own, mutual], rtol=1e-4)


def test_the_solver_finds_the_same_inductances_at_a_low_frequency():
    loops = [
        Coil(0.2, 1e-3, 5, 3e-3, axis=(1, 1, 3), gaps=[Feed()]),
        Polygon.regular(5, 2, 2e-3, (0.1, 0, 0.12), gaps=[Feed()]),
        lk.Loop(0.1, 1e-3, (0.05, 0, -0.1), gaps=[Feed()]),
    ]
    reactance = np.linalg.inv(lk.solve(loops, 1e4).admittance_matrix).imag
    assert_allclose(lk.inductance_matrix(loops), reactance / (2e4 * np.pi), rtol=1e-4)


def test_smiths_table():
    """As VK3CPU's calculator gives it, but for its 0.392, which breaks the row's trend."""
    table = {
        1.1: [0.299, 0.643, 0.996, 1.689, 2.340],
        1.5: [0.191, 0.346, 0.470, 0.658, 0.796],
        2.0: [0.116, 0.195, 0.252, 0.330, 0.382],
        4.0: [0.031, 0.048, 0.058, 0.072, 0.080],
    }
    found = proximity_factor([2, 3, 4, 6, 8], 2 * np.c_[list(table)], 1) - 1
    assert_allclose(found, list(table.values()), atol=0.0015)


def test_a_thick_skin_against_a_wire_cut_into_filaments():
    """Three wires, a = 2δ, each a bundle of resistive filaments with mutual inductance."""
    step = 1 / 14
    grid = np.add.outer(*(np.arange(-14, 14) + 0.5) * step * np.array([[1], [1j]])).ravel()
    cells = grid[abs(grid) < 1]
    radius = np.sqrt(cells.size * step**2 / np.pi)

    def resistance(centres):
        z = np.add.outer(radius * np.array(centres), cells).ravel()
        logs = np.log(abs(z[:, None] - z) + 0.44705 * step * np.eye(z.size))
        impedance = np.eye(z.size) / step**2 - 1j * logs / (np.pi * (radius / 2) ** 2)
        wires = np.repeat(np.eye(len(centres)), cells.size, axis=0)
        return np.linalg.inv(wires.T @ np.linalg.solve(impedance, wires)).real.sum() / len(centres)

    expected = resistance([-2.4, 0, 2.4]) / resistance([0])
    assert_allclose(proximity_factor(3, 2.4, 1, 0.5) - 1, expected - 1, rtol=0.01)


def test_the_limits_of_the_skin():
    assert_allclose(proximity_factor(5, 2.5, 1, [1e-12, 1e-6]), proximity_factor(5, 2.5, 1), 1e-5)
    # Far apart and near DC, each wire has the eddy loss of a rod in a uniform field.
    assert_allclose(proximity_factor(2, 50, 1, 10) - 1, 1e-4 / 4 / 50**2, rtol=1e-3)
    assert proximity_factor(4, 2.001, 1, 1e200) == proximity_factor(1, 2 + 1e-9, 1) == 1


@pytest.mark.parametrize(
    ("turns", "pitch", "depth"), [(2, 2.002, 0), (40, 2.1, 0), (9, 2.001, 0.1)]
)
def test_the_harmonics_are_converged(turns, pitch, depth, monkeypatch):
    found = proximity_factor(turns, pitch, 1, depth)
    monkeypatch.setattr(proximity, "_DECADES", 12)
    monkeypatch.setattr(proximity, "_LARGEST_DIRECT", 2000)
    assert_allclose(found, proximity_factor(turns, pitch, 1, depth), rtol=1e-5)


def test_thousands_of_turns_tend_to_a_limit():
    few, many, most = proximity_factor([50, 500, 5000], 4, 1)
    assert 0 < most - many < (many - few) / 3


@pytest.mark.parametrize(("turns", "slenderness", "spacing"), [(2, 20, 3), (12, 30, 2.4)])
def test_rings_against_conducting_tori(turns, slenderness, spacing):
    """The bend adds a field that straight wires lack."""
    exact = torus.in_series(1 / slenderness, spacing / slenderness, turns)[1]
    assert_allclose(proximity.factor(turns, spacing, 0, slenderness), exact, rtol=0.005)
    assert abs(proximity_factor(turns, spacing, 1) / exact - 1) > 0.02


@pytest.mark.parametrize(("pitch", "ohms"), [(None, 0.158), (0.022, 0.199), (0.015, 0.260)])
def test_a_small_loops_loss_counts_its_pitch(pitch, ohms):
    """Smith's thin-skin factor would give 0.261 for the last. Here the skin is a/76 deep."""
    found = lk.small_loop.loss_resistance(
        0.5, 1e6, 6, wire_radius=5e-3, conductivity=58e6, pitch=pitch
    )
    assert round(found, 3) == ohms


def test_a_long_coil_is_sent_to_the_solver():
    with pytest.warns(lk.ValidityWarning, match="use loopkit.Coil"):
        lk.small_loop.loss_resistance(
            0.02, 1e6, 100, wire_radius=5e-4, conductivity=58e6, pitch=1.2e-3
        )


@pytest.mark.parametrize(("turns", "spacing"), [(3, 2.2), (20, 3)])
def test_a_wide_coil_loses_what_straight_wires_do(turns, spacing):
    coil = Coil(2, 2e-4, turns, spacing * 2e-4, conductivity=1e12, gaps=[Feed()])
    solution = lk.solve(coil, 3e3 if turns > 3 else 1e4)
    expected = lk.small_loop.loss_resistance(
        2, solution.frequency, turns, wire_radius=2e-4, conductivity=1e12, pitch=coil.pitch
    )
    assert_allclose(solution.input_impedance[0].real, expected, rtol=2e-3)
    assert_allclose(solution.conductor_loss, solution.input_power, rtol=1e-6)


def test_close_turns_warn_only_toward_self_resonance():
    coil = Coil(0.5, 5e-3, 2, 0.011, gaps=[Feed()])
    lk.solve(coil, 1e6)
    lk.solve(dataclasses.replace(coil, pitch=0.02), 7e6)
    with pytest.warns(lk.ValidityWarning, match="78 % more than the thin-wire"):
        lk.solve(coil, 7e6)


def test_uncounted_proximity_is_warned_of():
    def stack(pitch, **options):
        return [lk.Loop(0.5, 5e-3, (0, 0, i * pitch), gaps=[Feed()], **options) for i in range(6)]

    turn = np.pi / 2 * np.arange(17)
    wound = [*np.c_[np.cos(turn), np.sin(turn), 1e-3 * turn], (1.1, 0, 0.025), (1.1, 0, 0)]
    square_coil = Polygon(wound, 1e-3, conductivity=58e6, gaps=[Feed()])
    for loops in (stack(0.03, conductivity=58e6), [square_coil]):
        with pytest.warns(lk.ValidityWarning, match="proximity effect adds some"):
            lk.solve(loops, 1e6)
    lk.solve(stack(0.03), 1e6)
    lk.solve(stack(0.05, conductivity=58e6), 1e6)
    with pytest.warns(lk.ValidityWarning, match="proximity effect adds some"):
        lk.solve(stack(0.045, conductivity=58e6), 1e6)
    assert proximity_factor([2, 6, 500], 0.05, 5e-3).max() < 1.1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 2, 1), "pitch must be more than the wire's diameter"),
        ((10**9, 3, 1), "past the limit for the proximity effect"),
        ((2, 2 + 1e-12, 1), "past the limit for the proximity effect"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        proximity_factor(*arguments)
