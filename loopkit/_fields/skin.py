"""What the metal of a round wire adds to an antenna's impedance."""

import numpy as np
from scipy import special

from loopkit._util.checks import Floats, Phasor, Real
from loopkit._util.free_space import Constants


def skin_depth(frequency: Floats, conductivity: Floats | float, constants: Constants) -> Real:
    """Return δ = 1/√(π f μ σ) for a non-magnetic metal, in metres."""
    return 1 / np.sqrt(np.pi * frequency * constants.mu * conductivity)


def internal_impedance(
    wire_radius: Floats | float,
    frequency: Floats,
    conductivity: Floats | float,
    constants: Constants,
) -> Phasor:
    """Return a solid round wire's impedance per metre, exact from DC to a thin skin."""
    gamma = (1 + 1j) / skin_depth(frequency, conductivity, constants)
    x = gamma * wire_radius
    x = np.where(abs(x) < 1e9, x, 1e9)  # past this the ratio is 1, and scipy gives NaN
    return gamma / (2 * np.pi * wire_radius * conductivity) * special.ive(0, x) / special.ive(1, x)
