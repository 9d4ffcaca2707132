"""The antennas that the benchmarks solve. Every gap is one of the peers' segments wide."""

import dataclasses
from functools import partial
from typing import Any

import numpy as np

import loopkit as lk
from tests.references import nec

UNIT = nec.CONSTANTS.c / (2 * np.pi)  # the frequency at which kb = 1
LOOP = lk.Loop(1, 2 * np.pi * np.exp(-6), gaps=[lk.Feed(width=nec.segment_width(1))])
SOIL = lk.Earth(13, 0.005)
SQUARE = nec.on_segments(lk.Polygon.regular(4, 2 * np.pi, LOOP.wire_radius, gaps=[lk.Feed()]))
COIL = nec.on_segments(lk.Coil(0.25, 2e-3, 4, 0.03, gaps=[lk.Feed()], lead=0.08))
UPRIGHT = lk.Loop(
    0.5, 5e-3, (0, 0, 1.5), (0, 1, 0), gaps=[lk.Feed(-np.pi / 2, 1, nec.segment_width(0.5))]
)
QUAD = nec.on_segments(lk.Polygon.regular(4, 4, 2e-3, gaps=[lk.Feed()]))
solve = partial(lk.solve, constants=nec.CONSTANTS)


def delta(base: float) -> Any:
    corners = [(-7, 0, base), (7, 0, base), (0, 0, 12)]
    return nec.on_segments(lk.Polygon(corners, 1e-3, gaps=[lk.Feed()]))


def two_turns() -> Any:
    """Return a rectangle wound twice, whose close sides need many panels."""
    first = [(0, 0, 1.5), (17.7, 0, 1.5), (17.7, 0, 5), (0, 0, 5)]
    second = [(0, 0.3, 1.5), (17.7, 0.3, 1.5), (17.7, 0.3, 5), (-0.3, 0.3, 5)]
    return nec.on_segments(lk.Polygon([*first, *second], 1e-3, gaps=[lk.Feed()]))


def squares(count: int) -> list[Any]:
    """Return a row of quads, no two of them or of their spacings alike."""
    sizes, places = 4 - 0.01 * np.arange(count), 0.8 * np.arange(count) ** 1.01
    return [
        nec.on_segments(lk.Polygon.regular(4, size, 2e-3, (0, 0, z), gaps=[lk.Feed()]))
        for size, z in zip(sizes, places, strict=True)
    ]


def row(step: Any, count: int) -> list[lk.Loop]:
    return [dataclasses.replace(LOOP, center=i * np.array(step)) for i in range(count)]
