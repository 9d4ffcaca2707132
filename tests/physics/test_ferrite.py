"""Ferrite cores, against closed forms and against rings of magnetic charge."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import loopkit as lk
from loopkit.receiving import (
    _cylinder,
    rod_inductance,
    rod_permeability,
    spheroid_demagnetizing_factor,
)


def test_the_demagnetizing_factor_has_its_closed_forms():
    m = np.array([1.5, 20, 1e4])
    prolate = (m * np.arccosh(m) / np.sqrt(m**2 - 1) - 1) / (m**2 - 1)
    oblate = (1 - np.arccos(1 / m) / np.sqrt(m**2 - 1)) / (1 - m**-2)
    assert_allclose(spheroid_demagnetizing_factor(m, 1), prolate, rtol=1e-12)
    assert_allclose(spheroid_demagnetizing_factor(1, m), oblate, rtol=1e-12)
    assert spheroid_demagnetizing_factor(1 + 1e-12, 1) == pytest.approx(1 / 3, rel=1e-11)


def test_a_sphere_gathers_at_most_three_times_the_flux():
    mu = np.array([1, 4, 100 - 5j, 1e9])
    assert_allclose(rod_permeability(mu, 1, 1, shape="spheroid"), 3 * mu / (mu + 2))


def nagaoka(slenderness):
    """Lorenz's exact inductance of a current sheet, over the endless coil's."""
    m = 1 / (1 + slenderness**2)
    k, e = special.ellipk(m), special.ellipe(m)
    return 4 / (3 * np.pi * np.sqrt(1 - m)) * ((1 - m) / m * (k - e) + e - np.sqrt(m))


@pytest.mark.parametrize("winding", [0.01, 0.3, 4, 20])
def test_with_no_ferrite_the_inductance_is_lorenz_s(winding):
    endless = lk.SI.mu * 7**2 * np.pi * 0.005**2 / (0.01 * winding)
    found = rod_inductance(1, 0.2, 0.01, 0.01 * winding, 7)
    assert found == pytest.approx(endless * nagaoka(winding), rel=1e-4)


@pytest.mark.parametrize("length", [0.1, 1, 30])
def test_a_feeble_core_is_evenly_magnetised_and_so_is_a_current_sheet(length):
    assert (rod_permeability(1 + 1e-6, length, 1, length) - 1) / 1e-6 == pytest.approx(
        nagaoka(length), rel=1e-4
    )


def through_disc(disc, ring, height):
    """The share of a ring of charge's flux that goes up through a disc above it: a solid angle."""
    far = np.hypot(disc + ring, height)
    near, ratio = (np.hypot(disc - ring, height) / far) ** 2, (disc - ring) / (disc + ring)
    pole = np.where(ratio == 0, 1, ratio**2)
    first = special.elliprf(0, near, 1)
    third = first + (1 - pole) / 3 * special.elliprj(0, near, 1, pole)
    side = np.where(height > 0, 1, -1)  # a disc in the ring's own plane lies just below it
    return side * (1 + np.sign(ratio)) / 4 - height / far * (first + ratio * third) / (2 * np.pi)


def from_winding(disc, height, winding):
    """The flux through a disc from a sheet of unit radius, by Maxwell's formula."""
    x, w = np.polynomial.legendre.leggauss(40)
    x, w = ((x + 1) / 2) ** 4, 2 * w * ((x + 1) / 2) ** 3

    def up_to(end):
        apart = end[:, None] * x + 1e-30
        far = np.hypot(disc[:, None] + 1, apart)
        near = (np.hypot(disc[:, None] - 1, apart) / far) ** 2
        return end * (
            far / 2 * ((1 + near) * special.ellipkm1(near) - 2 * special.ellipe(1 - near)) @ w
        )

    return up_to(height + winding) - up_to(height - winding)


