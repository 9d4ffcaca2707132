"""Sommerfeld's integrals: the field that an earth reflects, as a sum of cylindrical waves.

A wave varies as J₀(λρ) along the ground, and as exp(−γζ) with ζ = z + z′, where γ² = λ² − k². Those
with γ from jk to 0 travel, and those from 0 to ∞ cling to the surface. Write

    I[F] = ∫ F J₀(λρ) exp(−γζ) dγ,    so that I[1] = exp(−jkR)/R is the field of an image.

Take an element with the moment m and the slope q, as in `elements`. Reflect each of its waves by
Fresnel's Γ_h and Γ_v, and integrate by parts round its wire. What comes back is

    E = −(jηk/4π)(A − ∇Φ),    H = ∇ × A/4π,
    A = (m_x I[Γ_h], m_y I[Γ_h], m_z I[k²S − Γ_h] + q I[γS]),    Φ = m_z I[γS] + q I[Γ_v/k² − S],

where S = (Γ_v + Γ_h)/λ². Over a perfect conductor S = 0, which leaves the image alone.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats, Phasor
from loopkit._util.chunks import slices

_DECAY = 22  # nepers, after which a wave is neglected
_PHASE = 22  # radians on one panel of the path, which has 16 nodes
_KINK = 1e-4  # how nearly the panels close in on a branch point, as a share of its γ or of 1/ρ
# Past its last singularity F is smooth, and J₀ averages it away. So the integrand is faded out,
# about this many radians of λρ later, and over this many.
_FADE, _FADING = 38, 8.5
_FADED = _FADE + 4.3 * _FADING
_VALUES = 2**19  # at a time


def fresnel(permittivity: complex, c: ArrayLike) -> tuple[Phasor, Phasor]:
    """Return (Γ_v, Γ_h), which are (1, −1) for a perfect conductor. c is cos θ, or γ/jk."""
    c = np.asarray(c)
    inside = np.sqrt(permittivity - 1 + c * c + 0j)
    return (permittivity * c - inside) / (permittivity * c + inside), (c - inside) / (c + inside)


@dataclass(frozen=True)
class Soil:
    """An earth at one frequency: the air's wavenumber, and the complex relative permittivity."""

    k: float
    permittivity: complex

    @cached_property
    def lateral(self) -> tuple[float, float, complex]:
        """β, α and γ of the wave that runs inside the earth, as exp(−jβρ − αρ − γζ) in the air."""
        inside = self.k * cmath.sqrt(self.permittivity)
        return inside.real, abs(inside.imag), self.k * cmath.sqrt(self.permittivity - 1)

    @property
    def grazing(self) -> float:
        """The angle above the horizon within which Γ swings round to −1."""
        return max(
            min(abs(self.permittivity + 1) ** -0.5, abs(self.permittivity - 1) ** 0.5), 1e-11
        )

    def ripple(self, zeta: Floats | float, nepers: float) -> Floats:
        """Return the lateral wave's rate of turning, less its rate of dying, times its weight.

        That weight falls by 1/e for each so many `nepers` that the wave has faded at this ζ.
        """
        beta, alpha, gamma = self.lateral
        return np.asarray(max(beta - alpha - self.k, 0) * np.exp(-gamma.real * zeta / nepers))


class Spectra(NamedTuple):
    """The factors F of some kernels: those to be taken as I[F], and as (dI[F]/dρ)/ρ."""

    plain: list[Complexes]
    sloped: list[Complexes]


Kernels = Callable[[Soil, Complexes], Spectra]


def potentials(soil: Soil, gamma: Complexes) -> Spectra:
    """Return the four factors in A and Φ, in the order in which they are first written above."""
    k2, eps = soil.k**2, soil.permittivity
    squared = (gamma * gamma).real - (eps.real - 1) * k2
    inside = np.sqrt(squared + 1j * abs(eps.imag) * k2)  # γ in the earth
    # In these forms nothing cancels as γ grows.
    horizontal = (eps - 1) * k2 / (gamma + inside) ** 2
    s = 2 * (eps - 1) / ((gamma + inside) * (eps * gamma + inside))
    return Spectra(
        [horizontal, k2 * s - horizontal, gamma * s, ((eps - 1) / k2 - s) / (eps + 1)], []
    )


def derivatives(soil: Soil, gamma: Complexes) -> Spectra:
    """Return the factors in E and H. Taking d/dz multiplies a wave by −γ.

    The plain ones give A_x, its derivative by z, and the parts of A_z − dΦ/dz from m_z and from q.
    """
    level, upright, mixed, charge = four = potentials(soil, gamma).plain
    return Spectra([level, -gamma * level, upright + gamma * mixed, mixed + gamma * charge], four)


