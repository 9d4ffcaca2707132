"""How far out each model is where it starts to warn: ``python -m tests.references.limits``.

Each limit is a function of the quantity limited. It calls the model, and returns its error against
a better one. The tests require a warning just past the limit, none just short of it, and an error
there of at most 10 %. `limits-nec2.json` holds what NEC-2 says; ``make reference`` writes it.
"""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import loopkit as lk
from tests.references import torus

NEC_PATH = Path(__file__).with_name("limits-nec2.json")
_UNIT = lk.SI.c / (2 * np.pi)  # the frequency at which k = 1 rad/m


class Limit(NamedTuple):
    against: str
    error: Callable[[float], float]
    inside: float
    outside: float


def _worst(model: Any, better: Any) -> float:
    return float(np.max(abs(np.divide(model, better) - 1)))


def _stored(name: str, at: float) -> Any:
    return np.interp(at, *json.loads(NEC_PATH.read_text("utf-8"))[name])


def _three_modes(kb: float, thickness: float, conductivity: float = 1e12) -> lk.hf_loop.Analysis:
    loop: dict[str, Any] = {"radius": 1, "wire_radius": thickness, "frequency": kb * _UNIT}
    return lk.hf_loop.analyze(**loop, power=1, conductivity=conductivity, matching_q=1e3)


def _capacitance(slenderness: float, kb: float) -> float:
    full = lk.solve(lk.Loop(1, 1 / slenderness, gaps=[lk.Feed()]), kb * _UNIT).input_impedance[0]
    return _worst(_three_modes(kb, 1 / slenderness).capacitance, 1 / (kb * lk.SI.c * full.imag))


def _thin_skin(skin_depths: float) -> float:
    sigma = (skin_depths / 0.01) ** 2 / (np.pi * 0.1 * _UNIT * lk.SI.mu)
    exact = lk.small_loop.loss_resistance(1, 0.1 * _UNIT, wire_radius=0.01, conductivity=sigma)
    return _worst(_three_modes(0.1, 0.01, sigma).conductor_impedance.real, exact)


def _against_a_torus(impedance: complex, thickness: float) -> float:
    exact = torus.solve(thickness, 0.01)
    z = 1 / exact.admittance
    return _worst([impedance.real, impedance.imag, 1], [z.real, z.imag, exact.crowding])


def _mode_0(thickness: float, kb: float, drives: Any = ((0, 1),)) -> complex:
    loops = [lk.Loop(1, thickness, (0, 0, z), gaps=[lk.Feed(0, v, 0)]) for z, v in drives]
    return complex(lk.solve(loops, kb * _UNIT, modes=0).feed_current[0])


def _fat_in_wavelengths(ka: float) -> float:
    wires = (0.1, 0.05, 0.02)
    exact = [torus.solve(a, ka / a).admittance.real for a in wires]
    return _worst([_mode_0(a, ka / a).real for a in wires], exact)


def _close_wires(diameters: float) -> float:
    drives = [(0, 1), (0.01 * diameters, -1)]  # opposed currents crowd most
    exact = torus.solve(0.005, 0.01, drives)
    return _worst([_mode_0(0.005, 0.01, drives).imag, 1], [exact.admittance.imag, exact.crowding])


def _close_turns(slenderness: float) -> float:
    wire = 1 / slenderness
    coil = lk.Coil(1, wire, 8, 2.05 * wire, conductivity=1e16, gaps=[lk.Feed()])
    z = lk.solve(coil, 1e3).input_impedance[0]
    henries, crowding = torus.in_series(wire, coil.pitch, coil.turns)
    ohms = lk.small_loop.loss_resistance(1, 1e3, 8, wire_radius=wire, conductivity=1e16)
    return _worst([z.real, z.imag], [crowding * ohms, 2e3 * np.pi * henries])


def _mutual(kb: float, center: tuple[float, float, float]) -> Any:
    pair = [lk.Loop(1, 0.01, at, gaps=[lk.Feed()]) for at in ((0.0, 0.0, 0.0), center)]
    return np.linalg.inv(lk.solve(pair, kb * _UNIT).admittance_matrix)


def _round_off(kb: float) -> float:
    return _worst(_mutual(kb, (0, 0, 3))[0, 1].real, np.pi * lk.SI.eta / 6 * kb**4)


