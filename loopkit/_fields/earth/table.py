"""Sommerfeld's integrals on a grid, from which a spline gives them anywhere between."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loopkit._fields.earth import sommerfeld
from loopkit._fields.earth.sommerfeld import Kernels, Soil
from loopkit._util import splines
from loopkit._util.checks import Complexes, Floats

LONGEST = 30  # seconds, as estimated, that a call may spend on tables
_GROWTH, _PHASE = 0.16, 0.42  # the most from one node to the next, of ln R and of a wave's phase
_ORDER = 6  # a spline's error goes as this power of its step, so a weak wave needs fewer nodes


class Box(NamedTuple):
    """The ranges of the horizontal distance ρ, and of the sum of two heights ζ."""

    nearest: float
    farthest: float
    lowest: float
    highest: float


class Grid:
    """The nodes that serve a box, at this soil's frequency or any lower one."""

    def __init__(self, box: Box, soil: Soil) -> None:
        self._box, self._soil = box, soil
        beta, alpha, gamma = soil.lateral
        faded = gamma.real * box.lowest + alpha * box.nearest
        ripple = np.hypot(beta, alpha) * np.exp(-faded / _ORDER)
        reach = _ORDER / (alpha + 1e-100) + 2 * box.lowest
        rate = soil.k / _PHASE
        self.axes = (
            splines.Axis(*box[:2], box.lowest, _GROWTH, rate, ripple / _PHASE, reach),
            splines.Axis(*box[2:], box.lowest / 16, _GROWTH, rate),
        )

    @property
    def work(self) -> float:
        """About how many seconds one frequency's table takes."""
        rows, columns = (axis.size + 8 for axis in self.axes)
        waves = sommerfeld.Path(self._soil, *self._box).size
        return waves * (rows * 6e-8 + columns * 6e-8 + rows * columns * 1e-9)


class Table:
    """Some kernels, over a grid, for each of the soils."""

    def __init__(self, grid: Grid, soils: Sequence[Soil], kernels: Kernels) -> None:
        self._axes = grid.axes
        rho, zeta = (axis.nodes() for axis in grid.axes)
        samples = [sommerfeld.integrals(soil, kernels, rho, zeta) for soil in soils]
        self._spline = splines.coefficients(np.stack(samples, axis=2))

    def __call__(self, rho: Floats, zeta: Floats) -> Complexes:
        """Return the values, with two new last axes: soils, and kernels."""
        return splines.evaluate(self._spline, self._axes, rho, zeta)
