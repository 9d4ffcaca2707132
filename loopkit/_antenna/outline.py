"""Where the main loop's wire runs: a circle or a regular polygon, once round or several times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loopkit._antenna.bent_loops import Coil, Polygon
from loopkit._antenna.loops import Loop, Winding
from loopkit._antenna.parts import Gap
from loopkit._geometry import chains, orientation
from loopkit._geometry.orientation import Vector
from loopkit._geometry.shape import Shape
from loopkit._util.checks import Floats

Wire = Loop | Polygon | Coil


def _turned(axis: Vector, angle: float) -> Floats:
    """Return a loop's frame, turned about its axis so that the first row faces `angle`."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ orientation.frame(axis)


def _corners(apothem: float, sides: int, turns: int = 1) -> Floats:
    """Return x and y of each corner that is passed, going round from the middle of a side."""
    angles = np.pi / sides * np.arange(1, 2 * sides * turns, 2)
    return np.asarray(apothem / np.cos(np.pi / sides) * np.c_[np.cos(angles), np.sin(angles)])


@dataclass(frozen=True)
class FormedCoil(Coil):
    """A `Coil` whose ends face any angle, on a round former or on one with `sides`.

    On that, `radius` runs to the middle of a side, which is where the ends lie.
    """

    facing: float = 0.0
    sides: int | None = None

    @cached_property
    def _shape(self) -> Shape:
        centre, frame = np.array(self.center), _turned(self.axis, self.facing)
        if self.sides is None:
            return chains.coil(self.radius, self.turns, self.pitch, self._lead, centre, frame)
        flat, top = _corners(self.radius, self.sides, self.turns), self.turns * self.pitch / 2
        outer, rising = self.radius + self._lead, np.linspace(-top, top, 2 * len(flat) + 1)[1::2]
        start = [(outer, 0, top), (outer, 0, -top), (self.radius, 0, -top)]
        local = np.vstack([start, np.c_[flat, rising], (self.radius, 0, top)])
        arcs = chains.polygon(centre + local @ frame, centre, frame, self.pitch).arcs
        size = self.radius * self.sides / np.pi * np.tan(np.pi / self.sides)
        return Shape(arcs, centre, frame, float(size), min(self.pitch, self._lead))

    @property
    def _winding(self) -> Winding:
        arcs = self._shape.arcs  # the joining wire, a lead, the turns, and the other lead
        return Winding(self.turns, self.pitch, float(arcs.low[2]), float(arcs.high[-2]))


@dataclass(frozen=True)
class Outline:
    """`radius` is that of the largest circle inside. The capacitor lies at the angle `facing`."""

    radius: float
    sides: int | None
    turns: int
    pitch: float
    center: Vector
    axis: Vector
    facing: float

    @property
    def perimeter(self) -> float:
        """Of one turn."""
        half = np.pi if self.sides is None else self.sides * np.tan(np.pi / self.sides)
        return float(2 * half * self.radius)

    @property
    def gap_angle(self) -> float:
        """Where the capacitor is along the wire. All but a circle start from it."""
        return self.facing if self.sides is None and self.turns == 1 else 0.0

    def wire(self, wire_radius: float, conductivity: float | None, gap: Gap) -> Wire:
        place = self.center, self.axis
        if self.turns > 1:
            sizes = self.radius, wire_radius, self.turns, self.pitch
            return FormedCoil(*sizes, *place, conductivity, [gap], None, self.facing, self.sides)
        if self.sides is None:
            return Loop(self.radius, wire_radius, *place, conductivity, [gap])
        flat = np.roll(_corners(self.radius, self.sides), 1, axis=0)
        corners = self.center + flat @ _turned(self.axis, self.facing)[:2]
        return Polygon(corners, wire_radius, conductivity, [gap])

    def opposite(self, distance: float) -> Vector:
        """Return the point that far inside the wire, across the loop from the capacitor."""
        along = self.radius - distance
        if self.sides is not None and self.sides % 2:  # a corner lies there
            along /= np.cos(np.pi / self.sides)
        x, y, z = (self.center - along * _turned(self.axis, self.facing)[0]).tolist()
        return x, y, z
