"""The standards' tables."""

import math

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Real
from loopkit._util.free_space import SI

# A band is (top in MHz, E₀, p, H₀, q), for the RMS limits E₀/fᵖ in V/m and H₀/f^q in A/m.
_Band = tuple[float, float, float, float, float]


def _plane_wave(top: float, density: float, rise: float = 0) -> _Band:
    """Return the band whose power density, in W/m², is `density` times f to the power `rise`."""
    return top, math.sqrt(density * SI.eta), -rise / 2, math.sqrt(density / SI.eta), -rise / 2


_LOWEST_MHZ = {"fcc": 0.3, "icnirp": 0.1}
_TIME_AVERAGED: dict[tuple[str, str], list[_Band]] = {
    ("fcc", "public"): [
        (1.34, 614, 0, 1.63, 0),
        (30, 824, 1, 2.19, 1),
        (300, 27.5, 0, 0.073, 0),
        _plane_wave(1500, 10 / 1500, rise=1),
        _plane_wave(100e3, 10),
    ],
    ("fcc", "occupational"): [
        (3, 614, 0, 1.63, 0),
        (30, 1842, 1, 4.89, 1),
        (300, 61.4, 0, 0.163, 0),
        _plane_wave(1500, 10 / 300, rise=1),
        _plane_wave(100e3, 50),
    ],
    ("icnirp", "public"): [
        (30, 300, 0.7, 2.2, 1),
        (400, 27.7, 0, 0.073, 0),
        (2000, 1.375, -0.5, 0.0037, -0.5),
        _plane_wave(300e3, 10),
    ],
    ("icnirp", "occupational"): [
        (30, 660, 0.7, 4.9, 1),
        (400, 61, 0, 0.16, 0),
        (2000, 3, -0.5, 0.008, -0.5),
        _plane_wave(300e3, 50),
    ],
}
_NERVE_TOP_MHZ = 10
_NERVE = {("icnirp", "public"): (83, 21), ("icnirp", "occupational"): (170, 80)}


def limits_rms(
    frequency: ArrayLike,
    *,
    standard: str = "fcc",
    environment: str = "public",
    duty_factor: ArrayLike = 1,
) -> tuple[Real, Real]:
    """Return the RMS fields (E in V/m, H in A/m) that are allowed while transmitting.

    A time-averaged limit rises as 1/√duty_factor. ICNIRP's limits on nerve stimulation, up to
    10 MHz, do not. A frequency outside the standard's table raises ValueError.

    >>> print("{:.1f} V/m, {:.3f} A/m".format(*limits_rms(14.1e6)))
    58.4 V/m, 0.155 A/m
    """
    key = (
        checks.choice("standard", standard, list(_LOWEST_MHZ)),
        checks.choice("environment", environment, ["public", "occupational"]),
    )
    hertz, duty = (
        checks.positive("frequency", frequency),
        checks.positive("duty_factor", duty_factor),
    )
    checks.require("duty_factor", duty, duty <= 1, "at most 1")
    bands, mhz, lowest = np.array(_TIME_AVERAGED[key]), hertz / 1e6, _LOWEST_MHZ[standard]
    span = f"from {lowest:g} MHz to {bands[-1, 0] / 1e3:g} GHz"
    rule = f"in hertz, {span} for the {standard.upper()} limits"
    checks.require("frequency", hertz, (mhz >= lowest) & (mhz <= bands[-1, 0]), rule)
    _, e, p, h, q = np.moveaxis(bands[np.searchsorted(bands[:, 0], mhz)], -1, 0)
    nerve_e, nerve_h = (
        np.where(mhz <= _NERVE_TOP_MHZ, limit, np.inf) for limit in _NERVE.get(key, (np.inf,) * 2)
    )
    return (
        np.minimum(e / mhz**p / np.sqrt(duty), nerve_e),
        np.minimum(h / mhz**q / np.sqrt(duty), nerve_h),
    )
