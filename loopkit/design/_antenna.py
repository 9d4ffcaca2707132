"""A main loop with its capacitor and its feed loop."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from loopkit._antenna.loops import Loop
from loopkit._antenna.outline import Formed
from loopkit._antenna.parts import Capacitor, Feed
from loopkit._util import checks
from loopkit._util.checks import Complexes
from loopkit.design import _messages, _slips
from loopkit.design._circuit import Circuit
from loopkit.design._main_loop import MainLoop
from loopkit.design._metals import METALS, Metal


@dataclass(frozen=True)
class Antenna:
    """All but the two things that are adjusted: the feed loop's radius, and the capacitance."""

    main: MainLoop
    circuit: Circuit
    feed_wire_radius: float
    clearance: float

    @classmethod
    def checked(
        cls,
        main: MainLoop,
        capacitor_q: float,
        conductor_diameter: float | None,
        clearance: float | None,
        line_impedance: float,
    ) -> "Antenna":
        radius = main.outline.radius
        wire = radius / 250
        if conductor_diameter is not None:
            limits = 0, radius * 2 / 25, "under 1/25 of the diameter"
            wire = _slips.length("feed_conductor_diameter", conductor_diameter, *limits) / 2
        contact = main.conductor.radius + wire
        apart = max(radius * 2 / 25, 2.5 * contact)
        if clearance is not None:
            rule = f"between {contact:g} m, where the wires touch, and half the radius"
            apart = _slips.length("feed_clearance", clearance, contact, radius / 2, rule)
        line = checks.positive_number("line_impedance", line_impedance)
        circuit = Circuit(_slips.capacitor_q(capacitor_q), main.extra_resistance, line)
        return cls(main, circuit, wire, apart)

    def checked_feed_radius(self, diameter: float) -> float:
        low, high = 2 * self.feed_wire_radius, 2 * self._room
        rule = f"between {low:g} and {high:g} m, to fit inside the main loop"
        return _slips.length("feed_diameter", diameter, low, high, rule) / 2

    @property
    def _room(self) -> float:
        return self.main.outline.radius - self.clearance

    @property
    def feed_radii(self) -> tuple[float, float]:
        """The range that is tried: from the thin-wire limit to half the main loop."""
        outline = self.main.outline
        largest = min(outline.radius * max(outline.stretch) ** 0.5 / 2, self._room)
        return min(10 * self.feed_wire_radius, largest / 2), largest

    @property
    def feed_metal(self) -> Metal:
        """The main loop's, unless that is magnetic: nobody makes a feed loop of steel."""
        metal = self.main.conductor.metal
        return METALS["copper"] if metal.permeability > 1 else metal

    def feed_loop(self, radius: float) -> Loop:
        outline, wire = self.main.outline, self.feed_wire_radius
        gap = Feed(outline.facing + np.pi, width=min(radius, 5 * wire))
        center = outline.opposite(self.clearance + radius)
        return Loop(radius, wire, center, outline.axis, self.feed_metal.conductivity, [gap])

    def tuned(self, feed_radius: float, frequency: float, reactance: float) -> list[Formed]:
        """Return both loops. Any extra resistance is counted in the capacitor's Q."""
        farads, q = (
            1 / (2 * np.pi * frequency * reactance),
            reactance / self.circuit.loss(reactance),
        )
        capacitor = Capacitor(self.main.outline.gap_angle, farads, q, self.main.gap_width)
        return [self.main.with_gap(capacitor), self.feed_loop(feed_radius)]

    def two_port(self, feed_radius: float, frequency: ArrayLike) -> Complexes:
        """Return the admittances between the capacitor's gap and the feed's, in that order."""
        loops = [self.main.bare, self.feed_loop(feed_radius)]
        return np.asarray(self.main.solve(loops, frequency, keep=True).admittance_matrix)

    def trial(self, feed_radius: float, frequency: ArrayLike, sited: bool) -> Complexes:
        """Return the `two_port` well enough to size a feed loop, though not to tune it."""
        main, feed = self.main, self.feed_loop(feed_radius)
        host = main.sited_host if sited else main.host
        if host is None:
            return np.asarray(main.estimate([main.bare, feed], frequency, sited).admittance_matrix)
        with _messages.naming_the_loops():
            return host.admittance(feed, frequency)
