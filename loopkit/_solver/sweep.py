"""Interpolating a costly matrix across a sweep.

The currents have resonances, but the impedances between fixed functions are smooth in frequency.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from loopkit._util.checks import Complexes, Floats

# The nodes first tried: a few, and more for each factor of e in the band, and for each cycle by
# which the slowest wave's phase changes across it. Each later round adds one between every two.
_FEWEST, _PER_E, _PER_CYCLE = 6, 4, 3
_SAVING = 1.2  # frequencies to each node, with fewer than which a series is not worth having
_WIDEST = np.log(5)  # of one band, so that an error is small beside its lowest frequency's values
_TOLERANCE = 3e-6  # of the last term; the error is some times less
_MOST_VALUES = 2**24  # stored


class Interpolated:
    """A matrix function of frequency, as Chebyshev series in ln f wherever they save work.

    `exact` gives a matrix for each of some frequencies. A band's nodes are doubled until its series
    has visibly converged. If they would outnumber its frequencies, `exact` is used for those.
    `delay` is the longest time that any wave in the function takes, in seconds.
    """

    def __init__(
        self, exact: Callable[[Floats], Complexes], sweep: Floats, size: int, delay: float = 0
    ) -> None:
        self._delay = delay
        self._exact, self._room = exact, _MOST_VALUES // max(size, 1) ** 2
        self._bands: list[tuple[float, float, Complexes]] = []
        logs = np.log(np.unique(sweep))
        edges = np.linspace(logs[0], logs[-1], int(np.ptp(logs) / _WIDEST) + 2)
        for band in np.split(logs, np.searchsorted(logs, edges[1:-1])):
            if band.size > _SAVING * _FEWEST:
                self._fit(float(band[0]), float(band[-1]), min(band.size / _SAVING, self._room))

    @property
    def has_series(self) -> bool:
        return bool(self._bands)

    def _fit(self, low: float, high: float, most: float) -> None:
        def sampled(x: Floats) -> Complexes:
            return self._exact(np.exp(low + (high - low) * (x + 1) / 2))

        cycles = self._delay * (np.exp(high) - np.exp(low))
        count, samples = round(_FEWEST + _PER_E * (high - low) + _PER_CYCLE * cycles), None
        while count <= most:
            x = chebyshev.chebpts2(count)
            if samples is None:
                samples = sampled(x)
            else:
                samples = np.insert(samples, range(1, len(samples)), sampled(x[1::2]), axis=0)
            series = _combined(np.linalg.inv(chebyshev.chebvander(x, count - 1)), samples)
            if _converged(series.real) and _converged(series.imag):
                self._bands.append((low, high, series))
                self._room -= count
                return
            count = 2 * count - 1

    def transform(self, change: Callable[[Complexes], Complexes]) -> None:
        """Apply a linear map to the series. From now on, `exact` must apply it too."""
        self._bands = [(low, high, change(series)) for low, high, series in self._bands]

    def add_to(self, matrix: Complexes, frequency: Floats) -> None:
        """Add the function's value at each frequency to a stack of matrices."""
        logs, left = np.log(frequency), np.ones(frequency.size, dtype=bool)
        for low, high, series in self._bands:
            inside = left & (logs >= low - 1e-12) & (logs <= high + 1e-12)
            x = 2 * (logs[inside] - low) / (high - low) - 1
            matrix[inside] += _combined(chebyshev.chebvander(x, len(series) - 1), series)
            left &= ~inside
        if left.all():
            matrix += self._exact(frequency)
        elif left.any():
            matrix[left] += self._exact(frequency[left])


def _combined(weights: Floats, matrices: Complexes) -> Complexes:
    """Return a sum of the matrices for each row of weights, in real arithmetic."""
    flat = np.ascontiguousarray(matrices).reshape(len(matrices), -1).view(float)
    return np.asarray(weights @ flat).view(complex).reshape(-1, *matrices.shape[1:])


def _converged(series: Floats) -> bool:
    """Judge each entry beside the largest in its own row and column, however small they are."""
    scale = np.sqrt(abs(series).max(axis=(0, 1)))
    return bool(np.all(abs(series[-1]) <= _TOLERANCE * np.outer(scale, scale)))