class Path:
    """Nodes γ and weights dγ, for ρ from `nearest` to `farthest` and ζ from `lowest` to `highest`.

    It keeps to the axes, so that a tiny resistance never shares a number with a large reactance.
    """

    def __init__(
        self, soil: Soil, nearest: float, farthest: float, lowest: float, highest: float
    ) -> None:
        self._soil, self._nearest, self._farthest = soil, nearest, farthest
        self._lowest, self._highest = lowest, highest
        _, alpha, gamma = soil.lateral
        # How far the lateral wave is felt. Beyond that, its branch point is no singularity.
        self._felt = min((_DECAY - gamma.real * lowest) / (alpha + 1e-300), farthest)

    @property
    def size(self) -> int:
        """About how many nodes there will be."""
        k, beta = self._soil.k, self._soil.lateral[0]
        lateral = min(beta, _DECAY / self._lowest) * self._felt * (self._felt > self._nearest)
        return int(300 + k * np.hypot(self._farthest, self._highest) * 1.2 + lateral)

    def rule(self) -> tuple[Complexes, Complexes]:
        k, grazing = self._soil.k, self._soil.grazing
        rate = k * math.hypot(self._farthest, self._highest) + 4
        elevation, steps = quadrature.graded(grazing, np.pi / 2, rate * 12 / _PHASE)
        clinging, weights = quadrature.gauss(self._edges())
        travelling = 1j * k * np.sin(elevation), -1j * k * np.cos(elevation) * steps
        return np.concatenate([travelling[0], clinging]), np.concatenate([travelling[1], weights])

    def _edges(self) -> list[float]:
        """Return panels for the clinging waves. They shrink toward γ = 0 and the branch point."""
        k, (beta, _, branch) = self._soil.k, self._soil.lateral
        edges, first = [0.0], min(k * self._soil.grazing, _PHASE / self._highest)
        while (here := edges[-1]) * self._lowest < _DECAY:
            # The greatest ρ whose integrand has yet to fade out.
            wavenumber = math.hypot(here, k)
            direct, lateral = (_FADED / max(wavenumber - x, 1e-300) for x in (k, beta))
            widest = min(max(direct, min(lateral, self._felt)), self._farthest)
            if widest < self._nearest:
                break
            room = (0.85 if here < branch.real else 5) * abs(branch - here)
            room += _KINK * max(min(abs(branch), 1 / widest), first)
            edges.append(here + min(max(5 * here, first), _PHASE / widest, room))
        return edges

    def fade(self, rho: Floats, wavenumber: Floats) -> Floats:
        """Return the share of each wave that is kept at each ρ: shape (ρ, waves)."""
        last = np.where(rho <= self._felt, self._soil.lateral[0], self._soil.k)
        phase = (wavenumber - last[:, None]) * rho[:, None]
        share = np.asarray(phase < _FADED, dtype=float)
        fading = (phase > 0) & (phase < _FADED)
        share[fading] = special.erfc((phase[fading] - _FADE) / _FADING) / 2
        return share


def integrals(soil: Soil, kernels: Kernels, rho: Floats, zeta: Floats) -> Complexes:
    """Return the kernels at each ρ and each ζ, with shape (ρ, ζ, kernels). ρ may be negative."""
    rho = np.maximum(abs(rho), 1e-100)
    path = Path(soil, float(rho.min()), float(rho.max()), float(zeta.min()), float(zeta.max()))
    nodes, weights = path.rule()
    total: Complexes | float = 0.0
    for some in slices(nodes.size, _VALUES // (rho.size + 8 * zeta.size)):
        gamma = nodes[some]
        wavenumber = np.sqrt(np.maximum((gamma * gamma).real + soil.k**2, 0))
        share, x = path.fade(rho, wavenumber), np.outer(rho, wavenumber)
        heights = weights[some, None] * _exp(-np.outer(gamma, zeta))
        kept, (plain, sloped) = share > 0, kernels(soil, gamma)
        parts = [(special.j0, share, plain)]
        if sloped:
            parts.append((special.j1, share * -wavenumber / rho[:, None], sloped))
        found = []
        for bessel, radial, factors in parts:
            radial[kept] *= bessel(x[kept])
            waves = np.transpose(factors)[..., None] * heights[:, None]
            product = radial @ np.ascontiguousarray(waves).reshape(gamma.size, -1).view(float)
            found.append(product.view(complex).reshape(rho.size, -1, zeta.size))
        total = total + np.concatenate(found, axis=1)
    return np.asarray(total).mT


def _exp(x: Complexes) -> Complexes:
    """Return exp(x), where most rows are real, and so ten times as quick."""
    found, turning = np.exp(np.maximum(x.real, -100)) + 0j, x[:, 0].imag != 0
    found[turning] = np.exp(x[turning])
    return np.asarray(found)
