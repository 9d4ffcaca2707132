"""A current as short elements, and the sums that give their fields.

An element at r′ has the moment m = I t dψ and the slope s = (dI/dψ) dψ, which stands for its
charge. With G = exp(−jkR)/R and g = (1 + jkR) G/R², the point p comes outside the sums:

    E = (jη/4πk) [ p Σ g s − Σ g s r′ − k² Σ G m ]
    H = (1/4π) [ (Σ g m) × p − Σ g m × r′ ]
"""

from dataclasses import dataclass

import numpy as np
from scipy import spatial

from loopkit._geometry.arcs import length
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_VALUES = 2**13  # at a time: small enough to stay in the processor's cache


@dataclass(frozen=True)
class Elements:
    """Pieces of a current, each with its rule's weight. The arrays share their first axes."""

    points: Floats
    moments: Complexes
    slopes: Complexes

    @classmethod
    def joined(cls, parts: list["Elements"]) -> "Elements":
        """Return all the parts' elements in a single row."""
        return cls(
            np.vstack([part.points.reshape(-1, 3) for part in parts]),
            np.vstack([part.moments.reshape(-1, 3) for part in parts]),
            np.hstack([part.slopes.ravel() for part in parts]),
        )


def kernels(
    k: float, size: float, distance: Floats, mean: Floats, excess: Floats
) -> tuple[Complexes, Complexes]:
    """Return G and g, less the phase of the distance `mean`, where `excess` is R² − `mean`².

    The path difference is at most `size`. It is formed without subtracting two distances, so it
    survives any range.
    """
    phase, inverse = -k * excess / (distance + mean), 1 / distance
    potential, gradient = np.empty((2, *distance.shape), dtype=complex)
    # Sines are most of the cost. On a small antenna the phase is under a radian, and one will do.
    sine = np.sin(phase)
    cosine = np.sqrt(1 - sine * sine) if k * size < 0.7 else np.cos(phase)
    np.multiply(cosine, inverse, out=potential.real)
    np.multiply(sine, inverse, out=potential.imag)
    np.multiply(inverse, inverse, out=gradient.real)
    np.multiply(k, inverse, out=gradient.imag)
    gradient *= potential
    return potential, gradient


class Sums:
    """The fields of some elements. All places are measured from `origin`, which is near them.

    The elements' arrays may have a further first axis, for separate sets with an origin each.
    """

    def __init__(self, elements: Elements, origin: Floats, k: float, eta: float) -> None:
        self._k, self.places = k, elements.points - origin
        self._radii = length(self.places)[..., None, :]
        moments = elements.moments / (4 * np.pi)
        charges = 1j * eta / (4 * np.pi * k) * elements.slopes[..., None]
        self._with_potential = -1j * eta * k * moments
        self._with_gradient = np.concatenate(
            [charges, charges * self.places, moments, _cross(moments, self.places)], axis=-1
        )

    def at(self, p: Floats, distance: Floats) -> Complexes:
        """Return E and H at the places p, with shape (..., places, 2, 3).

        `distance` runs from each place to each element. Infinity there leaves an element out.
        """
        k, mean, excess = self._k, length(p)[..., None], self._radii**2 - 2 * p @ self.places.mT
        potential, gradient = kernels(k, self._radii.max(), distance, mean, excess)
        sums = gradient @ self._with_gradient
        e = p * sums[..., :1] - sums[..., 1:4] + potential @ self._with_potential
        h = _cross(sums[..., 4:7], p) - sums[..., 7:]
        return np.asarray(np.stack([e, h], axis=-2) * np.exp(-1j * k * mean)[..., None])

    def __call__(self, p: Floats) -> Complexes:
        """Return E and H of all the elements of one set, at any number of places."""
        chunks = slices(len(p), _VALUES // len(self.places))
        return np.concatenate(
            [self.at(p[some], spatial.distance.cdist(p[some], self.places)) for some in chunks]
        )


def _cross(a: Complexes, b: Floats) -> Complexes:
    """Return a × b, with less ado than `np.cross`."""
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return a[..., ahead] * b[..., behind] - a[..., behind] * b[..., ahead]
