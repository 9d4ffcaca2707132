"""Sommerfeld's ground against NEC-2, sums of plane waves, exact integrals and its two limits."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import loopkit as lk
from loopkit import book
from loopkit._fields.earth import sommerfeld
from tests.references import level_ring, plane_waves
from tests.support.antennas import random_antenna

SOIL, LAKE, SEA = lk.Earth(13, 0.005), lk.Earth(80, 0.001), lk.Earth(81, 5)
LYING = pytest.mark.filterwarnings("ignore:.*and the ground are within the thin-wire limit")


def delta(height):
    return lk.Polygon(
        [(-7, 0, height), (7, 0, height), (0, 0, 12)], 1e-3, gaps=[lk.Feed(width=0.25)]
    )


def assert_both_parts(found, expected, rtol):
    assert_allclose([found.real, found.imag], [expected.real, expected.imag], rtol=rtol)


@pytest.mark.parametrize("omega", [12, 15])
def test_against_nec2s_sommerfeld_ground(omega):
    cases = {name: found for name, found in book.nec_residuals(omega).items() if "earth" in name}
    assert len(cases) == 6
    for name, found in cases.items():
        assert found["resistance_error"] < 0.01, name
        # On the thick wire NEC-2's segments are too stubby for 1 % of so small a reactance.
        if (omega, name) != (12, "resonant, level, wet earth"):
            assert found["reactance_error"] < 0.01, name


@pytest.mark.parametrize("soil", [SOIL, lk.Earth(4, 0), lk.Earth(80, 5)])
@pytest.mark.parametrize("upright", [True, False])
def test_a_tiny_loop_against_the_magnetic_dipoles_integral_along_the_axes(soil, upright):
    kh = lk.SI.wavenumber(7.1e6) * 1.5
    eps = soil.permittivity - 1j * soil.conductivity / (2 * np.pi * 7.1e6 * lk.SI.epsilon)

    def integrand(c):
        w = np.sqrt(eps - 1 + c * c + 0j)
        w = w.conjugate() if w.imag > 0 else w
        vertical, horizontal = (eps * c - w) / (eps * c + w), (c - w) / (c + w)
        weight = (
            0.75 * (vertical - c * c * horizontal) if upright else 1.5 * (1 - c * c) * horizontal
        )
        return weight * np.exp(-2j * kh * c)

    options = {"complex_func": True, "limit": 200}
    travelling = integrate.quad(integrand, 0, 1, **options)[0]
    clinging = integrate.quad(
        lambda t: 1j * integrand(-1j * t), 0, 100, points=[0.1, abs(eps - 1) ** 0.5 % 99], **options
    )[0]
    loop = lk.Loop(
        0.005, 1e-4, (0, 0, 1.5), (0, 1, 0) if upright else (0, 0, 1), gaps=[lk.Feed(width=0)]
    )
    over, free = (
        lk.solve(loop, 7.1e6, ground, modes=0).input_impedance[0] for ground in (soil, None)
    )
    assert_allclose((over - free) / free.real, travelling + clinging, rtol=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_two_limits(seed):
    loops, frequency, _ = random_antenna(seed)
    theta, phi = np.array([0.1, 0.7, 1.3]), np.array([0, 2, 4])
    for soil, limit in [(lk.Earth(1 + 1e-9, 0), None), (lk.Earth(1, 1e15), lk.PerfectGround())]:
        found, expected = lk.solve(loops, frequency, soil), lk.solve(loops, frequency, limit)
        assert_allclose(found.input_impedance, expected.input_impedance, rtol=1e-6)
        assert_allclose(found.gain(theta, phi), expected.gain(theta, phi), rtol=1e-5)
    assert abs(found.ground_loss) < 1e-6 * found.input_power
    assert_allclose(found.efficiency, expected.efficiency, rtol=1e-6)


@pytest.mark.parametrize("seed", range(2))
def test_circles_against_a_sum_of_plane_waves(seed):
    found = lk.solve(*random_antenna(seed, SOIL))
    assert 0 < found.ground_loss < found.input_power
    expected = plane_waves.solve(*random_antenna(seed, SOIL))
    assert_both_parts(found.input_impedance, expected.input_impedance, 1e-5)


@pytest.mark.parametrize(
    ("loops", "hertz", "earth"),
    [
        (delta(4), 7.3e6, SOIL),
        (delta(4), 14e6, LAKE),
        (lk.Coil(0.3, 2e-3, 2, 0.03, (0, 0, 0.7), (1, 0, 0.5), gaps=[lk.Feed()]), 7e6, SEA),
        (
            [
                lk.Polygon.regular(3, 4, 1e-3, (1, 1, 1.5), (1, 1, 1)),
                lk.Loop(0.3, 2e-3, (0, 0, 1), (0, 1, 0), gaps=[lk.Feed()]),
            ],
            70e6,
            lk.Earth(4, 0),
        ),
    ],
)
def test_bent_wires_against_a_sum_of_plane_waves(loops, hertz, earth):
    found, expected = (
        f(loops, hertz, earth).input_impedance for f in (lk.solve, plane_waves.solve)
    )
    assert_both_parts(found, expected, 1e-5)


def test_a_delta_hung_low_against_nec2c_and_momwire():
    found = lk.solve(delta(0.2), 7.3e6, SOIL).input_impedance[0]
    assert_allclose(found, [133.5 + 25.0j, 133.5 + 23.7j], rtol=0.01)


@LYING
@pytest.mark.parametrize(
    ("earth", "hertz", "radius", "height"),
    [
        (lk.Earth(17, 0.015), 1.825e6, 1.1, 0.001),
        (SEA, 14e6, 1.1, 0.002),
        (lk.Earth(80, 0.01), 28e6, 3, 0.002),
        (SOIL, 7e6, 6, 0.003),
    ],
)
def test_a_ring_on_the_ground_against_its_exact_modes(earth, hertz, radius, height):
    loop = lk.Loop(
        radius, 1e-3, (0, 0, height), conductivity=58e6, gaps=[lk.Feed(width=radius / 6)]
    )
    few = lk.solve(loop, hertz, earth, modes=12).input_impedance[0]
    assert_both_parts(few, level_ring.impedance(loop, hertz, earth, 12), 1e-5)
    panelled = lk.solve(loop, hertz, earth).input_impedance[0]
    assert_allclose(panelled, level_ring.impedance(loop, hertz, earth, 400), rtol=2e-4)


def test_a_polygon_on_a_lawn_has_the_resistance_of_the_ring_of_its_area():
    """nec2c gives the same reactance, 115.5 Ω, but only 1.25 Ω of resistance."""
    lawn, wire = lk.Earth(17, 0.015), {"conductivity": 58e6, "gaps": [lk.Feed(width=0.15)]}
    loop = lk.Polygon.regular(16, 6.98, 1e-3, (0, 0, 0.005), **wire)
    ring = lk.Loop(6.98 / np.sqrt(64 * np.pi * np.tan(np.pi / 16)), 1e-3, (0, 0, 0.005), **wire)
    found = lk.solve(loop, 1.825e6, lawn).input_impedance[0]
    assert_both_parts(found, level_ring.impedance(ring, 1.825e6, lawn, 200), 5e-3)
    assert_allclose(found.imag, 115.5, rtol=5e-3)


@LYING
@pytest.mark.parametrize("height", [1e-4, 0.05])
def test_a_tiny_loop_keeps_its_resistance_down_to_the_ground(height):
    """Over a lossless earth it has only its radiation, 1e-13 of its reactance: a dipole's."""
    square = lk.Polygon.regular(4, 0.4, 1e-4, (0, 0, height), gaps=[lk.Feed()])
    over, free = (lk.solve(square, 1e5, x).input_impedance[0].real for x in (lk.Earth(4, 0), None))

    def reflected(c):
        inside = np.sqrt(3 + c * c + 0j)
        return 1.5 * (1 - c * c) * (c - inside) / (c + inside)

    travelling = integrate.quad(lambda c: reflected(c).real, 0, 1)[0]
    clinging = integrate.quad(lambda t: -reflected(-1j * t).imag, 0, 3**0.5)[0]
    assert_allclose(over / free, 1 + travelling + clinging, rtol=1e-3)


