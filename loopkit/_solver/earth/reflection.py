"""The impedance between the functions on any wires, by way of an earth.

With the potentials of `sommerfeld`, and a test function's moments m and slopes q,

    Z/η = (jk/4π) Σ (m·A + q Φ)

over every two nodes. The four kernels are symmetric, so half of the pairs are enough.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement, product

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, spatial

from loopkit._antenna.loops import AnyLoop
from loopkit._antenna.parts import Earth
from loopkit._basis.basis import Basis
from loopkit._fields.earth import sommerfeld
from loopkit._fields.earth.table import Box, Grid, Table
from loopkit._geometry.extent import Extent
from loopkit._geometry.shape import Shape
from loopkit._solver.earth.close import Close
from loopkit._solver.earth.pieces import ORDER, Pieces, Run
from loopkit._solver.sweep import Interpolated
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices
from loopkit._util.free_space import Constants

_TOLERANCE = 3e-6
_RUN = 100  # nodes
_SOILS = 8  # at a time


def slowing(loop: AnyLoop, k: float) -> float:
    """Return by how much to shorten a wire's panels, for the slow wave on it near an earth.

    Its charge has an image just below it, while its current returns at most about 1/k down.
    """
    height, radius = loop._shape.heights[0], loop.wire_radius
    ratio = np.log(2 * (height + 1 / k) / radius) / np.log(2 * height / radius)
    return max(float(np.sqrt(ratio)) / 1.5, 1)


class Reflection:
    """The matrix at any frequency, and quickly at those of `sweep`.

    Loop i feels the earth through `bases[i]`, which are its first functions from row `starts[i]`.
    """

    def __init__(
        self,
        loops: Sequence[AnyLoop],
        bases: Sequence[Basis],
        starts: NDArray[np.int_],
        earth: Earth,
        sweep: Floats,
        constants: Constants,
    ) -> None:
        self._earth, self._constants, self._starts = earth, constants, starts
        shapes, soil = [loop._shape for loop in loops], earth._soil(float(sweep.max()), constants)
        bottom, top, width = Extent.of(shapes)
        self._soil, self._bottom = soil, bottom
        # A loop feels only how the kernels differ across it, and a small one needs more digits.
        tolerance = max(_TOLERANCE * min(shape.bound for shape in shapes) / width, _TOLERANCE / 100)
        self._grid = Grid(Box(0, width, 2 * bottom, 2 * top), soil, tolerance)
        wires = [Pieces(*each, soil, bottom) for each in zip(shapes, bases, strict=True)]
        self._close = Close(wires)
        orders = np.concatenate([wire.orders for wire in wires])
        self._firsts = (orders.cumsum() - orders)[self._close.pairs]  # their first nodes
        self._runs: list[Run] = []
        for wire, start in zip(wires, starts, strict=False):
            for run in wire.runs(self._runs[-1].nodes.stop if self._runs else 0, _RUN):
                self._append(run._replace(rows=run.rows + start))
        self._sweep = sweep
        self._series = Interpolated(self._exact, sweep, int(starts[-1]))

    def _append(self, run: Run) -> None:
        """Add a run. One that is a small wire joins the last, if there is room."""
        last = self._runs[-1] if self._runs else None
        if last and run.nodes.stop - last.nodes.start <= _RUN and run.rows[0] > last.rows[-1]:
            tables = zip(last.table.swapaxes(0, 1), run.table.swapaxes(0, 1), strict=True)
            self._runs[-1] = Run(
                slice(last.nodes.start, run.nodes.stop),
                np.vstack([last.points, run.points]),
                np.r_[last.rows, run.rows],
                np.stack([linalg.block_diag(*both) for both in tables], axis=1),
            )
        else:
            self._runs.append(run)

    def restrict(self, mixtures: Mapping[int, Floats], starts: NDArray[np.int_]) -> None:
        """Keep only these mixtures of some loops' functions, which then begin at `starts`."""
        sizes = enumerate(np.diff(self._starts))
        change = linalg.block_diag(*(mixtures.get(i, np.eye(size)) for i, size in sizes))
        for at, run in enumerate(self._runs):
            rows = np.flatnonzero(change[:, run.rows].any(axis=1))
            table = np.tensordot(change[np.ix_(rows, run.rows)], run.table, 1)
            self._runs[at] = run._replace(rows=rows, table=table)
        self._starts = starts
        if self._series.complete:
            self._series.transform(lambda series: change @ series @ change.T)
        else:
            self._series = Interpolated(self._exact, self._sweep, int(starts[-1]))

    def add_to(self, matrix: Complexes, frequency: Floats) -> None:
        """Add the impedances, in ohms, to a stack of matrices."""
        self._series.add_to(matrix, frequency)

    @property
    def lying(self) -> bool:
        """Whether some wire is so low that its integrals need mending."""
        return bool(self._firsts.size)

    def with_guest(self, shape: Shape, basis: Basis, frequency: Floats) -> Complexes:
        """Return the columns that one more wire would add to the matrix, its own rows last.

        It must lie within the others' extent, and well clear of the ground.
        """
        table, size = self._table(frequency), self._starts[-1]
        own = list(Pieces(shape, basis, self._soil, self._bottom).runs(0, _RUN))
        columns = np.zeros((frequency.size, size + basis.size, basis.size), dtype=complex)
        for first, second in product(
            [*self._runs, *(x._replace(rows=x.rows + size) for x in own)], own
        ):
            kernels = table(*_places(first, second))
            columns[:, first.rows[:, None], second.rows] += _tested(first, second, kernels)
        return columns * self._scale(frequency)

    def _table(self, frequency: Floats) -> Table:
        soils = [self._earth._soil(f, self._constants) for f in frequency.tolist()]
        return Table(self._grid, soils, sommerfeld.potentials)

    def _scale(self, frequency: Floats) -> Complexes:
        return np.asarray(0.5j * self._constants.eta / self._constants.c * frequency[:, None, None])

    def _exact(self, frequency: Floats) -> Complexes:
        half = np.zeros((frequency.size, self._starts[-1], self._starts[-1]), dtype=complex)
        for some in slices(frequency.size, _SOILS):
            table = self._table(frequency[some])
            mended = self._mended(table) if self.lying else None
            for first, second in combinations_with_replacement(self._runs, 2):
                kernels = self._kernels(table, first, second, mended)
                half[some][:, first.rows[:, None], second.rows] += _tested(first, second, kernels)
        half += half.mT
        half *= self._scale(frequency)
        return half

    def _mended(self, table: Table) -> Complexes:
        points = np.vstack([run.points for run in self._runs])
        here, there = points[self._firsts + np.array([[0], [ORDER - 1]])]
        constant = table(np.hypot(*(here - there)[:, :2].T), here[:, 2] + there[:, 2])
        shape = (len(here), ORDER, ORDER, *constant.shape[1:])
        return self._close.blocks(table, np.broadcast_to(constant[:, None, None], shape))

    def _kernels(
        self, table: Table, first: Run, second: Run, mended: Complexes | None
    ) -> Complexes:
        """Return the kernels between two runs: (nodes, nodes, soils, 4).

        For a run with itself, they are such that adding the transpose gives the whole.
        """
        rho, zeta = _places(first, second)
        if first is second:
            upper = np.triu_indices(len(rho))
            values = table(rho[upper], zeta[upper])
            kernels = np.zeros((*rho.shape, *values.shape[1:]), dtype=complex)
            kernels[upper] = values
            kernels[np.diag_indices(len(rho))] /= 2
        else:
            kernels = table(rho, zeta)
        if mended is not None:
            rows, columns = self._firsts - [[first.nodes.start], [second.nodes.start]]
            own = (rows >= 0) & (rows < rho.shape[0]) & (columns >= 0) & (columns < rho.shape[1])
            share = np.where(np.equal(*self._firsts[:, own]), 0.5, 1).reshape(-1, 1, 1, 1, 1)
            rows, columns = (x[own, None] + np.arange(ORDER) for x in (rows, columns))
            kernels[rows[:, :, None], columns[:, None]] = share * mended[own]
        return kernels


