"""A box round some elements, and a few points in it that can stand for them all.

From outside the box, any kernel is nearly a polynomial in each of its three coordinates. So each
point of a lattice takes each element's share by Lagrange's polynomials. That pays for a coil, or
for a polygon with many sides.
"""

import numpy as np
from numpy.polynomial import chebyshev

from loopkit._fields.elements import Elements
from loopkit._geometry.arcs import length
from loopkit._util.checks import Floats


class Lattice:
    """The box that holds these points. It stands upright, and faces the way that they spread."""

    def __init__(self, points: Floats) -> None:
        self._axes = np.eye(3)
        spread = np.cov(points[:, :2].T) * [
            [1.001, 1],
            [1, 1],
        ]  # or round-off would turn a circle's
        self._axes[:2, :2] = np.linalg.eigh(spread)[1]
        local = points @ self._axes
        self._middle = (local.min(axis=0) + local.max(axis=0)) / 2
        self.halves: Floats = np.ptp(local, axis=0) / 2 + 1e-9 * np.ptp(local, axis=0).max()
        self.centre: Floats = self._axes @ self._middle

    def distance(self, points: Floats) -> Floats:
        return length(np.maximum(abs(points @ self._axes - self._middle) - self.halves, 0))

    def fewer(self, elements: Elements, room: float, tolerance: float) -> Elements:
        """Return elements with the same fields this far from the box: these, if they are fewer."""
        # From afar the elements nearly cancel, and each must be the more exact.
        digits = np.log((1 + room / self.halves.max()) / tolerance)
        orders = np.ceil(digits / np.arcsinh(room / self.halves)).astype(int)
        if orders.prod() >= len(elements.points):
            return elements
        shares, nodes = np.ones((len(elements.points), 1)), []
        local = (elements.points @ self._axes - self._middle) / self.halves
        for x, order in zip(local.T, orders.tolist(), strict=True):
            nodes.append(chebyshev.chebpts1(order))
            at_nodes, here = (chebyshev.chebvander(each, order - 1) for each in (nodes[-1], x))
            shares = (shares[..., None] * (here @ np.linalg.inv(at_nodes))[:, None]).reshape(
                x.size, -1
            )
        lattice = np.stack(np.meshgrid(*nodes, indexing="ij"), axis=-1).reshape(-1, 3)
        points = (lattice * self.halves + self._middle) @ self._axes.T
        return Elements(points, shares.T @ elements.moments, shares.T @ elements.slopes)
