"""The voltage that a plane wave makes at an antenna's terminals."""

import numpy as np
from numpy.typing import ArrayLike

from loopkit._antenna.parts import Earth
from loopkit._solver.solution import Solution
from loopkit._util import checks
from loopkit._util.checks import Complexes, Phasor, Real
from loopkit.receiving import _terminals


def terminal_impedance(solution: Solution) -> Phasor:
    """Return the impedance Z that the receiver sees, in ohms, with the shape of the frequencies.

    With one feed, it is the input impedance. Several feeds are joined in parallel.

    >>> from loopkit import Feed, Loop, solve
    >>> for gaps in [Feed()], [Feed(0), Feed(np.pi)]:
    ...     print(f"{terminal_impedance(solve(Loop(0.5, 0.005, gaps=gaps), 1e6)).imag:.1f} Ω")
    18.5 Ω
    4.6 Ω
    """
    return _terminals.current_and_impedance(solution)[1]


def effective_height(solution: Solution, theta: ArrayLike, phi: ArrayLike) -> tuple[Phasor, Phasor]:
    """Return (h_θ, h_φ), in metres: 4πj/(kηI) times the far field that the current I sends.

    A plane wave that arrives *from* the direction (θ, φ) gives the open-circuit voltage
    h_θ E_θ + h_φ E_φ, with no conjugate. E is the wave's field at the origin, as it would be with
    no antenna and no ground. A positive voltage drives current as a positive `Feed` would. Over a
    ground, h counts the reflected wave too, and is zero for a wave from below.

    Each part has the shape of the frequencies, and then that of the directions. Several feeds are
    joined in parallel, so a small loop with two equal ones has half the height.

    >>> from loopkit import Feed, Loop, solve
    >>> solution = solve(Loop(radius=0.5, wire_radius=0.005, gaps=[Feed()]), 1e6)
    >>> h_theta, h_phi = effective_height(solution, np.pi / 2, 0)
    >>> print(f"{1e3 * abs(h_phi):.1f} mV for each V/m")
    16.5 mV for each V/m
    """
    current, _ = _terminals.current_and_impedance(solution)
    constants = solution._constants
    scale = 4j * np.pi / (constants.wavenumber(solution.frequency) * constants.eta * current)
    e_theta, e_phi = solution.far_field(theta, phi)
    scale = _before_directions(scale, theta, phi)
    return scale * e_theta, scale * e_phi


def antenna_factor(
    solution: Solution,
    theta: ArrayLike,
    phi: ArrayLike,
    load: ArrayLike = 50,
    *,
    polarization: ArrayLike | None = None,
) -> Real:
    """Return the wave's field over the load's voltage, ``|1 + Z/load|/|h|``, in 1/m.

    In dB/m it is 20 log₁₀ of this. The *magnetic* antenna factor, in S/m, is this over η, or
    51.5 dB less. It is infinite where nothing at all is received. Z is the `terminal_impedance`.

    Parameters
    ----------
    solution, theta, phi
        As for `effective_height`. The wave comes from the sky; for a ground wave, solve in free
        space, and take the field at the antenna.
    load
        In ohms: one value, or one for each frequency. It may be complex; ``np.inf`` is open.
        For a shorted loop, give the small resistance that senses its current.
    polarization
        The wave's (E_θ, E_φ), of any size. Near the horizon (1, 0) is vertical and (0, 1)
        horizontal; for an arriving wave (1, 1j) is right-handed. The default is the polarisation
        that is received best.

    Examples
    --------
    >>> from loopkit import Feed, Loop, solve
    >>> solution = solve(Loop(radius=0.5, wire_radius=0.005, gaps=[Feed()]), [1e6, 7e6, 14e6])
    >>> print(np.round(20 * np.log10(antenna_factor(solution, np.pi / 2, 0)), 1))
    [36.2 27.5 26.9]
    """
    divider = abs(1 + terminal_impedance(solution) * _terminals.admittance("load", load, solution))
    wave = None if polarization is None else _unit_wave(polarization)
    heights = np.stack(effective_height(solution, theta, phi), axis=-1)
    if isinstance(solution._ground, Earth) and np.all(
        abs(np.cos(checks.finite("theta", theta))) < 1e-6
    ):
        checks.warn(
            "an Earth cancels a plane wave that grazes it; for a ground wave, use a solution in "
            "free space, and the field at the antenna"
        )
    height = np.linalg.norm(heights, axis=-1) if wave is None else abs(heights @ wave)
    with np.errstate(divide="ignore"):
        return _before_directions(divider, theta, phi) / height


def _before_directions(values: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> Phasor:
    """Give values that go by frequency an axis for each of the directions' own."""
    return np.reshape(values, np.shape(values) + (1,) * np.broadcast(theta, phi).ndim)


def _unit_wave(polarization: ArrayLike) -> Complexes:
    wave = checks.phasor("polarization", polarization)
    if wave.shape != (2,) or not wave.any():
        raise ValueError(
            f"polarization must be two numbers (E_θ, E_φ), not both zero, got {polarization!r}"
        )
    wave = wave / abs(wave).max()  # whose norm cannot underflow
    return wave / np.linalg.norm(wave)
