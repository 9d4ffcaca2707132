"""Time and memory, at a usual size and at ten times that."""

import dataclasses
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import loopkit as lk
from benchmarks.antennas import COIL, SOIL, SQUARE, UNIT, UPRIGHT, row, solve, squares
from benchmarks.timing import timed


def table() -> None:
    print("\n| Job | Time (s) | Peak memory (MB) |\n| --- | --- | --- |")
    works: dict[str, Callable[[], Any]] = {
        f"Pair, {count} frequencies": partial(
            solve, row((0, 2.7, 1.4), 2), UNIT * np.linspace(0.5, 1.5, count)
        )
        for count in (1000, 10_000)
    }
    jitter = np.random.default_rng(0).uniform(-0.05, 0.05, (100, 3))
    for count in (16, 100):
        loops = row((0, 1, 1.3), count)
        uneven = [dataclasses.replace(x, center=x.center + jitter[i]) for i, x in enumerate(loops)]
        works[f"{count} loops, evenly spaced"] = partial(solve, loops, UNIT)
        works[f"{count} loops, no two pairs alike"] = partial(solve, uneven, UNIT)
    for count in (500, 5000):
        sweep = UNIT * np.linspace(0.1, 2.5, count)
        works[f"Square, {count} frequencies"] = partial(solve, SQUARE, sweep)
    for count in (200, 2000):
        sweep = np.linspace(7e6, 30e6, count)
        works[f"Over earth, {count} frequencies"] = partial(solve, UPRIGHT, sweep, SOIL)
    for turns, count, metal in [(4, 100, None), (4, 100, 58e6), (4, 1000, None), (40, 100, None)]:
        coil = dataclasses.replace(COIL, turns=turns, conductivity=metal)
        name = f"{'Copper coil' if metal else 'Coil'} of {turns} turns, {count} frequencies"
        works[name] = partial(solve, coil, np.linspace(1e6, 30e6, count) * 4 / turns)
    for count in (3, 30):
        works[f"{count} squares"] = partial(solve, squares(count), 80e6)
    for turns in (10, 100):
        works[f"Coil of {turns} turns"] = partial(
            solve, lk.Coil(0.1, 1e-3, turns, 0.004, gaps=[lk.Feed()]), 1e6
        )
    for metres in (40, 400):
        lying = lk.Polygon.regular(4, metres, 1e-3, (0, 0, 0.005), gaps=[lk.Feed()])
        works[f"Square {metres} m round, on the ground"] = partial(solve, lying, 7e6, SOIL)
    wound = lk.Coil(0.02, 2e-4, 300, 5e-4)
    for name, coils in {
        "300 turns": [wound],
        "3000 turns": [dataclasses.replace(wound, turns=3000)],
        "300 turns, and 300 more end to end": [
            wound,
            dataclasses.replace(wound, center=(0, 0, 0.16)),
        ],
        "300 turns, and 300 more round them": [wound, dataclasses.replace(wound, radius=0.023)],
    }.items():
        works[f"Inductance of {name}"] = partial(lk.inductance_matrix, coils)
    for name, work in works.items():
        seconds = timed(work, repeats=3)[0]
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"| {name} | {seconds:.3f} | {peak / 1e6:.0f} |")
