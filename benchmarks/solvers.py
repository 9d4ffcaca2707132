"""Time and error beside nec2c, PyNEC and momwire."""

import dataclasses
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest import mock

import numpy as np

import loopkit as lk
from benchmarks import peers
from benchmarks.antennas import (
    COIL,
    LOOP,
    QUAD,
    SOIL,
    SQUARE,
    UNIT,
    UPRIGHT,
    delta,
    row,
    solve,
    squares,
    two_turns,
)
from benchmarks.timing import timed
from loopkit._fields import together
from tests.references import nec, shapes

NAMES = "loopkit", "nec2c", "PyNEC", "momwire"


@dataclasses.dataclass(frozen=True)
class Job:
    name: str
    target: float
    exact: Any
    solvers: dict[str, Callable[[], Any]]
    peer_repeats: int = 5
    rival: str | None = None  # against which the target is set; by default, the fastest peer


def converged(loops: list[Any], frequency: Any, ground: Any = None) -> Any:
    """Solve equal circles with far more modes and a tail summed term by term; others, refined."""
    if ground is not None and np.ndim(frequency):  # so that nothing is interpolated
        return np.array([converged(loops, one, ground) for one in frequency])
    if not isinstance(loops[0], lk.Loop):
        with shapes.refined():
            return solve(loops, frequency, ground).input_impedance
    long, short = (solve(loops[0], frequency, modes=n).feed_current for n in (20_000, 30))
    return 1 / (solve(loops, frequency, ground, modes=30).feed_current + long - short)


def impedance_job(name: str, target: float, loops: list[Any], kb: Any) -> Job:
    frequency = UNIT * np.atleast_1d(kb)
    solvers: dict[str, Callable[[], Any]] = {
        "loopkit": lambda: solve(loops, frequency).input_impedance,
        "nec2c": partial(nec.impedance, loops, frequency),
        "PyNEC": partial(peers.pynec_impedance, loops, frequency),
        "momwire": partial(peers.momwire_impedance, loops, frequency),
    }
    return Job(name, target, converged(loops, frequency).reshape(-1, 1), solvers)


def field_job() -> Job:
    frequency, (across, step) = 0.134 * UNIT, np.linspace(-3, 3, 100, retstep=True)
    points = np.stack(np.meshgrid(across, across, 0.3), axis=-1).reshape(-1, 3)
    grid = points[0], (100, 100, 1), float(step)

    def fields(source: Any) -> Any:
        return source.e_field(points), source.h_field(points)

    solvers: dict[str, Callable[[], Any]] = {
        "loopkit": lambda: fields(solve(LOOP, frequency)),
        "nec2c": partial(nec.fields, [LOOP], frequency, None, *grid),
        "PyNEC": partial(peers.pynec_fields, [LOOP], frequency, *grid),
    }
    exact = np.array(fields(solve(LOOP, frequency, modes=500).ring_currents()[0]))
    return Job("E and H at 100 × 100 points", 10, exact, solvers)


def earth_field_job(name: str, loop: Any, half_width: float) -> Job:
    across, step = np.linspace(-half_width, half_width, 100, retstep=True)
    points = np.stack(np.meshgrid(across, across, 1.0), axis=-1).reshape(-1, 3)

    def fields() -> Any:
        solution = solve(loop, 7.3e6, SOIL)
        return solution.e_field(points), solution.h_field(points)

    solvers: dict[str, Callable[[], Any]] = {
        "loopkit": fields,
        "nec2c": partial(nec.fields, [loop], 7.3e6, SOIL, points[0], (100, 100, 1), float(step)),
    }
    with mock.patch.object(together, "_EARTH", 1e-9):
        return Job(name, 1, np.array(fields()), solvers, 2)


def earth_job(name: str, target: float, frequency: Any, loop: Any = UPRIGHT) -> Job:
    arguments = [loop], frequency, SOIL
    solvers: dict[str, Callable[[], Any]] = {
        "loopkit": lambda: solve(*arguments).input_impedance,
        "nec2c": partial(nec.impedance, *arguments),
        "momwire": partial(peers.momwire_impedance, *arguments),
    }
    resistances = {peer: partial(_real_part, work) for peer, work in solvers.items()}
    repeats = 2 if np.ndim(frequency) else 5
    return Job(name, target, converged(*arguments).real, dict(resistances), repeats)


