"""Reception and noise, against NEC-2, circuits built in the solver, and thermodynamics."""

import dataclasses
import re

import numpy as np
import pytest
import scipy.constants
from numpy.testing import assert_allclose

import loopkit as lk
from loopkit.receiving import (
    antenna_factor,
    effective_height,
    external_noise_db,
    noise_margin_db,
    terminal_impedance,
)
from tests.references import receiving_nec
from tests.support import notebooks

KT = scipy.constants.k * 290
SOIL = lk.Earth(13, 0.005)


def ring(frequency=7e6, ground=None, gaps=None, conductivity=58e6):
    loop = lk.Loop(0.5, 0.005, (0, 0, 2), (0, 1, 0), conductivity, gaps or [lk.Feed()])
    return lk.solve(loop, frequency, ground)


@pytest.mark.parametrize("name", receiving_nec.CASES)
def test_the_loads_current_is_that_of_nec_lit_by_plane_waves(name):
    assert receiving_nec.difference(name) < 0.01


def test_chapter_13_quotes_what_nec_gave():
    code = "".join(cell.source for cell in notebooks.read(notebooks.CHAPTERS[13]).cells)
    quoted = re.findall(r"(-?\d\.\d{4} [+-] \d\.\d{4}j)", code)
    stored = 1e3 * np.concatenate([receiving_nec.stored(name) for name in receiving_nec.CASES])
    assert len(quoted) == 4
    assert all(min(abs(stored - complex(text.replace(" ", "")))) < 1e-4 for text in quoted)
    assert str(receiving_nec.stored("nulls with a cable").real.tolist()) in code


def test_the_antenna_factor_is_nec_s():
    loops, frequency, ground = receiving_nec._arguments("circle over earth", 72)
    solution = lk.solve(loops, frequency, ground, constants=receiving_nec.nec.CONSTANTS)
    volts = 50 * receiving_nec.stored("circle over earth").reshape(-1, 2)
    angles = np.radians(receiving_nec.WAVES[::2, :2]).T
    assert_allclose(antenna_factor(solution, *angles), 1 / np.linalg.norm(volts, axis=1), rtol=1e-3)
    for wave in [(1, 0), (0, 5), (1, 1j), (2, -1j)]:
        found = 1 / antenna_factor(solution, *angles, polarization=wave)
        wanted = abs(volts @ wave) / np.linalg.norm(wave)
        assert_allclose(found, wanted, atol=1e-3 * wanted.max())


def test_a_tiny_loop_obeys_faraday_whatever_the_constants():
    square = lk.Polygon.rectangle(0.3, 0.2, 1e-3, gaps=[lk.Feed()])
    constants = lk.Constants(c=1e8, eta=50)
    _, h_phi = effective_height(lk.solve(square, 1e3, constants=constants), 1, 2)
    assert h_phi == pytest.approx(1j * constants.wavenumber(1e3) * 0.06 * np.sin(1), rel=1e-3)


def test_an_arriving_wave_has_the_hand_that_the_docstring_says():
    """An antenna hears the hand that it sends."""
    feeds = [lk.Feed(0, 1), lk.Feed(np.pi / 2, -1j)]
    solution = lk.solve(lk.Loop(0.5, 0.005, gaps=feeds), 95e6)
    right, left = np.abs(lk.polarization.circular_components(*solution.far_field(0, 0)))
    assert right > 1e6 * left
    matched = antenna_factor(solution, 0, 0, polarization=(1, 1j))
    assert matched == pytest.approx(antenna_factor(solution, 0, 0))


@pytest.mark.parametrize("ground", [None, lk.PerfectGround(), SOIL])
@pytest.mark.parametrize("others", [[], [lk.Load(2, 30 - 40j)], [lk.Feed(2, 1 - 2j)]])
def test_a_matched_load_collects_the_effective_area(ground, others):
    solution = ring(40e6, ground, [lk.Feed(-1, 0), lk.Feed(0, 3j), *others])
    load = np.conj(terminal_impedance(solution))
    watts = abs(1 / antenna_factor(solution, 1, 2, load) / load) ** 2 * load.real / 2
    assert watts * 2 * lk.SI.eta == pytest.approx(lk.link.effective_area(solution.gain(1, 2), 40e6))


def test_the_feeds_voltage_plays_no_part():
    one, other = (ring(gaps=[lk.Feed(voltage=volts)]) for volts in (1, 3 - 7j))
    assert_allclose(effective_height(one, 1, 2), effective_height(other, 1, 2))
    margins = [noise_margin_db(each, "city", noise_figure_db=5) for each in (one, other)]
    assert margins[0] == pytest.approx(margins[1])


