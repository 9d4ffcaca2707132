"""Two rings in one plane, solved by brute force and with none of loopkit's code.

It is Galerkin's method, with the currents exp(jnφ) and G = exp(−jkR)/R:

    Z_mn = (jη/4π) ∬ (k b b′ cos(φ − φ′) − mn/k) exp(−jmφ + jnφ′) G dφ dφ′

Every integral is a plain FFT. Between the rings, R joins their centre lines. A ring with itself is
a tube, with the exact mean of 1/R round it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import constants, special

_ETA = constants.mu_0 * constants.c
_COUPLED, _HIGHEST = 120, 4000  # modes
_BETWEEN, _ALONG = 512, 2**16  # points on a ring


class Ring(NamedTuple):
    """It lies in z = 0, about (x, 0), and has one gap. Lengths are in metres."""

    radius: float
    wire_radius: float
    conductivity: float
    x: float
    gap_angle: float
    gap_width: float


def _alone(ring: Ring, k: float, n: NDArray[np.int_]) -> NDArray[np.complex128]:
    """Return Z_nn. The kernel's logarithm is taken out, since −ln|2 sin(φ/2)| = Σ cos(nφ)/n."""
    b, a = ring.radius, ring.wire_radius
    chord = 2 * b * np.sin(np.pi * np.arange(1, _ALONG) / _ALONG)
    across = np.hypot(chord, 2 * a)
    static = 2 / np.pi * special.ellipkm1((chord / across) ** 2) / across
    smooth = static + np.log(chord / b) / (np.pi * a) + np.expm1(-1j * k * chord) / chord
    at_zero = np.log(8 * a / b) / (np.pi * a) - 1j * k
    g = 2 * np.pi * np.fft.fft(np.r_[at_zero, smooth]) / _ALONG
    g[1:] += 1 / (a * np.arange(1, _ALONG))
    outside = 0.5j * _ETA * (k * b**2 * (g[abs(n - 1)] + g[abs(n + 1)]) / 2 - n**2 * g[abs(n)] / k)
    gamma = np.sqrt(1j * k * _ETA * ring.conductivity)
    inside = gamma / ring.conductivity * special.ive(0, gamma * a) / special.ive(1, gamma * a)
    return outside + inside * b / a


def _between(first: Ring, second: Ring, k: float, n: NDArray[np.int_]) -> NDArray[np.complex128]:
    turn = np.exp(2j * np.pi * np.arange(_BETWEEN) / _BETWEEN)
    distance = abs((first.x + first.radius * turn)[:, None] - (second.x + second.radius * turn))
    g = np.exp(-1j * k * distance) / distance
    aligned = first.radius * second.radius * (turn[:, None] / turn).real
    currents, charges = (np.fft.fft2(x)[np.ix_(n, -n)] / _BETWEEN**2 for x in (aligned * g, g))
    return 1j * np.pi * _ETA * (k * currents - np.outer(n, n) / k * charges)


def admittances(first: Ring, second: Ring, frequency: float) -> NDArray[np.complex128]:
    """Return the 2 × 2 matrix between their gaps, in siemens."""
    rings, k = (first, second), 2 * np.pi * frequency / constants.c
    n = np.arange(-_HIGHEST, _HIGHEST + 1)
    low = abs(n) <= _COUPLED
    own = np.array([_alone(ring, k, n) for ring in rings])
    drive = np.array(
        [
            np.exp(-1j * n * r.gap_angle) * np.sinc(n * r.gap_width / (2 * np.pi * r.radius))
            for r in rings
        ]
    )
    matrix = np.block(
        [
            [np.diag(own[0, low]), _between(first, second, k, n[low])],
            [_between(second, first, k, n[low]), np.diag(own[1, low])],
        ]
    )
    volts = np.vstack(
        [np.outer(row, gap) for row, gap in zip(drive[:, low], np.eye(2), strict=True)]
    )
    high = np.sum(abs(drive[:, ~low]) ** 2 / own[:, ~low], axis=1)
    return volts.conj().T @ np.linalg.solve(matrix, volts) + np.diag(high)
