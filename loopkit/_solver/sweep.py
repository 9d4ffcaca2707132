"""Interpolating a costly matrix across a sweep.

The currents have resonances, but the impedances between fixed functions are smooth in frequency.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from loopkit._util.checks import Complexes, Floats

_NODES = 14
_WIDEST = np.log(5)  # of one band, so that an error is small beside its lowest frequency's values
_TOLERANCE = 1e-7
_MOST_VALUES = 2**24  # stored


class Interpolated:
    """A matrix function of frequency, as Chebyshev series in ln f wherever they save work.

    A band is kept only if its series has visibly converged. Otherwise it is halved, until it has
    too few of the sweep's frequencies to be worth a series, and those are computed one by one.
    """

    def __init__(self, exact: Callable[[float], Complexes], sweep: Floats, size: int) -> None:
        self._exact, self._size = exact, size
        self._bands: list[tuple[float, float, Complexes]] = []
        self._fit(np.log(np.unique(sweep)))

    def _fit(self, logs: Floats) -> None:
        stored = (len(self._bands) + 1) * _NODES * self._size**2
        if logs.size <= 1.5 * _NODES or stored > _MOST_VALUES:
            return
        low, high = float(logs[0]), float(logs[-1])
        if high - low <= _WIDEST:
            x = chebyshev.chebpts1(_NODES)
            samples = [self._exact(f) for f in np.exp(low + (high - low) * (x + 1) / 2).tolist()]
            series = np.tensordot(np.linalg.inv(chebyshev.chebvander(x, _NODES - 1)), samples, 1)
            if _converged(series.real) and _converged(series.imag):
                self._bands.append((low, high, series))
                return
        middle = min(np.searchsorted(logs, (low + high) / 2, side="right"), logs.size - 1)
        self._fit(logs[:middle])
        self._fit(logs[middle:])

    def add_to(self, matrix: Complexes, frequency: Floats) -> None:
        """Add the function's value at each frequency to a stack of matrices."""
        logs, left = np.log(frequency), np.ones(frequency.size, dtype=bool)
        for low, high, series in self._bands:
            inside = left & (logs >= low) & (logs <= high)
            x = 2 * (logs[inside] - low) / (high - low) - 1
            matrix[inside] += np.tensordot(chebyshev.chebvander(x, _NODES - 1), series, 1)
            left &= ~inside
        for at in np.flatnonzero(left):
            matrix[at] += self._exact(float(frequency[at]))


def _converged(series: Floats) -> bool:
    """Judge each entry beside the largest in its own row and column, however small they are."""
    scale = np.sqrt(abs(series).max(axis=(0, 1)))
    return bool(np.all(abs(series[-1]) <= _TOLERANCE * np.outer(scale, scale)))
