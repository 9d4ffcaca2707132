"""The kernels between `long` pieces and the images that they nearly touch.

There Gauss's rule fails. As in `wire.static`, the values at the nodes are replaced by those that
give the exact integral of any two polynomials, found with nodes that crowd toward each peak.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import spatial

from loopkit._fields.earth.table import Table
from loopkit._geometry import focus
from loopkit._geometry.arcs import Arcs, length
from loopkit._geometry.shape import MIRROR
from loopkit._solver.earth.pieces import ORDER, Pieces
from loopkit._solver.wire import static
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_TOLERANCE = 1e-6  # of Gauss's rule on a pair of pieces
# Nodes, for a piece as long as its distance from an image; and more for each factor of e beyond it.
_OUTER, _INNER = (10, 1.3), (5, 1)  # the inner ones lie to either side of the peak
_VALUES = 2**11  # at a time


class Close:
    """The pairs of pieces that need mending. They are given all the nodes that a piece can have.

    Pieces are counted through all the wires. No pair's first piece comes after its second.
    """

    def __init__(self, wires: Sequence[Pieces]) -> None:
        self._arcs = _joined([wire.arcs for wire in wires])
        long = np.concatenate([wire.long for wire in wires])
        self.pairs = np.empty((2, 0), dtype=int)
        if long.any():
            self.pairs = self._find(long)
        counts = np.cumsum([len(wire.arcs) for wire in wires])
        needy = np.split(np.isin(np.arange(long.size), self.pairs), counts[:-1])
        for wire, own in zip(wires, needy, strict=True):
            wire.orders[own] = ORDER

    def _find(self, long: NDArray[np.bool_]) -> NDArray[np.int_]:
        arcs = self._arcs
        points = arcs.points(arcs.gauss(ORDER)[0])
        reach = np.repeat(arcs.lengths[long] * focus.reach(ORDER, _TOLERANCE), ORDER)
        images = spatial.KDTree(points.reshape(-1, 3) * MIRROR)
        near = images.query_ball_point(points[long].reshape(-1, 3), reach)
        own = np.repeat(np.flatnonzero(long).repeat(ORDER), [len(each) for each in near])
        pairs = np.sort([own, np.concatenate(near).astype(int) // ORDER], axis=0)
        return np.array(np.divmod(np.unique(pairs[0] * long.size + pairs[1]), long.size))

    def blocks(self, table: Table, plain: Complexes) -> Complexes:
        """Return the values at each pair's nodes, with the shape of `plain`.

        That is (pairs, first's node, second's node, soils, kernels). It holds a constant near each
        block's values, which is kept out of the crowded rule: that rule is not exact, and a tiny
        loop's resistance is a very small part of the constant.
        """
        outer, inner = (self._arcs[ends] for ends in self.pairs)
        images = replace(inner, vectors=inner.vectors * MIRROR)
        pair, stretches = static.cut_abreast(outer, images)
        sharpness = np.log(self._arcs.lengths[self.pairs].max() / (2 * self._arcs.lowest()))
        across, along = (round(least + more * sharpness) for least, more in (_OUTER, _INNER))
        t, weights = quadrature.gauss([0, 1], across)
        shares, weights = t * t * (3 - 2 * t), weights * 6 * t * (1 - t)  # tames ln s at either end
        rule = quadrature.gauss([0, 0.5, 1], along)
        found = plain.copy()
        for some in slices(pair.size, _VALUES // (2 * across * along)):
            which, stretch = pair[some], stretches[some]
            angles = stretch.along(shares)
            points = stretch.points(angles)
            others, steps = focus.toward(images[which], points, *rule)
            sources = images[which].points(others.reshape(which.size, -1))
            rays = points[:, :, None] - sources.reshape(*others.shape, 3)
            values = table(length(rays[..., :2]), rays[..., 2]) - plain[which, :1, :1]
            right = focus.spread(images[which], others, ORDER) * steps[..., None]
            left = focus.spread(outer[which], angles, ORDER)
            left *= np.outer(stretch.high - stretch.low, weights)[..., None]
            potentials = right.mT @ values.reshape(*others.shape, -1).view(float)
            both = left.mT @ potentials.reshape(*angles.shape, -1)
            np.add.at(found, which, both.view(complex).reshape(-1, *plain.shape[1:]))
        return found


def _joined(chains: Sequence[Arcs]) -> Arcs:
    """Return the arcs of several wires, with each angle scaled to the distance along its wire."""
    parts: list[tuple[Floats, ...]] = [
        (
            x.vectors / np.array([1, x.speed, 1, 1])[:, None],
            x.twist / x.speed,
            x.low * x.speed,
            x.high * x.speed,
        )
        for x in chains
    ]
    vectors, twist, low, high = (np.concatenate(part) for part in zip(*parts, strict=True))
    return Arcs(vectors, twist, low, high, 1)
