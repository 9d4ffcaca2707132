"""Fields held against their limits."""

from dataclasses import dataclass

import numpy as np

from loopkit._fields.together import Fields
from loopkit._util.checks import Floats

_MARGIN = 2.5  # times the fields' error: that and the search's own, put on the safe side
# An earth's lateral wave starts up to |ε| times as strong as the others. It makes no fringes that
# matter once it has faded to this share of them.
_FAINT = 0.15


@dataclass(frozen=True)
class Site:
    """Fields, and the peak E and H that they may have.

    If it is `grounded`, the ground's reflection is added, and the fields count only above it.
    """

    fields: Fields
    limits: Floats
    grounded: bool = False

    @property
    def height(self) -> float:
        """How far below the centre the fields stop counting."""
        return float(self.fields.centre[2]) if self.grounded else np.inf

    def ripple(self, distance: float) -> float:
        """Return how fast an earth's lateral wave beats with the others along the ground, in rad/m.

        It is zero where that wave has died, this far beyond the wires.
        """
        soil = self.fields.soil
        if soil is None or not self.grounded:
            return 0
        beta, alpha, gamma = soil.lateral
        lowest = min(shape.heights[0] for shape in self.fields.shapes)
        faded = gamma.real * lowest + alpha * max(distance - lowest, 0)
        return beta * bool(abs(soil.permittivity) * np.exp(-faded) > _FAINT)

    def spacing(self, distance: float) -> float:
        """Return a step that resolves the antenna's pattern, this far beyond its wires."""
        k, radius = self.fields.k, self.fields.core + distance
        # An image's phase turns against the current's by up to this much in a radian of elevation.
        fringes = 2 * k * min(radius, self.height) if self.grounded else 0
        return float(radius / np.hypot(3 + 1.2 * k * self.fields.reach, fringes))

    def depth(self, distance: float) -> float:
        """Return a step that resolves it outward, in which direction it soon ceases to change."""
        k, radius = self.fields.k, self.fields.core + distance
        fringes = 2 * k * min(radius, self.height**2 / radius) if self.grounded else 0
        return float(radius / np.hypot(3 + 0.6 * k * self.fields.reach**2 / radius, fringes))

    def excess(self, points: Floats, rough: bool = False) -> Floats:
        """Return E and H over their limits, along a new last axis."""
        found = self.fields.strengths(points, self.grounded, rough)
        return found * ((1 + _MARGIN * self.fields.error) / self.limits)

    def levels(self, points: Floats, rough: bool = False) -> Floats:
        """Return the logarithm of the excess. It is always finite."""
        return np.log(np.clip(self.excess(points, rough), 1e-300, 1e300))
