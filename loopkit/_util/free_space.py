"""The two constants of free space, as a value that is passed to each function."""

from dataclasses import dataclass

import numpy as np
import scipy.constants
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Real


@dataclass(frozen=True)
class Constants:
    """Free space, given by the speed of light ``c`` (m/s) and the wave impedance ``eta`` (Ω).

    Sources round these two differently, which moves the third or fourth digit of their answers.
    ``SI`` is the default everywhere; ``TEXTBOOK`` has c = 3e8 and η = 120π.

    >>> print(Constants(c=3e8, eta=376.73).wavelength(15e6))
    20.0
    """

    c: float
    eta: float

    def __post_init__(self) -> None:
        checks.store(
            self,
            c=checks.positive_number("c", self.c),
            eta=checks.positive_number("eta", self.eta),
        )

    @property
    def mu(self) -> float:
        """Permeability η/c, in H/m."""
        return self.eta / self.c

    @property
    def epsilon(self) -> float:
        """Permittivity 1/(ηc), in F/m."""
        return 1 / (self.eta * self.c)

    def wavelength(self, frequency: ArrayLike) -> Real:
        """Wavelength c/f, in metres."""
        return self.c / checks.positive("frequency", frequency)

    def wavenumber(self, frequency: ArrayLike) -> Real:
        """Wavenumber k = 2π/λ, in rad/m."""
        return 2 * np.pi / self.wavelength(frequency)


SI = Constants(c=scipy.constants.c, eta=scipy.constants.mu_0 * scipy.constants.c)
TEXTBOOK = Constants(c=3e8, eta=120 * np.pi)


def checked(constants: object) -> Constants:
    """Check the ``constants`` argument of a public function."""
    return checks.instance("constants", constants, Constants)
