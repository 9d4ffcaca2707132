"""loopkit against stored results from NEC-2."""

import json
from importlib import resources
from typing import Any

import numpy as np

import loopkit as lk
from loopkit._util import checks

NEC_CONSTANTS = lk.Constants(c=299.8e6, eta=376.73)


def arguments(case: dict[str, Any]) -> tuple[list[lk.Loop], float, Any]:
    """Turn a stored case into the arguments of `solve`."""

    def gap(fields: dict[str, Any]) -> lk.Feed | lk.Load:
        if "voltage" in fields:
            return lk.Feed(**{**fields, "voltage": complex(fields["voltage"])})
        return lk.Load(**{**fields, "impedance": complex(fields["impedance"])})

    loops = [lk.Loop(**{**loop, "gaps": map(gap, loop["gaps"])}) for loop in case["loops"]]
    soil = case["ground"]
    ground = None if soil is None else lk.Earth(**soil) if soil else lk.PerfectGround()
    return loops, case["frequency"], ground


def nec_residuals(omega: float = 15) -> dict[str, dict[str, Any]]:
    """Solve each case for which results from NEC-2 are stored, and compare the two.

    Each case gives the first feed's ``impedance`` and ``nec_impedance``, and the largest relative
    differences: ``impedance_error``; ``centred_error``, the same with the current read at the
    gap's centre, as NEC-2 does, and its parts ``resistance_error`` and ``reactance_error``;
    ``gain_error``, against the peak gain; and, where near fields are stored, ``field_error``.

    `omega` is the wire's thickness parameter, 2 ln(2πb/a). Results are stored for 12 and 15.
    """
    data = json.loads((resources.files("loopkit.book") / "nec2.json").read_text("utf-8"))
    omega = checks.positive_number("omega", omega)
    omegas = sorted({case["omega"] for case in data["cases"]})
    checks.require("omega", omega, omega in omegas, " or ".join(map(str, omegas)))
    cases = {case["name"]: case for case in data["cases"] if case["omega"] == omega}
    residuals = {}
    for name, case in cases.items():
        solution = lk.solve(*arguments(case), constants=NEC_CONSTANTS)
        ours, theirs = solution.input_impedance, np.array(case["impedance"], dtype=complex)
        gain = solution.gain(*np.radians(data["directions"]).T)
        centred = [
            gap.voltage / solution.current(gap.angle, i)
            for i, loop in enumerate(solution.loops)
            for gap in loop.gaps
            if isinstance(gap, lk.Feed)
        ]
        residuals[name] = {
            "impedance": ours[0],
            "nec_impedance": theirs[0],
            "impedance_error": np.max(abs(theirs / ours - 1)),
            "centred_error": np.max(abs(theirs / centred - 1)),
            "resistance_error": np.max(abs(theirs.real / np.real(centred) - 1)),
            "reactance_error": np.max(abs(theirs.imag / np.imag(centred) - 1)),
            "gain_error": np.max(abs(10 ** (np.array(case["gain_dbi"]) / 10) - gain)) / gain.max(),
        }
        if "e_field" in case:
            found = np.array([solution.e_field(data["points"]), solution.h_field(data["points"])])
            stored = np.array([case["e_field"], case["h_field"]], dtype=complex)
            errors = np.linalg.norm(stored - found, axis=-1) / np.linalg.norm(found, axis=-1)
            residuals[name]["field_error"] = errors.max()
    return residuals
