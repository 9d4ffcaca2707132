"""What `transmitting_loop` returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from loopkit._solver.solution import Solution
from loopkit._util.checks import Real
from loopkit.design import _report
from loopkit.design._antenna import Antenna
from loopkit.design._report import Row

LOW_ANGLE, HIGH_ANGLE = 10, 70  # degrees: for distant stations, and for near ones by the sky


@dataclass(frozen=True, kw_only=True)
class Band:
    """The antenna tuned to one frequency. Where it cannot be tuned, the figures are None.

    Fields
    ------
    frequency
        In hertz.
    problem
        Why the loop cannot be tuned, matched or run at full power here, or None.
    matched_feed_diameter
        The feed loop that would match this band exactly, in metres, or None if there is none.
    capacitance
        For the lowest SWR, in farads. It is on top of the gap's own capacitance.
    in_range, max_power
        Whether the capacitor reaches that, and the watts that would bring it to its rating. Each
        is None unless the capacitor's range, or its rating, was given.
    swr
        That lowest SWR, with the design's feed loop.
    swr_2_bandwidth
        The width, in hertz, over which the SWR is below 2; zero if it never is, and None if the
        loop is so lossy that there is no edge nearby.
    unloaded_q
        Of the tuned main loop. With a matched transmitter the loaded Q is half this.
    capacitor_voltage_peak, current_rms
        In volts, and in amperes halfway along the wire from the capacitor, where it is greatest.
    efficiency, conductor_share, capacitor_share, extra_share, ground_share
        The shares of the power that reach the sky, and that heat each of those. They add to 1.
    gain_db, elevation
        The greatest gain in dBi, and its angle above the horizon in radians. Every loss is counted
        but the mismatch.
    low_angle_gain_db, high_angle_gain_db
        The gain at elevations of 10° and 70°, on the best bearing for each.
    compliance_distance, clearance
        In metres from the centre and from the nearest wire, by `exposure`. Either is enough. The
        clearance is no less than 0.2 m, within which limits on fields do not apply. For a loop
        that reaches under a third of the way, it is not searched for, but takes in the whole
        sphere of the compliance distance. Both are None outside the standard's
        frequencies.
    loops
        The main loop and the feed loop, ready for `loopkit.solve`. Empty if it cannot be tuned.
        Any extra resistance is counted in the Q of the main loop's `Capacitor`.
    """

    frequency: float
    problem: str | None = None
    matched_feed_diameter: float | None = None
    capacitance: float | None = None
    in_range: bool | None = None
    max_power: float | None = None
    swr: float | None = None
    swr_2_bandwidth: float | None = None
    unloaded_q: float | None = None
    capacitor_voltage_peak: float | None = None
    current_rms: float | None = None
    efficiency: float | None = None
    conductor_share: float | None = None
    capacitor_share: float | None = None
    extra_share: float | None = None
    ground_share: float | None = None
    gain_db: float | None = None
    elevation: float | None = None
    low_angle_gain_db: float | None = None
    high_angle_gain_db: float | None = None
    compliance_distance: float | None = None
    clearance: float | None = None
    loops: tuple[Any, ...] = field(default=(), repr=False)
    _antenna: Antenna = field(repr=False)

    @property
    def efficiency_db(self) -> float | None:
        """The efficiency in decibels, which is negative."""
        return None if self.efficiency is None else float(10 * np.log10(self.efficiency))

    def solve(self, frequency: ArrayLike | None = None) -> Solution:
        """Solve the antenna as tuned for this band, with 1 V at its feed."""
        if not self.loops:
            raise ValueError(f"the loop cannot be tuned to {self.frequency:g} Hz: {self.problem}")
        hertz = self.frequency if frequency is None else frequency
        return self._antenna.main.solve(self.loops, hertz)

    def swr_at(self, frequency: ArrayLike) -> Real:
        """Return the SWR at nearby frequencies, without retuning."""
        return self._antenna.circuit.swr(self.solve(frequency).input_impedance[..., 0])


ROWS = [
    Row("Capacitance (pF)", "capacitance", 1e12, 1),
    Row("Within the capacitor's range", "in_range", optional=True),
    Row("Capacitor voltage (kV peak)", "capacitor_voltage_peak", 1e-3, 2),
    Row("Power that the capacitor allows (W)", "max_power", optional=True),
    Row("Current (A RMS)", "current_rms", 1, 1),
    Row("Radiated (%)", "efficiency", 100, 1),
    Row("Radiated (dB)", "efficiency_db", 1, 1),
    Row("Greatest gain (dBi)", "gain_db", 1, 1, fixed=True),
    Row("Its elevation (degrees)", "elevation", 180 / np.pi, fixed=True),
    Row(f"Gain at {LOW_ANGLE}° up (dBi)", "low_angle_gain_db", 1, 1, fixed=True),
    Row(f"Gain at {HIGH_ANGLE}° up (dBi)", "high_angle_gain_db", 1, 1, fixed=True),
    Row("Lost in the conductor (%)", "conductor_share", 100, 1),
    Row("Lost in the capacitor (%)", "capacitor_share", 100, 1),
    Row("Lost in the extra resistance (%)", "extra_share", 100, 1, optional=True),
    Row("Lost in the ground (%)", "ground_share", 100, 1),
    Row("Unloaded Q", "unloaded_q"),
    Row("Lowest SWR", "swr", 1, 2),
    Row("Bandwidth at SWR 2 (kHz)", "swr_2_bandwidth", 1e-3, 1),
    Row("Feed loop for SWR 1 (cm across)", "matched_feed_diameter", 100, 1),
    Row("Compliance distance (m)", "compliance_distance", 1, 2, round_up=True),
    Row("Clearance from the wire (m)", "clearance", 1, 2, round_up=True),
]


@dataclass(frozen=True)
class Design(_report.Shown):
    """What `transmitting_loop` returns. It prints as a table, which is also valid Markdown.

    Fields
    ------
    feed_diameter
        The one feed loop, in metres, that serves all the `bands`.
    inductance
        Of the main loop, in henries, at a low frequency and in free space.
    assumptions
        All that the figures take for granted, as sentences.
    notes
        What else a builder should know: what a shared feed loop costs, and any cap in law on a
        band's radiated power.
    """

    feed_diameter: float
    bands: tuple[Band, ...]
    inductance: float | None = None
    assumptions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def _remarks(self) -> list[str]:
        sizes = []
        if self.inductance is not None:
            sizes.append(f"The loop's inductance is {1e6 * self.inductance:.3g} µH.")
        if any(band.loops for band in self.bands):
            sizes.append(f"The feed loop is {100 * self.feed_diameter:.1f} cm across.")
        problems = [f"{b.frequency / 1e6:g} MHz: {b.problem}." for b in self.bands if b.problem]
        return [*filter(None, [" ".join(sizes)]), *problems, *self.notes]

    def __str__(self) -> str:
        header = ["MHz", *(f"{band.frequency / 1e6:g}" for band in self.bands)]
        table = _report.table(header, ROWS, self.bands)
        return _report.page(table, self._remarks(), self.assumptions)
