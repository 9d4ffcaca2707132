"""The impedances through an earth, as a sum of plane waves. The work grows as (size/height)³.

Each mode's field is a sum of plane waves, labelled by c, the cosine of their angle from the
vertical, and their azimuth φ. Waves with c from 1 to 0 travel; those with c from 0 to −j∞ cling
to the surface. Each is reflected by Fresnel's coefficients, and received again by each mode:

    Z_pq = −(k²η/8π²) ∫ dc ∮ dφ [ Γ_v v_p(φ + π) v_q(φ) − Γ_h h_p(φ + π) h_q(φ) ]

h and v are a mode's far-field pattern, horizontally and vertically polarised, continued to complex
angles. Γ has a pole and a branch point on or just left of the imaginary axis of c, and nothing to
its right. So the path leaves the real axis early, at c = δ, and runs down parallel to the other.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any
from unittest import mock

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

import loopkit as lk
from loopkit._basis.basis import Basis, Nodes, Table
from loopkit._geometry.extent import Extent
from loopkit._geometry.shape import Shape, nodes_on
from loopkit._solver.earth.reflection import Reflection
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats, Phasor

_DECAY = 22  # nepers, from the lowest wire to the ground and back, for the last wave kept
_TOLERANCE = 1e-8
_NODES = 10  # on each panel of the path


def fresnel(permittivity: complex, c: ArrayLike) -> tuple[Phasor, Phasor]:
    """Return (Γ_v, Γ_h), which are (1, −1) for a perfect conductor."""
    c = np.asarray(c)
    inside = np.sqrt(permittivity - 1 + c * c + 0j)
    return (permittivity * c - inside) / (permittivity * c + inside), (c - inside) / (c + inside)


def _path(k: float, permittivity: complex, extent: Extent) -> Iterator[tuple[Complexes, Complexes]]:
    """Yield nodes c and weights −dc, a panel at a time. Panels shrink near a singularity."""
    corner = min(1, 2 / (k * extent.width))  # any further from the axis, and the waves grow
    longest = 8 / (k * (extent.width + 2 * extent.top))
    singular = np.array([0, -1j * np.sqrt(permittivity - 1 + 0j)])
    for start, stop in pairwise([1, corner, corner - 0.5j * _DECAY / (k * extent.bottom)]):
        length, done = abs(stop - start), 0.0
        while done < length:
            direction = (stop - start) / length
            here = start + direction * done
            # Near c = 1 the sideways phase turns fastest, since sin θ goes as √(1 − c).
            slowing = min(1, abs(1 - here * here) ** 0.5 + longest)
            step = min(length - done, longest * slowing, 0.8 * abs(singular - here).min())
            nodes, weights = quadrature.gauss([0, step], _NODES)
            yield here + direction * nodes, -direction * weights
            done = length if step == length - done else done + step


def _sideways(c: Complexes) -> float:
    """Return the greatest horizontal wavenumber of these waves, over k."""
    return float(np.sqrt(abs(1 - c * c).max()))


def _patterns(nodes: Nodes, k: float, c: Complexes, azimuths: Floats) -> Complexes:
    """Return v and h for each function of a basis, with shape (2, c, azimuths, functions).

    The azimuths are followed by their opposites.
    """
    points, tangents, c = nodes.points, nodes.tangents, c[:, None, None]
    s, outward = np.sqrt(1 - c * c), np.c_[np.cos(azimuths), np.sin(azimuths)]
    level = np.exp(1j * k * s * (outward @ points[:, :2].T))  # exponentials are most of the cost
    waves = np.concatenate([level, 1 / level], axis=1) * np.exp(-1j * k * c * points[:, 2])
    outward = np.vstack([outward, -outward])

    def integral(integrand: Complexes, table: Table) -> Complexes:
        flat = integrand.reshape(-1, len(points)) @ table.T
        return np.asarray(flat.reshape(*waves.shape[:2], -1))

    horizontal = integral(waves * (outward[:, ::-1] * (-1, 1) @ tangents[:, :2].T), nodes.values)
    # The part along the wave's direction is integrated by parts: it belongs to the charge.
    charge, upward = integral(waves, nodes.slopes), integral(waves, nodes.values * tangents[:, 2])
    return np.array([-(1j * c / k * charge + upward) / s, horizontal])


def reflected_impedance(
    shapes: Sequence[Shape], bases: Sequence[Basis], k: float, permittivity: complex
) -> Complexes:
    """Return Z_pq/η between all the loops' functions."""
    extent, matrix = Extent.of(shapes), 0j
    for c, weights in _path(k, permittivity, extent):
        sideways = k * _sideways(c)
        half = quadrature.highest_harmonic(sideways * extent.width, _TOLERANCE) // 2 + 3
        gammas = np.array(fresnel(permittivity, c)) * [[1], [-1]] * weights * np.pi / half
        rules = [
            nodes_on(shape.panels(own, (sideways + k) / 2), own, own.order + 2)
            for shape, own in zip(shapes, bases, strict=True)
        ]
        azimuths = np.pi / half * np.arange(half)
        patterns = np.concatenate([_patterns(rule, k, c, azimuths) for rule in rules], axis=-1)
        forth, back = np.split(patterns, 2, axis=2)
        block = np.tensordot(back * gammas[..., None, None], forth, axes=([0, 1, 2], [0, 1, 2]))
        matrix = matrix + block + block.T
    return np.asarray(k**2 / (8 * np.pi**2) * matrix)


def solve(loops: Any, frequency: float, earth: lk.Earth) -> lk.Solution:
    """Solve as loopkit does, with these integrals in place of its own."""

    def add_to(matrix: Complexes, _: Floats) -> None:
        k = float(lk.SI.wavenumber(frequency))
        soil = complex(earth.permittivity, -earth.conductivity * lk.SI.eta / k)
        matrix += lk.SI.eta * reflected_impedance(shapes, bases, k, soil)

    plan = lk.solve(loops, frequency, earth)._system.plan
    shapes, bases = plan.layout.shapes[: plan.layout.count], plan.bases
    with mock.patch.object(Reflection, "add_to", staticmethod(add_to)):
        return lk.solve(loops, frequency, earth)


def bessels(highest: int, x: Floats) -> Floats:
    """Return J_0 to J_highest, along a new last axis.

    Upward recurrence is safe while m < x. Elsewhere they are the harmonics of exp(jx sin t).
    """
    found, far = np.empty((*x.shape, highest + 1)), x > highest
    t = np.linspace(0, 2 * np.pi, 3 * highest, endpoint=False)
    phase = x[~far, None] * np.sin(t)
    angles = np.outer(t, np.arange(highest + 1))
    found[~far] = (np.cos(phase) @ np.cos(angles) + np.sin(phase) @ np.sin(angles)) / t.size
    rows = [special.j0(x[far]), special.j1(x[far])]
    for m in range(1, highest):
        rows.append(2 * m / x[far] * rows[-1] - rows[-2])
    found[far] = np.transpose(rows)
    return found