def _friis(wavelengths: float) -> float:
    errors = []
    for kb, theta in ((0.01, np.pi / 2), (1.05, 0)):  # small loops side by side; resonant, facing
        distance, frequency = 2 * np.pi * wavelengths / kb, kb * _UNIT
        gain = lk.solve(lk.Loop(1, 0.01, gaps=[lk.Feed()]), frequency).gain(theta, np.pi / 2)
        z = _mutual(kb, (0, distance * np.sin(theta), distance * np.cos(theta)))
        friis = lk.link.received_power(
            1, frequency, distance, transmit_gain=gain, receive_gain=gain
        )
        errors.append(_worst(friis, abs(z[0, 1]) ** 2 / (4 * z[0, 0].real ** 2)))
    return max(errors)


def _small_loop(kb: float) -> float:
    exact = lk.small_loop.uniform_radiation_resistance(kb, _UNIT)
    return _worst(lk.small_loop.radiation_resistance(kb, _UNIT), exact)


def _winding(wavelengths: float) -> float:
    lk.small_loop.efficiency(wavelengths / 5, _UNIT, turns=5, loss_per_turn=1)
    return float(1 - _stored("coil: squared mean current over mean square", wavelengths))


def _magnetic_dipole(radii: float) -> float:
    theta = np.linspace(0, np.pi / 2, 10)
    h_r, h_theta, _ = lk.small_loop.fields(1, 0.01 * _UNIT, 1, distance=radii, theta=theta)
    points = radii * np.c_[np.sin(theta), 0 * theta, np.cos(theta)]
    exact = np.linalg.norm(lk.RingCurrent(1, 0.01 * _UNIT, {0: 1}).h_field(points), axis=-1)
    return _worst(np.hypot(abs(h_r), abs(h_theta)), exact)


def _sinusoid(length: float) -> float:
    model = lk.dipole.radiation_resistance(electrical_length=2 * np.pi * length)
    return _worst(model, _stored("dipole: resistance", length))


def _triangle(length: float) -> float:
    exact = lk.dipole.radiation_resistance(electrical_length=2 * np.pi * length)
    return _worst(lk.dipole.short_radiation_resistance(length, lk.SI.c), exact)


_TORUS = "a torus: resistance, reactance and loss"
LIMITS = {
    **{
        f"hf_loop: kb, at b/a = {ratio}": Limit(
            "solve: capacitance", partial(_capacitance, ratio), kb, kb + 0.003
        )
        for ratio, kb in {10: 0.147, 20: 0.169, 60: 0.191, 112: 0.199, 1000: 0.211}.items()
    },
    "hf_loop: a/δ": Limit("the round wire's exact loss", _thin_skin, 10.01, 9.99),
    "hf_loop: a/b": Limit(
        _TORUS, lambda a: _against_a_torus(_three_modes(0.01, a).lossless_impedance, a), 0.1, 0.101
    ),
    "solve: a/b": Limit(_TORUS, lambda a: _against_a_torus(1 / _mode_0(a, 0.01), a), 0.1, 0.101),
    "solve: ka": Limit("a torus: conductance", _fat_in_wavelengths, 0.349, 0.351),
    "solve: spacing, in wire diameters": Limit(
        "two tori: reactance and loss", _close_wires, 2.401, 2.399
    ),
    "solve: a coil's b/a": Limit("a stack of tori: reactance and loss", _close_turns, 20, 19.9),
    "solve: kb, with a neighbour": Limit(
        "two dipoles: mutual resistance", _round_off, 1.01e-5, 0.99e-5
    ),
    "small_loop: kb": Limit("the exact uniform current: resistance", _small_loop, 0.219, 0.221),
    "small_loop: wavelengths of wire": Limit(
        "NEC-2's coil: radiation over loss", _winding, 0.249, 0.251
    ),
    "small_loop.fields: radii": Limit("the ring's exact field", _magnetic_dipole, 5, 4.99),
    "dipole: length in wavelengths": Limit("NEC-2: resistance", _sinusoid, 0.6, 0.603),
    "short dipole: length in wavelengths": Limit(
        "the sinusoid: resistance", _triangle, 0.125, 0.126
    ),
    "link: distance in wavelengths": Limit("solve: power between two loops", _friis, 1.151, 1.149),
}


def main() -> None:
    print("| Limit | Value | Against | Error there |\n| --- | --- | --- | --- |")
    for name, limit in LIMITS.items():
        error = 100 * limit.error(limit.inside)
        print(f"| {name} | {limit.inside:.3g} | {limit.against} | {error:.2g} % |")


if __name__ == "__main__":
    main()
