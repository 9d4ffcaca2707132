"""A coil's proximity loss, for whatever current each of its turns carries."""

import numpy as np

from loopkit._antenna.loops import AnyLoop, Winding
from loopkit._basis.basis import Basis, dense
from loopkit._fields import proximity, skin
from loopkit._solver import element
from loopkit._solver.sweep import Interpolated
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices
from loopkit._util.free_space import Constants

_VALUES = 2**18  # at a time


class Eddies:
    """The resistance that eddy currents add between a basis's functions.

    A cut through the coil at any bearing shows a row of wires. Their loss is a quadratic form in
    their currents, which is integrated over the bearing.
    """

    def __init__(
        self, loop: AnyLoop, winding: Winding, basis: Basis, sweep: Floats, constants: Constants
    ) -> None:
        self._loop, self._winding, self._constants = loop, winding, constants
        proximity.check_size(winding.turns, *self._sizes(float(sweep.max()))[:2], winding.turns)
        self._form = Interpolated(self._between_turns, sweep, winding.turns)

        turn = (winding.stop - winding.start) / winding.turns
        shares, weights = quadrature.oscillatory(0, 1, 2 * basis.rate * turn + 12)
        angles = winding.start + turn * (shares[:, None] + np.arange(winding.turns))
        roots = np.repeat(np.sqrt(weights * turn * loop._shape.radius), winding.turns)
        self._values = basis.tables(angles.ravel(), roots)[0]  # by bearing, and then by turn

    def _sizes(self, frequency: float) -> tuple[float, float, float]:
        """Return the pitch, the skin depth and the coil's radius, in radii of the wire."""
        loop, a = self._loop, self._loop.wire_radius
        assert loop.conductivity is not None
        depth = skin.skin_depth(np.asarray(frequency), loop.conductivity, self._constants)
        return self._winding.pitch / a, float(depth / a), loop._shape.size / a

    def _between_turns(self, frequency: Floats) -> Complexes:
        each = np.eye(self._winding.turns)
        return np.array([proximity.extra_loss(each, *self._sizes(f)) for f in frequency]) + 0j

    def add_to(self, matrix: Complexes, frequency: Floats) -> None:
        turns, (size, nodes) = self._winding.turns, self._values.shape
        forms = np.zeros((frequency.size, turns, turns), dtype=complex)
        self._form.add_to(forms, frequency)
        ohms = element.metal(self._loop, frequency, self._constants).real
        for some in slices(size, _VALUES // nodes):
            currents = dense(self._values[some]).T.reshape(nodes // turns, turns, -1)
            for at, form in enumerate(forms.real * ohms[:, None, None]):
                matrix.real[at, :, some] += self._values @ (form @ currents).reshape(nodes, -1)
