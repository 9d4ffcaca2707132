"""Uniform currents on perfectly conducting, coaxial tori, with no thin-wire approximation.

Rings of current just inside each surface are chosen so that the field on it opposes the drive.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import loopkit as lk
from tests.references import maxwell

_RINGS = 40


class Torus(NamedTuple):
    admittance: complex  # its real part is from the far field; its imaginary part needs kb ≪ 1
    crowding: float  # the loss, over that of the same current spread evenly round the wire


def solve(thickness: float, kb: float, drives: Sequence[tuple[float, float]] = ((0, 1),)) -> Torus:
    """Solve tori of radius 1 m, given each one's height and voltage. Return the first's figures."""
    frequency = kb * lk.SI.c / (2 * np.pi)
    section = thickness * np.exp(2j * np.pi * np.arange(_RINGS) / _RINGS)  # ρ − b + jz
    on, inside = (np.concatenate([1 + 1j * z + s * section for z, _ in drives]) for s in (1, 0.6))
    rings = [lk.RingCurrent(at.real, frequency, {0: 1}, center=(0, 0, at.imag)) for at in inside]
    points = np.c_[on.real, 0 * on.real, on.imag]
    emf = np.transpose([2 * np.pi * on.real * ring.e_field(points)[:, 1] for ring in rings])
    currents = np.linalg.solve(emf, -np.repeat([volts for _, volts in drives], _RINGS))
    total = currents[:_RINGS].sum()

    u, weights = np.polynomial.legendre.leggauss(40 + int(2 * kb))
    far = currents @ np.array([ring.far_field(np.arccos(u), 0)[1] for ring in rings])
    conductance = 2 * np.pi * weights @ abs(far) ** 2 / lk.SI.eta / len(drives)
    h = np.tensordot(currents, [ring.h_field(points[:_RINGS]) for ring in rings], 1)
    density = 2 * np.pi * thickness * np.linalg.norm(h, axis=-1) / abs(total)
    return Torus(complex(conductance, total.imag), float(np.mean(on.real[:_RINGS] * density**2)))


def in_series(thickness: float, pitch: float, turns: int) -> tuple[float, float]:
    """Return the inductance and the mean crowding of a stack of tori that each carry 1 A."""
    section = thickness * np.exp(2j * np.pi * np.arange(_RINGS) / _RINGS)
    centres = 1 + 1j * pitch * np.arange(turns)[:, None]
    on, inside = (centres + section).ravel(), (centres + 0.6 * section).ravel()
    pairs = inside.real, on.real[:, None], on.imag[:, None] - inside.imag
    flux = maxwell.mutual_inductance(*pairs)
    each = np.repeat(np.eye(turns), _RINGS, axis=0)  # one flux on each torus
    per_weber = np.linalg.solve(flux, each)
    linked = np.linalg.solve(each.T @ per_weber, np.ones(turns))
    h = maxwell.h_field(*pairs) @ (per_weber @ linked)
    density = 2 * np.pi * thickness * np.linalg.norm(h, axis=0)
    return float(linked.sum()), float(np.mean(on.real * density**2))
