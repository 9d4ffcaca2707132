"""Sizing the feed loop: for one band, and for several at once.

A search needs many solves. But the two-port is smooth in the feed loop's radius, and the ground
changes it by nearly the same amount at every radius. So a few solves in free space give a curve,
and the search runs on that. Its answer is solved on the site, the curve is moved to pass through
the result, and the search runs again, until the answer stands still.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from loopkit._util.checks import Complexes, Floats, Real
from loopkit.design._antenna import Antenna

HOPELESS = 3.0  # an SWR: a band that can do no better has no say in the shared feed loop
_NODES, _GRID = 6, 120
_SETTLED = 5e-3  # of the radius: the curve's error this near a full solve is some 50 times less
_MOST_ROUNDS = 8


def _smooth(y: Complexes) -> Complexes:
    """Return Y_cc, and the logarithms of −jY_fc and jY_ff: the form that varies least."""
    return np.stack([y[..., 0, 0], np.log(-1j * y[..., 0, 1]), np.log(1j * y[..., 1, 1])], axis=-1)


def _matrix(smooth: Complexes) -> Complexes:
    own, mutual, feed = smooth[0], 1j * np.exp(smooth[1]), -1j * np.exp(smooth[2])
    return np.moveaxis(np.array([[own, mutual], [mutual, feed]]), [0, 1], [-2, -1])


class Curve:
    """One band's two-port against x, which runs from −1 to 1 with the log of the feed's radius."""

    def __init__(self, series: Complexes, exact: Callable[[float], Complexes]) -> None:
        self._series, self._exact = series, exact
        self._errors: dict[float, Complexes] = {}

    def __call__(self, x: Real) -> Complexes:
        values: Complexes = np.asarray(chebyshev.chebval(x, self._series))
        if places := sorted(self._errors):
            errors = np.transpose([self._errors[place] for place in places])
            values = values + np.array([np.interp(x, places, error) for error in errors])
        return _matrix(values)

    def pin(self, x: float, tolerance: float) -> bool:
        """Make the curve exact at x, unless it is so nearby. Return whether it moved."""
        if any(abs(x - place) < tolerance for place in self._errors):
            return False
        self._errors[x] = _smooth(self._exact(x)) - chebyshev.chebval(x, self._series)
        return True


class Match(NamedTuple):
    """The feed loop that matches a band, or else the one that comes nearest."""

    radius: float
    swr: float
    exact: bool
    overcoupled: bool


class Matcher:
    """Finds feed loops for these frequencies, between the two radii."""

    def __init__(
        self, antenna: Antenna, frequencies: Sequence[float], radii: tuple[float, float]
    ) -> None:
        self._antenna, self._circuit = antenna, antenna.circuit
        self._middle, self._half = np.log(radii).mean(), np.ptp(np.log(radii)) / 2
        self._grid, self._tolerance = np.linspace(-1, 1, _GRID), _SETTLED / self._half
        nodes = chebyshev.chebpts1(_NODES)
        samples = [antenna.trial(self._radius(x), frequencies, sited=False) for x in nodes]
        bands = _smooth(np.array(samples)).swapaxes(0, 1)
        self._curves = {
            hertz: self._curve(hertz, chebyshev.chebfit(nodes, band, _NODES - 1))
            for hertz, band in zip(frequencies, bands, strict=True)
        }

    def _radius(self, x: float) -> float:
        return float(np.exp(self._middle + self._half * x))

    def _curve(self, frequency: float, series: Complexes) -> Curve:
        return Curve(series, lambda x: self._antenna.trial(self._radius(x), frequency, sited=True))

    def match(self, frequency: float) -> Match:
        """Find the smallest feed loop that matches one band."""
        curve = self._curves[frequency]
        for _ in range(_MOST_ROUNDS):
            root = self._first_root(lambda x: self._circuit.surplus(curve(x)))
            x = self._least(lambda x: self._worst_swr([curve], x)) if root is None else root
            if not curve.pin(x, self._tolerance):
                break
        swr, surplus = self._circuit.lowest_swr(curve(x)), self._circuit.surplus(curve(x))
        return Match(self._radius(x), float(swr), root is not None, bool(surplus > 0))

    def compromise(self, matches: dict[float, Match]) -> float:
        """Return the feed loop that makes the worst SWR least, on the bands that have a say."""
        bands = [hertz for hertz, match in matches.items() if match.swr < HOPELESS] or list(matches)
        if len(bands) == 1:
            return matches[bands[0]].radius
        curves = [self._curves[hertz] for hertz in bands]
        for _ in range(_MOST_ROUNDS):
            x = self._least(lambda x: self._worst_swr(curves, x))
            worst = self._worst_swr(curves, x)
            deciding = [curve for curve in curves if self._worst_swr([curve], x) > 0.98 * worst]
            if not sum(curve.pin(x, self._tolerance) for curve in deciding):
                break
        return self._radius(x)

    def _worst_swr(self, curves: Sequence[Curve], x: Real) -> Real:
        # Far from a full solve, a curve's small resistance can be of the wrong sign.
        swr = self._circuit.lowest_swr(np.array([curve(x) for curve in curves]))
        return np.where(swr > 0, swr, np.inf).max(axis=0)

    def _first_root(self, function: Callable[[Floats], Real]) -> float | None:
        rising = np.flatnonzero(np.diff(np.sign(function(self._grid))) > 0)
        if not rising.size:
            return None
        return float(
            scipy.optimize.brentq(function, *self._grid[rising[0] : rising[0] + 2], xtol=1e-11)
        )

    def _least(self, function: Callable[[Floats], Real]) -> float:
        """Find the least value by grids that close in, since it often lies at a kink or an end."""
        grid = self._grid
        for _ in range(5):
            best = int(np.argmin(function(grid)))
            grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, _GRID - 1)], _GRID)
        return float(grid.mean())
