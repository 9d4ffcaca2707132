"""The proximity effect: the extra loss of turns that lie close together.

Each wire sits in the others' magnetic field, which crowds its current to one side. The field round
each is expanded in cylindrical harmonics, as many as its spacing needs; Chapter 12 has the method.
"""

import numpy as np
from numpy.typing import ArrayLike

from loopkit._fields import proximity
from loopkit._util import checks
from loopkit._util.checks import Real

__all__ = ["proximity_factor"]


def proximity_factor(
    turns: ArrayLike, pitch: ArrayLike, wire_radius: ArrayLike, skin_depth: ArrayLike = 0
) -> Real:
    """Return R/R₀ for a row of straight, round wires that carry equal currents: at least 1.

    R₀ is the resistance of the same wires far apart, skin effect included. `pitch` runs from centre
    to centre, and a `skin_depth` of zero is the limit of a thin skin. All three are in metres.

    The row stands for a coil that is much shorter than its radius. A `loopkit.Coil` also counts
    the field along a longer one's axis.

    Notes
    -----
    The error is below 1e-5. The work grows with the turns, and as the gap between the wires closes.
    With a thin skin the limit is 20 000 turns at a pitch of 1.1 diameters, and 200 at 1.001.

    Examples
    --------
    >>> print(f"{proximity_factor(turns=6, pitch=0.015, wire_radius=0.005):.3f}")
    1.658
    """
    wires, apart, radius, depth = np.broadcast_arrays(
        checks.count("turns", turns),
        checks.positive("pitch", pitch),
        checks.positive("wire_radius", wire_radius),
        checks.non_negative("skin_depth", skin_depth),
    )
    checks.require("pitch", apart, apart > 2 * radius, "more than the wire's diameter")
    return proximity.factor(wires, apart / radius, depth / radius, np.inf)
