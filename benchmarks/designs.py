"""What a builder waits for. The ratio to one run of nec2c carries to other machines."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import loopkit as lk
from benchmarks.antennas import SOIL, UPRIGHT
from benchmarks.timing import timed
from tests.references import nec

BANDS = [7.1e6, 10.1e6, 14.2e6, 21.2e6, 28.5e6]
FORMS: dict[str, dict[str, Any]] = {
    "Circle": {},
    "Triangle": {"sides": 3},
    "Square": {"sides": 4},
    "Octagon": {"sides": 8},
    "64 sides": {"sides": 64},
    "Rectangle, 2 by 1": {"diameter": None, "rectangle": (1.2, 0.6)},
    "2 turns": {"turns": 2},
    "6 turns": {"turns": 6},
    "3 turns on an octagon": {"sides": 8, "turns": 3},
    "4 turns on a rectangle": {"diameter": None, "rectangle": (1.2, 0.6), "turns": 4},
    "2 turns on 50 sides": {"sides": 50, "turns": 2},
    "10 turns": {"turns": 10},
    "10 turns on 10 sides": {"sides": 10, "turns": 10},
    "20 turns": {"turns": 20},
    "20 turns on a triangle": {"sides": 3, "turns": 20},
    "20 turns on a pentagon": {"sides": 5, "turns": 20},
    "20 turns on a rectangle": {"diameter": None, "rectangle": (1.2, 0.6), "turns": 20},
    "20 close turns on a pentagon": {"sides": 5, "turns": 20, "pitch": 0.016},
}


def usual() -> None:
    sited = partial(_design, ground=SOIL, height=1.5)
    wire = partial(_design, {"diameter": 10, "conductor_diameter": 0.002}, 1.85e6)
    hertz = np.linspace(0.5e6, 30e6, 20_000)
    noise = np.random.default_rng(0).normal(0, 1e-3, (hertz.size, 2)) @ [1, 1j]
    circle = 1 / (1 + 600j * (hertz / 14.2e6 - 1)) - 1
    s11 = 0.8 * circle * np.exp(-2j * np.pi * hertz * 2e-7) + noise
    sweep = lk.measure.Sweep(hertz, s11)
    works: dict[str, tuple[Callable[[], Any], float | None]] = {
        "Five-band design over earth": (partial(sited, {}, BANDS), 1),
        "Two turns, two bands, over earth": (partial(sited, {"turns": 2}, [3.6e6, 7.1e6]), None),
        "10 m wire loop": (wire, 2),
        "Fit to 20 000 points": (partial(lk.measure.fit_resonance, sweep), None),
    }
    peer = _yardstick()
    print("\n| Job | Time (s) | Over nec2c's | Target |\n| --- | --- | --- | --- |")
    for name, (work, target) in works.items():
        seconds = timed(work, repeats=3)[0]
        verdict = target and f"under {target} s: {'met' if seconds < target else 'MISSED'}"
        print(f"| {name} | {seconds:.2f} | {seconds / peer:.1f} | {verdict or ''} |")


def every_shape() -> None:
    """Time a two-band design in free space, beside nec2c on a fixed job that sets the scale."""
    peer = _yardstick()
    print("\n| Two bands in free space | Time (s) | Over nec2c's | Under 1 s |")
    print("| --- " * 4 + "|")
    for name, form in FORMS.items():
        bands = np.divide([7.1e6, 14.2e6], form.get("turns", 1))
        seconds = timed(partial(_design, form, bands), repeats=3)[0]
        verdict = "met" if seconds < 1 else "MISSED"
        print(f"| {name} | {seconds:.2f} | {seconds / peer:.1f} | {verdict} |")


def sited_shapes() -> None:
    """Time a five-band design over an earth, with the loop all but on it, and on a short mast.

    Several turns cannot be tuned on all of these bands, so they are timed on lower ones too.
    """
    warnings.simplefilter("ignore", lk.ValidityWarning)
    _yardstick()
    print("\n| Five bands over earth | At 0.52 m (s) | At 1.5 m (s) | Under 2 s |", end=" ")
    print("Lower bands, 0.52 m (s) | At 1.5 m (s) | Under 2 s |\n" + "| --- " * 7 + "|")
    for name, form in FORMS.items():
        turns = form.get("turns", 1)
        lower = _sited(form, np.divide(BANDS, turns)) if turns > 1 else "| |"
        print(f"| {name} | {_sited(form, np.array(BANDS))} | {lower} |")


def _sited(form: dict[str, Any], bands: Any) -> str:
    work = partial(_design, form, bands, ground=SOIL)
    heights = [1.5] if form.get("sides", 4) % 2 else [0.52, 1.5]  # a corner would be underground
    seconds = [timed(partial(work, height=height), repeats=2)[0] for height in heights]
    cells = ["no room", *(f"{each:.2f}" for each in seconds)][-2:]
    return " | ".join([*cells, "met" if max(seconds) < 2 else "MISSED"])


def _design(form: dict[str, Any], bands: Any, **site: Any) -> Any:
    tube: dict[str, Any] = {"diameter": 1, "conductor_diameter": 0.022}
    if form.get("turns", 1) >= 10:
        tube["conductor_diameter"] = 0.008
    return lk.design.transmitting_loop(
        **tube | form | site, frequencies=bands, power=100, capacitor_q=2000, progress=False
    )


def _yardstick() -> float:
    seconds = timed(partial(nec.impedance, [UPRIGHT], np.array(BANDS), SOIL), repeats=3)[0]
    print(f"\nnec2c solves one bare loop, over earth on five bands, in {seconds:.2f} s.")
    return seconds
