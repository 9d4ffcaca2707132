"""The mutual impedance between the modes of two circles.

With G = exp(−jkR)/R, t = dr/dψ and real modes f_p,

    Z_pq = (jη/4π) ∬ [ k t·t′ f_p f_q − (df_p/dψ)(df_q/dψ′)/k ] G dψ dψ′

The first term is the currents' coupling, and the second the charges'. The integrand is periodic,
so the trapezoid rule converges as fast as the modes decay.
"""

import numpy as np

from loopkit._checks import Complexes, Floats
from loopkit._solver import basis
from loopkit._solver.layout import Circles


class Rule:
    """Equally spaced nodes on a circle, and the modes there times the nodes' weight."""

    def __init__(self, highest: int, nodes: int) -> None:
        self.angles = 2 * np.pi / nodes * np.arange(nodes)
        self.values = 2 * np.pi / nodes * basis.values(highest, self.angles)
        self.slopes = basis.slopes(self.values)


def blocks(first: Circles, second: Circles, rules: tuple[Rule, Rule], k: Floats) -> Complexes:
    """Return Z_pq/η for pairs of circles, with shape (frequencies, pairs, p, q)."""
    (rows, columns), second = rules, second.seen_from(first)
    b = first.radii[:, None, None]
    # In the first circle's own coordinates. A tangent is its spoke turned by a right angle.
    spokes, points = (
        b * np.c_[np.cos(rows.angles), np.sin(rows.angles)],
        second.points(columns.angles),
    )
    distance = np.sqrt(b**2 + np.vecdot(points, points)[:, None] - 2 * spokes @ points[..., :2].mT)
    alignment = (spokes[..., ::-1] * (-1, 1)) @ second.spokes(columns.angles + np.pi / 2)[
        ..., :2
    ].mT

    k = k[:, None, None, None]
    phase, shape = k * distance, (k.size, len(b), len(rows.values), len(columns.values))
    result = np.empty(shape, dtype=complex)
    for part, wave in ((result.real, np.sin(phase)), (result.imag, np.cos(phase))):  # of jG
        wave /= distance
        currents = rows.values @ (wave * alignment) @ columns.values.T
        charges = rows.slopes @ wave @ columns.slopes.T
        part[...] = currents * (k / (4 * np.pi)) - charges / (4 * np.pi * k)
    return result
