"""E and H of Fourier modes on a ring, at any distance, in the ring's own frame.

The sums are those of `elements`. On a circle, r′ and t are both made of cos ψ and sin ψ, so that
five sums do for E, and three for H.

The integrands are periodic, with a singularity at an imaginary angle α from the nearest point of
the wire; close to the wire, α is the distance over b. The trapezoid rule converges as
exp(−α nodes), so it serves most points. Very near ones get Gauss panels that shrink toward them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from loopkit._fields.current import Kind
from loopkit._fields.elements import kernels
from loopkit._util import quadrature
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_CHUNK = 2**13  # kernel values at a time: small enough to stay in the processor's cache
_MOST_NODES = 2**16  # beyond this, points are so near that the trapezoid rule would lose digits
_STEPS_PER_OCTAVE = 2  # points whose α are this close share a rule


@dataclass(frozen=True)
class Source:
    """A ring of radius b about the z axis, and the relative error that its fields may have."""

    b: float
    k: float
    eta: float
    orders: NDArray[np.int_]
    currents: Complexes
    tolerance: float

    @cached_property
    def spread(self) -> int:
        """How many modes the kernels have, however far away the point is."""
        return quadrature.highest_harmonic(self.k * self.b, self.tolerance)


def distance_to_wire(b: float, points: Floats) -> Floats:
    x, y, z = points.T
    return np.sqrt((np.sqrt(x * x + y * y) - b) ** 2 + z * z)


def field(kind: Kind, source: Source, points: Floats) -> Complexes:
    """Return E or H at points of shape (n, 3), none of which lies on the filament."""
    gap = distance_to_wire(source.b, points)
    rho = np.sqrt(points[:, 0] ** 2 + points[:, 1] ** 2)
    alpha = 2 * np.arcsinh(gap / np.maximum(2 * np.sqrt(rho * source.b), gap / 4))
    steps = np.floor(_STEPS_PER_OCTAVE * np.log2(alpha))
    result = np.empty(points.shape, dtype=complex)
    for step in np.unique(steps):
        group = np.flatnonzero(steps == step)
        result[group] = _at_one_range(kind, source, points[group], 2 ** (step / _STEPS_PER_OCTAVE))
    return result


def felt_modes(kind: Kind, source: Source, alpha: float) -> tuple[NDArray[np.bool_], int]:
    """Return which modes can be felt at this α, and the nodes that the trapezoid rule needs."""
    kb, size = source.k * source.b, np.abs(source.orders)
    strength = np.abs(source.currents) * (kb + size / kb if kind == "E" else 1)
    if not strength.any():
        return size == size.min(), 1
    # Mode n of the kernels stays level out to n ≈ kb, and then falls as exp(−αn).
    with np.errstate(divide="ignore"):
        log_strength = np.log(strength)
    felt = log_strength - alpha * np.maximum(size - kb, 0)
    floor = felt.max() + np.log(source.tolerance)
    keep = (felt > floor) | (size <= source.spread + size[felt.argmax()])
    reach = np.maximum(kb + 2 + (log_strength[keep] - floor) / alpha, source.spread)
    return keep, int(np.max(size[keep] + reach)) + 1


def sampled(orders: NDArray[np.int_], currents: Complexes, count: int) -> tuple[Floats, Complexes]:
    """Return equally spaced angles, and I dψ and (dI/dψ) dψ at them."""
    spectrum = np.zeros((2, count), dtype=complex)
    np.add.at(spectrum.T, orders % count, np.stack([currents, 1j * orders * currents], axis=-1))
    return 2 * np.pi / count * np.arange(count), 2 * np.pi * np.fft.ifft(spectrum)


def _at_one_range(kind: Kind, source: Source, points: Floats, alpha: float) -> Complexes:
    """Drop the modes that cannot be felt at this α, and use the cheaper rule."""
    keep, count = felt_modes(kind, source, alpha)
    orders, currents = source.orders[keep], source.currents[keep]
    if count > 256:
        nodes, weights = quadrature.graded(
            alpha, np.pi, abs(orders).max() + source.k * source.b + 2
        )
        # The graded rule has no FFT, and must first evaluate every mode at every node.
        dearer = count < _MOST_NODES and count * len(points) < orders.size * nodes.size
        if 4 * nodes.size < count and not dearer:
            angles, weights = np.concatenate([-nodes, nodes]), np.tile(weights, 2)
            return _graded(kind, source, orders, currents, points, angles, weights)
    return _trapezoid(kind, source, orders, currents, points, count)


def _trapezoid(
    kind: Kind,
    source: Source,
    orders: NDArray[np.int_],
    currents: Complexes,
    points: Floats,
    count: int,
) -> Complexes:
    """Sum over equally spaced nodes, which all the points share."""
    angles, (current, slope) = sampled(orders, currents, count)
    densities = _densities(kind, source, angles, current, slope)
    chord = -2 * source.b * np.stack([np.cos(angles), np.sin(angles)])
    mean_square = np.einsum("ij,ij->i", points, points)[:, None] + source.b**2
    sums = np.empty((len(points), 5), dtype=complex)
    for rows in slices(len(points), _CHUNK // count):
        excess = points[rows, :2] @ chord
        distance, mean = np.sqrt(mean_square[rows] + excess), np.sqrt(mean_square[rows])
        potential, gradient = kernels(source.k, source.b, distance, mean, excess)
        sums[rows, :3] = gradient @ densities[:, :3]
        if kind == "E":
            sums[rows, 3:] = potential @ densities[:, 3:]
    return _assemble(kind, source, points, sums)


def _graded(
    kind: Kind,
    source: Source,
    orders: NDArray[np.int_],
    currents: Complexes,
    points: Floats,
    angles: Floats,
    weights: Floats,
) -> Complexes:
    """Sum over nodes at the given angles from each point's own azimuth."""
    azimuth = np.arctan2(points[:, 1:2], points[:, :1])
    rho_b = np.hypot(points[:, :1], points[:, 1:2]) * source.b
    gap_square = distance_to_wire(source.b, points)[:, None] ** 2
    mean_square = gap_square + 2 * rho_b
    sums = np.zeros((len(points), 5), dtype=complex)
    for part in slices(angles.size, 64 * _CHUNK // orders.size):
        waves = np.exp(1j * np.outer(orders, angles[part])) * weights[part]
        for rows in slices(len(points), 4 * _CHUNK // max(waves.shape)):
            turned = currents * np.exp(1j * orders * azimuth[rows])
            current, slope = turned @ waves, (1j * orders * turned) @ waves
            densities = _densities(kind, source, azimuth[rows] + angles[part], current, slope)
            square = gap_square[rows] + 4 * rho_b[rows] * np.sin(angles[part] / 2) ** 2
            mean, excess = np.sqrt(mean_square[rows]), square - mean_square[rows]
            potential, gradient = kernels(source.k, source.b, np.sqrt(square), mean, excess)
            sums[rows, :3] += np.einsum("pn,pnc->pc", gradient, densities[..., :3])
            if kind == "E":
                sums[rows, 3:] += np.einsum("pn,pnc->pc", potential, densities[..., 3:])
    return _assemble(kind, source, points, sums)


def _densities(
    kind: Kind, source: Source, angles: Floats, current: Complexes, slope: Complexes
) -> Complexes:
    """Return the integrands' parts that do not depend on the point: three for g, two for G."""
    cos, sin = np.cos(angles), np.sin(angles)
    if kind == "H":
        return np.stack([current, current * cos, current * sin], axis=-1)
    return np.stack([slope, slope * cos, slope * sin, -current * sin, current * cos], axis=-1)


def _assemble(kind: Kind, source: Source, points: Floats, sums: Complexes) -> Complexes:
    """Turn the integrals of the densities into the field, and restore the common phase."""
    (x, y, z), b, k = points.T, source.b, source.k
    plain, cos, sin, along_x, along_y = sums.T
    phase = np.exp(-1j * k * np.sqrt(x * x + y * y + z * z + b * b)) / (4 * np.pi)
    if kind == "H":
        parts, scale = [z * cos, z * sin, b * plain - x * cos - y * sin], b * phase
    else:
        parts = [
            x * plain - b * (cos + k * k * along_x),
            y * plain - b * (sin + k * k * along_y),
            z * plain,
        ]
        scale = 1j * source.eta / k * phase
    return np.asarray((np.stack(parts) * scale).T)
