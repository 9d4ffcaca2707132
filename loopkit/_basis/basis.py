"""What is asked of a set of functions in which a wire's current is expanded."""

from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np

from loopkit._util.checks import Floats

# A row for each function and a column for each angle: an array, or one of scipy's sparse arrays.
Table: TypeAlias = Any


def dense(table: Table) -> Floats:
    return table if isinstance(table, np.ndarray) else table.toarray()


class Basis(Protocol):
    """Real, continuous and periodic functions of ψ. The first is 1 everywhere.

    So the uniform current has no charge, exactly, and a tiny loop's resistance survives round-off.
    """

    @property
    def size(self) -> int:
        """How many functions there are."""

    @property
    def rate(self) -> float:
        """The fastest that any of them oscillates, in radians for each radian of ψ."""

    @property
    def kinks(self) -> Floats:
        """The angles at which their slopes may jump."""

    @property
    def order(self) -> int:
        """How many Gauss nodes on a panel will serve to interpolate them."""

    def tables(self, angles: Floats, weights: Floats | float = 1.0) -> tuple[Table, Table]:
        """Return the functions and their slopes at the angles, times the weights."""

    def means(self, centres: Floats, widths: Floats) -> Floats:
        """Return each function's mean across each gap, with shape (functions, gaps)."""


@dataclass(frozen=True)
class Nodes:
    """A quadrature rule on a wire: points, dr/dψ there, and a basis times the rule's weights."""

    points: Floats
    tangents: Floats
    values: Table
    slopes: Table
