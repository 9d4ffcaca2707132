"""One loop by itself: its modes' impedances, the metal's included, and its gaps' tail."""

from dataclasses import dataclass

import numpy as np

from loopkit import _conductor
from loopkit._checks import Complexes, Floats, Phasor
from loopkit._constants import Constants
from loopkit._solver import basis, gaps, self_terms
from loopkit._solver.parts import Loop


@dataclass(frozen=True)
class Alone:
    """One loop's response with no neighbours. The first axis of each array is frequency."""

    radiation: Floats  # the radiation resistance of each real mode kept
    metal: Floats  # the wire's resistance
    impedance: Complexes  # of each real mode kept
    tail: Complexes  # the admittance between the gaps through all the higher modes


class Wire:
    """The modes up to `highest`, kept one by one, and if `endless` a rule for the rest."""

    def __init__(self, loop: Loop, highest: int, endless: bool) -> None:
        self.loop, self.highest = loop, highest
        self.drive = gaps.drive(loop, highest)
        self.tail = gaps.tail_rule(loop, highest) if endless and loop.gaps else None

    def _terms(self, frequency: Floats, constants: Constants) -> tuple[Floats, float, Phasor]:
        """Return kb, a/b and the internal impedance of the whole wire."""
        loop, metal = self.loop, np.zeros(frequency.size, dtype=complex)
        if loop.conductivity is not None:
            metal = _conductor.internal_impedance(
                loop.wire_radius, frequency, loop.conductivity, constants
            )
        kb = 2 * np.pi * frequency / constants.c * loop.radius
        return (
            kb,
            loop.wire_radius / loop.radius,
            2 * np.pi * loop.radius * metal[:, None],
        )

    def impedances(self, highest: int, frequency: Floats, constants: Constants) -> Complexes:
        kb, thickness, metal = self._terms(frequency, constants)
        return (constants.eta * self_terms.modes(highest, kb, thickness) + metal)[
            :, basis.orders(highest)
        ]

    def alone(self, frequency: Floats, constants: Constants) -> Alone:
        kb, thickness, metal = self._terms(frequency, constants)
        lossless = constants.eta * self_terms.modes(self.highest, kb, thickness)
        lossless = lossless[:, basis.orders(self.highest)]
        tail = np.zeros((frequency.size, *[len(self.loop.gaps)] * 2), dtype=complex)
        if self.tail is not None:
            orders, weights = self.tail
            samples = constants.eta * self_terms.high_modes(orders, kb, thickness) + metal
            tail = np.tensordot(1 / samples, weights, 1)
        return Alone(lossless.real, metal[:, 0].real, lossless + metal, tail)
