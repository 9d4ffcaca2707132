"""Store nec2c's results for the tests and the book: ``make reference``. Needs nec2c.

The file holds each case's whole geometry, in the keywords of loopkit's own classes.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

import loopkit as lk
from loopkit.book._show import cases
from tests.references import design_nec, exposure_nec, limits, nec, receiving_nec, shapes_nec

PATH = Path(cases.__file__).parents[1] / "nec2.json"
DIRECTIONS = [[theta, phi] for theta in (0, 30, 60, 80) for phi in (0, 90, 200)]
# Ω = 2 ln(2πb/a). The first is the staggered-loop report's wire, on which a segment is too stubby
# for NEC-2 to be good to 1 %. On the second it is 25 wire radii long.
OMEGAS = [12, 15]
POINTS = [[0.2, -0.3, 4.6], [-2.0, -1.0, 0.5], [6.0, 5.0, 7.0]]


def loop(*gaps: dict[str, Any], radius: float = 1.0, **place: Any) -> dict[str, Any]:
    sized = [{**gap, "width": nec.segment_width(radius)} for gap in gaps]
    return {"radius": radius, "gaps": sized, **place}


def feed(degrees: float = 0, volts: complex = 1) -> dict[str, Any]:
    return {"angle": np.radians(degrees), "voltage": str(complex(volts))}


def load(degrees: float, ohms: complex) -> dict[str, Any]:
    return {"angle": np.radians(degrees), "impedance": str(complex(ohms))}


def case(kb: float, *loops: dict[str, Any], ground: Any = None) -> dict[str, Any]:
    return {"frequency": kb * nec.CONSTANTS.c / (2 * np.pi), "loops": loops, "ground": ground}


CASES = {
    "small loop": case(0.1, loop(feed())),
    "resonant loop": case(1.1, loop(feed())),
    "large loop": case(2.1, loop(feed())),
    "near antiresonance": case(0.5, loop(feed())),
    "coaxial pair": case(1, loop(feed()), loop(feed(), center=[0, 0, 3])),
    "staggered pair": case(1, loop(feed(-90)), loop(feed(90), center=[0, 2.673, 1.362])),
    "coplanar pair": case(1, loop(feed()), loop(feed(), center=[0, 3.14, 0])),
    "tilted pair": case(1.1, loop(feed()), loop(feed(45, 1j), center=[1, 2, 2], axis=[1, 0.5, 1])),
    "unequal, parasitic": case(
        1.05,
        loop(feed()),
        loop(radius=1.1, center=[0, 0, -1.2]),
        loop(radius=0.9, center=[0.3, 0, 1]),
    ),
    "loaded": case(1, loop(feed(), load(135, 100 - 150j))),
    # nec2c takes every skin to be thin, so this one must be.
    "resistive wire": case(1, loop(feed(), conductivity=1e5)),
    "level over ground": case(1, loop(feed(), center=[0, 0, 1.6]), ground={}),
    "upright over ground": case(1.1, loop(feed(90), center=[0, 0, 2], axis=[0, 1, 0]), ground={}),
    "tilted pair over ground": case(
        1.1,
        loop(feed(), center=[0, 0, 2], axis=[1, 1, 1]),
        loop(load(0, 50), center=[3, 0, 1.5]),
        ground={},
    ),
}
SOILS = {
    "average": {"permittivity": 13, "conductivity": 0.005},
    "dry": {"permittivity": 4, "conductivity": 0.001},
    "wet": {"permittivity": 30, "conductivity": 0.03},
}
UPRIGHT, LEVEL = [0, 1, 0], [0, 0, 1]
for name, soil, kb, height, axis in [
    ("small, upright", "average", 0.149, 3, UPRIGHT),
    ("small, level", "average", 0.149, 3, LEVEL),
    ("small, tilted", "dry", 0.22, 2.5, [1, 1, 1]),
    ("resonant, upright", "average", 1, 2, UPRIGHT),
    ("resonant, level", "wet", 1, 1, LEVEL),
]:
    antenna = loop(feed(-90), radius=1, center=[0, 0, height], axis=axis)
    CASES[f"{name}, {soil} earth"] = case(kb, antenna, ground=SOILS[soil])
CASES["pair, dry earth"] = case(
    1,
    loop(feed(), center=[0, 0, 2], axis=UPRIGHT),
    loop(center=[1, 2, 2.5], axis=[1, 2, 0]),
    ground=SOILS["dry"],
)


def with_results(shape: dict[str, Any], omega: int) -> dict[str, Any]:
    thickness = 2 * np.pi * np.exp(-omega / 2)
    wires = [{**each, "wire_radius": thickness * each["radius"]} for each in shape["loops"]]
    description = {**shape, "loops": wires}
    loops, frequency, ground = cases.arguments(description)
    found = {
        "impedance": list(map(str, nec.impedance(loops, frequency, ground)[0].tolist())),
        "gain_dbi": nec.gain(loops, frequency, ground, np.array(DIRECTIONS)).tolist(),
    }
    if ground is None or isinstance(ground, lk.PerfectGround):
        fields = np.array([nec.fields(loops, frequency, ground, np.array(p)) for p in POINTS])
        for kind, values in zip("eh", fields[:, :, 0].swapaxes(0, 1), strict=True):
            found[f"{kind}_field"] = [[f"{value:.5g}" for value in row] for row in values]
    return {"omega": omega, **description, **found}


def dipole_resistance(length: float) -> float:
    """A thin wire, of radius 1e-5 wavelengths: 2 mm across at 3 MHz."""
    return nec.chain(np.linspace((0, 0, 0), (0, 0, length), 52), 1e-5, fed=25)[0].real


def coil_evenness(length: float) -> float:
    """Five turns, four wire diameters apart. Radiation goes as the mean current, squared."""
    radius, angles = length / (10 * np.pi), np.linspace(0, 10 * np.pi, 121)
    helix = np.c_[np.cos(angles), np.sin(angles), 0.04 * angles / (2 * np.pi)]
    points = radius * np.vstack([helix, helix[[-1, 0]] + (0.15, 0, 0), helix[0]])
    currents = nec.chain(points, radius / 200, fed=121)[1][:120]
    return float(abs(currents.mean()) ** 2 / np.mean(abs(currents) ** 2))


def write_limits() -> None:
    curves = {
        "dipole: resistance": (dipole_resistance, [0.5, 0.55, 0.6, 0.65, 0.7, 0.8, 0.9]),
        "coil: squared mean current over mean square": (coil_evenness, [0.2, 0.25, 0.3, 0.4, 0.5]),
    }
    data = {name: [at, [round(f(x), 3) for x in at]] for name, (f, at) in curves.items()}
    limits.NEC_PATH.write_text(json.dumps(data) + "\n", encoding="utf-8")


def main() -> None:
    write_limits()
    design_nec.write()
    shapes_nec.write()
    receiving_nec.write()
    exposure_nec.write()
    lines = [
        json.dumps({"name": name, **with_results(shape, omega)})
        for omega in OMEGAS
        for name, shape in CASES.items()
    ]
    made_by = f"tests/references/store.py, with nec2c and {nec.SIDES} segments a loop"
    head = json.dumps({"made_by": made_by, "directions": DIRECTIONS, "points": POINTS})[:-1]
    PATH.write_text(head + ', "cases": [\n' + ",\n".join(lines) + "\n]}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
