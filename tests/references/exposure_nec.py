"""Exposure over an earth, beside exact fields: ``python -m tests.references.exposure_nec``.

We find the worst E and H on spheres about a loop, without loopkit's own fields. That gives the
power at which each sphere is just safe, and we ask loopkit for the distance at that power. It must
be no less. It is rightly more where a patch of ground fails between two spheres.

NEC-2's Sommerfeld ground gives only part of this. Its E breaks down a wavelength from the image,
and its H is not the curl of that E near the soil. So both fields come from `sommerfeld_fields`,
and NEC-2's E checks them where it can. All are for one ampere at the feed, since NEC-2's input
resistance is not sound for so small a loop on the low bands.

`exposure-nec2.json` holds the fields, NEC-2's efficiencies for Chapter 9's two places of the
capacitor, and its clearances from a large square in free space; ``make reference`` writes it.
"""

import dataclasses
import functools
import itertools
import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import loopkit as lk
from loopkit._util import quadrature
from loopkit._util.checks import Floats
from tests.references import nec, sommerfeld_fields

PATH = Path(__file__).with_name("exposure-nec2.json")
RADII = np.array([1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16])
SOILS = {
    "dry": lk.Earth(3, 1e-4),
    "average": lk.Earth(13, 0.005),
    "wet": lk.Earth(30, 0.03),
    "lake": lk.Earth(80, 0.001),
    "sea": lk.Earth(81, 5),
}
# Each is the loop's axis, and the angle of its gap.
POSES = {
    "top": ((0, 1, 0), -np.pi / 2),
    "bottom": ((0, 1, 0), np.pi / 2),
    "level": ((0, 0, 1), 0),
}
SQUARE_MEGAHERTZ, WATTS = (3.65, 14.2, 28.5), (5, 100, 1500)
_SIDES, _SQUARE_SIDES = 36, 252
_AZIMUTHS = np.radians(np.arange(0, 181, 10))  # every loop is symmetrical about y = 0


class Case(NamedTuple):
    """A loop 1 m across, of 22 mm copper tube, fed where its capacitor would be."""

    soil: str
    pose: str
    height: float
    megahertz: float

    def __str__(self) -> str:
        return f"{self.soil}, {self.pose}, {self.height:g} m, {self.megahertz:g} MHz"

    def arguments(self, sides: int = _SIDES) -> tuple[list[Any], float, lk.Earth]:
        axis, angle = POSES[self.pose]
        loop = lk.Loop(0.5, 0.011, (0, 0, self.height), axis, 58e6, [lk.Feed(angle)])
        return [nec.on_segments(loop, sides)], 1e6 * self.megahertz, SOILS[self.soil]

    def solve(self, sides: int = _SIDES) -> lk.Solution:
        return lk.solve(*self.arguments(sides), constants=nec.CONSTANTS)


CASES = [
    Case(*each) for each in itertools.product(SOILS, POSES, (0.8, 1.5, 3, 6), (3.6, 14.2, 28.5))
]
EFFICIENCY_CASES = [
    Case("average", pose, 1.5, megahertz)
    for megahertz in (14.2, 28.5)
    for pose in ("top", "bottom")
]


def _meridians(case: Case, radii: Floats) -> tuple[Floats, Floats]:
    """Return ρ and z on each sphere, from the top to the bottom or the ground."""
    theta = np.outer(np.arccos(np.maximum(-case.height / radii, -1)), np.linspace(0, 1, 25))
    rho, rise = radii[:, None] * np.sin(theta), radii[:, None] * np.cos(theta)
    return rho.ravel(), np.maximum(case.height + rise, 0).ravel()


def exact_fields(case: Case, radii: Floats = RADII) -> Floats:
    """Return the greatest E and H on each sphere, for one ampere: (2, radii)."""
    solution = case.solve()
    (ring,) = solution.ring_currents()
    both = sommerfeld_fields.fields(ring, SOILS[case.soil], *_meridians(case, radii), _AZIMUTHS)
    worst = np.linalg.norm(both, axis=-1).reshape(2, radii.size, -1).max(axis=-1)
    return np.asarray(worst / abs(solution.feed_current[0]))


def e_from_nec(case: Case) -> Floats:
    """Return NEC-2's greatest E for one ampere, on each sphere within a wavelength of the image."""
    loops, frequency, ground = case.arguments()
    radii = RADII[RADII + 2 * case.height + 0.5 < 0.95 * nec.CONSTANTS.wavelength(frequency)]
    if not radii.size:
        return radii
    cards = nec._deck(loops, np.array([frequency]), ground, _SIDES)
    for (rho, z), phi in itertools.product(np.transpose(_meridians(case, radii)), _AZIMUTHS[::3]):
        point = np.round([rho * np.cos(phi), rho * np.sin(phi), z], 6)
        cards.append(nec._card("NE", 0, 1, 1, 1, *point, 0, 0, 0))
    report = nec._run(cards)
    amperes = np.hypot(*nec._tables(report, "ANTENNA INPUT PARAMETERS")[0, 4:6])
    sizes = np.linalg.norm(nec._tables(report, "NEAR ELECTRIC FIELDS")[:, 3::2], axis=-1)
    return np.asarray(sizes.reshape(radii.size, -1).max(axis=-1) / amperes)


def efficiency_from_nec(case: Case) -> float:
    """Return NEC-2's gain, integrated over the sky and divided by 4π."""
    cosines, weights = quadrature.gauss([0, 0.1, 1], 12)
    directions = itertools.product(np.degrees(np.arccos(cosines)), np.arange(0, 360, 30))
    decibels = nec.gain(*case.arguments(nec.SIDES), np.array(list(directions)))
    return float(weights @ (10 ** (decibels / 10)).reshape(cosines.size, -1).mean(axis=1) / 2)


