"""A level ring over an earth, at any height. Its modes do not couple, and each has one integral.

    ΔZ_n = jπηkb² ∫ [ Γ_h J_n′(λb)² + Γ_v (γ/k)² (n J_n(λb)/λb)² ] exp(−2γh) dγ

It is summed to its end, with Fresnel's own coefficients: no potentials, table or nodes in space.
"""

from typing import Any

import numpy as np
from scipy import special

import loopkit as lk
from loopkit._solver.ring import self_terms
from tests.references import sommerfeld_fields
from tests.references.plane_waves import bessels


def impedance(loop: Any, frequency: float, earth: lk.Earth, modes: int) -> complex:
    """Return that at the one gap, with so many modes. The earth must have some loss."""
    b, h, k = loop.radius, loop.center[2], float(lk.SI.wavenumber(frequency))
    eps = earth.permittivity - 1j * earth.conductivity * lk.SI.eta / k
    u, du = sommerfeld_fields.path(k, eps, 2 * h, 2 * b)
    gamma, weights = 1j * k * u, -1j * k * du
    inside = np.sqrt(gamma**2 - (eps - 1) * k * k)
    level, upright = ((x * gamma - inside) / (x * gamma + inside) for x in (1, eps))
    x, n = b * np.sqrt(gamma**2 + k * k).real, np.arange(modes + 1)
    j = bessels(modes + 1, x)
    slope = np.c_[-j[:, 1], (j[:, :-2] - j[:, 2:]) / 2]
    weights = weights * np.exp(-2 * gamma * h)
    waves = (weights * level) @ slope**2
    waves += (weights * upright * (gamma / k / x) ** 2) @ (n * j[:, :-1]) ** 2
    own = self_terms.modes(modes, np.array([k * b]), loop.wire_radius / b)[0]
    ohms = lk.SI.eta * (own + 1j * np.pi * k * b * b * waves)
    if loop.conductivity:
        q = np.sqrt(-1j * k * lk.SI.eta * loop.conductivity) * loop.wire_radius
        metal = (
            q * special.jve(0, q) / special.jve(1, q) / (loop.conductivity * loop.wire_radius**2)
        )
        ohms += b * metal
    drive = np.sinc(n * loop.gaps[0].width / (2 * np.pi * b)) ** 2 * np.where(n, 2, 1)
    return complex(1 / np.sum(drive / ohms))
