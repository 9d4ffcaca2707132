"""Polynomials on panels: the functions that suit a wire with corners.

The charge on such a wire changes abruptly at a gap, at a coil's last turn and at its leads. Fourier
modes converge slowly there, but panels can simply shrink toward such places.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse

from loopkit._basis.basis import Table
from loopkit._util import quadrature
from loopkit._util.checks import Floats


@dataclass(frozen=True, eq=False)
class Piecewise:
    """A `Basis` of continuous functions, with a polynomial of its own degree on each panel.

    First comes 1. The rest follow the wire: a triangle that peaks at each edge but the first, and
    each panel's integrated Legendre polynomials, which vanish at its ends.
    """

    edges: Floats
    degrees: NDArray[np.int_]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Piecewise)
            and np.array_equal(self.edges, other.edges)
            and np.array_equal(self.degrees, other.degrees)
        )

    def __hash__(self) -> int:
        return hash(self.edges.tobytes())

    @property
    def size(self) -> int:
        return int(self.degrees.sum())

    @property
    def rate(self) -> float:
        return 0

    @property
    def kinks(self) -> Floats:
        return self.edges

    @property
    def order(self) -> int:
        return int(self.degrees.max()) + 2

    @cached_property
    def _rows(self) -> NDArray[np.int_]:
        """Number each panel's functions: 1, two triangles and the rest; −1 where it has none."""
        stops = self.degrees.cumsum()
        inner = (stops - self.degrees)[:, None] + np.arange(1, self.degrees.max())
        peaks = np.concatenate([[-1], stops[:-1], [-1]])
        own = np.where(inner < stops[:, None], inner, -1)
        return np.column_stack([0 * stops, peaks[:-1], peaks[1:], own])

    def _local(self, angles: Floats) -> tuple[NDArray[np.int_], Floats, Floats]:
        """Return the `_rows` of each angle's panel, and those functions' values and slopes."""
        angles = (angles - self.edges[0]) % (2 * np.pi) + self.edges[0]
        panel = np.searchsorted(self.edges[1:-1], angles, side="right")
        half = np.diff(self.edges)[panel] / 2
        x = (angles - self.edges[panel]) / half - 1
        p, one = legendre.legvander(x, self.degrees.max()), np.ones_like(x)
        integrals = (p[:, 2:] - p[:, :-2]) / np.arange(3, 2 * self.degrees.max(), 2)
        values = np.column_stack([one, (1 - x) / 2, (1 + x) / 2, integrals])
        slopes = np.column_stack([0 * one, -one / 2, one / 2, p[:, 1:-1]]) / half[:, None]
        return self._rows[panel], values, slopes

    def tables(self, angles: Floats, weights: Floats | float = 1.0) -> tuple[Table, Table]:
        rows, *parts = self._local(angles)
        used = rows >= 0
        pattern = rows[used], np.append(0, used.sum(axis=1).cumsum())
        first, second = (
            sparse.csc_array(((part.T * weights).T[used], *pattern), (self.size, angles.size))
            for part in parts
        )
        return first, second

    def means(self, centres: Floats, widths: Floats) -> Floats:
        found = np.zeros((self.size + 1, centres.size))  # row −1 is for what a panel lacks
        for gap, (start, width) in enumerate(zip(centres - widths / 2, widths, strict=True)):
            inside = np.minimum((self.edges - start) % (2 * np.pi), width)
            angles, weights = quadrature.gauss(np.union1d([0, width], inside), self.order)
            rows, values, _ = self._local(start + angles)
            np.add.at(found[:, gap], rows, values * (weights / width)[:, None])
        return found[:-1]