def _real_part(work: Callable[[], Any]) -> Any:
    return work().real


def jobs() -> Iterator[Job]:
    slant = 3 * np.array([0, np.cos(np.radians(27)), np.sin(np.radians(27))])
    yield impedance_job("One loop, 500 frequencies", 100, [LOOP], np.linspace(0.1, 2.5, 500))
    yield impedance_job("Pair, 100 frequencies", 30, row(slant, 2), np.linspace(0.5, 1.5, 100))
    yield impedance_job("16 loops", 20, row((0, 1, 1.3), 16), 1.0)
    yield field_job()
    yield earth_job("Over earth, resistance", 1, 7.1e6)
    yield earth_job("Over earth, 200 frequencies", 30, np.linspace(7e6, 30e6, 200))
    yield impedance_job("Square, 500 frequencies", 10, [SQUARE], np.linspace(0.1, 2.5, 500))
    yield impedance_job("Coil, 100 frequencies", 10, [COIL], np.linspace(1e6, 30e6, 100) / UNIT)
    yield from (dataclasses.replace(job, rival="nec2c") for job in polygon_jobs())


def polygon_jobs() -> Iterator[Job]:
    even = [
        dataclasses.replace(QUAD, corners=np.add(QUAD.corners, (0, 0, 0.8 * i))) for i in range(10)
    ]
    yield impedance_job("Quad, one frequency", 1 / 3, [QUAD], 80e6 / UNIT)
    yield impedance_job("Ten quads, one frequency", 1, even, 80e6 / UNIT)
    yield impedance_job("Ten unequal quads", 1, squares(10), 80e6 / UNIT)
    for base in (2, 0.6, 0.2):
        yield earth_job(f"Delta at {base} m, one frequency", 1 / 2, 7.3e6, delta(base))
    yield earth_job("Two-turn rectangle, one frequency", 1 / 2, 7e6, two_turns())
    yield earth_job("Delta at 2 m, 100 frequencies", 10, np.linspace(7e6, 7.6e6, 100), delta(2))
    for name, band in {"one band": (7e6, 7.6e6), "3 to 30 MHz": (3e6, 30e6)}.items():
        sweep = np.linspace(*band, 200)
        yield earth_job(f"Delta at 0.2 m, 200 frequencies, {name}", 30, sweep, delta(0.2))
    yield earth_field_job("E and H over earth, round the small loop", UPRIGHT, 3)
    yield earth_field_job("E and H over earth, round the delta", delta(0.6), 15)


def compare(job: Job) -> list[str]:
    """Return each solver's time, with its median and largest error; then our ratio and target."""
    seconds, cells = {}, {}
    for name, work in job.solvers.items():
        time.sleep(0.3)  # lets the last solver's threads fall idle
        seconds[name], result = timed(work, 5 if name == "loopkit" else job.peer_repeats)
        difference = np.reshape(result, job.exact.shape) - job.exact
        error = np.linalg.norm(difference, axis=-1) / np.linalg.norm(job.exact, axis=-1)
        cells[name] = f"{1e3 * seconds[name]:.1f} ({np.median(error):.0e}, {error.max():.0e})"
    ours = seconds.pop("loopkit")
    rival = job.rival or min(seconds, key=seconds.__getitem__)
    ratio = seconds[rival] / ours
    return [
        *(cells.get(name, "") for name in NAMES),
        f"**{_factor(ratio)}** than {rival}",
        f"{_factor(job.target)}: {'met' if ratio >= job.target else 'MISSED'}",
    ]


def _factor(ratio: float) -> str:
    return f"{max(ratio, 1 / ratio):.3g}× {'quicker' if ratio >= 1 else 'slower'}"


def table() -> None:
    print(f"| Job | {' | '.join(NAMES)} | We are | Target |\n" + "| --- " * 7 + "|")
    for job in jobs():
        print(f"| {job.name} | {' | '.join(compare(job))} |")