def test_frequencies_come_first_and_the_load_goes_with_them():
    frequency, loads = np.array([3e6, 7e6, 14e6]), [10, 50 - 20j, np.inf]
    found = antenna_factor(ring(frequency), [[1], [2]], [0, 1, 2], loads)
    assert found.shape == (3, 2, 3)
    alone = [antenna_factor(ring(f), 2, 1, z) for f, z in zip(frequency, loads, strict=True)]
    assert_allclose(found[:, 1, 1], alone, rtol=1e-6)
    assert not any(isinstance(x, np.ndarray) for x in [*alone, *effective_height(ring(), 1, 1)])


def test_nothing_comes_from_under_the_ground():
    assert antenna_factor(ring(ground=SOIL), 2, 0) == np.inf


def test_a_wave_that_only_grazes_an_earth_is_warned_of():
    with pytest.warns(lk.ValidityWarning, match="ground wave"):
        antenna_factor(ring(ground=SOIL), np.pi / 2, [0, 1])
    antenna_factor(ring(ground=SOIL), [1, np.pi / 2], 0)
    antenna_factor(ring(ground=lk.PerfectGround()), np.pi / 2, 0)


def test_two_gaps_in_parallel_have_half_the_height_and_a_quarter_of_the_impedance():
    one, two = ring(1e5), ring(1e5, gaps=[lk.Feed(0), lk.Feed(np.pi)])
    assert terminal_impedance(two) == pytest.approx(one.input_impedance[0] / 4, rel=1e-4)
    heights = [effective_height(each, 0, 0)[0] for each in (one, two)]
    assert abs(heights[1] / heights[0]) == pytest.approx(1 / 2, rel=1e-4)


def test_noise_along_the_ground_gives_an_upright_loop_its_free_space_margin():
    """P.372 gives that noise's field as F_a + 20 log(f/MHz) − 95.5 dB above 1 µV/m in a hertz."""
    solution = ring(2e6, conductivity=None)
    factors = antenna_factor(
        solution, np.pi / 2, np.arange(8) * np.pi / 4, np.inf, polarization=(1, 0)
    )
    microvolts_db = 60 + 20 * np.log10(2) - 95.5 + 10 * np.log10(np.mean(factors**-2.0))
    found = noise_margin_db(solution, 60, voltage_noise_rms=1e-6)
    assert found == pytest.approx(microvolts_db, abs=0.05)


def test_a_shunt_may_be_across_the_terminals_or_part_of_a_lossless_tuner():
    solution, capacitor, receiver = ring(), -140j, 50 + 30j
    both = capacitor * receiver / (capacitor + receiver)
    found = noise_margin_db(solution, 40, noise_figure_db=6, load=receiver, shunt=capacitor)
    assert found == pytest.approx(noise_margin_db(solution, 40, noise_figure_db=6, load=both))


def test_an_antenna_in_a_warm_sky_has_the_noise_of_its_resistance():
    """A sky at T₀ holds kT₀/λ² in each steradian and polarisation. Nyquist says what results."""
    solution = ring(20e6, SOIL)
    u, weights = np.polynomial.legendre.leggauss(40)
    theta, phi = np.arccos((u + 1) / 2)[:, None], np.arange(24) * np.pi / 12
    heard = 1 / antenna_factor(solution, theta, phi, np.inf) ** 2
    sky = lk.SI.eta * KT / lk.SI.wavelength(20e6) ** 2 * np.pi * weights @ heard.mean(axis=1)
    own = 4 * KT * solution.input_impedance[0].real - sky
    found = noise_margin_db(solution, 0, voltage_noise_rms=0)
    assert found == pytest.approx(10 * np.log10(sky / own), abs=1e-4)


def test_a_matched_antenna_has_the_system_noise_factor_of_p372():
    solution = ring()
    load, loss = np.conj(solution.input_impedance[0]), 1 / solution.efficiency
    own = (loss - 1) + loss * (10**0.6 - 1)
    found = noise_margin_db(solution, 40, load=load, noise_figure_db=6)
    assert found == pytest.approx(40 - 10 * np.log10(own))


@pytest.mark.parametrize("load", [50, 3 - 100j, 1e4 + 3e3j])
def test_a_load_across_the_terminals_gives_the_noise_of_the_whole_circuit(load):
    """At one temperature, the two in parallel have 4kT times their joint resistance."""
    solution = ring()
    z = solution.input_impedance[0]
    joint = z * load / (z + load)
    sky = 4 * KT * z.real * solution.efficiency * abs(load / (z + load)) ** 2
    own = 4 * KT * joint.real - sky + 1e-18 + abs(3e-12 * joint) ** 2
    found = noise_margin_db(
        solution, 0, shunt=load, voltage_noise_rms=1e-9, current_noise_rms=3e-12
    )
    assert found == pytest.approx(10 * np.log10(sky / own))


def test_a_noise_figure_is_two_generators_with_the_load_as_their_best_source():
    solution = ring([1e6, 7e6, 30e6])
    volts = np.sqrt(2 * KT * 75 * (10**0.8 - 1))
    generators = {"voltage_noise_rms": volts, "current_noise_rms": volts / 75}
    wanted = noise_margin_db(solution, "rural", **generators)
    assert_allclose(noise_margin_db(solution, "rural", load=75, noise_figure_db=8), wanted)


