"""Directions in space, and the frame that belongs to a loop."""

import math

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Floats, Real

Vector = tuple[float, float, float]


def unit_axis(axis: object, name: str = "axis") -> Vector:
    """Check a loop's axis, and scale it to unit length."""
    x, y, z = checks.vector(name, axis)
    length = math.hypot(x, y, z)
    if length == 0:
        raise ValueError(f"{name} must not be the zero vector, got {(x, y, z)}")
    return x / length, y / length, z / length


def frame(axis: Vector) -> Floats:
    """Return a loop's right-handed frame as rows: toward angle 0, toward angle π/2, the axis.

    Angle 0 is the projection of +x on the loop's plane, or +y when the axis lies along x.
    """
    x, y, z = axis
    across = math.hypot(y, z)
    if across < 1e-12:  # along x, but for round-off such as cos(π/2)
        sign = math.copysign(1, x)
        return np.array([(0, 1, 0), (0, 0, sign), (sign, 0, 0)], dtype=float)
    y_unit, z_unit = y / across, z / across
    return np.array([(across, -x * y_unit, -x * z_unit), (0, z_unit, -y_unit), axis])


def spherical_basis(theta: ArrayLike, phi: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Return the unit vectors along r, θ and φ, each of shape (..., 3)."""
    theta, phi = np.broadcast_arrays(checks.finite("theta", theta), checks.finite("phi", phi))
    sin_t, cos_t, sin_p, cos_p = np.sin(theta), np.cos(theta), np.sin(phi), np.cos(phi)
    return (
        np.stack([sin_t * cos_p, sin_t * sin_p, cos_t], axis=-1),
        np.stack([cos_t * cos_p, cos_t * sin_p, -sin_t], axis=-1),
        np.stack([-sin_p, cos_p, np.zeros_like(sin_p)], axis=-1),
    )


def above_ground(theta: ArrayLike) -> Real:
    """Return whether a direction points above the plane z = 0, or along it within round-off."""
    return np.cos(checks.finite("theta", theta)) > -1e-15
