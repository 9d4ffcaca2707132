"""Noise from outside, against the noise that a loop and its amplifier make for themselves.

Noises are compared as mean squares for each hertz, of voltages in series with the antenna.
"""

import numpy as np
import scipy.constants
from numpy.typing import ArrayLike

from loopkit import _checks
from loopkit._checks import Complexes, Floats, Phasor, Real
from loopkit._solver.solution import Solution
from loopkit.receiving import _terminals

_THERMAL = 4 * scipy.constants.k * 290  # V²/Hz for each ohm

# c and d of ITU-R P.372, and the megahertz between which they are used.
_SITES = {
    "city": (76.8, 27.7, 0.3, 250),
    "residential": (72.5, 27.7, 0.3, 250),
    "rural": (67.2, 27.7, 0.3, 250),
    "quiet rural": (53.6, 28.6, 0.3, 250),
    "galactic": (52.0, 23.0, 10, 100),
}


def external_noise_db(frequency: ArrayLike, site: str) -> Real:
    """Return the median noise of ITU-R P.372, c − d log₁₀(f/MHz), in decibels above kT₀.

    `site` is ``"city"``, ``"residential"``, ``"rural"`` or ``"quiet rural"``, for man-made noise
    alone; these warn outside 0.3 to 250 MHz. Or it is ``"galactic"``, which warns above 100 MHz,
    and below 10 MHz, where the ionosphere often shuts it out. Lightning's noise is not included.

    >>> print(f"{external_noise_db(7e6, 'rural'):.1f} dB")
    43.8 dB
    """
    c, d, lowest, highest = _SITES[_checks.choice("site", site, list(_SITES))]
    megahertz = _checks.positive("frequency", frequency) / 1e6
    outside = (megahertz < lowest * (1 - 1e-9)) | (megahertz > highest * (1 + 1e-9))
    if outside.any():
        _checks.warn(
            f"{megahertz[outside].flat[0]:.4g} MHz is outside the range of the {site} noise model, "
            f"{lowest} to {highest} MHz; use a measured noise, in dB above kT₀, as the site of "
            "noise_margin_db"
        )
    return c - d * np.log10(megahertz)


def noise_margin_db(
    solution: Solution,
    site: str | ArrayLike,
    load: ArrayLike = 50,
    *,
    noise_figure_db: ArrayLike | None = None,
    voltage_noise_rms: ArrayLike | None = None,
    current_noise_rms: ArrayLike | None = None,
) -> Real:
    """Return how far the noise from outside lies above the antenna's and amplifier's own, in dB.

    At 0 dB they are equal. At 10 dB, no better antenna of the same pattern could gain more than
    0.4 dB. Give the amplifier either by its noise figure or by its two noise generators. Each
    number may be one value, or one for each frequency.

    Parameters
    ----------
    solution
        The antenna. Its metal, its loads and any `loopkit.Earth` make thermal noise, at 290 K.
    site
        A name from `external_noise_db`, or the noise itself, in decibels above kT₀.
    load
        In ohms. With a noise figure, it is the receiver's input as the antenna sees it, through any
        lossless tuner, and the figure counts its noise. With noise generators, it is whatever you
        have put across the terminals, such as a resistor or a tuning capacitor, and adds its own
        thermal noise; for nothing at all, give ``np.inf``.
    noise_figure_db
        Measured with a matched source, which is taken to be the source that makes it least.
    voltage_noise_rms, current_noise_rms
        In V/√Hz and A/√Hz, as on a data sheet, and taken as uncorrelated. One left out is zero.

    Notes
    -----
    The outside noise is taken to come equally from the whole sky, in both polarisations.

    Examples
    --------
    >>> from loopkit import Feed, Loop, solve
    >>> loop = Loop(radius=0.5, wire_radius=0.005, conductivity=58e6, gaps=[Feed()])
    >>> solution = solve(loop, [1e6, 7e6, 14e6])
    >>> print(np.round(noise_margin_db(solution, "rural", noise_figure_db=3), 1))
    [-3.6 -1.4 -3. ]
    """
    current, impedance = _terminals.current_and_impedance(solution)
    admittance = _terminals.load_admittance(load, solution)
    generators = voltage_noise_rms is not None or current_noise_rms is not None
    if generators == (noise_figure_db is not None):
        raise TypeError(
            "give the amplifier's noise in one way: as noise_figure_db, or as voltage_noise_rms "
            f"and current_noise_rms; got {'both' if generators else 'neither'}"
        )
    if noise_figure_db is None:
        volts = _density("voltage_noise_rms", voltage_noise_rms, "V/√Hz, such as 1e-9", solution)
        amperes = _density("current_noise_rms", current_noise_rms, "A/√Hz, such as 2e-12", solution)
        amplifier = _from_generators(impedance, admittance, volts, amperes)
    else:
        figure = _checks.non_negative("noise_figure_db", noise_figure_db)
        figure = _terminals.by_frequency("noise_figure_db", figure, solution)
        amplifier = _from_figure(impedance, admittance, figure)

    if isinstance(site, str):
        outside_db = external_noise_db(solution.frequency, site)
    else:
        outside_db = _terminals.by_frequency("site", _checks.finite("site", site), solution)
    per_watt = _THERMAL * 2 / abs(current) ** 2  # each power that is sent stands for a resistance
    heat = solution.conductor_loss + solution.load_loss + solution.ground_loss
    with np.errstate(divide="ignore"):  # with no noise of its own, the margin is infinite
        ratio = per_watt * solution.radiated_power / (per_watt * heat + amplifier)
    return outside_db + 10 * np.log10(ratio)


def _density(name: str, value: ArrayLike | None, unit: str, solution: Solution) -> Floats:
    density = _checks.non_negative(name, 0 if value is None else value)
    _checks.require(name, density, density < 1e-4, f"in {unit}")
    return _terminals.by_frequency(name, density, solution)


def _from_generators(z: Phasor, y: Complexes, volts: Floats, amperes: Floats) -> Real:
    """Return e²|1 + ZY|² + (i² + 4kT₀ Re Y)|Z|², for the antenna's Z and the load's Y."""
    return (volts * abs(1 + z * y)) ** 2 + (amperes**2 + _THERMAL * y.real) * abs(z) ** 2


def _from_figure(z: Phasor, y: Complexes, figure_db: Floats) -> Real:
    """Return 2kT₀(F − 1)(R² + |Z + jX|²)/R, for the antenna's Z and the load's R + jX."""
    if not np.all(y.real > 0):
        raise ValueError(
            "load must have a finite, positive resistance to have a noise figure; for an open or "
            "a purely reactive load, give voltage_noise_rms and current_noise_rms"
        )
    r, x = (1 / y).real, (1 / y).imag
    return _THERMAL / 2 * (10 ** (figure_db / 10) - 1) * (r**2 + abs(z + 1j * x) ** 2) / r
