"""A measured reflection coefficient, against frequency."""

from dataclasses import dataclass

import numpy as np

from loopkit._util import checks
from loopkit._util.checks import Complexes, Phasor, Real


@dataclass(frozen=True, eq=False)
class Sweep:
    """What an analyser saw at one port. `read_sweep` makes one from a file.

    Parameters
    ----------
    frequency
        In hertz. The points are stored in rising order; a frequency may repeat.
    s11
        The reflection coefficient at each. Its size may pass 1, as an imperfect calibration's does.
    reference_impedance
        The ohms to which `s11` is referred.

    Examples
    --------
    >>> Sweep([14.1e6, 14.0e6], [0, 0.5]).impedance.real.tolist()
    [150.0, 50.0]
    """

    frequency: Real
    s11: Phasor
    reference_impedance: float = 50.0

    def __post_init__(self) -> None:
        hertz, s11 = (
            checks.non_negative("frequency", self.frequency),
            checks.phasor("s11", self.s11),
        )
        if hertz.ndim != 1 or hertz.shape != s11.shape or not hertz.size:
            raise ValueError(
                "frequency and s11 must be lists of the same length, with at least one point, "
                f"got shapes {hertz.shape} and {s11.shape}"
            )
        order = np.argsort(hertz, kind="stable")
        ohms = checks.positive_number("reference_impedance", self.reference_impedance)
        checks.store(self, frequency=hertz[order], s11=s11[order], reference_impedance=ohms)
        self.frequency.flags.writeable = self.s11.flags.writeable = False

    def __repr__(self) -> str:
        low, high = self.frequency[[0, -1]] / 1e6
        return f"<Sweep of {self.frequency.size} point(s) from {low:g} to {high:g} MHz>"

    @property
    def impedance(self) -> Complexes:
        """The impedance at each point, in ohms. It is infinite where `s11` is exactly 1."""
        ohms = np.full(self.s11.shape, np.inf, dtype=complex)
        above = self.reference_impedance * (1 + self.s11)
        return np.asarray(np.divide(above, 1 - self.s11, out=ohms, where=self.s11 != 1))
