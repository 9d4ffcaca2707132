"""Where the wires run: which pairs couple, how near they come, and so how many modes they need."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loopkit import _checks, _geometry
from loopkit._checks import Floats
from loopkit._solver.parts import Loop

MIRROR = np.array([1.0, 1.0, -1.0])
# How far the coupling must have decayed by the last mode kept. A gap drives that mode only weakly,
# so the error in an impedance is smaller by three decades or more.
_DECADES = 3.5
_FIRST_SAMPLES = 16
_MOST_SAMPLES = 2**15


@dataclass(frozen=True)
class Circles:
    """Many circles at once. A circle's points are centre + b (cos ψ, sin ψ, 0) @ frame."""

    radii: Floats
    centres: Floats
    frames: Floats

    @classmethod
    def of(cls, loops: Sequence[Loop]) -> "Circles":
        """Return the loops' circles, followed by their mirror images in the ground."""
        radii = np.array([loop.radius for loop in loops] * 2)
        centres = np.array([loop.center for loop in loops])
        frames = np.array([_geometry.frame(loop.axis) for loop in loops])
        return cls(radii, *(np.concatenate([x, x * MIRROR]) for x in (centres, frames)))

    def __getitem__(self, index: NDArray[np.int_] | slice) -> "Circles":
        return Circles(self.radii[index], self.centres[index], self.frames[index])

    def seen_from(self, other: "Circles") -> "Circles":
        """Return each circle in the coordinates of its partner."""
        centres = np.einsum("pij,pj->pi", other.frames, self.centres - other.centres)
        return Circles(self.radii, centres, self.frames @ other.frames.mT)

    def spokes(self, angles: Floats) -> Floats:
        """Return the vectors from centre to wire, with shape (circles, angles, 3)."""
        unit = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        return unit @ (self.radii[:, None, None] * self.frames[:, :2])

    def points(self, angles: Floats) -> Floats:
        return self.centres[:, None] + self.spokes(angles)


def pairs(count: int, grounded: bool) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """Return the indices of each two circles that couple, once: the second may be an image."""
    first, second = np.triu_indices(count, 1)
    if not grounded:
        return first, second
    real, image = np.triu_indices(count)
    return np.concatenate([first, real]), np.concatenate([second, image + count])


def congruent(first: Circles, second: Circles) -> list[list[int]]:
    """Group the pairs that differ only by a rigid motion, as a regular array's do."""
    seen = second.seen_from(first)
    shape = np.c_[seen.centres / first.radii[:, None], seen.frames[:, :2].reshape(-1, 6)]
    groups: dict[tuple[float, ...], list[int]] = {}
    for pair, key in enumerate(np.c_[first.radii, second.radii, shape.round(12)].tolist()):
        groups.setdefault(tuple(key), []).append(pair)
    return list(groups.values())


def _approach(radius: Floats, others: Circles, angles: Floats) -> tuple[Floats, Floats]:
    """Return the distance and α (see `_ring.near`) from a circle about z to points on others."""
    x, y, z = np.moveaxis(others.points(angles), -1, 0)
    rho, b = np.sqrt(x * x + y * y), radius[:, None]
    distance = np.sqrt((rho - b) ** 2 + z * z)
    return distance, 2 * np.arcsinh(distance / np.maximum(2 * np.sqrt(rho * b), distance / 100))


def closest_approach(own: Circles, others: Circles) -> tuple[Floats, Floats]:
    """Return each pair's least distance, and the rate α at which `own`'s modes cease to couple."""
    others = others.seen_from(own)
    step = 2 * np.pi / _FIRST_SAMPLES
    distance, alpha = _approach(own.radii, others, step * np.arange(_FIRST_SAMPLES))
    distance, alpha = distance.min(axis=1), alpha.min(axis=1)
    # A sample can miss a dip only if the samples are further apart than the wires.
    for pair in np.flatnonzero(distance < 2 * step * others.radii):
        one = slice(pair, pair + 1)
        distance[pair], alpha[pair] = _refine(own.radii[one], others[one])
    return distance, alpha


def _refine(radius: Floats, other: Circles) -> tuple[float, float]:
    count = _FIRST_SAMPLES
    while True:
        count *= 8
        step = 2 * np.pi / count
        angles = step * np.arange(count)
        distance, alpha = _approach(radius, other, angles)
        if distance.min() > 2 * step * other.radii[0] or count >= _MOST_SAMPLES:
            break
    least = alpha.min()
    for _ in range(3):
        angles = angles[distance.argmin()] + np.linspace(-step, step, 65)
        distance, alpha = _approach(radius, other, angles)
        least, step = min(least, alpha.min()), step / 32
    return float(distance.min()), float(least)


def modes_needed(alpha: Floats, kb: Floats) -> NDArray[np.int_]:
    """Return the highest mode that couples, rounded up to even so that more pairs share a size.

    The coupling is level out to n ≈ kb, and then falls as J_n(kb) or exp(−αn), whichever is slower.
    """
    highest = kb + np.maximum(_DECADES * np.log(10) / alpha, 2 + 4.5 * np.cbrt(kb))
    return np.asarray(2 * np.ceil(np.minimum(highest, 1e9) / 2), dtype=int)


def describe(first: int, second: int, count: int) -> str:
    if second < count:
        return f"loops {first} and {second}"
    if second - count == first:
        return f"loop {first} and the ground"
    return f"loop {first} and the image of loop {second - count}"


def check_clear(
    loops: Sequence[Loop], first: NDArray[np.int_], second: NDArray[np.int_], distance: Floats
) -> None:
    """Refuse wires that touch, and warn of wires so close that their currents crowd."""
    wires = np.array([loop.wire_radius for loop in loops] * 2)
    contact = wires[first] + wires[second]
    clearance = distance / contact
    worst = clearance.argmin()
    names = describe(first[worst], second[worst], len(loops))
    if clearance[worst] <= 1 + 1e-9:
        raise ValueError(
            f"{names} touch or cross: their centre lines must stay more than "
            f"{contact[worst]:.4g} m apart, got {distance[worst]:.4g} m"
        )
    if clearance[worst] < 2.4:
        _checks.warn(
            f"{names} are within the thin-wire limit of 2.4 wire diameters, where current crowds "
            "to one side of a wire; use a model of the conductors' surfaces"
        )
