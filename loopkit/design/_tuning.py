"""Setting the capacitor for one band, and the Q and the bandwidth that follow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from loopkit._util.checks import Complexes
from loopkit.design._antenna import Antenna

STENCIL = np.array([1, 1.0001])
_NARROW = 50  # a loaded Q above which `Nearby` holds right across the band
_WIDEST = 0.7  # of ln f, to either side


@dataclass(frozen=True)
class Nearby:
    """An admittance matrix near one frequency, from its `values` on the `STENCIL`.

    For an inductance with some capacitance across it, fY is a straight line against f².
    """

    values: Complexes

    def __call__(self, ratio: float) -> Complexes:
        first, second = self.values * STENCIL[:, None, None]
        return np.asarray(
            (first + (second - first) * (ratio**2 - 1) / (STENCIL[1] ** 2 - 1)) / ratio
        )

    def own_impedance(self, ratio: float = 1) -> complex:
        """Return the impedance at the capacitor's gap, with any other gap open."""
        return complex(np.linalg.inv(self(ratio))[0, 0])

    @property
    def stored_reactance(self) -> float:
        """Q times R, once a capacitor tunes the loop. For a pure inductor it is X.

        That is half the slope of the total reactance against ln f.
        """
        step = STENCIL[1] - 1
        slope = (self.own_impedance(1 + step) - self.own_impedance(1 - step)) / (2 * step)
        return (slope + self.own_impedance()).imag / 2


class Tuned(NamedTuple):
    reactance: float  # of the capacitor
    unloaded_q: float
    swr_2_bandwidth: float | None  # None if it has no edge


def tune(antenna: Antenna, frequency: float, feed_radius: float) -> Tuned | None:
    """Set the capacitor for the lowest SWR. Return None if that would take an inductor."""
    circuit, nearby = antenna.circuit, Nearby(antenna.two_port(feed_radius, frequency * STENCIL))
    reactance, own = float(circuit.best_reactance(nearby(1))), nearby.own_impedance()
    if not (reactance > 0 and own.imag > 0 and nearby.stored_reactance > 0):
        return None
    q = nearby.stored_reactance / (own.real + circuit.loss(reactance))

    def swr(detuning: float) -> float:
        ratio = np.exp(detuning)
        near = abs(detuning) < 1 / _NARROW
        y = nearby(ratio) if near else antenna.two_port(feed_radius, frequency * ratio)
        return float(circuit.swr(circuit.input_impedance(y, reactance / ratio)))

    width = _width(swr, 2, 1 / (2 * q))
    return Tuned(reactance, q, width and frequency * width)


def _width(swr: Callable[[float], float], limit: float, step: float) -> float | None:
    """Return the share of the frequency over which the SWR stays below a limit."""
    if swr(0) >= limit:
        return 0.0
    edges = []
    for sign in (-1, 1):
        inside, outside = 0.0, sign * min(step, _WIDEST / 2)
        while swr(outside) < limit:
            inside, outside = outside, 2 * outside
            if abs(outside) > _WIDEST:
                return None
        edges.append(
            scipy.optimize.brentq(
                lambda x: swr(x) - limit, inside, outside, xtol=1e-7 * abs(outside)
            )
        )
    return float(np.ptp(np.exp(edges)))
