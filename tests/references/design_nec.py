"""The share of a lone loop's power that reaches the sky over soil, by NEC-2.

`design-nec2.json` holds nec2c's results; ``make reference`` writes it.
"""

import json
from pathlib import Path

import numpy as np

import loopkit as lk
from tests.references import nec

PATH = Path(__file__).with_name("design-nec2.json")
FREQUENCIES = [14.2e6, 28.5e6]
_GAPS = {"top": -np.pi / 2, "bottom": np.pi / 2}


def efficiency(gap_angle: float, frequency: float) -> float:
    """Average the gain over the sky, for a copper loop 1 m by 22 mm, upright and 1.5 m up."""
    loop = lk.Loop(0.5, 0.011, (0, 0, 1.5), (0, 1, 0), 58e6, [lk.Feed(gap_angle)])
    nodes, weights = np.polynomial.legendre.leggauss(24)
    thetas, phis = np.degrees(np.arccos((nodes + 1) / 2)), np.arange(0, 360, 30)
    directions = np.array([(theta, phi) for theta in thetas for phi in phis])
    gain = 10 ** (nec.gain([loop], frequency, lk.Earth(13, 0.005), directions) / 10)
    return float(weights @ gain.reshape(thetas.size, -1).mean(axis=1) / 4)


def write() -> None:
    found = {
        position: [round(efficiency(angle, hertz), 4) for hertz in FREQUENCIES]
        for position, angle in _GAPS.items()
    }
    PATH.write_text(json.dumps(found) + "\n", encoding="utf-8")
