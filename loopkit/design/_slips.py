"""Checks for a number in the wrong unit. Each message names the right one.

A slip is refused only where no loop that could be built has that value. Where one might, it is
warned of, or left to show among the design's assumptions.
"""

import numpy as np

from loopkit._antenna.parts import Earth, Ground
from loopkit._util import checks
from loopkit._util.checks import Floats

_THICKEST = 0.4  # metres
_LARGEST = 10  # metres across
_TINY_KB = 1e-3
_BANDS_IN_KHZ = 60e3  # every band up to 6 m, if typed in kilohertz, is below this


def length(name: str, value: object, least: float, most: float, rule: str) -> float:
    """Check a length against the bounds that `rule` puts in words."""
    metres = checks.positive_number(name, value)
    checks.require(name, metres, least < metres <= most, f"in metres, and {rule}")
    return metres


def conductor(name: str, value: object, diameter: float) -> float:
    metres = checks.positive_number(name, value)
    checks.require(
        name, metres, metres < _THICKEST, "in metres, as every length is (22 mm is 0.022)"
    )
    return length(name, metres, 0, np.nextafter(diameter / 5, 0), "under 1/5 of the diameter")


def frequencies(name: str, hertz: Floats, kb: Floats) -> None:
    tiny = kb < _TINY_KB
    checks.require(name, hertz, ~tiny | (hertz > _BANDS_IN_KHZ), "in hertz (7.1 MHz is 7.1e6)")
    if tiny.any():
        checks.warn(
            f"at {hertz.min():g} Hz the loop is only {kb.min():.1g} wavelengths round; "
            "frequencies are in hertz, and lengths in metres"
        )


def untunable(name: str, metres: float, diameter: float) -> None:
    """Judge the size of a loop that is too large for every one of its bands."""
    rule = f"in metres, and a loop {diameter:.4g} m across is too large for any frequency given"
    checks.require(name, metres, diameter <= _LARGEST, rule)


def site(ground: Ground) -> None:
    if isinstance(ground, Earth) and 0.5 <= ground.conductivity <= 100 and ground.permittivity < 40:
        checks.warn(
            f"an earth's conductivity is in S/m, and {ground.conductivity:g} S/m is more like sea "
            "water than soil; 5 mS/m is 0.005"
        )


def extra_resistance(value: object) -> float:
    ohms = float(checks.single("extra_resistance", checks.non_negative("extra_resistance", value)))
    if ohms >= 5:
        checks.warn(
            f"extra_resistance is in ohms, and {ohms:g} Ω is more like a resistor than a joint; "
            "20 mΩ is 0.02"
        )
    return ohms


def capacitor_q(value: object) -> float:
    q = checks.positive_number("capacitor_q", value)
    checks.require("capacitor_q", q, q > 1, "above 1: it is 1/tan δ, and not tan δ")
    return q


def capacitor_range(value: object) -> tuple[float, float]:
    farads = checks.non_negative("capacitor_range", value)
    if farads.shape != (2,) or farads[0] > farads[1]:
        raise ValueError(
            f"capacitor_range must be its least and its greatest capacitance, got {value!r}"
        )
    checks.require("capacitor_range", farads, farads < 1e-4, "in farads (250 pF is 250e-12)")
    return float(farads[0]), float(farads[1])


def capacitor_rating(value: object) -> float:
    volts = checks.positive_number("capacitor_rating", value)
    checks.require("capacitor_rating", volts, volts >= 50, "in volts, at least 50 (5 kV is 5000)")
    return volts
