"""The physics of the assignments `shapes-and-turns` and `receiving`.

Each hidden reference is held against something that does not share its formula, and each figure in
a model answer is computed here and looked for in the notebook's text.
"""

import numpy as np
import pytest
from scipy import optimize

import loopkit as lk
from tests.support.model_answers import db, reference, unsaid, worked

approx = pytest.approx


FRAME = "shapes-and-turns"
ENDS = np.array([531e3, 1602e3])


def frame(turns, pitch):
    return worked(FRAME).frame(1.2, 0.8, turns, pitch, 0.0004)


def solved_tuning(wire, frequency):
    return -lk.solve(wire, frequency).feed_current[:, 0].imag / (2 * np.pi * frequency)


@pytest.mark.parametrize(("w", "h", "z"), [(1.4, 0.6, 0.1), (9, 0.1, 0.02), (0.5, 2, 6)])
def test_the_mutual_inductance_is_that_of_two_polygons(w, h, z):
    pair = [lk.Polygon.rectangle(w, h, 1e-5, (0, 0, at)) for at in (0, z)]
    expected = lk.inductance_matrix(pair)[0, 1]
    assert reference(FRAME, 1)(w, h, z) == approx(expected, rel=1e-4, abs=0)


def test_a_turn_has_the_mutual_inductance_of_two_that_are_a_wire_radius_apart():
    expected = lk.inductance_matrix(lk.Polygon.rectangle(1.2, 0.8, 0.0004))[0, 0]
    assert reference(FRAME, 1)(1.2, 0.8, 0.0004) == approx(expected, rel=1e-3)


@pytest.mark.parametrize("turns", [2, 4, 11, 40, 150])
@pytest.mark.parametrize("extra", [0.0005, 0.005, 0.05])
def test_the_least_pitch_gives_the_extra_loss_that_was_asked_for(turns, extra):
    pitch = reference(FRAME, 2)(turns, 0.0003, extra)
    found = lk.winding.proximity_factor(turns, pitch, 0.0003) - 1
    assert found == approx(extra, abs=1.5 * extra**2)  # what is left is of the second order


@pytest.mark.parametrize(("turns", "pitch"), [(4, 0.002), (8, 0.002), (10, 0.01)])
def test_the_self_capacitance_is_what_the_solver_adds_to_the_inductance(turns, pitch):
    # The tuning capacitance is 1/ω²L − C, so two frequencies give both L and C.
    low = np.array([100e3, 300e3])
    _, intercept = np.polyfit((low[0] / low) ** 2, solved_tuning(frame(turns, pitch), low), 1)
    assert 1e12 * reference(FRAME, 3)(4, turns, pitch, 0.0004) == approx(
        -1e12 * intercept, rel=0.05
    )


def test_the_self_capacitance_has_the_limits_of_a_pair_and_of_a_ribbon():
    ribbon = np.pi * lk.SI.epsilon / 4  # for each metre of a strip with an even field across it
    assert reference(FRAME, 3)(1, 2, 0.01, 0.001) / ribbon == approx(1 / np.log(10), rel=1e-4)
    assert reference(FRAME, 3)(1, 200, 2 * np.pi, 1) / ribbon == approx(1, rel=0.005)


def test_the_frames_plot_agrees_with_the_solver_and_no_winding_in_it_covers_the_band():
    plot = worked(FRAME)
    assert 1e12 * plot.mine == approx(1e12 * plot.solved, rel=0.003, abs=1)
    for needed in (plot.mine, plot.solved):
        assert needed.min() > 0
        assert not np.any((needed[:, 0] < 365e-12) & (needed[:, 1] > 15e-12))
    henries = lk.inductance_matrix(frame(8, 0.002))[0, 0]
    assert unsaid(FRAME, "plot-text", f"about {1e6 * henries:.0f} µH") == []


def test_the_model_answer_on_the_winding():
    tuning, own = worked(FRAME).tuning, reference(FRAME, 3)
    fold = (ENDS[1] / ENDS[0]) ** 2
    most = (365 - 15 * fold) / (fold - 1)
    close = 1e12 * np.array([own(4, turns, 0.001, 0.0004) for turns in range(2, 101)])
    assert close.min() > most
    assert close[:11] == approx(30, abs=1.5)
    for winding in (10, 0.01), (9, 0.006):
        bottom, top = 1e12 * tuning(ENDS, *winding)
        assert [bottom, top] == approx(1e12 * solved_tuning(frame(*winding), ENDS), abs=1)
        assert 15 < top < bottom < 365
    depth = 1 / np.sqrt(np.pi * 1e6 * lk.SI.mu * 58e6)
    factors = lk.winding.proximity_factor([8, 9], [0.001, 0.006], 0.0004, depth)
    assert factors == approx([2, 1], abs=0.05)
    phrases = [
        f"{fold:.1f}-fold",
        f"at most {most:.0f} pF",
        f"at least {close[6]:.0f} pF",
        f"Eight turns need {1e12 * tuning(ENDS[1], 8, 0.001):.0f} pF",
        f"seven need {1e12 * tuning(ENDS[0], 7, 0.001):.0f} pF",
        f"{1e6 * lk.inductance_matrix(frame(9, 0.006))[0, 0]:.0f} µH",
        f"and {1e12 * own(4, 9, 0.006, 0.0004):.0f} pF",
        f"{bottom:.0f} and {top:.0f} pF",
        f"the {1e3 * reference(FRAME, 2)(9, 0.0004, 0.05):.0f} mm",
        f"Only {top - 15:.0f} pF",
    ]
    assert unsaid(FRAME, "judgement", *phrases) == []


