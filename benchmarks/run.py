"""Time loopkit beside nec2c, PyNEC and momwire: ``make bench``. See docs/performance.md.

``python -m benchmarks.run shapes`` prints one table; the others are solvers, scaling, builder
and sited.
"""

import dataclasses
import shutil
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest import mock

import numpy as np

import loopkit as lk
from benchmarks import peers
from loopkit._fields import together
from tests.references import nec, shapes

UNIT = nec.CONSTANTS.c / (2 * np.pi)  # the frequency at which kb = 1
LOOP = lk.Loop(1, 2 * np.pi * np.exp(-6), gaps=[lk.Feed(width=nec.segment_width(1))])
SOIL = lk.Earth(13, 0.005)
SQUARE = nec.on_segments(lk.Polygon.regular(4, 2 * np.pi, LOOP.wire_radius, gaps=[lk.Feed()]))
COIL = nec.on_segments(lk.Coil(0.25, 2e-3, 4, 0.03, gaps=[lk.Feed()], lead=0.08))
UPRIGHT = lk.Loop(
    0.5, 5e-3, (0, 0, 1.5), (0, 1, 0), gaps=[lk.Feed(-np.pi / 2, 1, nec.segment_width(0.5))]
)
QUAD = nec.on_segments(lk.Polygon.regular(4, 4, 2e-3, gaps=[lk.Feed()]))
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
solve = partial(lk.solve, constants=nec.CONSTANTS)


@dataclasses.dataclass(frozen=True)
class Job:
    name: str
    target: float
    exact: Any
    solvers: dict[str, Callable[[], Any]]
    peer_repeats: int = 5
    rival: str | None = None  # against which the target is set; by default, the fastest peer


def delta(base: float) -> Any:
    corners = [(-7, 0, base), (7, 0, base), (0, 0, 12)]
    return nec.on_segments(lk.Polygon(corners, 1e-3, gaps=[lk.Feed()]))


def squares(count: int) -> list[Any]:
    """Return a row of quads, no two of them or of their spacings alike."""
    sizes, places = 4 - 0.01 * np.arange(count), 0.8 * np.arange(count) ** 1.01
    return [
        nec.on_segments(lk.Polygon.regular(4, size, 2e-3, (0, 0, z), gaps=[lk.Feed()]))
        for size, z in zip(sizes, places, strict=True)
    ]


def row(step: Any, count: int) -> list[lk.Loop]:
    return [dataclasses.replace(LOOP, center=i * np.array(step)) for i in range(count)]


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
    yield earth_job("Delta at 2 m, 100 frequencies", 10, np.linspace(7e6, 7.6e6, 100), delta(2))
    for name, band in {"one band": (7e6, 7.6e6), "3 to 30 MHz": (3e6, 30e6)}.items():
        sweep = np.linspace(*band, 200)
        yield earth_job(f"Delta at 0.2 m, 200 frequencies, {name}", 30, sweep, delta(0.2))
    yield earth_field_job("E and H over earth, round the small loop", UPRIGHT, 3)
    yield earth_field_job("E and H over earth, round the delta", delta(0.6), 15)


