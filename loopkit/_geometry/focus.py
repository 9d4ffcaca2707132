"""Quadrature on a panel, for an integrand that peaks beside a point near it."""

import functools
from math import prod

import numpy as np

from loopkit._geometry.arcs import Arcs, length
from loopkit._util import quadrature
from loopkit._util.checks import Floats


def reach(order: int, tolerance: float) -> float:
    """Return the distance, in lengths of a panel, beyond which Gauss's rule on it will do."""
    return float(np.sinh(-np.log(tolerance) / (2 * order)) / 2)


def toward(panels: Arcs, points: Floats, shares: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Return angles and weights for each panel and each of its points: (panels, points, nodes).

    If the point is a distance d from the wire at s₀, then s = s₀ + d sinh τ turns ds/R into dτ.
    `shares` and `weights` are a rule on the interval from 0 to 1, which is stretched over τ.
    """
    nearest = panels.nearest(points)
    scale = length(panels.points(nearest) - points) / panels.speed + 1e-14
    start = np.arcsinh((panels.low[:, None] - nearest) / scale)[..., None]
    span = np.arcsinh((panels.high[:, None] - nearest) / scale)[..., None] - start
    rising = np.exp(start + span * shares)
    half, falling = scale[..., None] / 2, 1 / rising
    return nearest[..., None] + half * (rising - falling), half * span * weights * (
        rising + falling
    )


def spread(panels: Arcs, angles: Floats, order: int) -> Floats:
    """Return what a unit weight at each angle is worth at its panel's Gauss nodes: a new last axis.

    That is each node's Lagrange polynomial there, over the node's own weight.
    """
    shape = (-1,) + (1,) * (angles.ndim - 1)
    low, width = panels.low.reshape(shape), (panels.high - panels.low).reshape(shape)
    x = (2 * (angles - low) / width - 1).ravel()
    powers = np.empty((order, x.size))
    powers[0] = np.repeat(1 / width, prod(angles.shape[1:]))
    for n in range(1, order):
        np.multiply(powers[n - 1], x, out=powers[n])
    return np.asarray(powers.T @ _lagrange(order)).reshape(*angles.shape, order)


@functools.cache
def _lagrange(order: int) -> Floats:
    """Return the coefficients, on −1 to 1, of each node's polynomial over its share of weight."""
    nodes, weights = quadrature.gauss([-1, 1], order)
    return np.asarray(np.linalg.inv(np.vander(nodes, increasing=True)) * 2 / weights)