FLAG = "receiving"


def flag(radius, wire_radius, resistance, frequency, conductivity=None):
    gaps = [lk.Feed(), lk.Load(np.pi, resistance)]
    return lk.solve(lk.Loop(radius, wire_radius, conductivity=conductivity, gaps=gaps), frequency)


def null_resistor(radius):
    return optimize.brentq(lambda R: reference(FLAG, 1)(1, radius, 0.001, R, np.pi), 1, 1e4)


def solved_margin(solution, external_db, volts, amperes, step):
    """In decibels, behind a transformer that multiplies the voltage by `step`."""
    return lk.receiving.noise_margin_db(
        solution,
        external_db,
        voltage_noise_rms=volts / step,
        current_noise_rms=amperes * step,
    )


@pytest.mark.parametrize(("b", "a", "R"), [(2.5, 0.002, 550), (1, 0.002, 10), (2.5, 0.04, 6e3)])
def test_the_flags_height_and_efficiency_are_the_solvers(b, a, R):
    one, k, phi = flag(b, a, R, 10e3), lk.SI.wavenumber(10e3), np.linspace(0, np.pi, 7)
    height = lk.receiving.effective_height(one, np.pi / 2, phi)[1] / 1j
    assert reference(FLAG, 1)(k, b, a, R, phi) == approx(height.real, abs=0.005 * abs(height[0]))
    assert reference(FLAG, 2)(b, a, 10e3, R) / one.efficiency == approx(1, rel=0.005)


@pytest.mark.parametrize(("volts", "amperes"), [(4e-9, 5e-12), (1e-10, 1e-13), (6e-8, 3e-11)])
def test_the_best_margin_is_what_a_search_of_transformers_finds(volts, amperes):
    one = flag(2, 0.001, 700, 300e3)
    best = max(solved_margin(one, 80, volts, amperes, n) for n in np.geomspace(0.3, 3, 101))
    assert db(reference(FLAG, 3)(one.efficiency, 80, volts, amperes)) == approx(best, abs=0.01)


def test_the_flags_plot_has_the_solvers_null_which_fills_as_the_frequency_rises():
    plot = worked(FLAG)
    lowest = plot.resistors[plot.solved.argmin(axis=0)]
    assert lowest[:2] == approx(plot.resistors[plot.mine.argmin()], abs=10)
    assert np.all(np.diff(plot.solved.min(axis=0)) > 10)
    shallow = plot.mine > -25
    assert plot.mine[shallow] == approx(plot.solved[shallow, 0], abs=0.2)


def test_the_model_answer_on_the_amplifier():
    efficiency, margin = reference(FLAG, 2), reference(FLAG, 3)
    volts, amperes = 0.5e-9, 10e-12
    R, step, share, best, solved = {}, {}, {}, {}, {}
    for b in (2, 3.5):
        R[b] = null_resistor(b)
        step[b] = np.sqrt(volts / (amperes * R[b]))
        share[b] = efficiency(b, 0.001, 1.85e6, R[b])
        best[b] = db(margin(share[b], 46, volts, amperes))
        solved[b] = flag(b, 0.001, R[b], 1.85e6, conductivity=58e6)
        assert solved_margin(solved[b], 46, volts, amperes, step[b]) == approx(best[b], abs=0.2)
    thermal = 4 * 1.381e-23 * 290 * R[2]
    assert (amperes * R[2]) ** 2 > thermal + volts**2
    now = db(thermal * share[2] * 10**4.6 / (thermal + volts**2 + (amperes * R[2]) ** 2))
    assert solved_margin(solved[2], 46, volts, amperes, 1) == approx(now, abs=0.2)
    assert solved_margin(solved[3.5], 46, volts, amperes, step[3.5]) > 6
    largest = flag(4, 0.001, null_resistor(4), 1.85e6, conductivity=58e6)
    assert solved_margin(largest, 46, volts, amperes, 1) < 6  # size alone will not do
    assert np.log(share[3.5] / share[2]) / np.log(3.5 / 2) == approx(4, abs=0.2)
    front, back = db(solved[3.5].gain(np.pi / 2, [0, np.pi]))
    phrases = [
        f"its {R[2]:.0f} Ω",
        f"efficiency is {db(share[2]):.0f} dB",
        f"margin of {db(margin(share[2], 46, 0, 0)):.0f} dB",
        f"now is {now:.1f} dB",
        f"down by {1 / step[2]:.1f} raises it to {best[2]:.1f} dB",
        f"{R[3.5]:.0f} Ω and a step down of {1 / step[3.5]:.1f}, gives {best[3.5]:.1f} dB",
        f"back {front - back:.0f} dB below",
    ]
    assert unsaid(FLAG, "judgement", *phrases) == []
