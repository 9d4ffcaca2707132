"""Where the wires run: which pairs couple, how near they come, and so how many modes they need."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loopkit._antenna.loops import AnyLoop
from loopkit._geometry import approach
from loopkit._geometry.circle import Circle, Circles
from loopkit._util.checks import Floats

# How far the coupling must have decayed by the last mode kept. A gap drives that mode only weakly,
# so the error in an impedance is smaller by three decades or more.
_DECADES = 3.5


class Layout:
    """The loops' shapes, then their images if there is a ground, and each pair of them once.

    `ends` holds the pairs' indices into `shapes`, with shape (2, pairs); only the second may be an
    image. `distance` is each pair's closest approach, and `alpha` the rate at which the Fourier
    modes of each end cease to couple to the other. `round` marks the pairs of two circles.

    `is_circle` is the solver's only test of a shape: it opens the circle's faster paths.
    """

    def __init__(self, loops: Sequence[AnyLoop], grounded: bool) -> None:
        self.loops, self.count = loops, len(loops)
        self.shapes = [loop._shape for loop in loops]
        self.ends = np.array(np.nonzero(~np.tri(self.count, dtype=bool)))
        if grounded:
            self.shapes += [shape.mirrored() for shape in self.shapes]
            real, image = np.triu_indices(self.count)
            self.ends = np.hstack([self.ends, [real, image + self.count]])
        self.circles = Circles.round(self.shapes)
        self.is_circle = np.array([isinstance(shape, Circle) for shape in self.shapes])
        self.round = self.is_circle[self.ends].all(axis=0)
        self.distance, self.alpha = np.empty(self.round.size), np.empty(self.ends.shape)
        if self.round.any():
            ends = self.ends[:, self.round]
            own, other = self.circles[ends.ravel()], self.circles[ends[::-1].ravel()]
            distance, alpha = approach.of_circles(own, other)
            self.distance[self.round] = distance.reshape(2, -1).min(axis=0)
            self.alpha[:, self.round] = alpha.reshape(2, -1)
        for pair in np.flatnonzero(~self.round):
            both = self.ends[:, pair]
            self.distance[pair] = approach.of_shapes(*(self.shapes[i] for i in both))
            # The least that α can be, that far from a circle.
            self.alpha[:, pair] = np.log1p(self.distance[pair] / self.circles.radii[both])


def modes_needed(alpha: Floats, kb: Floats) -> NDArray[np.int_]:
    """Return the highest mode that couples, rounded up to even so that more pairs share a size.

    The coupling is level out to n ≈ kb, and then falls as J_n(kb) or exp(−αn), whichever is slower.
    """
    highest = kb + np.maximum(_DECADES * np.log(10) / alpha, 2 + 4.5 * np.cbrt(kb))
    return np.asarray(2 * np.ceil(np.minimum(highest, 1e9) / 2), dtype=int)
