"""Judging a loop that has been built, from its Q or its bandwidth."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from loopkit._antenna.parts import Ground
from loopkit._util import checks
from loopkit._util.free_space import SI, Constants
from loopkit._util.messages import refusal
from loopkit.design import _assumptions, _messages, _report, _slips
from loopkit.design._description import Conductor, Description, Form, Joint, Site
from loopkit.design._main_loop import MainLoop
from loopkit.design._metals import COPPER
from loopkit.design._report import Row
from loopkit.design._tuning import STENCIL, Nearby

_ROWS = [
    Row("Unloaded Q, measured", "unloaded_q"),
    Row("Unloaded Q, predicted", "predicted_q"),
    Row("Inductance, computed (µH)", "inductance", 1e6, 2),
    Row("Radiation resistance (mΩ)", "radiation_resistance", 1e3, 1),
    Row("Ground resistance (mΩ)", "ground_resistance", 1e3, 1),
    Row("All other loss (mΩ)", "loss_resistance", 1e3, 1),
    Row("Of that, the conductor (mΩ)", "conductor_resistance", 1e3, 1),
    Row("Of that, the capacitor (mΩ)", "capacitor_resistance", 1e3, 1, optional=True),
    Row("Of that, the extra loss given (mΩ)", "extra_resistance", 1e3, 1, optional=True),
    Row("Of that, unexplained (mΩ)", "unexplained_resistance", 1e3, 1),
    Row("Radiated (%)", "efficiency", 100, 1),
    Row("Radiated (dB)", "efficiency_db", 1, 1),
]
_IDEAL = "that this loop would have with perfect metal and a perfect capacitor"
_LEEWAY = 1.1  # for what a large feed loop adds to a measured Q
_ALL_LOSS = (
    "Whatever resistance is unexplained is taken to be heat. If some of it is radiation, from a "
    "feed line or from metal nearby, the efficiency is higher."
)


@dataclass(frozen=True, kw_only=True)
class Measurement(_report.Shown):
    """What its Q says about a loop. It prints as a table, which is also valid Markdown.

    Resistances are in ohms, seen at the capacitor.

    Fields
    ------
    unloaded_q, loaded_q
        Of the antenna alone, and with the transmitter connected as it was measured.
    radiation_resistance, ground_resistance
        Computed from the geometry: what reaches the sky, and what the earth takes.
    loss_resistance
        The rest, found from the measurement: conductor, capacitor, joints and surroundings.
    conductor_resistance, capacitor_resistance, extra_resistance
        The parts of that loss which the loop's description accounts for.
    predicted_q
        The unloaded Q if there were no other loss.
    efficiency
        The radiation resistance over the sum of the first three.
    inductance, assumptions
        As in a `Design`.
    """

    unloaded_q: float
    loaded_q: float
    radiation_resistance: float
    ground_resistance: float
    loss_resistance: float
    efficiency: float
    conductor_resistance: float = 0.0
    capacitor_resistance: float = 0.0
    extra_resistance: float = 0.0
    predicted_q: float | None = None
    inductance: float | None = None
    assumptions: tuple[str, ...] = ()

    @property
    def unexplained_resistance(self) -> float:
        """The loss that is left over. It is negative if the loop is better than described."""
        known = self.conductor_resistance + self.capacitor_resistance + self.extra_resistance
        return self.loss_resistance - known

    @property
    def efficiency_db(self) -> float:
        """The efficiency in decibels, which is negative."""
        return float(10 * np.log10(self.efficiency))

    def _rows(self) -> list[tuple[str, list[Any]]]:
        return _report.values(_ROWS, [self])

    def __str__(self) -> str:
        note = ""
        if self.predicted_q is not None and self.unloaded_q > 1.05 * self.predicted_q:
            note = (
                "The loop has less loss than its description allows. Check that description, and "
                "the measurement, before you trust the efficiency."
            )
        table = _report.table(["The loop", "Value"], _ROWS, [self])
        return _report.page(table, [note], self.assumptions)


def from_q(
    *,
    frequency: float,
    unloaded_q: float,
    coupling: float = 1,
    capacitor_q: float | None = None,
    diameter: float | None = None,
    perimeter: float | None = None,
    rectangle: tuple[float, float] | None = None,
    sides: int | None = None,
    turns: int = 1,
    pitch: float | None = None,
    conductor_diameter: float | None = None,
    strap_width: float | None = None,
    strap_thickness: float | None = None,
    cable: str | None = None,
    metal: str | None = None,
    conductivity: float | None = COPPER,
    extra_resistance: float = 0,
    capacitor_position: str = "top",
    gap_width: float | None = None,
    ground: Ground = None,
    height: float | None = None,
    orientation: str = "upright",
    constants: Constants = SI,
) -> Measurement:
    """Find a loop's loss and efficiency from its unloaded Q, as `measure.fit_resonance` gives it.

    The arguments from `diameter` to `orientation` describe the loop, as `loopkit.design` explains.
    The efficiency needs only its shape and its site. The metal, `capacitor_q` and
    `extra_resistance` say how much of the loss was to be expected. `coupling` sets the loaded Q.

    A large feed loop's current opposes the main loop's, and cancels some of its radiation. That
    raises a measured Q, and the efficiency that is found from it: by 5 % for a feed loop of half
    the diameter, in Chapter 10. A Q that even a perfect loop would not have is therefore only
    warned of, up to 10 % over; beyond that it is refused.

    Examples
    --------
    >>> found = from_q(frequency=14.2e6, unloaded_q=600, diameter=1, conductor_diameter=0.022)
    >>> print(f"{found.efficiency:.0%}, with {found.unexplained_resistance:.2f} Ω unexplained")
    29%, with 0.26 Ω unexplained
    """
    description = Description(
        Form(diameter, perimeter, rectangle, sides, turns, pitch),
        Conductor(conductor_diameter, strap_width, strap_thickness, cable, metal, conductivity),
        Joint(extra_resistance, capacitor_position, gap_width),
        Site(ground, height, orientation, constants),
    )
    q, beta = (
        checks.positive_number("unloaded_q", unloaded_q),
        checks.positive_number("coupling", coupling),
    )

    def too_good(best: float) -> str:
        return refusal("unloaded_q", f"at most the {best:.4g} {_IDEAL}", repr(unloaded_q))

    with _messages.one_of_each_warning():
        loop = description.checked()
        return _judge(loop, _checked_frequency(loop, frequency), q, beta, capacitor_q, too_good)


def from_bandwidth(
    *,
    frequency: float,
    bandwidth: float,
    swr: float,
    coupling: float = 1,
    capacitor_q: float | None = None,
    diameter: float | None = None,
    perimeter: float | None = None,
    rectangle: tuple[float, float] | None = None,
    sides: int | None = None,
    turns: int = 1,
    pitch: float | None = None,
    conductor_diameter: float | None = None,
    strap_width: float | None = None,
    strap_thickness: float | None = None,
    cable: str | None = None,
    metal: str | None = None,
    conductivity: float | None = COPPER,
    extra_resistance: float = 0,
    capacitor_position: str = "top",
    gap_width: float | None = None,
    ground: Ground = None,
    height: float | None = None,
    orientation: str = "upright",
    constants: Constants = SI,
) -> Measurement:
    """Find a loop's Q, loss and efficiency from its SWR curve, measured at the antenna.

    Q_unloaded = (f/Δf) √((Sβ − 1)(S − β)/S), for the SWR S and the coupling β. The other
    arguments are as in `from_q`.

    Parameters
    ----------
    frequency, bandwidth, swr
        The full width, in hertz, between the two frequencies where the SWR equals `swr`.
    coupling
        1 for a perfect match. Otherwise the lowest SWR if the feed loop is too large, or its
        reciprocal if it is too small.

    Examples
    --------
    >>> found = from_bandwidth(frequency=14.2e6, bandwidth=15e3, swr=2,
    ...                        diameter=1, conductor_diameter=0.022)
    >>> print(f"unloaded Q {found.unloaded_q:.0f}, efficiency {found.efficiency:.0%}")
    unloaded Q 669, efficiency 32%
    """
    description = Description(
        Form(diameter, perimeter, rectangle, sides, turns, pitch),
        Conductor(conductor_diameter, strap_width, strap_thickness, cable, metal, conductivity),
        Joint(extra_resistance, capacitor_position, gap_width),
        Site(ground, height, orientation, constants),
    )
    width = checks.positive_number("bandwidth", bandwidth)
    swr, beta = checks.positive_number("swr", swr), checks.positive_number("coupling", coupling)
    lowest = max(beta, 1 / beta)
    checks.require("swr", swr, swr > lowest, f"above the lowest SWR, {lowest:g}")

    def too_good(best: float) -> str:
        least = f"at least the {width * q / best:.4g} Hz"
        return refusal("bandwidth", f"in hertz, and {least} {_IDEAL}", repr(bandwidth))

    with _messages.one_of_each_warning():
        loop = description.checked()
        hertz = _checked_frequency(loop, frequency)
        checks.require("bandwidth", width, width < hertz, "less than the frequency")
        q = float(hertz / width * np.sqrt((swr * beta - 1) * (swr - beta) / swr))
        return _judge(loop, hertz, q, beta, capacitor_q, too_good)


def _checked_frequency(loop: MainLoop, frequency: float) -> float:
    hertz = float(checks.single("frequency", loop.checked_frequencies("frequency", frequency)))
    if loop.is_above_resonance(1.001 * hertz):
        rule = (
            f"below the {loop.self_resonance:.3g} Hz at which a loop "
            f"{2 * loop.outline.radius:.4g} metres across resonates by itself"
        )
        raise ValueError(refusal("frequency", rule, hertz))
    return hertz


def _judge(
    loop: MainLoop,
    frequency: float,
    q: float,
    coupling: float,
    capacitor_q: float | None,
    too_good: Callable[[float], str],
) -> Measurement:
    """Share out the resistance that the Q implies. `too_good` words the error for a Q past hope."""
    capacitor_q = None if capacitor_q is None else _slips.capacitor_q(capacitor_q)
    solution = loop.solve([loop.bare], frequency * STENCIL)
    nearby = Nearby(solution.admittance_matrix)
    own, stored = nearby.own_impedance(), nearby.stored_reactance
    if not (own.imag > 0 and stored > 0):
        raise ValueError(
            f"at {frequency:g} Hz this loop is no inductor, so no capacitor could tune it: it is "
            "too near its self-resonance, or its conductor is too thin; lengths are in metres"
        )
    powers = solution.radiated_power, solution.ground_loss, solution.conductor_loss
    sky, ground, metal = (float(own.real * (p / solution.input_power)[0]) for p in powers)
    total, capacitor = stored / q, own.imag / (capacitor_q or np.inf)
    ideal = stored / (sky + ground)
    if q > _LEEWAY * ideal:
        raise ValueError(too_good(ideal))
    if q > ideal:
        checks.warn(
            f"the Q of {q:.4g} is above the {ideal:.4g} {_IDEAL}, so its loss is too small to "
            f"measure; use {sky / (sky + ground):.1%} as the most that its efficiency can be"
        )
    return Measurement(
        unloaded_q=q,
        loaded_q=q / (1 + coupling),
        radiation_resistance=sky,
        ground_resistance=ground,
        loss_resistance=total - sky - ground,
        efficiency=sky / total,
        conductor_resistance=metal,
        capacitor_resistance=capacitor,
        extra_resistance=loop.extra_resistance,
        predicted_q=stored / (own.real + capacitor + loop.extra_resistance),
        inductance=loop.inductance,
        assumptions=(
            *_assumptions.of_loop(loop),
            _assumptions.of_capacitor(capacitor_q),
            _ALL_LOSS,
        ),
    )
