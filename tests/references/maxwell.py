"""The static field of a ring that carries 1 A, in elliptic integrals. The arguments broadcast."""

from typing import Any

import numpy as np
from scipy import special

import loopkit as lk


def _integrals(radius: Any, rho: Any, z: Any) -> tuple[Any, Any, Any, Any]:
    """Return the squares of the greatest and least distances to the ring, and K and E."""
    far, near = (radius + rho) ** 2 + z**2, (radius - rho) ** 2 + z**2
    return far, near, special.ellipkm1(near / far), special.ellipe(1 - near / far)


def mutual_inductance(radius: Any, rho: Any, z: Any) -> Any:
    """Return the flux through a coaxial circle of radius ρ, a distance z away."""
    far, near, k, e = _integrals(radius, rho, z)
    return lk.SI.mu * np.sqrt(far) * ((1 + near / far) / 2 * k - e)


def h_field(radius: Any, rho: Any, z: Any) -> Any:
    """Return H_ρ and H_z, along a new first axis."""
    far, near, k, e = _integrals(radius, rho, z)
    outward = z / rho * ((radius**2 + rho**2 + z**2) / near * e - k)
    upward = ((radius - rho) * (radius + rho) - z**2) / near * e + k
    return np.array([outward, upward]) / (2 * np.pi * np.sqrt(far))
