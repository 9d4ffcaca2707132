"""Near fields over an earth, as a sum of reflected plane waves. It is exact, and slow.

Each wave of Weyl's identity (Chapter 9) is sent by the currents, and reflected with Fresnel's
coefficients. The integral over its bearing φ is done by Fourier series, with
∮ exp(jmφ) exp(−jx cos(φ − φ₀)) dφ = 2π (−j)ᵐ J_m(x) exp(jmφ₀).
"""

import numpy as np
from scipy import special

import loopkit as lk
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats

_BEARINGS = 48


def _path(k: float, lowest: float, span: float) -> tuple[Complexes, Complexes]:
    """Return u and du from −j∞ to 1, crowded toward u = 0, beside which the surface wave lies."""
    real, d_real = quadrature.graded(1e-4, 1, 2 * k * span)
    t, dt = quadrature.graded(1e-4, 14 / (k * lowest), k * span)
    return np.r_[real, -1j * t], np.r_[d_real, 1j * dt]


def _spectrum(ring: lk.RingCurrent, soil: complex, u: Complexes) -> Complexes:
    """Return the reflected waves' E and H at the origin: (u, bearings, 6)."""
    k, eta, wire = ring._k, ring.constants.eta, ring._shape
    angles, step = np.linspace(0, 2 * np.pi, 96, endpoint=False, retstep=True)
    points = wire.points(angles)
    moments = step * ring.current(angles)[:, None] * np.cross(ring.axis, points - wire.centre)

    phi, u = 2 * np.pi / _BEARINGS * np.arange(_BEARINGS), u[:, None, None]
    outward = np.c_[np.cos(phi), np.sin(phi), 0 * phi]
    sideways = np.cross((0, 0, 1), outward)
    down, up = (np.sqrt(1 - u * u) * outward + way * u * (0, 0, 1) for way in (-1, 1))
    sent = -1j * k * eta / (4 * np.pi) * np.exp(1j * k * down @ points.T) @ moments
    v = np.sqrt(soil - 1 + u * u)
    horizontal = (u - v) / (u + v) * np.sum(sent * sideways, -1, keepdims=True)
    vertical = np.sum(sent * np.cross(sideways, down), -1, keepdims=True)
    e = horizontal * sideways + (soil * u - v) / (soil * u + v) * vertical * np.cross(sideways, up)
    return np.concatenate([e, np.cross(up, e) / eta], axis=-1)


def _bessels(highest: int, x: Floats) -> Floats:
    """Return J_0 to J_highest, along a new last axis.

    Upward recurrence is safe while m < x. Elsewhere they are the harmonics of exp(jx sin t).
    """
    found, far = np.empty((*x.shape, highest + 1)), x > highest
    t = np.linspace(0, 2 * np.pi, 3 * highest, endpoint=False)
    phase = x[~far, None] * np.sin(t)
    angles = np.outer(t, np.arange(highest + 1))
    found[~far] = (np.cos(phase) @ np.cos(angles) + np.sin(phase) @ np.sin(angles)) / t.size
    rows = [special.j0(x[far]), special.j1(x[far])]
    for m in range(1, highest):
        rows.append(2 * m / x[far] * rows[-1] - rows[-2])
    found[far] = np.transpose(rows)
    return found


def fields(
    ring: lk.RingCurrent, earth: lk.Earth, rho: Floats, z: Floats, azimuths: Floats
) -> Complexes:
    """Return E and H at each pair (ρ, z) and each azimuth: (2, pairs, azimuths, 3).

    The ring must be small beside a wavelength, and centred on the z axis.
    """
    k, (lowest, highest) = ring._k, ring._shape.heights
    soil = earth.permittivity - 1j * earth.conductivity * ring.constants.eta / k
    u, du = _path(k, lowest, float(np.max(np.hypot(rho, z + highest))))
    m = np.fft.fftfreq(_BEARINGS, 1 / _BEARINGS).astype(int)
    series = np.fft.fft(_spectrum(ring, soil, u), axis=1) / _BEARINGS
    bessels = _bessels(_BEARINGS // 2, k * np.outer(rho, np.sqrt(1 - u * u).real))
    waves = bessels[..., abs(m).tolist()] * (du * np.exp(-1j * k * np.outer(z, u)))[..., None]
    harmonics = waves.transpose(2, 0, 1) @ series.transpose(1, 0, 2)
    turns = -1j * k * (-1j) ** abs(m) * np.exp(1j * np.outer(azimuths, m))
    reflected = np.einsum("am,mpc->pac", turns, harmonics)

    parts = np.outer(rho, np.cos(azimuths)), np.outer(rho, np.sin(azimuths)), z[:, None]
    points = np.stack(np.broadcast_arrays(*parts), axis=-1)
    return np.array(
        [ring.e_field(points) + reflected[..., :3], ring.h_field(points) + reflected[..., 3:]]
    )
