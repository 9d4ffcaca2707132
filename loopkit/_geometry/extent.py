"""How much room a set of wires takes."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from loopkit._geometry.arcs import length
from loopkit._geometry.shape import Shape


class Extent(NamedTuple):
    """The heights between which the wires lie, and a bound on how far they spread sideways."""

    bottom: float
    top: float
    width: float

    @classmethod
    def of(cls, shapes: Sequence[Shape]) -> Self:
        low, high = np.array([shape.heights for shape in shapes]).T
        places = np.array([shape.centre[:2] for shape in shapes])
        bounds = np.array([shape.bound for shape in shapes])
        width = np.max(length(places[:, None] - places) + bounds[:, None] + bounds)
        return cls(float(low.min()), float(high.max()), float(width))