def test_a_series_capacitor_may_be_in_the_load_or_in_the_loop():
    small = lk.Loop(0.1, 0.002, conductivity=58e6, gaps=[lk.Feed()])
    plain = lk.solve(small, 1e6)
    reactance = -1j * plain.input_impedance[0].imag
    tuned = dataclasses.replace(small, gaps=[lk.Feed(), lk.Load(1, reactance)])
    inside = noise_margin_db(lk.solve(tuned, 1e6), "city", load=1, noise_figure_db=3)
    outside = noise_margin_db(plain, "city", load=1 + reactance, noise_figure_db=3)
    assert outside == pytest.approx(inside, abs=0.01)


def test_with_no_noise_of_its_own_the_margin_is_infinite():
    assert noise_margin_db(ring(conductivity=None), "city", voltage_noise_rms=0) == np.inf


@pytest.mark.parametrize(
    ("site", "at_10", "at_20"),
    [
        ("city", 49.1, 40.76),
        ("residential", 44.8, 36.46),
        ("rural", 39.5, 31.16),
        ("quiet rural", 25.0, 16.39),
        ("galactic", 29.0, 22.08),
    ],
)
def test_the_noise_of_each_site(site, at_10, at_20):
    assert_allclose(external_noise_db([10e6, 20e6], site), [at_10, at_20], atol=0.005)


@pytest.mark.parametrize(
    ("site", "inside", "outside"),
    [
        ("rural", 0.3, 0.29),
        ("city", 250, 251),
        ("quiet rural", 30, 31),
        ("galactic", 10, 9),
        ("galactic", 100, 101),
    ],
)
def test_outside_the_noise_models_range_it_warns_and_still_computes(site, inside, outside):
    external_noise_db(inside * 1e6, site)
    solution = lk.solve(lk.Loop(0.1, 1e-3, gaps=[lk.Feed()]), [inside * 1e6, outside * 1e6])
    with pytest.warns(lk.ValidityWarning, match=f"^{outside} MHz is outside") as caught:
        assert np.isfinite(noise_margin_db(solution, site, noise_figure_db=3)).all()
    assert caught[0].filename == __file__
    noise_margin_db(solution, [60, 50], noise_figure_db=3)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda s: effective_height(s.loops[0], 1, 1), TypeError, "solution must be a loopkit.Sol"),
        (lambda s: effective_height(s, np.nan, 1), ValueError, "theta must be finite"),
        (lambda s: antenna_factor(s, 1, 1, 0), ValueError, "load must be more than a short"),
        (lambda s: antenna_factor(s, 1, 1, -50), ValueError, "load must be passive"),
        (lambda s: antenna_factor(s, 1, 1, np.nan), ValueError, "load must be a number of ohms"),
        (lambda s: antenna_factor(s, 1, 1, "50"), TypeError, "load must be a real or complex"),
        (lambda s: antenna_factor(s, 1, 1, [1, 2, 3]), ValueError, "load .* each frequency"),
        (lambda s: antenna_factor(s, 1, 1, polarization=(0, 0)), ValueError, "not both zero"),
        (lambda s: antenna_factor(s, 1, 1, polarization=(0, 0, 1)), ValueError, "two numbers"),
        (lambda s: antenna_factor(s, 1, 1, polarization="vertical"), TypeError, "polarization"),
        (lambda s: noise_margin_db(s, "rural"), TypeError, "got neither"),
        (
            lambda s: noise_margin_db(s, "rural", noise_figure_db=3, current_noise_rms=0),
            TypeError,
            "got both",
        ),
        (lambda s: noise_margin_db(s, "town", noise_figure_db=3), ValueError, "'quiet rural'"),
        (lambda s: noise_margin_db(s, [1, 2, 3], noise_figure_db=3), ValueError, "site .* each"),
        (lambda s: noise_margin_db(s, "city", noise_figure_db=-1), ValueError, "noise_figure_db"),
        (lambda s: noise_margin_db(s, -120, noise_figure_db=3), ValueError, "above kT₀"),
        (lambda s: noise_margin_db(s, 40, load=-9j, noise_figure_db=3), ValueError, "the shunt"),
        (lambda s: noise_margin_db(s, 40, load=2, voltage_noise_rms=0), TypeError, "plays no part"),
        (lambda s: antenna_factor(s, 1, 1, s.input_impedance), ValueError, r"try load\[\.\.\., 0"),
        (
            lambda _: noise_margin_db(ring(), [1, 2], noise_figure_db=[1, 2, 3]),
            ValueError,
            r"site \(2,\), amplifier \(3,\)",
        ),
        (lambda s: noise_margin_db(s, "city", voltage_noise_rms=0.9), ValueError, "in V/√Hz"),
        (lambda s: noise_margin_db(s, "city", current_noise_rms=2e-6), ValueError, "in A/√Hz"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call(ring([3e6, 7e6]))
