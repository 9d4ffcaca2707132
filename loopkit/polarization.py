"""The polarisation of a wave, from its two transverse phasors.

The components (E_θ, E_φ) and the direction of travel form a right-handed set; (E_x, E_y) of a
wave along +z serve as well. Handedness is the IEEE's: a right-handed field turns the way the
fingers of a right hand curl when its thumb points along the direction of travel.
"""

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Phasor, Real

__all__ = ["axial_ratio", "circular_components", "match", "tilt"]


def circular_components(e_theta: ArrayLike, e_phi: ArrayLike) -> tuple[Phasor, Phasor]:
    """Return the right- and left-handed amplitudes, (E_θ ± jE_φ)/√2. The larger sets the hand.

    >>> right, left = circular_components(1, -1j)
    >>> print(f"{abs(right):.3f}, {abs(left):.3f}")
    1.414, 0.000
    """
    e_theta, e_phi = checks.phasor("e_theta", e_theta), checks.phasor("e_phi", e_phi)
    return (e_theta + 1j * e_phi) / np.sqrt(2), (e_theta - 1j * e_phi) / np.sqrt(2)


def _of_a_wave(e_theta: ArrayLike, e_phi: ArrayLike) -> tuple[Phasor, Phasor]:
    right, left = circular_components(e_theta, e_phi)
    size = abs(right) + abs(left)
    checks.require("the field (e_theta, e_phi)", size, size > 0, "non-zero to have an ellipse")
    return right / size, left / size


def axial_ratio(e_theta: ArrayLike, e_phi: ArrayLike) -> Real:
    """Return the ellipse's major axis over its minor: 1 if circular, infinite if linear.

    >>> print(f"{axial_ratio(2, 1j):.1f}, {axial_ratio(1, 0)}")
    2.0, inf
    """
    right, left = _of_a_wave(e_theta, e_phi)
    with np.errstate(divide="ignore"):
        return 1 / abs(abs(right) - abs(left))


def tilt(e_theta: ArrayLike, e_phi: ArrayLike) -> Real:
    """Return the angle of the major axis from θ̂ toward φ̂, from −π/2 to π/2. Any suits a circle.

    >>> print(f"{np.degrees(tilt(1, 1)):.0f}°")
    45°
    """
    right, left = _of_a_wave(e_theta, e_phi)
    return np.angle(right * np.conj(left)) / 2


def match(wave: ArrayLike, antenna: ArrayLike) -> Real:
    """Return the share of the power, from 0 to 1, that an antenna's polarisation accepts.

    It is ``|E·h|²/(|E|²|h|²)``, with no conjugate. `wave` is the incident field E, and `antenna`
    the vector effective length h, or the field that the antenna would send back toward the source.
    Give both along the same two or three axes, in the last dimension.

    >>> print(f"{match(wave=(1, -1j), antenna=(1, 0)):.2f}")
    0.50
    """
    e, h = _direction("wave", wave), _direction("antenna", antenna)
    if e.shape[-1] != h.shape[-1]:
        raise ValueError(
            f"wave and antenna must have as many components, got {e.shape[-1]} and {h.shape[-1]}"
        )
    # Round-off can put a perfect match one unit in the last place above 1.
    return np.minimum(abs(np.sum(e * h, axis=-1)) ** 2, 1)


def _direction(name: str, value: ArrayLike) -> Phasor:
    vector = checks.phasor(name, value)
    if vector.shape[-1:] not in ((2,), (3,)):
        raise ValueError(f"{name} must have two or three components, got shape {vector.shape}")
    length = np.linalg.norm(vector, axis=-1, keepdims=True)
    checks.require(name, length, length > 0, "non-zero")
    return vector / length
