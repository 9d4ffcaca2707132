"""Loops as NEC-2 sees them, and the program nec2c as a function.

Each loop becomes a polygon of equal area with one segment a side. A gap is one whole segment, so
it must lie at a multiple of 2π/sides.
"""

import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

import loopkit as lk
from loopkit import _geometry
from loopkit._checks import Complexes, Floats
from loopkit.book import _cases

SIDES = 72

CONSTANTS = _cases.NEC_CONSTANTS


def segment_width(radius: float, sides: int = SIDES) -> float:
    return 2 * np.pi * radius / sides


def corners(loop: lk.Loop, sides: int = SIDES) -> Floats:
    """Return the polygon's corners, with the first repeated at the end."""
    step = 2 * np.pi / sides
    angles = step * (np.arange(sides + 1) % sides - 0.5)
    flat = loop.radius * np.sqrt(step / np.sin(step)) * np.c_[np.cos(angles), np.sin(angles)]
    return np.asarray(loop.center + flat @ _geometry.frame(loop.axis)[:2])


def gaps(loops: Sequence[lk.Loop], sides: int = SIDES) -> Iterator[tuple[int, Any]]:
    """Yield each gap, after the number of its segment, counted from 1."""
    for i, loop in enumerate(loops):
        for gap in loop.gaps:
            place = gap.angle * sides / (2 * np.pi)
            if abs(place - round(place)) > 1e-9:
                raise ValueError(f"a gap must lie at a segment's centre, got {gap.angle} rad")
            yield i * sides + round(place) % sides + 1, gap


def _card(name: str, *fields: Any) -> str:
    return " ".join([name, *(f"{field:.10g}" for field in fields)])


def _deck(loops: Sequence[lk.Loop], frequency: Floats, ground: Any, sides: int) -> list[str]:
    cards = ["CE"]
    for tag, loop in enumerate(loops, start=1):
        points = corners(loop, sides).round(12)
        cards += [
            _card("GW", tag, 1, *points[i : i + 2].flat, loop.wire_radius) for i in range(sides)
        ]
    cards.append("GE 0" if ground is None else "GE -1")
    if isinstance(ground, lk.PerfectGround):
        cards.append("GN 1")
    elif ground is not None:  # Sommerfeld's, not the reflection-coefficient approximation
        cards.append(_card("GN", 2, 0, 0, 0, ground.permittivity, ground.conductivity))
    for tag, loop in enumerate(loops, start=1):
        if loop.conductivity:
            cards.append(_card("LD", 5, tag, 0, 0, loop.conductivity))
    listed = list(gaps(loops, sides))
    for at, gap in listed:
        if isinstance(gap, lk.Load):
            ohms: Any = gap.impedance
            cards.append(_card("LD", 4, 0, at, at, ohms.real, ohms.imag))
    step = np.ptp(frequency) / max(frequency.size - 1, 1)
    cards.append(_card("FR", 0, frequency.size, 0, 0, frequency[0] / 1e6, step / 1e6))
    feeds = [(at, gap.voltage) for at, gap in listed if isinstance(gap, lk.Feed)]
    return cards + [_card("EX", 0, 0, at, 0, volts.real, volts.imag) for at, volts in feeds]


def _run(cards: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text("\n".join([*cards, "EN", ""]))
        subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=folder, check=True)
        return Path(folder, "out").read_text()


def _tables(report: str, title: str) -> Floats:
    """Return the rows of numbers that follow each occurrence of a title."""
    rows = []
    for section in report.split(title)[1:]:
        block = re.search(r"(?:^ *-?[\d.]+ +-?[\d.]+ .*\n)+", section, flags=re.MULTILINE)
        assert block, f"no table after {title}"
        rows += [re.findall(r"-?\d*\.?\d+(?:E[+-]\d+)?", row) for row in block[0].splitlines()]
    return np.array(rows, dtype=float)


def impedance(
    loops: Sequence[lk.Loop], frequency: Any, ground: Any = None, sides: int = SIDES
) -> Complexes:
    """Return the feeds' impedances at equally spaced frequencies: (frequencies, feeds)."""
    frequency = np.atleast_1d(frequency)
    report = _run([*_deck(loops, frequency, ground, sides), "PT -1 0 0 0", "XQ"])
    table = _tables(report, "ANTENNA INPUT PARAMETERS")
    return (table[:, 6] + 1j * table[:, 7]).reshape(frequency.size, -1)


def chain(points: Floats, wire_radius: float, fed: int) -> tuple[complex, Complexes]:
    """Return the impedance and the currents of a chain of segments, at a wavelength of 1 m."""
    cards = ["CE", *(_card("GW", 1, 1, *p, *q, wire_radius) for p, q in pairwise(points.round(7)))]
    cards += [
        "GE 0",
        _card("FR", 0, 1, 0, 0, CONSTANTS.c / 1e6, 0),
        _card("EX", 0, 0, fed + 1, 0, 1),
    ]
    report = _run([*cards, "XQ"])
    feed, currents = (_tables(report, title) for title in ("INPUT PARAMETERS", "CURRENTS AND LOC"))
    return complex(*feed[0, 6:8]), currents[:, 6] + 1j * currents[:, 7]


def gain(loops: Sequence[lk.Loop], frequency: float, ground: Any, directions: Floats) -> Floats:
    """Return the power gain in dBi toward each (θ, φ), in degrees."""
    cards = [_card("RP", 0, 1, 1, 1000, theta, phi, 0, 0) for theta, phi in directions]
    report = _run(_deck(loops, np.array([frequency]), ground, SIDES) + cards)
    return _tables(report, "RADIATION PATTERNS")[:, 4]


def fields(
    loops: Sequence[lk.Loop],
    frequency: float,
    ground: Any,
    start: Floats,
    counts: Sequence[int] = (1, 1, 1),
    step: float = 0,
) -> tuple[Complexes, Complexes]:
    """Return E and H on a grid of points from `start`, with x varying fastest."""
    cards = [_card(name, 0, *counts, *start, step, step, step) for name in ("NE", "NH")]
    report = _run(_deck(loops, np.array([frequency]), ground, SIDES) + cards)
    e, h = (_tables(report, f"NEAR {kind} FIELDS") for kind in ("ELECTRIC", "MAGNETIC"))
    return _phasors(e), _phasors(h)


def _phasors(table: Floats) -> Complexes:
    return np.asarray(table[:, 3::2] * np.exp(1j * np.radians(table[:, 4::2])))
