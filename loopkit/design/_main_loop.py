"""A main loop on its site, before it is tuned or fed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import scipy
from numpy.typing import ArrayLike

from loopkit._antenna.loops import Loop
from loopkit._antenna.outline import Formed, Outline
from loopkit._antenna.parts import Earth, Feed, Gap, Ground
from loopkit._solver.host import Host
from loopkit._solver.inductance import inductance_matrix
from loopkit._solver.memory import Memory
from loopkit._solver.solution import Solution, plan
from loopkit._solver.system import System
from loopkit._util import checks
from loopkit._util.checks import Floats
from loopkit._util.free_space import Constants
from loopkit.design import _messages, _slips
from loopkit.design._conductors import Round

# Wavelengths of wire. A circle resonates near 0.45, and two close turns near 0.2.
_LENGTHS = np.array([0.01, 0.08, 0.14, 0.2, 0.27, 0.35, 0.45, 0.55, 0.7])
_SHIFT = 1.6  # by more than which no ground is taken to move that resonance
_ROUGH = 1.1  # likewise, for the error of its first estimate


@dataclass(frozen=True, kw_only=True)
class MainLoop:
    """`size` is the argument that gave it, by name."""

    size: tuple[str, float]
    outline: Outline
    conductor: Round
    gap_width: float
    extra_resistance: float
    ground: Ground
    constants: Constants

    def with_gap(self, gap: Gap) -> Formed:
        return self.outline.wire(self.conductor.radius, self.conductor.conductivity, gap)

    @cached_property
    def bare(self) -> Formed:
        """The wire, with a feed where its capacitor will be."""
        return self.with_gap(Feed(self.outline.gap_angle, width=self.gap_width))

    @cached_property
    def inductance(self) -> float:
        with checks.held_warnings():  # `solve` gives the same ones
            if self.host:
                return self.host.inductance
            return float(inductance_matrix(self.bare, constants=self.constants)[0, 0])

    @cached_property
    def host(self) -> Host | None:
        """The wire in free space, ready for any feed loop. A circle is as quick without."""
        if isinstance(self.bare, Loop):
            return None
        with _messages.naming_the_loops():
            return Host(self.bare, self._hertz, self.constants)

    @cached_property
    def sited_host(self) -> Host | None:
        """The same on its site, if a host can be had there."""
        if self.host is None or self.ground is None:
            return self.host
        if not isinstance(self.ground, Earth):
            return None
        with _messages.naming_the_loops():
            host = Host(self.bare, self._hertz, self.constants, self.ground)
        return None if host.lying and not self.outline.facing else host  # so would its feed loop be

    @cached_property
    def _memory(self) -> Memory:
        return Memory()

    def solve(
        self, loops: Sequence[Formed], frequency: ArrayLike, sited: bool = True, keep: bool = False
    ) -> Solution:
        """Solve on the site or in free space. With `keep`, the next solve may build on this one."""
        ground = self.ground if sited else None
        with _messages.naming_the_loops():
            return self._memory.solve(loops, frequency, ground, self.constants, keep)

    def estimate(self, loops: Sequence[Formed], frequency: ArrayLike, sited: bool) -> Solution:
        """Solve with fewer functions, to about three digits."""
        rough, ground = partial(System, rough=True), self.ground if sited else None
        with _messages.naming_the_loops():
            return Solution(*plan(rough, loops, frequency, ground, None, self.constants))

    def forget(self) -> None:
        """Let go of the matrices that were kept."""
        _ = self.inductance  # while the host is there to give it
        for name in ("host", "sited_host", "_memory"):
            vars(self).pop(name, None)

    def checked_frequencies(self, name: str, value: object) -> Floats:
        hertz = checks.positive(name, value)
        if not hertz.size:
            raise _messages.NoBandsError(f"{name} must hold at least one band, got none")
        _slips.frequencies(name, hertz, hertz * self.outline.perimeter / self.constants.c)
        with checks.held_warnings():  # they are given for the frequencies that are solved
            too_large = self.is_above_resonance(hertz.min())
        if too_large:
            _slips.untunable(*self.size, 2 * self.outline.radius)
        return hertz

    def is_above_resonance(self, frequency: float) -> bool:
        margin = _ROUGH if self.ground is None else _SHIFT
        return margin * frequency > self._free_resonance and frequency >= self.self_resonance

    def _inverse_inductance(self, frequency: ArrayLike, sited: bool) -> Floats:
        """Return −fB at the gap. It goes as 1/L − ω²C, so it is nearly a straight line in f².

        The metal is left out, since a very poor conductor would have no resonance to find.
        """
        lossless = replace(self.bare, conductivity=None)
        current = self.solve([lossless], frequency, sited, keep=sited).feed_current[..., 0]
        return np.asarray(-current.imag * frequency)

    @property
    def _hertz(self) -> Floats:
        return _LENGTHS * self.constants.c / (self.outline.turns * self.outline.perimeter)

    @cached_property
    def _free_resonance(self) -> float:
        """The first, roughly, and without the ground."""
        hertz = self._hertz
        if self.host is None:
            values = self._inverse_inductance(hertz, sited=False)
        else:
            values = -hertz * [self.host.susceptance(one) for one in hertz]
        pair = np.argmax(values < 0) - np.array([0, 1])
        return float(np.sqrt(np.interp(0, values[pair], hertz[pair] ** 2)))

    @cached_property
    def self_resonance(self) -> float:
        """The frequency at which the gap is all the capacitor that the loop needs."""

        def value(share: float) -> float:
            return float(self._inverse_inductance(np.sqrt(share) * self._free_resonance, True))

        share = scipy.optimize.newton(value, 0.9, x1=1, tol=1e-3, maxiter=12, disp=False)
        return float(np.sqrt(share) * self._free_resonance)