def test_wires_all_but_on_a_perfect_conductor_meet_its_images():
    """Here the two are integrated in quite different ways, and one wire crosses over the other."""
    loops = [
        lk.Polygon([(0, 0, 0.004), (3, 0, 0.004), (1, 2, 1)], 1e-3, gaps=[lk.Feed()]),
        lk.Polygon([(1, -1, 0.02), (2, 0.5, 0.02), (3, -1, 0.3)], 1e-3, gaps=[lk.Feed()]),
    ]
    found, mirror = (lk.solve(loops, 2e7, x) for x in (lk.Earth(1, 1e15), lk.PerfectGround()))
    assert_allclose(found.impedance_matrix, mirror.impedance_matrix, rtol=5e-4)


def test_two_loops_far_apart_couple_by_the_ground_wave():
    """Faraday's law, with the sender's H where the other loop will be."""
    sender, other = (
        lk.Loop(0.1, 1e-3, (x, 0, 1), (0, 1, 0), gaps=[lk.Feed(width=0)]) for x in (0, 1000)
    )
    alone = lk.solve(sender, 7e6, SOIL, modes=0)
    flux = lk.SI.mu * np.pi * 0.01 * alone.h_field(other.center)[1] / alone.feed_current[0]
    mutual = lk.solve([sender, other], 7e6, SOIL, modes=0).impedance_matrix[0, 1]
    assert_allclose(mutual, 2j * np.pi * 7e6 * flux, rtol=1e-4)


