"""A solved antenna's one pair of terminals, and the load across them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from loopkit import _checks
from loopkit._checks import Complexes, Phasor
from loopkit._solver.parts import Feed
from loopkit._solver.solution import Solution


def current_and_impedance(solution: Solution) -> tuple[Phasor, Phasor]:
    """Return the current and the impedance at the terminals, as the antenna transmits."""
    loops = _checks.instance("solution", solution, Solution).loops
    gaps = [gap for loop in loops for gap in loop.gaps]
    voltages = np.array([gap.voltage for gap in gaps if isinstance(gap, Feed)])
    voltage = voltages[voltages != 0][0]
    current = np.vecdot(voltages / voltage, solution.feed_current)  # so the power is the feeds'
    return current, voltage / current


def by_frequency(name: str, values: NDArray[Any], solution: Solution) -> NDArray[Any]:
    """Check that these values broadcast against the solution's frequencies."""
    shape = np.shape(solution.frequency)
    try:
        np.broadcast_shapes(values.shape, shape)
    except ValueError:
        raise ValueError(
            f"{name} must be one number, or one for each frequency, of shape {shape}, "
            f"got shape {values.shape}"
        ) from None
    return values


def load_admittance(load: ArrayLike, solution: Solution) -> Complexes:
    """Check a load in ohms, which may be infinite, and return its admittance."""
    ohms = by_frequency("load", _checks.impedance("load", load), solution)
    _checks.require(
        "load",
        abs(ohms),
        ohms != 0,
        "more than a short circuit, which has no voltage: give the ohms that sense the current",
    )
    return np.divide(1, ohms, out=np.zeros_like(ohms), where=np.isfinite(ohms))
