"""Distances over an earth against brute force: ``python -m tests.references.exposure_search``.

For seeded antennas of every shape, from lying on the ground upward, clouds of points find the
worst of `e_field` and `h_field` beyond a distance. They share nothing with the search.
"""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

import loopkit as lk
from loopkit._util.checks import Floats
from tests.references.exposure_nec import CASES, Case

EARTHS = [(3, 1e-4), (13, 0.005), (30, 0.03), (80, 0.001), (81, 5)]


def antenna(seed: int) -> tuple[lk.Solution, float]:
    """Return a solution and a power."""
    rng = np.random.default_rng(seed)
    size, kb, lift, power = np.exp(rng.uniform(*np.log([(0.1, 0.05, 2e-3, 5), (6, 1.5, 6, 1500)])))
    axis = [(0, 1, 0), (0, 0, 1), tuple(rng.normal(size=3))][rng.integers(3)]
    place: dict[str, Any] = {
        "axis": axis,
        "conductivity": 58e6,
        "gaps": [lk.Feed(rng.uniform(0, 6))],
    }
    sides, wire = int(rng.integers(3, 7)), size / 1000

    def loop(height: float) -> lk.Loop | lk.Polygon | lk.Coil:
        if seed % 7 == 6:
            return lk.Coil(size, wire, 2, size / 8, (0, 0, height), **place)
        if seed % 2:
            return lk.Polygon.regular(sides, 6 * size, wire, (0, 0, height), **place)
        return lk.Loop(size, wire, (0, 0, height), **place)

    raised = loop(lift * size + wire - loop(0)._shape.heights[0])
    earth = lk.Earth(*EARTHS[rng.integers(len(EARTHS))])
    return lk.solve(raised, max(kb * lk.SI.c / (2 * np.pi * size), 4e5), earth), float(power)


def worst_beyond(
    solution: lk.Solution, power: float, ruler: Callable[[Floats], Floats], least: float, count: int
) -> float:
    """Return the greatest field over its limit, among points at least this far out by the ruler.

    `count` are scattered on and above the ground, most of them just beyond that distance. Then
    clouds that shrink are scattered about the worst.
    """
    rng, shape = np.random.default_rng(0), solution.loops[0]._shape
    limits = np.array(lk.exposure.limits_rms(solution.frequency))
    limits *= np.sqrt(2 * solution.input_power / power)
    rays = rng.normal(size=(count, 3))
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    starts = shape.points(rng.uniform(0, 2 * np.pi, count))
    reach = least - ruler(starts)[:, None].clip(max=0.99 * least)
    points, worst = starts + rays * reach * (1 + rng.uniform(size=(count, 1)) ** 4), 0.0
    spread = 0.3 * shape.distance(points)[:, None]
    for _ in range(9):
        for _ in range(3):  # push any that are too near straight out
            points[:, 2] = np.maximum(points[:, 2], 0)
            here = ruler(points)
            outward = np.transpose([ruler(points + 1e-6 * x) - here for x in np.eye(3)]) / 1e-6
            points += outward * np.maximum(1.00001 * least - here, 0)[:, None]
        valid = (ruler(points) >= least) & (points[:, 2] >= 0)
        points, spread = points[valid], spread[valid]
        fields = np.linalg.norm([solution.e_field(points), solution.h_field(points)], axis=-1)
        excess = np.nan_to_num(np.max(fields.T / limits, axis=1))
        worst, kept = max(worst, excess.max()), np.argsort(excess)[-count // 100 :].repeat(15)
        spread = 0.55 * spread[kept]
        points = points[kept] + spread * rng.normal(size=(kept.size, 3))
    return float(worst)


def excesses(seed: int, count: int = 3000) -> Floats:
    """Return the worst beyond `compliance_distance` and `clearance`, and from 1.5 % inside each.

    The shape is (functions, 2). A distance that is only the antenna's own size has no inside.
    """
    solution, power = antenna(seed)
    shape, wire, found = solution.loops[0]._shape, solution.loops[0].wire_radius, []
    for function, ruler, least in [
        (
            lk.exposure.compliance_distance,
            lambda points: np.linalg.norm(points - shape.centre, axis=1),
            shape.bound + wire,
        ),
        (lk.exposure.clearance, lambda points: shape.distance(points) - wire, wire),
    ]:
        ours = function(solution, power)
        beyond, inside = (
            worst_beyond(solution, power, ruler, x, count) if x >= least else np.inf
            for x in (ours, ours / 1.015)
        )
        found.append([beyond, inside])
    return np.array(found)


def over_the_envelope(case: Case, every: int = 1) -> Floats:
    """Return `compliance_distance` over the true one, at powers that put that from 1 to 30 m.

    Along the ground the field has fringes, and the hardest powers are those at which the crest of
    one only just fails. They are all among these. The truth is from 240 spheres.
    """
    solution, radii = case.solve(), np.union1d(np.geomspace(1, 45, 240), max(case.height, 1))
    lowest = np.arccos(np.maximum(-case.height / radii, -1))
    theta = np.outer(lowest, 1 - np.linspace(0, 1, 24) ** 2)[..., None]
    phi = np.linspace(0, np.pi, 13)
    rays = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    points = radii[:, None, None, None] * np.stack(np.broadcast_arrays(*rays), axis=-1)
    points[..., 2] = np.maximum(points[..., 2] + case.height, 0)
    fields = np.linalg.norm([solution.e_field(points), solution.h_field(points)], axis=-1)
    limits = np.sqrt(2) * np.array(lk.exposure.limits_rms(solution.frequency))
    worst = np.max(fields.T / limits, axis=(0, 1, 3))
    outermost = worst == np.maximum.accumulate(worst[::-1])[::-1]
    crest = np.r_[False, worst[1:] > worst[:-1]]
    chosen = outermost & (radii < 30) & (crest | (np.arange(radii.size) % (30 * every) == 0))
    powers = solution.input_power / worst[chosen] ** 2
    return np.array([lk.exposure.compliance_distance(solution, x) for x in powers]) / radii[chosen]


if __name__ == "__main__":
    warnings.simplefilter("ignore", lk.ValidityWarning)
    each = np.array([excesses(seed) for seed in range(*map(int, sys.argv[1:] or ["100"]))])
    for name, (beyond, inside) in zip(
        ("distance", "clearance"), each.transpose(1, 2, 0), strict=True
    ):
        print(f"{name}: at most {beyond.max():.4f} beyond, and at least {inside.min():.4f} inside")
    ratios = np.hstack([over_the_envelope(case) for case in CASES])
    print(f"{ratios.size} distances, over the true ones: {ratios.min():.4f} to {ratios.max():.4f}")