def forget() -> None:
    """Empty every table that loopkit keeps from one call to the next."""
    for name, module in list(sys.modules.items()):
        if name.startswith("loopkit."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def timed(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """Return the best time, and the result. Nothing is remembered from one repeat to the next."""
    best = np.inf
    for _ in range(repeats):
        forget()
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def compare(job: Job) -> None:
    seconds = {}
    for name, work in job.solvers.items():
        time.sleep(0.3)  # lets the last solver's threads fall idle
        seconds[name], result = timed(work, 5 if name == "loopkit" else job.peer_repeats)
        difference = np.reshape(result, job.exact.shape) - job.exact
        error = np.linalg.norm(difference, axis=-1) / np.linalg.norm(job.exact, axis=-1)
        errors = f"{np.median(error):.0e} | {error.max():.0e}"
        print(f"| {job.name} | {name} | {1e3 * seconds[name]:.1f} | {errors} | |")
    ours = seconds.pop("loopkit")
    rival = job.rival or min(seconds, key=seconds.__getitem__)
    ratio = seconds[rival] / ours
    verdict = "met" if ratio >= job.target else "MISSED"
    print(
        f"| | | | | | **{_factor(ratio)}** than {rival}; target {_factor(job.target)}: {verdict} |"
    )


def _factor(ratio: float) -> str:
    return f"{max(ratio, 1 / ratio):.3g}× {'quicker' if ratio >= 1 else 'slower'}"


def scaling() -> None:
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


def bench() -> None:
    """Time what a builder waits for. The ratio to one run of nec2c carries to other machines."""
    design = partial(lk.design.transmitting_loop, power=100, capacitor_q=2000, progress=False)
    tube = partial(design, diameter=1, conductor_diameter=0.022, ground=SOIL, height=1.5)
    wire = partial(design, diameter=10, conductor_diameter=0.002, frequencies=1.85e6)
    hertz = np.linspace(0.5e6, 30e6, 20_000)
    noise = np.random.default_rng(0).normal(0, 1e-3, (hertz.size, 2)) @ [1, 1j]
    circle = 1 / (1 + 600j * (hertz / 14.2e6 - 1)) - 1
    s11 = 0.8 * circle * np.exp(-2j * np.pi * hertz * 2e-7) + noise
    sweep = lk.measure.Sweep(hertz, s11)
    works: dict[str, tuple[Callable[[], Any], float | None]] = {
        "Five-band design over earth": (partial(tube, frequencies=BANDS), 1),
        "Two turns, two bands, over earth": (
            partial(tube, frequencies=[3.6e6, 7.1e6], turns=2),
            None,
        ),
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
        seconds = timed(partial(_design, form, np.array([7.1e6, 14.2e6])), repeats=3)[0]
        verdict = "met" if seconds < 1 else "MISSED"
        print(f"| {name} | {seconds:.2f} | {seconds / peer:.1f} | {verdict} |")


def sited_shapes() -> None:
    """Time a five-band design over an earth, with the loop all but on it, and on a short mast."""
    warnings.simplefilter("ignore", lk.ValidityWarning)
    _yardstick()
    print("\n| Five bands over earth | At 0.52 m (s) | At 1.5 m (s) | Under 2 s |")
    print("| --- " * 4 + "|")
    for name, form in FORMS.items():
        seconds = []
        for height in (0.52, 1.5):
            work = partial(_design, form, np.array(BANDS), ground=SOIL, height=height)
            # Its corners may reach further down than its sides.
            lowest = form.get("sides", 4) % 2 and height < 1
            seconds.append(np.nan if lowest else timed(work, repeats=2)[0])
        cells = " | ".join("no room" if np.isnan(each) else f"{each:.2f}" for each in seconds)
        print(f"| {name} | {cells} | {'met' if np.nanmax(seconds) < 2 else 'MISSED'} |")


def _design(form: dict[str, Any], bands: Any, **site: Any) -> Any:
    turns = form.get("turns", 1)
    tube: dict[str, Any] = {"diameter": 1, "conductor_diameter": 0.022 if turns < 10 else 0.008}
    return lk.design.transmitting_loop(
        **tube | form | site, frequencies=bands / turns, power=100, capacitor_q=2000, progress=False
    )


def _yardstick() -> float:
    seconds = timed(earth_job("", 1, np.array(BANDS)).solvers["nec2c"], repeats=3)[0]
    print(f"\nnec2c solves one bare loop, over earth on five bands, in {seconds:.2f} s.")
    return seconds


def solvers() -> None:
    print("| Job | Solver | Time (ms) | Median error | Largest error | Against a peer |")
    print("| --- " * 6 + "|")
    for job in jobs():
        compare(job)


def main() -> None:
    tables = {
        "solvers": solvers,
        "scaling": scaling,
        "builder": bench,
        "shapes": every_shape,
        "sited": sited_shapes,
    }
    wanted = sys.argv[1:] or list(tables)
    if not set(wanted) <= set(tables):
        sys.exit(f"The tables are {', '.join(tables)}; got {' '.join(wanted)}")
    if not shutil.which("nec2c"):
        sys.exit("The benchmark needs the program nec2c; on Debian: apt-get install nec2c")
    for name in wanted:
        tables[name]()


if __name__ == "__main__":
    main()
