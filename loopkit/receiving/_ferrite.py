"""Ferrite cores: how much flux one gathers, and the inductance of a winding on it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from loopkit._util import checks, free_space
from loopkit._util.checks import Complexes, Floats, Phasor, Real
from loopkit._util.free_space import SI, Constants
from loopkit.receiving import _cylinder

_SHORTEST, _LONGEST = 1e-2, 1e3  # in diameters


def spheroid_demagnetizing_factor(length: ArrayLike, diameter: ArrayLike) -> Real:
    """Return D for a spheroid that is magnetised along its axis: 1/3 for a sphere.

    With m = length/diameter above 1, D = [m arcosh(m)/√(m² − 1) − 1]/(m² − 1). It is found from
    Carlson's integral, which also holds for m ≤ 1, and loses no digits near a sphere.

    >>> print(f"{spheroid_demagnetizing_factor(length=0.2, diameter=0.01):.5f}")
    0.00675
    """
    m, _ = _in_diameters(length, diameter, 0)
    return m / 3 * special.elliprd(1, 1, m**2)


def rod_permeability(
    permeability: ArrayLike,
    length: ArrayLike,
    diameter: ArrayLike,
    winding_length: ArrayLike = 0,
    *,
    shape: str = "cylinder",
) -> Phasor:
    """Return the factor by which a rod multiplies the flux of a uniform field along it.

    The effective height of N turns of area A on the rod is kNA times this.

    Parameters
    ----------
    permeability
        Of the material, relative to free space. With loss it is μ′ − jμ″, and then the result is
        complex too.
    length, diameter
        Of the rod, in metres. A cylinder may be from 0.01 to 1000 diameters long.
    winding_length
        Of a winding at the rod's middle, over which the flux is averaged.
    shape
        ``"cylinder"``, whose static field is solved numerically, within 1e-4. Or ``"spheroid"``,
        which gives μ/[1 + D(μ − 1)]; its field is uniform, so the winding's length plays no part.

    Examples
    --------
    >>> print(f"{rod_permeability(125, 0.2, 0.01, shape='spheroid'):.1f}")
    68.1
    >>> print(np.round(rod_permeability(125, 0.2, 0.01, winding_length=[0, 0.2]), 1))
    [80.7 62.4]
    """
    mu = _material(permeability)
    rod, winding = _in_diameters(length, diameter, winding_length)
    checks.broadcast(permeability=mu, sizes=rod)
    if checks.choice("shape", shape, ["cylinder", "spheroid"]) == "spheroid":
        return mu / (1 + spheroid_demagnetizing_factor(rod, 1) * (mu - 1))
    return _each_cylinder(_cylinder.flux_gain, mu, rod, winding)


def rod_inductance(
    permeability: ArrayLike,
    length: ArrayLike,
    diameter: ArrayLike,
    winding_length: ArrayLike,
    turns: ArrayLike,
    *,
    constants: Constants = SI,
) -> Phasor:
    """Return the inductance of a winding at the middle of a cylindrical rod, in henries.

    The first four arguments are as for `rod_permeability`. With a lossy material the result is
    complex: jωL is the impedance, and its real part is the core's loss. The wire's is not included.

    The winding is an even sheet of current on the rod's surface, at least 0.01 diameters long.
    For that, the error is below 1e-4.

    >>> henries = rod_inductance(125 - 0.5j, 0.2, 0.01, winding_length=0.03, turns=55)
    >>> print(f"{1e6 * henries.real:.0f} µH; the core's Q is {-henries.real / henries.imag:.0f}")
    264 µH; the core's Q is 594
    """
    mu, turns = _material(permeability), checks.count("turns", turns)
    coil = checks.positive("winding_length", winding_length)
    rod, winding = _in_diameters(length, diameter, coil)
    checks.broadcast(permeability=mu, sizes=rod, turns=turns)
    rule = f"at least {_SHORTEST:g} diameters"
    checks.require("winding_length", coil, winding >= _SHORTEST * (1 - 1e-9), rule)
    area = np.pi / 4 * checks.positive("diameter", diameter) ** 2
    endless = free_space.checked(constants).mu * turns**2 * area / coil
    return endless * _each_cylinder(_cylinder.inductance_factor, mu, rod, winding)


def _material(permeability: ArrayLike) -> Phasor:
    mu: Phasor = checks.phasor("permeability", permeability)
    mu = mu if np.iscomplexobj(permeability) or mu.imag.any() else mu.real
    checks.require("permeability", mu, mu.real >= 1, "relative to free space, so at least 1")
    checks.require("permeability", mu, mu.imag <= 0, "passive: μ′ − jμ″, with μ″ not negative")
    return mu


def _in_diameters(
    length: ArrayLike, diameter: ArrayLike, winding_length: ArrayLike
) -> tuple[Floats, Floats]:
    rod, across = checks.positive("length", length), checks.positive("diameter", diameter)
    winding = checks.non_negative("winding_length", winding_length)
    checks.broadcast(length=rod, diameter=across, winding_length=winding)
    checks.require("winding_length", winding, winding <= rod * (1 + 1e-9), "no more than length")
    rod, winding = np.broadcast_arrays(rod / across, winding / across)
    return rod, winding


def _each_cylinder(
    solve: Callable[[complex, float, float], complex], mu: Phasor, rod: Floats, winding: Floats
) -> Phasor:
    fits = (rod >= _SHORTEST * (1 - 1e-9)) & (rod <= _LONGEST * (1 + 1e-9))
    checks.require("length over diameter", rod, fits, f"from {_SHORTEST:g} to {_LONGEST:g}")
    found: Complexes = np.vectorize(solve, otypes=[complex])(mu, rod, winding)
    return (found if np.iscomplexobj(mu) else found.real)[()]
