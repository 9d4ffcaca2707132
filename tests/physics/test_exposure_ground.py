"""Exposure from solutions, held against brute force and against exact fields over an earth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import loopkit as lk
from loopkit import exposure
from tests.references import exposure_nec, exposure_search, sommerfeld_fields

MIRROR = lk.PerfectGround()


def tuned(height, frequency, ground):
    """A 1 m loop, resonated by a capacitor of Q 2000 on top, with a feed loop at the bottom."""

    def main(gap):
        return lk.Loop(0.5, 0.011, (0, 0, height), (0, 1, 0), 58e6, [gap])

    ohms = lk.solve(main(lk.Feed(-np.pi / 2, width=0.025)), frequency, ground).input_impedance[0]
    capacitor = lk.Capacitor(-np.pi / 2, 1 / (2 * np.pi * frequency * ohms.imag), 2000, 0.025)
    feed = lk.Loop(0.1, 0.002, (0, 0, height - 0.36), (0, 1, 0), 58e6, [lk.Feed(np.pi / 2)])
    return lk.solve([main(capacitor), feed], frequency, ground)


def excess(solution, power, points):
    limits = np.sqrt(2) * np.array(exposure.limits_rms(solution.frequency))
    e, h = (np.linalg.norm(f(points), axis=-1) for f in (solution.e_field, solution.h_field))
    return np.sqrt(power / solution.input_power) * np.maximum(e / limits[0], h / limits[1])


def worst_on(solution, power, radii, rows=24, zooms=0):
    """Brute force on each sphere: a grid, and finer ones about its best points.

    The quick fields choose the worst point, and the solution's public fields then judge it.
    """
    fields, limits, worst = solution._fields(0), exposure.limits_rms(solution.frequency), []
    offsets = np.mgrid[-1:1:5j, -1:1:5j].reshape(2, -1)
    for radius in np.atleast_1d(radii):
        lowest = np.arccos(max(-fields.centre[2] / radius, -1)) if fields.grounded else np.pi
        theta, phi = np.mgrid[0 : lowest : rows * 1j, 0 : 2 * np.pi : rows * 2j].reshape(2, -1)
        for step in np.pi / rows / 2.0 ** np.arange(zooms + 1):
            rays = np.c_[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]
            points = fields.centre + radius * rays
            if fields.grounded:
                points[:, 2] = abs(points[:, 2])  # round-off
            best = np.argsort((fields.strengths(points, fields.grounded) / limits).max(axis=1))[-6:]
            theta = np.minimum(theta[best, None] + step * offsets[0], lowest).ravel()
            phi = (phi[best, None] + step * offsets[1]).ravel()
        worst.append(points[best[-1]])
    return excess(solution, power, np.array(worst))


def random_antenna(seed):
    """Return a solution of any shape and tilt, mostly over a perfect ground, and a power."""
    rng = np.random.default_rng(seed)
    size, kb = 10 ** rng.uniform(-1, 0.3), 10 ** rng.uniform(-1.5, 0.2)
    place = {
        "center": (*rng.normal(size=2), size * (1.6 + 10 ** rng.uniform(-1, 1.2))),
        "axis": rng.normal(size=3),
        "conductivity": 58e6,
        "gaps": [lk.Feed(rng.uniform(0, 6))],
    }
    if seed % 4 == 2:
        loops = [lk.Polygon.regular(int(rng.integers(3, 7)), 6 * size, size / 200, **place)]
    elif seed % 8 == 3:
        loops = [lk.Coil(size, size / 200, 2, size / 8, **place)]
    else:
        loops = [lk.Loop(size, size / 100, **place)]
    if seed % 4 == 1:
        loops.append(lk.Loop(size, size / 100, np.add(place["center"], (2.5 * size, 0, size))))
    frequency = kb * lk.SI.c / (2 * np.pi * size)
    return lk.solve(loops, frequency, MIRROR if seed % 5 else None), 10 ** rng.uniform(0, 3.5)


@pytest.mark.parametrize("seed", [*range(8), 92])
def test_all_complies_beyond_the_distance_and_only_just(seed):
    solution, power = random_antenna(seed)
    distance = exposure.compliance_distance(solution, power)
    assert 0.999 < worst_on(solution, power, distance, zooms=8) <= 1
    assert np.all(worst_on(solution, power, distance * np.geomspace(1.02, 2, 8), rows=12) < 1)


@pytest.mark.parametrize(
    ("height", "frequency", "power", "metres"), [(0.7, 14.2e6, 100, 3.29), (1.5, 28.5e6, 1e3, 14.8)]
)
def test_a_perfect_ground_asks_more_than_the_allowance(height, frequency, power, metres):
    solution = tuned(height, frequency, MIRROR)
    distance = exposure.compliance_distance(solution, power=power)
    assert_allclose(distance, metres, rtol=3e-3)
    assert_allclose(worst_on(solution, power, distance, zooms=5), 1, rtol=1e-4)
    assert exposure.compliance_distance(solution, power, ground_reflection=True) == pytest.approx(
        distance, rel=1e-6
    )


def test_a_patch_of_ground_can_fail_beyond_spheres_that_comply():
    solution = tuned(6, 28.5e6, MIRROR)
    radii = np.linspace(3, 9, 25)
    worst = worst_on(solution, 1, radii, rows=16)
    crest = np.flatnonzero(np.diff(worst) > 0)[-1] + 1
    power = (1.001 / worst[crest]) ** 2
    assert worst[:crest].min() < 0.97 * worst[crest]
    distance = exposure.compliance_distance(solution, power)
    assert radii[crest] < distance < radii[crest + 3]


def test_the_allowance_is_a_second_rule_and_never_a_second_factor():
    def level(ground, volts=3000):
        return lk.solve(lk.Loop(0.5, 0.011, (0, 0, 0.5), gaps=[lk.Feed(0, volts)]), 7e6, ground)

    def customary(solution):
        return exposure.compliance_distance(solution.ring_currents(), ground_reflection=True)

    over_mirror, sea = level(MIRROR), lk.Earth(81, 5)
    assert exposure.compliance_distance(over_mirror) < 0.9 * customary(over_mirror)
    found = exposure.compliance_distance(over_mirror, ground_reflection=True)
    assert_allclose(found, customary(over_mirror))
    assert exposure.compliance_distance(level(sea)) < 0.9 * customary(level(sea))
    found = exposure.compliance_distance(level(sea), ground_reflection=True)
    assert_allclose(found, customary(level(sea)), rtol=1e-3)


def test_the_wave_inside_fresh_water_sets_the_distance():
    case, radii = exposure_nec.Case("lake", "level", 0.8, 7.1), np.array([4.0])
    solution, limit = case.solve(), exposure.limits_rms(7.1e6)[1]
    amperes = np.sqrt(2) * limit / exposure_nec.exact_fields(case, radii)[1, 0]
    power = amperes**2 * solution.input_impedance[0].real / 2
    free = exposure.compliance_distance(
        lk.RingCurrent(0.5, 7.1e6, {0: amperes}), ground_reflection=True
    )
    assert free < 0.9 * radii[0]
    assert radii[0] < exposure.compliance_distance(solution, power) < 1.01 * radii[0]


def test_power_is_the_same_as_turning_up_the_feed():
    weak, strong = (lk.solve(lk.Loop(0.5, 0.01, gaps=[lk.Feed(0, v)]), 14e6) for v in (1, 900j))
    assert_allclose(
        exposure.compliance_distance(weak, strong.input_power), exposure.compliance_distance(strong)
    )
    assert_allclose(
        exposure.boundary(weak, 1, 2, power=strong.input_power), exposure.boundary(strong, 1, 2)
    )


def test_the_boundary_is_at_the_limit_or_on_the_ground():
    solution, theta = tuned(1.5, 14.2e6, MIRROR), np.linspace(0, np.pi, 13)
    found = exposure.boundary(solution, theta, np.pi / 2, power=100)
    points = (0, 0, 1.5) + found[:, None] * np.c_[0 * theta, np.sin(theta), np.cos(theta)]
    landed = abs(points[:, 2]) < 1e-9
    assert 0 < np.count_nonzero(landed) < np.count_nonzero(theta > np.pi / 2)
    assert_allclose(excess(solution, 100, points[~landed]), 1, rtol=1e-4)
    assert np.all(excess(solution, 100, abs(points[landed])) > 1)


@pytest.mark.parametrize("seed", range(4))
def test_the_quick_fields_are_the_exact_ones(seed):
    solution = random_antenna(seed)[0]
    fields, rays = solution._fields(0), abs(np.random.default_rng(0).normal(size=(60, 3)))
    radii = fields.reach * (1 + np.geomspace(0.01, 100, 60)) / np.linalg.norm(rays, axis=1)
    points = fields.centre + radii[:, None] * rays
    exact = np.linalg.norm([solution.e_field(points), solution.h_field(points)], axis=-1).T
    assert_allclose(fields.strengths(points, fields.grounded), exact, rtol=1e-6)


def test_refusals():
    loop = lk.Loop(0.5, 0.01, gaps=[lk.Feed()])
    solution = lk.solve(loop, 14e6)
    with pytest.raises(ValueError, match="at one frequency, got 2"):
        exposure.compliance_distance(lk.solve(loop, [7e6, 14e6]))
    with pytest.raises(TypeError, match="power needs a Solution"):
        exposure.compliance_distance(solution.ring_currents(), power=100)
    with pytest.raises(ValueError, match="power must be positive"):
        exposure.boundary(solution, 0, 0, power=0)


def test_the_reference_fields_become_images_over_a_good_conductor():
    loop = lk.Loop(0.5, 0.011, (0, 0, 3), (1, 2, 1), gaps=[lk.Feed(1)])
    solution, azimuth = lk.solve(loop, 14.2e6, MIRROR), np.array([0.7])
    rho, z = np.array([0.3, 2, 7]), np.array([1, 0, 4])
    (ring,), points = solution.ring_currents(), np.c_[rho * np.cos(0.7), rho * np.sin(0.7), z]
    found = sommerfeld_fields.fields(ring, lk.Earth(1, 1e9), rho, z, azimuth)[:, :, 0]
    for field, method in zip(found, (solution.e_field, solution.h_field), strict=True):
        assert_allclose(field, method(points), atol=1e-3 * abs(field).max())


def test_the_stored_fields_are_current_and_nec_agrees():
    case = exposure_nec.Case("average", "bottom", 3, 14.2)
    stored = exposure_nec.stored()[str(case)]
    fresh = exposure_nec.exact_fields(case, exposure_nec.RADII[2:5])
    assert_allclose(fresh, [stored["E"][2:5], stored["H"][2:5]], rtol=1e-3)
    ratios = np.hstack([exposure_nec.nec_over_exact(case) for case in exposure_nec.CASES])
    assert np.median(abs(ratios - 1)) < 0.01


@pytest.mark.parametrize("soil", exposure_nec.SOILS)
def test_a_distance_over_an_earth_is_never_short_of_the_plane_waves(soil):
    """`exposure_nec` tries every sphere. Here each case tries one, in rotation."""
    cases = [case for case in exposure_nec.CASES if case.soil == soil]
    for i, case in enumerate(cases[::2]):
        assert exposure_nec.ratios(case, slice(i % 9, i % 9 + 1)) >= 1, case


@pytest.mark.filterwarnings("ignore::loopkit.ValidityWarning")
@pytest.mark.parametrize("seed", [14, 22, 43, 70])
def test_over_an_earth_all_complies_beyond_each_distance_and_only_just(seed):
    beyond, inside = exposure_search.excesses(seed, count=1000).T
    assert np.all(beyond <= 1)
    assert np.all(inside > 1)


@pytest.mark.parametrize("case", [("lake", "bottom", 0.8, 3.6), ("average", "bottom", 6, 14.2)])
def test_a_crest_along_the_ground_or_a_patch_just_under_the_loop_is_found(case):
    ratios = exposure_search.over_the_envelope(exposure_nec.Case(*case), every=8)
    assert ratios.size > 1
    assert np.all((ratios >= 1) & (ratios < 1.03))


def test_no_fringe_along_a_lake_is_stepped_over():
    """At this power the field just complies at 16 m, and fails again beyond."""
    assert exposure_nec.ratios(exposure_nec.Case("lake", "bottom", 0.8, 3.6), slice(8, 9)) > 1.2


@pytest.mark.parametrize("case", exposure_nec.EFFICIENCY_CASES, ids=str)
def test_the_capacitors_place_sets_the_efficiency_as_in_nec(case):
    expected = exposure_nec.stored()["efficiency"][str(case)]
    assert_allclose(case.solve(72).efficiency, expected, rtol=3e-3)
