"""Abulkassem and Chang's two loops, solved without loopkit: kb = 1, Ω = 12, and modes to ±19.

Where the solver has real modes, charges and a series, this has exp(jnψ), the field of Hertzian
dipoles, and Wu's kernel in its classical form. Lengths are in radii of the loop, so k = 1.
"""

import functools
from typing import Any

import numpy as np
from scipy import special

ETA = 120 * np.pi
ORDERS = np.arange(-19, 20)
THICKNESS = 2 * np.pi * np.exp(-12 / 2)  # a/b


def _wus_kernel(n: int) -> complex:
    """Return K_n: its static part, less half the integral of Ω_2n + jJ_2n from 0 to 2kb."""
    nodes, weights = special.roots_legendre(100)
    x, theta = 1 + nodes, np.pi / 2 * (1 + nodes)
    weber = np.sin(np.outer(x, np.sin(theta)) - 2 * n * theta) @ weights / 2
    static = np.log(8 / THICKNESS)
    if n:
        static = special.k0(n * THICKNESS) * special.i0(n * THICKNESS)
        static += np.log(4 * n) + np.euler_gamma - 2 * np.sum(1 / np.arange(1, 2 * n, 2))
    return complex(static / np.pi - weights @ (weber + 1j * special.jv(2 * n, x)) / 2)


@functools.cache
def own() -> Any:
    """Return the impedance of each mode of one loop."""
    kernel, n = np.array([_wus_kernel(n) for n in range(ORDERS[-1] + 2)]), abs(ORDERS)
    return 1j * np.pi * ETA * ((kernel[n + 1] + kernel[abs(n - 1)]) / 2 - n**2 * kernel[n])


@functools.cache
def coupling(half_spacing: float, inclination: float) -> Any:
    """Return minus the voltage in mode p of the first loop, for 1 A in mode q of the second."""
    psi, step = np.linspace(0, 2 * np.pi, 128, endpoint=False, retstep=True)
    ring = np.c_[np.cos(psi), np.sin(psi), 0 * psi]
    tangents = np.cross((0, 0, 1), ring)
    centre = 4 * np.pi * half_spacing * np.array([0, np.cos(inclination), np.sin(inclination)])
    rays = ring[:, None] - (centre + ring)
    distance = np.linalg.norm(rays, axis=-1)
    near = 1 / (1j * distance)
    along = np.vecdot(rays, tangents[:, None]) * np.vecdot(rays, tangents) / distance**2
    shape = tangents @ tangents.T * (1 + near + near**2) - along * (1 + 3 * near + 3 * near**2)
    dipoles = 1j * ETA * np.exp(-1j * distance) / (4 * np.pi * distance) * shape
    modes = step * np.exp(1j * np.outer(psi, ORDERS))
    return modes.conj().T @ dipoles @ modes


def admittance(coupling: Any, feed_angles: tuple[float, float]) -> complex:
    """Return the current at the first feed, with a slice of 1 V at each."""
    back = coupling[::-1, ::-1].T  # by reciprocity
    matrix = np.block([[np.diag(own()), coupling], [back, np.diag(own())]])
    drives = np.exp(-1j * np.outer(feed_angles, ORDERS))
    return complex(np.vdot(drives[0], np.linalg.solve(matrix, drives.ravel())[: ORDERS.size]))
