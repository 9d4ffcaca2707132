"""The physics of the assignment `measuring`, against circuits, the solver and the circle fit."""

import numpy as np
import pytest

import loopkit as lk
from tests.support.made_sweeps import TunedLoop, seen
from tests.support.model_answers import db, marker, reference, unsaid, worked

approx = pytest.approx
NAME = "measuring"


def dip(loop, hertz):
    """What a meter reads through 20 m of cable, with the loop tuned and with it detuned."""
    detuned = abs(seen(np.array([loop.loaded_frequency]), 0, 20).s11[0])
    return abs(seen(hertz, loop.impedance(hertz), 20).s11), detuned


@pytest.mark.parametrize("coupling", [0.2, 1, 4])
def test_the_area_is_that_of_two_coupled_loops_behind_a_cable(coupling):
    loop = TunedLoop(10e6, 200_000, coupling)
    hertz = loop.around(200, 200, 8001)
    size, detuned = dip(loop, hertz)
    found = np.trapezoid(detuned**2 - size**2, hertz)
    assert reference(NAME, 1)(10e6, 200_000, coupling, 10**-0.09) == approx(found, rel=5e-3)


@pytest.mark.parametrize(("coupling", "below", "above"), [(0.3, 0.4, 2), (3, 3, 1)])
def test_the_bandwidth_is_the_circuits(coupling, below, above):
    loop = TunedLoop(10e6, 2000, coupling)
    hertz = loop.around(below, above, 241)
    assert reference(NAME, 2)(hertz, *dip(loop, hertz)) == approx(loop.bandwidth, rel=5e-3)


def test_the_hidden_sweeps_have_the_bandwidth_that_they_were_made_with():
    """So a student who fits the dip, and takes no area, gets the same answers."""
    hidden = marker(NAME, 2)
    simulated = hidden.reference.__globals__["simulated"]
    for case in [
        {},
        {"coupling": 6},
        {"cable": 0.6},
        {"uneven": True},
        {"below": 0.3, "above": 1.7},
    ]:
        assert hidden.reference(**simulated(1e4, **case)) == approx(1e4, rel=2e-3)


@pytest.mark.parametrize("feed_radius", [0.04, 0.1])  # under-coupled, and over-coupled
def test_the_resistance_is_the_solvers(feed_radius):
    def main(*gaps):
        return lk.Loop(0.5, 0.01, conductivity=5.8e7, gaps=list(gaps))

    alone = lk.solve(main(lk.Feed()), 7e6).input_impedance.item()
    hertz, readings = 7e6 + np.linspace(-40e3, 40e3, 401), []
    feed = lk.Loop(feed_radius, 0.002, center=(-0.3, 0, 0), gaps=[lk.Feed()])
    for added in (0, 0.05):
        load = lk.Load(0, lambda f, added=added: added - 1j * alone.imag * 7e6 / f)
        ohms = np.ravel(lk.solve([main(load), feed], hertz).input_impedance)
        size = abs((ohms - 50) / (ohms + 50))
        readings += [reference(NAME, 2)(hertz, size, 1), 1 - size.min() ** 2]
    assert reference(NAME, 3)(0.05, *readings) == approx(alone.real, rel=0.02)


def test_the_plot_shows_that_the_tails_matter():
    own = worked(NAME)
    fitted = own.fit.frequency / own.fit.loaded_q
    assert np.array(own.with_tails)[own.reaches >= 10e3] == approx(fitted, rel=0.05)
    assert max(own.without) < 0.9 * fitted


def test_the_judgement():
    own = worked(NAME)
    depth, width = 1 - (own.size.min() / own.far_off) ** 2, own.with_tails[-1]
    tube = lk.Loop(0.47, 0.0245, conductivity=34e6, gaps=[lk.Feed()])
    inductance, solved = lk.inductance_matrix([tube]).item(), lk.solve(tube, 7.1e6)
    radiation = lk.small_loop.radiation_resistance(0.47, 7.1e6)
    metal = lk.small_loop.loss_resistance(0.47, 7.1e6, wire_radius=0.0245, conductivity=34e6)
    known = radiation + metal
    assert radiation / known == approx(solved.efficiency, rel=0.02)
    total = 2 * np.pi * inductance * width
    under, over = total * (1 + np.array([1, -1]) * np.sqrt(1 - depth)) / 2
    assert own.fit.coupling < 1
    assert under == approx(2 * np.pi * 7.1e6 * inductance / own.fit.unloaded_q, rel=0.05)
    assert not unsaid(
        NAME,
        "judgement",
        f"depth is {depth:.2f}, so a perfect match gains {-db(depth):.1f} dB",
        f"is {width / 1e3:.0f} kHz and the inductance {1e6 * inductance:.1f} µH",
        f"have {total:.2f} Ω",
        f"{under:.2f} Ω if it is under-coupled, and {over:.2f} Ω",
        f"explains {1e3 * radiation:.0f} mΩ, and the aluminium {1e3 * metal:.0f} mΩ",
        f"gain {db(under / known / depth):.0f} dB or {db(over / known / depth):.0f} dB",
    )