def test_a_lossless_earth_takes_what_snells_law_lets_in():
    """Far above it, the loop's downward rays are simply transmitted or reflected."""
    loop = lk.Loop(0.01, 1e-4, (0, 0, 200.1), gaps=[lk.Feed(width=0)])
    solution = lk.solve(loop, lk.SI.c, lk.Earth(9, 0), modes=0)

    def transmitted(c):
        inside = np.sqrt(8 + c * c)
        return 0.75 * (1 - c * c) * 4 * c * inside / (c + inside) ** 2

    assert_allclose(
        solution.ground_loss / solution.input_power, integrate.quad(transmitted, 0, 1)[0], rtol=1e-3
    )


def test_a_wire_may_lie_on_an_earth_but_not_in_it():
    def ring(height):
        return lk.Loop(1, 1e-3, (0, 0, height), gaps=[lk.Feed()])

    with pytest.warns(lk.ValidityWarning, match="loop 0 and the ground are within the thin-wire"):
        assert lk.solve(ring(1e-3), 1e7, SOIL).input_impedance[0].real > 0
    for height in (0, -0.1):
        with pytest.raises(ValueError, match="loop 0 enters the ground, and buried wire is not"):
            lk.solve(ring(height), 1e7, SOIL)
    with pytest.raises(ValueError, match="at least 1"):
        lk.Earth(8.85e-12, 0.005)


@pytest.mark.parametrize(
    ("loops", "hertz", "earth", "cause"),
    [
        (
            [lk.Loop(1, 1e-3, (x, 0, 2), gaps=[lk.Feed()]) for x in (0, 1e5)],
            28e6,
            SOIL,
            r"loops 0 and 1 spread over 1e\+05 m, too far apart",
        ),
        (lk.Loop(1, 1e-3, (0, 0, 1e8), gaps=[lk.Feed()]), 7e6, SOIL, "m up, too high"),
        (delta(0.002), 28e6, lk.Earth(1e7, 0), "spans .* of the earth's own wavelengths"),
        (
            [lk.Loop(15, 1e-3, (0, 0, 15 + 9 * i), gaps=[lk.Feed()]) for i in range(20)],
            3e8,
            SOIL,
            "too much wire",
        ),
    ],
)
def test_too_much_work_is_refused_before_any_is_done(loops, hertz, earth, cause, monkeypatch):
    monkeypatch.setattr(sommerfeld, "integrals", None)
    with pytest.raises(ValueError, match=cause):
        lk.solve(loops, hertz, earth)


def test_a_long_sweep_of_a_low_wire_has_each_frequencys_impedance():
    frequency = np.linspace(3e6, 15e6, 100)
    sweep = lk.solve(delta(0.2), frequency, SOIL).input_impedance[7::30]
    each = np.array([lk.solve(delta(0.2), f, SOIL).input_impedance for f in frequency[7::30]])
    assert_allclose(sweep, each, rtol=2e-4)


@pytest.mark.parametrize("band", [(7e6, 30e6), (1e5, 2e8)])
def test_an_interpolated_sweep_has_each_frequencys_resistance(band):
    loop = lk.Loop(0.5, 5e-3, (0, 0, 1.5), (0, 1, 0), gaps=[lk.Feed()])
    frequency = np.geomspace(*band, 200)[::-1]
    sweep = lk.solve(loop, frequency, SOIL).input_impedance[::22]
    each = np.array([lk.solve(loop, f, SOIL).input_impedance for f in frequency[::22]])
    assert_allclose([sweep.real, sweep.imag], [each.real, each.imag], rtol=1e-5)
