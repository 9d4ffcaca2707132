"""Reception beside NEC-2: ``python -m tests.references.receiving_nec`` prints the differences.

NEC-2 is lit by plane waves, with a load in place of the feed, and so makes no use of reciprocity.
`receiving-nec2.json` holds the load's currents; ``make reference`` writes it.
"""

import dataclasses
import json
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

import loopkit as lk
from loopkit import Feed, Load, Loop
from loopkit._util.checks import Complexes
from tests.references import nec, shapes_nec

PATH = Path(__file__).with_name("receiving-nec2.json")
WAVES = np.array([(*way, tilt) for way in shapes_nec.DIRECTIONS for tilt in (0, 90)])
_SOIL = lk.Earth(13, 0.005)


def _ring(center: Any = (0, 0, 0), axis: Any = (0, 1, 0), gaps: Any = None) -> list[Loop]:
    return [Loop(0.5, 1e-3, center, axis, gaps=gaps or [Feed()])]


# Each is loops, megahertz and a ground.
CASES: dict[str, tuple[list[Any], float, Any]] = {
    "small circle": (_ring(), 7, None),
    "circle with a shallow null": (_ring(), 28, None),
    "full-wave circle, tilted and moved": (_ring((0.4, -1, 2), (1, 2, 2)), 100, None),
    "circle with two gaps": (_ring(gaps=[Feed(), Feed(np.pi)]), 28, None),
    "circle with two unequal gaps": (_ring(gaps=[Feed(0, 2), Feed(2, -1 + 1j)]), 28, None),
    "circle over ground": (_ring((0, 0, 2)), 14, lk.PerfectGround()),
    "circle over earth": (_ring((0, 0, 2)), 14, _SOIL),
    "level circle over earth": (_ring((0, 0, 2), (0, 0, 1)), 28, _SOIL),
    **shapes_nec.CASES,
}


def _sides(name: str) -> int:
    """A coil needs far more segments in NEC-2 to receive than to send; see docs/validation.md."""
    return nec.SIDES * (8 if isinstance(CASES[name][0][0], lk.Coil) else 1)


def _arguments(name: str, sides: int) -> tuple[list[Any], float, Any]:
    loops, megahertz, ground = CASES[name]
    return [nec.on_segments(loop, sides) for loop in loops], 1e6 * megahertz, ground


def _feeds(loops: list[Any]) -> list[Feed]:
    return [gap for loop in loops for gap in loop.gaps if isinstance(gap, Feed)]


def _load(loops: list[Any]) -> complex:
    """NEC-2 cannot join two gaps, so several are shorted, and their currents added."""
    return 50 if len(_feeds(loops)) == 1 else 0


def from_nec(name: str, sides: int) -> Complexes:
    """Return the current in the load for each of the waves, in amperes."""
    loops, frequency, ground = _arguments(name, sides)
    ohms, weights = _load(loops), [getattr(g, "voltage", 0) for loop in loops for g in loop.gaps]

    def passive(gap: Any) -> Any:
        return Load(gap.angle, ohms, gap.width) if isinstance(gap, Feed) else gap

    loaded = [dataclasses.replace(loop, gaps=list(map(passive, loop.gaps))) for loop in loops]
    currents = nec.received(loaded, frequency, ground, WAVES, sides)
    return currents @ weights / _feeds(loops)[0].voltage


def from_loopkit(name: str, sides: int) -> Complexes:
    loops, frequency, ground = _arguments(name, sides)
    solution = lk.solve(loops, frequency, ground, constants=nec.CONSTANTS)
    theta, phi, tilt = np.radians(WAVES).T
    h_theta, h_phi = lk.receiving.effective_height(solution, theta, phi)
    impedance = lk.receiving.terminal_impedance(solution)
    return (h_theta * np.cos(tilt) + h_phi * np.sin(tilt)) / (impedance + _load(loops))


def null_with_a_cable(tag: int, segment: int) -> float:
    """Return the depth in dB of the null of Chapter 13's square, with one wire hanging from it.

    The load is in this segment of wire `tag`: 1 is the top, 2 a side, and 3 half of the bottom.
    """
    ring = [(0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5), (0, -0.5), (0.5, -0.5), (0.5, 0.5)]
    wires = zip([*pairwise(ring), ((0, -0.5), (0, -3.5))], [25, 25, 12, 12, 25, 72], strict=True)
    cards = ["CE"]
    for number, ((start, end), count) in enumerate(wires, start=1):
        cards.append(nec._card("GW", number, count, *start, 0, *end, 0, 0.002))
    cards += ["GE 0", f"LD 4 {tag} {segment} {segment} 50 0", "FR 0 1 0 0 7 0"]
    report = nec._run([*cards, "EX 1 1 1 0 0 0 90", "XQ", "EX 1 1 1 0 90 0 90", "XQ"])
    null, peak = nec._tables(report, "CURRENTS AND LOCATION")[:, 8].reshape(2, -1)
    at = 25 * (tag - 1) + segment - 1
    return round(float(20 * np.log10(peak[at] / null[at])), 1)


def write() -> None:
    found = {name: [f"{amperes:.5g}" for amperes in from_nec(name, _sides(name))] for name in CASES}
    gaps = [(3, 10), (2, 13), (1, 14)]  # 0.1 m from the cable; mid-side; 4 cm from the top's middle
    found["nulls with a cable"] = [str(null_with_a_cable(*gap)) for gap in gaps]
    lines = (f"{json.dumps(name)}: {json.dumps(currents)}" for name, currents in found.items())
    PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def stored(name: str) -> Complexes:
    return np.array(json.loads(PATH.read_text("utf-8"))[name], dtype=complex)


def difference(name: str) -> float:
    """Return the largest complex difference, over the largest current."""
    ours = from_loopkit(name, _sides(name))
    return float(abs(stored(name) - ours).max() / abs(ours).max())


if __name__ == "__main__":
    for case in CASES:
        print(f"{case}: {100 * difference(case):.2f} %")
