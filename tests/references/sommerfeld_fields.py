"""Near fields over an earth, as a sum of reflected plane waves. It is exact, and slow.

Each wave of Weyl's identity (Chapter 9) is sent by the currents, and reflected with Fresnel's
coefficients. The integral over its bearing φ is done by Fourier series, with
∮ exp(jmφ) exp(−jx cos(φ − φ₀)) dφ = 2π (−j)ᵐ J_m(x) exp(jmφ₀).
"""

from dataclasses import replace
from typing import Any

import numpy as np

import loopkit as lk
from loopkit._geometry.arcs import length
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices
from tests.references.plane_waves import bessels


def path(k: float, soil: complex, lowest: float, span: float) -> tuple[Complexes, Complexes]:
    """Return u and du from −j∞ to 1, crowded toward the surface wave and the lateral wave."""
    real, d_real = quadrature.graded(1e-4, 1, k * span)
    stop, branch = 20 / (k * lowest), np.sqrt(soil - 1)
    closer = branch.real * 0.25 ** np.arange(9)
    closer = closer[closer > abs(branch.imag) / 4]
    edges = np.r_[4.0 ** np.arange(-7, 9), branch.real - closer, branch.real + closer]
    even = np.linspace(0, stop, int(k * span * stop / 20) + 3)
    t, dt = quadrature.gauss(np.union1d(even, edges[edges < stop]))
    return np.r_[real, -1j * t], np.r_[d_real, 1j * dt]


def _elements(current: Any, fastest: float) -> tuple[Floats, Complexes]:
    """Return places and moments, enough for waves up to the wavenumber `fastest`."""
    wire = current._shape
    if isinstance(current, lk.RingCurrent):  # leave out the gap's finest modes, or they would alias
        last = int(1.2 * fastest * current.radius) + 12
        current = replace(current, modes={n: i for n, i in current.modes.items() if abs(n) <= last})
        panels = wire.arcs.cut(np.array([0, 2 * np.pi]))
        angles, weights = np.linspace(0, 2 * np.pi, 2 * last + 2, endpoint=False, retstep=True)
        angles = angles[None]
    else:
        panels = wire.panels(current._basis, fastest / 2)
        angles, weights = panels.gauss(10)
    moments = (weights * current.current(angles))[..., None] * panels.tangents(angles)
    return panels.points(angles).reshape(-1, 3), moments.reshape(-1, 3)


def _spectrum(current: Any, soil: complex, u: Complexes, bearings: int) -> Complexes:
    """Return the reflected waves' E and H at the origin: (u, bearings, 6)."""
    k, eta = current._k, current.constants.eta
    points, moments = _elements(current, k * np.sqrt(1 - u * u).real.max())
    phi, u = 2 * np.pi / bearings * np.arange(bearings), u[:, None, None]
    outward = np.c_[np.cos(phi), np.sin(phi), 0 * phi]
    sideways = np.cross((0, 0, 1), outward)
    down, up = (np.sqrt(1 - u * u) * outward + way * u * (0, 0, 1) for way in (-1, 1))
    sent = -1j * k * eta / (4 * np.pi) * np.exp(1j * k * down @ points.T) @ moments
    v = np.sqrt(soil - 1 + u * u)
    v = v.real - 1j * abs(v.imag)  # the wave that fades downward, even if the earth is lossless
    horizontal = (u - v) / (u + v) * np.sum(sent * sideways, -1, keepdims=True)
    vertical = np.sum(sent * np.cross(sideways, down), -1, keepdims=True)
    e = horizontal * sideways + (soil * u - v) / (soil * u + v) * vertical * np.cross(sideways, up)
    return np.concatenate([e, np.cross(up, e) / eta], axis=-1)


def fields(current: Any, earth: lk.Earth, rho: Floats, z: Floats, azimuths: Floats) -> Complexes:
    """Return E and H at each pair (ρ, z) and each azimuth: (2, pairs, azimuths, 3).

    The current may be of any shape. The work is least if it is centred on the z axis.
    """
    k, wire = current._k, current._shape
    soil = earth.permittivity - 1j * earth.conductivity * current.constants.eta / k
    reach = length(wire.points(wire.outline(16))[:, :2]).max()
    span = float(np.max(np.hypot(rho + reach, z + wire.heights[1])))
    rule, reflected = path(k, soil, wire.heights[0] + z.min(), span), 0j
    for some in slices(rule[0].size, 64):
        u, du = (part[some] for part in rule)
        sideways = k * np.sqrt(1 - u * u).real
        bearings = 2 * quadrature.highest_harmonic(sideways.max() * reach, 1e-9) + 6
        m = np.fft.fftfreq(bearings, 1 / bearings).round().astype(int)
        series = np.fft.fft(_spectrum(current, soil, u, bearings), axis=1) / bearings
        orders = bessels(bearings // 2, np.outer(rho, sideways))
        waves = orders[..., abs(m).tolist()] * (du * np.exp(-1j * k * np.outer(z, u)))[..., None]
        harmonics = waves.transpose(2, 0, 1) @ series.transpose(1, 0, 2)
        turns = -1j * k * (-1j) ** abs(m) * np.exp(1j * np.outer(azimuths, m))
        reflected = reflected + np.einsum("am,mpc->pac", turns, harmonics)

    parts = np.outer(rho, np.cos(azimuths)), np.outer(rho, np.sin(azimuths)), z[:, None]
    points = np.stack(np.broadcast_arrays(*parts), axis=-1)
    direct = np.array([current.e_field(points), current.h_field(points)])
    return np.asarray(direct + np.array(np.split(reflected, 2, axis=-1)))