def charged_rings(mu, half, winding, count):
    """Solve a rod of unit radius as magnetic charge on its surface, with no mesh in space.

    Each panel's charge is μ − 1 times the flux of H that leaves through it. Return the mean B
    within the winding: in a uniform field of 1, and then with a sheet of current of 1 in place.
    """
    grade = np.sin(np.linspace(0, np.pi / 2, count + 1)[1:-1]) ** 2
    z = np.r_[0, winding * grade, winding, winding + (half - winding) * grade, [half] * (count + 1)]
    r = np.r_[[1] * (2 * count + 1), 1 - grade, 1e-9]
    x, w = np.polynomial.legendre.leggauss(6)
    zs, rs = (v[:-1, None] + np.diff(v)[:, None] * (x + 1) / 2 for v in (z, r))
    share = w * rs / np.sum(w * rs, axis=1, keepdims=True)
    upper, lower = (through_disc(r[:, None, None], rs, z[:, None, None] - h) for h in (zs, -zs))
    flux = np.sum((upper - lower) * share, axis=-1)
    applied = np.c_[np.pi * r**2, from_winding(r, z, winding)]
    matrix = np.eye(3 * count) / (mu - 1) + np.diff(flux, axis=0)
    inside = mu * (applied - flux @ np.linalg.solve(matrix, np.diff(applied, axis=0)))
    return np.trapezoid(inside[: count + 1], z[: count + 1], axis=0) / (winding * np.pi)


@pytest.mark.parametrize(
    ("mu", "length", "winding"), [(125 - 5j, 20, 3), (2000, 5, 4), (8, 1, 0.2)]
)
def test_a_cylinder_agrees_with_rings_of_charge(mu, length, winding):
    endless = lk.SI.mu * np.pi / 4 / winding
    found = [
        rod_permeability(mu, length, 1, winding),
        rod_inductance(mu, length, 1, winding, 1) / endless,
    ]
    coarse, fine = (charged_rings(mu, length, winding, count) for count in (40, 80))
    rings = (4 * fine - coarse) / 3  # their error falls as the square of the panels' size
    assert_allclose(found, rings, rtol=2e-4)
    assert_allclose(np.imag(found), np.imag(rings), rtol=2e-4)


@pytest.mark.parametrize("case", [(1e4 - 50j, 0.01, 0.01), (1e5, 1e3, 0.01), (40, 7, 7 - 1e-5)])
def test_finer_elements_change_nothing_at_the_ends_of_the_range(case, monkeypatch):
    def both():
        return [_cylinder.flux_gain(*case), _cylinder.inductance_factor(*case)]

    monkeypatch.setattr(_cylinder, "_response", _cylinder._response.__wrapped__)  # no cache
    found = both()
    for name, value in {"_DEGREE": 4, "_FINEST": 2e-3, "_WALL": 300}.items():
        monkeypatch.setattr(_cylinder, name, value)
    assert_allclose(found, both(), rtol=1e-4)


def test_a_very_long_rod_has_its_materials_permeability():
    assert rod_permeability(20, 1000, 1) == pytest.approx(20, rel=1e-3)


def test_arguments_broadcast_and_a_real_material_gives_real_results():
    found = rod_permeability([[10], [50]], 0.1, 0.01, [0, 0.05, 0.1])
    assert (found.shape, found.dtype) == ((2, 3), float)
    assert np.all(np.diff(found) < 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rod_permeability(1.6e-4, 0.2, 0.01), "relative to free space"),
        (lambda: rod_permeability(125 + 1j, 0.2, 0.01), "μ′ − jμ″"),
        (lambda: rod_permeability(125, 0.2, 0.01, 0.3), "winding_length must be no more than"),
        (lambda: rod_permeability(125, 200, 0.01), "length over diameter must be from"),
        (lambda: rod_permeability(125, 0.2, 0.01, shape="bar"), "shape must be one of"),
        (lambda: rod_permeability(125, [1, 2], [1, 2, 3]), r"length \(2,\), diameter \(3,\)"),
        (lambda: rod_inductance([9, 99], 2, 1, 1, [1, 2, 3]), r"permeability \(2,\), turns"),
        (lambda: rod_inductance(125, 0.2, 0.01, 1e-6, 5), "at least 0.01 diameters"),
        (lambda: rod_inductance(125, 0.2, 0.01, 0.1, 5.5), "turns must be a whole number"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
