"""A wire with corners, by itself. All its functions are in the matrix, which leaves its metal."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from loopkit._antenna import loops
from loopkit._antenna.loops import AnyLoop
from loopkit._basis.basis import Basis
from loopkit._fields.bent import BentCurrent
from loopkit._solver import element, power
from loopkit._solver.wire.eddies import Eddies
from loopkit._util.checks import Complexes, Floats
from loopkit._util.free_space import Constants


@dataclass(frozen=True)
class _Alone:
    metal: Complexes | None  # between all the functions

    def entries(self, block: Complexes) -> tuple[Complexes, Complexes]:
        return (block[:, :0], block[:, :0]) if self.metal is None else (block, self.metal)

    def admittance(self, size: int) -> float:
        return 0.0

    def amplitudes(self, coupled: Complexes, voltage: Complexes) -> Complexes:
        return coupled

    def powers(self, amplitudes: Complexes, voltage: Complexes) -> tuple[float, Floats]:
        if self.metal is None:
            return 0.0, np.zeros(len(amplitudes))
        return 0.0, power.dissipated(self.metal, amplitudes)


class BentWire:
    def __init__(self, loop: AnyLoop, basis: Basis, sweep: Floats, constants: Constants) -> None:
        self._loop, self._basis, self._constants = loop, basis, constants
        self.drive, self.stored = basis.means(*loops.gap_angles(loop)), basis.size
        self._overlaps = self._eddies = None
        if loop.conductivity is not None:
            self._overlaps = sparse.coo_array(loop._shape.overlaps(basis))
            if loop._winding:
                self._eddies = Eddies(loop, loop._winding, basis, sweep, constants)

    def alone(self, frequency: Floats) -> _Alone:
        if self._overlaps is None:
            return _Alone(None)
        ohms, overlaps = element.metal(self._loop, frequency, self._constants), self._overlaps
        metal = np.zeros((frequency.size, *overlaps.shape), dtype=complex)
        metal[:, *overlaps.coords] = ohms[:, None] * overlaps.data
        if self._eddies:
            self._eddies.add_to(metal, frequency)
        return _Alone(metal)

    def current(
        self, loop: AnyLoop, frequency: float, stored: Complexes, voltage: Complexes, far: bool
    ) -> BentCurrent:
        return BentCurrent(
            frequency, loop.wire_radius, self._constants, loop._shape, self._basis, stored
        )
