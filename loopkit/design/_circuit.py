"""The antenna as a two-port, between its capacitor and its feed.

One solve gives the input impedance for every setting of the capacitor:

    Z_in = Z_ff − Z_fc²/(Z_cc + Z),  for  Z = R_extra + X (1/Q − j)

So Γ = K (X − u)/(X − v), where the complex reactances u and v would give Z_in = Z₀ and −Z₀.
Each method takes admittance matrices, with shape (..., 2, 2).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util.checks import Complexes, Phasor, Real


@dataclass(frozen=True)
class Circuit:
    """What is connected to the two gaps."""

    capacitor_q: float
    extra_resistance: float
    line_impedance: float

    def loss(self, reactance: float) -> float:
        """Return the resistance in series with the capacitor."""
        return reactance / self.capacitor_q + self.extra_resistance

    def swr(self, impedance: ArrayLike) -> Real:
        z = np.asarray(impedance)
        forward, back = abs(z + self.line_impedance), abs(z - self.line_impedance)
        return (forward + back) ** 2 / (4 * z.real * self.line_impedance)

    def input_impedance(self, y: Complexes, reactance: Real) -> Phasor:
        load = self.loss(reactance) - 1j * reactance
        return 1 / (y[..., 1, 1] - y[..., 0, 1] ** 2 / (y[..., 0, 0] + 1 / load))

    def _reactance_for(self, y: Complexes, input_impedance: float) -> Phasor:
        load = 1 / (y[..., 0, 1] ** 2 / (y[..., 1, 1] - 1 / input_impedance) - y[..., 0, 0])
        return (load - self.extra_resistance) / (1 / self.capacitor_q - 1j)

    def surplus(self, y: Complexes) -> Real:
        """Return Im u: about the resistance that the loop could gain, and then be matched."""
        return self._reactance_for(y, self.line_impedance).imag

    def best_reactance(self, y: Complexes) -> Real:
        """Return the capacitor's reactance that gives the lowest SWR.

        The least of |X − u|/|X − v| is ρ = 2|Im u|/(|u − v| + |u − v*|). Its slope vanishes there,
        which says that X − Re u = ρ² (X − Re v).
        """
        u, v = (self._reactance_for(y, sign * self.line_impedance) for sign in (1, -1))
        least = (2 * u.imag / (abs(u - v) + abs(u - v.conj()))) ** 2
        return u.real + least * (u - v).real / (1 - least)

    def lowest_swr(self, y: Complexes) -> Real:
        return self.swr(self.input_impedance(y, self.best_reactance(y)))
