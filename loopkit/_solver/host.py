"""One bent wire, with one small circle after another beside it, as in a search.

The wire's own matrix Z is filled once, and inverted once at each frequency. A circle that couples
to it through C then sees its own impedances less CᵀZ⁻¹C, which is a small matrix.

The wire's panels know nothing of the circle, and only the circle's lowest modes couple. That suits
a circle which is a small part of a wavelength round, so that the coupling is nearly all magnetic.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from loopkit._antenna.loops import AnyLoop, Loop
from loopkit._antenna.parts import Earth
from loopkit._basis.fourier import Fourier
from loopkit._solver import solution, validate
from loopkit._solver.ring import self_terms
from loopkit._solver.ring.alone import RoundWire
from loopkit._solver.system import System
from loopkit._solver.wire.coupling import BentPair, Panelled
from loopkit._util.checks import Complexes, Floats
from loopkit._util.free_space import Constants

_MODES = 6  # of the circle, that couple
_MOST_VALUES = 2**23  # in the inverses that are kept


class Host:
    """A wire with one gap, at any frequency up to the highest of `sweep`.

    Over an `earth`, each circle must lie inside the wire.
    """

    def __init__(
        self, loop: AnyLoop, sweep: Floats, constants: Constants, earth: Earth | None = None
    ) -> None:
        kind = partial(System, rough=True)
        self._system = solution.plan(kind, loop, sweep, earth, None, constants)[0]
        self._constants, (self._wire,) = constants, self._system.plan.wires(sweep)
        k = float(constants.wavenumber(sweep.max()))
        self._panelled = Panelled(loop._shape, self._system.plan.bases[0], k, rough=True)
        self._inverses: dict[float, Complexes] = {}

    @property
    def inductance(self) -> float:
        """The wire's static inductance."""
        return self._constants.mu / (4 * np.pi) * self._system.plan.bent_pairs.neumann(0)

    @property
    def lying(self) -> bool:
        """Whether it all but touches the earth somewhere, which a circle must not."""
        return bool(self._system.plan.earth and self._system.plan.earth.lying)

    def susceptance(self, frequency: float) -> float:
        """Return that of the wire alone at its gap, with no resistance of any kind."""
        reactance = self._system.mutual_impedance(np.array([frequency]))[0].imag
        return -np.vdot(self._wire.drive, np.linalg.solve(reactance, self._wire.drive)).item()

    def admittance(self, circle: Loop, frequency: ArrayLike) -> Complexes:
        """Return the matrix between the wire's gap and the circle's, in that order."""
        hertz, constants = np.ravel(frequency), self._constants
        k = np.asarray(constants.wavenumber(hertz))
        validate.sizes((*self._system.loops, circle), k, coupled=True)
        modes, highest = Fourier(_MODES), float(k.max())
        guest = Panelled(circle._shape, modes, highest, rough=True)
        pair = BentPair(self._panelled, guest, None, highest, most_terms=5 * k.size + 3)
        last = max(_MODES, self_terms.last_low_mode(highest * circle.radius))
        ring = RoundWire(circle, last, None, constants)
        alone = ring.alone(hertz)
        found = np.zeros((hertz.size, 2, 2), dtype=complex)
        found[:, 1:, 1:] = alone.admittance(modes.size)
        earth, size = self._system.plan.earth, len(self._wire.drive)
        for at, one in enumerate(hertz.tolist()):
            coupling = constants.eta * pair.block(k[at, None])[0]
            own = np.diag(alone.impedance[at, : modes.size])
            if earth:
                reflected = earth.with_guest(circle._shape, modes, hertz[at, None])[0]
                coupling, own = coupling + reflected[:size], own + reflected[size:]
            columns = np.c_[self._wire.drive, coupling]
            through = columns.T @ self._inverse(one) @ columns
            matrix = own - through[1:, 1:]
            drive = np.c_[-through[1:, 0], ring.drive[: modes.size]]
            found[at] += drive.T @ np.linalg.solve(matrix, drive)
            found[at, 0, 0] += through[0, 0]
        return found.reshape(*np.shape(frequency), 2, 2)

    def _inverse(self, frequency: float) -> Complexes:
        """scipy's LU would be less work, but it wakes a second BLAS, whose threads slow numpy's."""
        if frequency not in self._inverses:
            if len(self._inverses) * len(self._wire.drive) ** 2 > _MOST_VALUES:
                self._inverses.popitem()
            hertz = np.array([frequency])
            matrix = self._system.mutual_impedance(hertz)
            entries, own = self._wire.alone(hertz).entries(matrix)
            entries += own
            self._inverses[frequency] = np.linalg.inv(matrix[0])
        return self._inverses[frequency]
