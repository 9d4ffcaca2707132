"""Sommerfeld's integrals on a grid, from which a spline gives them anywhere between."""

import copy
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from loopkit._fields.earth import sommerfeld
from loopkit._fields.earth.sommerfeld import Kernels, Soil
from loopkit._util import splines
from loopkit._util.checks import Complexes, Floats

MOST_SECONDS = 20  # of estimated work, on the tables of one frequency
_GROWTH, _PHASE = 2.4, 6.2  # the steps in ln R and in phase whose errors would be about 1
_ORDER = 6  # a spline's error goes as this power of its step, so a weak wave needs fewer nodes


class Box(NamedTuple):
    """The ranges of the horizontal distance ρ, and of the sum of two heights ζ."""

    nearest: float
    farthest: float
    lowest: float
    highest: float


class Grid:
    """The nodes that serve a box, at this soil's frequency or any lower one.

    The spline's error is about `tolerance`, of the kernels themselves.
    """

    def __init__(self, box: Box, soil: Soil, tolerance: float) -> None:
        self.box, self._soil = box, soil
        beta, alpha, gamma = soil.lateral
        faded = gamma.real * box.lowest + alpha * box.nearest
        ripple = np.hypot(beta, alpha) * np.exp(-faded / _ORDER)
        reach = _ORDER / (alpha + 1e-100) + 2 * box.lowest
        growth, phase = np.multiply((_GROWTH, _PHASE), tolerance ** (1 / _ORDER))
        self.axes = (
            splines.Axis(*box[:2], box.lowest, growth, soil.k / phase, ripple / phase, reach),
            splines.Axis(*box[2:], box.lowest / 64, growth, soil.k / phase),
        )

    @property
    def size(self) -> int:
        return self.axes[0].size * self.axes[1].size

    @property
    def seconds(self) -> float:
        """About how long one frequency's table takes, on a laptop."""
        rows, columns = (axis.size + 8 for axis in self.axes)
        waves = sommerfeld.Path(self._soil, *self.box).size
        return waves * (rows * 6e-8 + columns * 6e-8 + rows * columns * 1e-9)


class Table:
    """Some kernels, over a grid, for each of the soils."""

    def __init__(self, grid: Grid, soils: Sequence[Soil], kernels: Kernels) -> None:
        self._axes = grid.axes
        rho, zeta = (axis.nodes() for axis in grid.axes)
        samples = (sommerfeld.integrals(soil, kernels, rho, zeta) for soil in soils)
        self._spline = np.ascontiguousarray(np.stack([*map(splines.coefficients, samples)], 2))

    def only(self, kernels: list[int]) -> Self:
        """Return a table of these kernels alone, which is quicker."""
        fewer = copy.copy(self)
        fewer._spline = np.ascontiguousarray(self._spline[..., kernels])
        return fewer

    def __call__(self, rho: Floats, zeta: Floats) -> Complexes:
        """Return the values, with two new last axes: soils, and kernels."""
        return splines.evaluate(self._spline, self._axes, rho, zeta)
