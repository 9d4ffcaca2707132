"""A wire's functions, as the few nodes that an earth can tell apart.

The kernels change only as fast as the distance to the images, however fine the wire's own panels
are. So the wire is cut afresh, into pieces along which the kernels are polynomials. Each node of a
piece takes each function's integral against that node's Lagrange polynomial.

A wire very near the ground would need thousands of pieces. There the panels themselves serve, on
which it is the functions that are polynomials. Such a piece is `long`.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loopkit._basis.basis import Basis
from loopkit._fields.earth.sommerfeld import Soil
from loopkit._geometry import focus
from loopkit._geometry.arcs import Arcs
from loopkit._geometry.shape import Shape
from loopkit._util import quadrature
from loopkit._util.checks import Floats

ORDER = 8  # nodes on a full piece
# The most that one piece may hold, of: its distance from the images; phase; turning, in radians.
_LENGTH, _PHASE, _TURNING = 2.0, 4.5, 2.2
_MOST = 2.5  # pieces to a panel, past which it is quicker to leave it long
_STEPS = 4  # at which each panel's share is found


class Run(NamedTuple):
    """Some nodes, and what the functions `rows` are worth at them.

    `table` has the shape (rows, 4, nodes). It holds the three moments, and then the slope.
    """

    nodes: slice
    points: Floats
    rows: NDArray[np.int_]
    table: Floats


class Pieces:
    """One wire, cut for an earth whose lowest wire is at the height `bottom`.

    `rough` pieces have about half as many nodes, and give two or three digits fewer.
    """

    def __init__(
        self, shape: Shape, basis: Basis, soil: Soil, bottom: float, rough: bool = False
    ) -> None:
        self._shape, self._basis = shape, basis
        self._panels = panels = shape.panels(basis, soil.k)
        steps = shape.arcs.cut(quadrature.divided(panels.edges, np.full(len(panels), _STEPS)))
        room = steps.points(np.c_[steps.low, steps.high])[..., 2].mean(axis=1) + bottom
        phase = steps.lengths * (soil.k + soil.ripple(room, ORDER))
        smooth = np.maximum(phase / _PHASE, steps.twist * (steps.high - steps.low) / _TURNING)
        held = np.maximum(steps.lengths / (_LENGTH * room), smooth)
        long = held.reshape(-1, _STEPS).sum(axis=1) > _MOST
        total = np.r_[0, np.cumsum(np.where(long.repeat(_STEPS), smooth, held) + 1e-9)]

        breaks = np.union1d(shape.arcs.edges, np.r_[panels.low[long], panels.high[long]])
        at_breaks = np.interp(breaks, steps.edges, total)
        counts = np.ceil(np.diff(at_breaks)).astype(int)
        edges = np.interp(quadrature.divided(at_breaks, counts), total, steps.edges)
        edges[np.r_[0, counts.cumsum()]] = breaks
        self.arcs = shape.arcs.cut(edges)
        self.long = long[np.searchsorted(panels.low, self.arcs.along(np.array(0.5))[:, 0]) - 1]
        # Gauss's error goes as the share of a full piece, over four or so, to twice the order.
        share = np.repeat(np.diff(at_breaks) / counts, counts)
        orders = np.ceil(ORDER * np.arcsinh(2 / _LENGTH) / np.arcsinh(2 / _LENGTH / share) + 0.5)
        orders = np.ceil(orders.clip(3, ORDER) * (0.6 if rough else 1))
        self.orders = np.where(self.long, ORDER, orders).astype(int)

    def runs(self, first: int, most: int) -> Iterator[Run]:
        """Yield all the nodes, numbered from `first`, in runs of whole pieces and about `most`."""
        starts = np.r_[0, self.orders.cumsum()]
        cuts = np.linspace(0, starts[-1], -(-starts[-1] // most) + 1)
        cuts = np.unique(np.searchsorted(starts, cuts))
        for low, high in pairwise(cuts):
            nodes = slice(first + starts[low], first + starts[high])
            yield Run(nodes, *self._projected(self.arcs[low:high], self.orders[low:high]))

    def _projected(
        self, pieces: Arcs, orders: NDArray[np.int_]
    ) -> tuple[Floats, NDArray[np.int_], Floats]:
        edges = self._panels.edges
        inside = edges[(edges > pieces.low[0]) & (edges < pieces.high[-1])]
        fine = self._shape.arcs.cut(np.union1d(pieces.edges, inside))
        angles, weights = fine.gauss((orders.max() + self._basis.order) // 2 + 1)
        piece, starts = np.searchsorted(pieces.low, fine.low, "right") - 1, orders.cumsum() - orders
        points, lagrange = np.empty((orders.sum(), 3)), np.zeros((*angles.shape, orders.sum()))
        for order in np.unique(orders).tolist():
            own, under = np.flatnonzero(orders == order), np.flatnonzero(orders[piece] == order)
            nodes, steps = pieces.gauss(order)
            points[starts[own, None] + np.arange(order)] = pieces[own].points(nodes[own])
            shares = focus.spread(pieces[piece[under]], angles[under], order)
            columns = starts[piece[under], None] + np.arange(order)
            lagrange[under[:, None], :, columns] = (shares * steps[piece[under], None]).mT
        lagrange = lagrange.reshape(angles.size, 1, -1)
        moments = (fine.tangents(angles).reshape(-1, 3, 1) * lagrange).reshape(angles.size, -1)
        values, slopes = self._basis.tables(angles.ravel(), weights.ravel())
        table = np.hstack([values @ moments, slopes @ lagrange[:, 0]])
        rows = np.flatnonzero(table.any(axis=1))
        return points, rows, table[rows].reshape(rows.size, 4, -1)