def square() -> Any:
    """Return a square 84 m round, of 2 mm copper wire, fed at the middle of a side."""
    loop = lk.Polygon.regular(4, 84, 0.001, conductivity=58e6, gaps=[lk.Feed()])
    return nec.on_segments(loop, _SQUARE_SIDES)


def clearances_from_nec(megahertz: float) -> list[float]:
    """Return the farthest from the `square`'s wire that NEC-2 fails the FCC, at each of `WATTS`.

    Rays run from half of the wire into the upper half of space, and up the axis.
    """
    loop, hertz, ranges = square(), 1e6 * megahertz, np.geomspace(0.02, 16, 40)
    angles, turns = np.linspace(0, np.pi, 97), np.linspace(0, np.pi, 7)
    starts = loop._shape.points(angles)
    along = loop._shape.points(angles + 1e-3) - loop._shape.points(angles - 1e-3)
    outward = np.cross(along / np.linalg.norm(along, axis=1, keepdims=True), (0, 0, 1))
    rays = np.cos(turns)[:, None, None] * outward + np.sin(turns)[:, None, None] * (0, 0, 1)
    points = (starts[:, None] + rays[:, :, None] * ranges[:, None]).reshape(-1, ranges.size, 3)
    points = np.vstack([points, np.outer(np.linspace(0, 16, ranges.size), (0, 0, 1))[None]])
    cards = nec._deck([loop], np.array([hertz]), None, _SQUARE_SIDES)
    for name, point in itertools.product(("NE", "NH"), points.reshape(-1, 3).round(5)):
        cards.append(nec._card(name, 0, 1, 1, 1, *point, 0, 0, 0))
    report = nec._run(cards)
    sizes = [nec._tables(report, f"NEAR {x} FIELDS")[:, 3::2] for x in ("ELECTRIC", "MAGNETIC")]
    limits = np.sqrt(2) * np.array(lk.exposure.limits_rms(hertz))[:, None]
    excess = np.max(np.linalg.norm(sizes, axis=-1) / limits, axis=0).reshape(points.shape[:2])
    found, watts = [], nec._tables(report, "ANTENNA INPUT PARAMETERS")[0, -1]
    for power in WATTS:
        levels = np.log(excess * np.sqrt(power / watts))
        ray, at = np.nonzero(levels[:, :-1] * levels[:, 1:] < 0)
        share = (levels[ray, at] / (levels[ray, at] - levels[ray, at + 1]))[:, None]
        crossings = (1 - share) * points[ray, at] + share * points[ray, at + 1]
        found.append(round(float(loop._shape.distance(crossings).max() - loop.wire_radius), 4))
    return found


def write() -> None:
    found: dict[str, Any] = {
        "efficiency": {str(case): round(efficiency_from_nec(case), 4) for case in EFFICIENCY_CASES},
        "clearance": {str(mhz): clearances_from_nec(mhz) for mhz in SQUARE_MEGAHERTZ},
    }
    for case in CASES:
        rows = zip(("E", "H", "NEC-2's E"), (*exact_fields(case), e_from_nec(case)), strict=True)
        found[str(case)] = {name: [float(f"{x:.4g}") for x in row] for name, row in rows}
    lines = (f"{json.dumps(name)}: {json.dumps(values)}" for name, values in found.items())
    PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


@functools.cache
def stored() -> Any:
    return json.loads(PATH.read_text("utf-8"))


def nec_over_exact(case: Case) -> Floats:
    """Return NEC-2's greatest E over the exact one, on each sphere that it has."""
    found = stored()[str(case)]
    return np.array([nec / ours for nec, ours in zip(found["NEC-2's E"], found["E"], strict=False)])


def safe_currents(case: Case) -> Floats:
    """Return the peak amperes at which each sphere, and those beyond, meet the FCC's limits."""
    found, (e, h) = stored()[str(case)], lk.exposure.limits_rms(1e6 * case.megahertz)
    each = np.sqrt(2) * np.minimum(e / np.array(found["E"]), h / np.array(found["H"]))
    return np.minimum.accumulate(each[::-1])[::-1]


def ratios(case: Case, spheres: slice = slice(None)) -> Floats:
    """Return loopkit's distance over each sphere's radius."""
    solution = case.solve()
    powers = safe_currents(case)[spheres] ** 2 * solution.input_impedance[0].real / 2
    found = [lk.exposure.compliance_distance(solution, watts) for watts in powers]
    return np.asarray(found / RADII[spheres])


def customary_ratios(case: Case) -> Floats:
    """Return the same for the allowance of 1.6 alone."""
    solution = case.solve()
    (ring,) = solution.ring_currents()
    rings = (
        dataclasses.replace(ring, modes={n: drive * i for n, i in ring.modes.items()})
        for drive in safe_currents(case) / abs(solution.feed_current[0])
    )
    found = [lk.exposure.compliance_distance(each, ground_reflection=True) for each in rings]
    return np.asarray(found / RADII)


if __name__ == "__main__":
    measures = {
        "NEC-2's E over the exact": nec_over_exact,
        "loopkit's distance over the sphere's": ratios,
        "the allowance's over the sphere's": customary_ratios,
    }
    for soil, (name, measure) in itertools.product(SOILS, measures.items()):
        values = np.hstack([measure(case) for case in CASES if case.soil == soil])
        low, middle, high = np.percentile(values, [0, 50, 100])
        print(f"{soil}, {name}: {low:.3f} to {high:.3f}, median {middle:.3f}, of {values.size}")