def _places(first: Run, second: Run) -> tuple[Floats, Floats]:
    """Return ρ and ζ for each node of one run with each of another."""
    rho = spatial.distance.cdist(first.points[:, :2], second.points[:, :2])
    return rho, first.points[:, 2:] + second.points[:, 2]


def _tested(first: Run, second: Run, kernels: Complexes) -> Complexes:
    """Return Σ (m·A + q Φ) between two runs' functions, with shape (soils, rows, rows)."""
    level, upright, mixed, charge = np.ascontiguousarray(kernels.transpose(3, 0, 2, 1)).view(float)
    x, y, z, q = first.table.swapaxes(0, 1)
    nodes, _, soils, _ = kernels.shape

    def on(table: Floats, kernel: Floats) -> Floats:
        return table @ kernel.reshape(nodes, -1)

    parts = [
        on(x, level),
        on(y, level),
        on(z, upright) + on(q, mixed),
        on(z, mixed) + on(q, charge),
    ]
    halfway = np.array(parts).view(complex).reshape(4, first.rows.size, soils, -1)
    halfway = np.ascontiguousarray(halfway.transpose(0, 3, 2, 1)).view(float)
    both = second.table.reshape(second.rows.size, -1) @ halfway.reshape(-1, 2 * soils * len(x))
    return np.asarray(both).view(complex).reshape(-1, soils, len(x)).transpose(1, 2, 0)
