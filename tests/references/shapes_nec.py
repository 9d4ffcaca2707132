"""Polygons and coils beside NEC-2: ``python -m tests.references.shapes_nec`` prints each gap.

`shapes-nec2.json` holds nec2c's results for these cases; ``make reference`` writes it.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

import loopkit as lk
from loopkit import Coil, Feed, Load, Loop, Polygon
from tests.references import nec

PATH = Path(__file__).with_name("shapes-nec2.json")
DIRECTIONS = np.array([(theta, phi) for theta in (0, 30, 60, 80) for phi in (0, 90, 200)])
POINTS = np.array([(0.2, -0.3, 2.6), (-1.0, -0.6, 0.5), (6.0, 5.0, 7.0)])
_A, _FED, _UP, _SOIL = 1e-3, [Feed()], (0, 1, 0), lk.Earth(13, 0.005)
_TWISTED = [(0.5, -0.5, 0), (0.6, 0.5, 0.2), (-0.4, 0.7, -0.1), (-0.7, 0, 0.4), (-0.3, -0.5, 0)]


def _square(center: Any = (0, 0, 0), axis: Any = (0, 0, 1), **options: Any) -> Polygon:
    return Polygon.regular(4, 4, _A, center, axis, **{"gaps": _FED, **options})


def _coil(center: Any = (0, 0, 0), axis: Any = (0, 0, 1)) -> Coil:
    return Coil(0.25, _A, 4, 0.045, center, axis, gaps=_FED, lead=0.08)


# Each is loops, megahertz and a ground. None is near antiresonance.
CASES: dict[str, tuple[list[Any], float, Any]] = {
    "small square": ([_square()], 10, None),
    "small octagon": ([Polygon.regular(8, 3.2, _A, gaps=_FED)], 14.2, None),
    "quad": ([_square()], 82, None),
    "quad, fed beside a corner": ([_square(gaps=[Feed(0.7)])], 82, None),
    "delta": ([Polygon.regular(3, 4, _A, gaps=_FED)], 82, None),
    "rectangle": ([Polygon.rectangle(1.3, 0.7, _A, gaps=_FED)], 82, None),
    "twisted and loaded": ([Polygon(_TWISTED, _A, gaps=[Feed(), Load(2, 80 - 60j)])], 75, None),
    "resistive quad": ([_square(conductivity=3e6)], 82, None),
    "quad and circular reflector": ([_square(), Loop(0.67, _A, (0, 0, -0.6))], 82, None),
    "quad over ground": ([_square((0, 0, 1), _UP)], 82, lk.PerfectGround()),
    "quad over earth": ([_square((0, 0, 1.5), _UP)], 82, _SOIL),
    "coil": ([_coil()], 5, None),
    "coil, past self-resonance": ([_coil()], 57, None),
    "coil over ground": ([_coil((0, 0, 0.5), _UP)], 5, lk.PerfectGround()),
    "coil in a loaded square": ([_coil(), _square(gaps=[Load(0, 20)])], 5, None),
}


def arguments(name: str) -> tuple[list[Any], float, Any]:
    loops, megahertz, ground = CASES[name]
    return [nec.on_segments(loop) for loop in loops], 1e6 * megahertz, ground


def write() -> None:
    lines = []
    for name in CASES:
        case = arguments(name)
        found: dict[str, Any] = {
            "impedance": str(complex(nec.impedance(*case)[0, 0])),
            "gain_dbi": nec.gain(*case, DIRECTIONS).tolist(),
        }
        if not isinstance(case[2], lk.Earth):
            fields = np.array([nec.fields(*case, point) for point in POINTS]).swapaxes(0, 1)
            found["fields"] = [f"{value:.5g}" for value in fields.flat]
        lines.append(f"{json.dumps(name)}: {json.dumps(found)}")
    PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def differences(name: str) -> dict[str, float]:
    """Return the largest relative differences; the gain's is against its peak."""
    stored = json.loads(PATH.read_text("utf-8"))[name]
    solution = lk.solve(*arguments(name), constants=nec.CONSTANTS)
    ours, theirs = solution.input_impedance[0], complex(stored["impedance"])
    gain = solution.gain(*np.radians(DIRECTIONS).T)
    found = {
        "impedance": abs(theirs / ours - 1),
        "resistance": abs(theirs.real / ours.real - 1),
        "gain": np.max(abs(10 ** (np.array(stored["gain_dbi"]) / 10) - gain)) / gain.max(),
    }
    if "fields" in stored:
        fields = np.array([solution.e_field(POINTS), solution.h_field(POINTS)])
        miss = np.array(stored["fields"], dtype=complex).reshape(fields.shape) - fields
        found["fields"] = np.max(np.linalg.norm(miss, axis=-1) / np.linalg.norm(fields, axis=-1))
    return found


if __name__ == "__main__":
    for case in CASES:
        print(case, *(f"{what} {100 * x:.2f} %" for what, x in differences(case).items()), sep="; ")
