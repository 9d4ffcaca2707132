"""Gauss–Legendre rules on panels."""

import functools

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from loopkit._checks import Floats

_legendre = functools.cache(special.roots_legendre)  # constants, like a table of π


def gauss(edges: ArrayLike, order: int = 16) -> tuple[Floats, Floats]:
    """Return nodes and weights, with `order` nodes between each edge and the next."""
    edges = np.asarray(edges, dtype=float)
    nodes, weights = _legendre(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def oscillatory(start: float, stop: float, rate: float) -> tuple[Floats, Floats]:
    """Return a rule that is exact to round-off for integrands no faster than exp(j rate x)."""
    panels = 1 + int(rate * (stop - start) / 12)
    return gauss(np.linspace(start, stop, panels + 1))


def graded(nearest: float, stop: float, rate: float) -> tuple[Floats, Floats]:
    """Like `oscillatory` from 0 to `stop`, for an integrand that is singular at ±j `nearest`."""
    edges = [0.0]
    while edges[-1] < stop:
        edges.append(min(stop, edges[-1] + min(max(3 * edges[-1], nearest), 12 / rate)))
    return gauss(edges)
