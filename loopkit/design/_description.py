"""The arguments that describe a main loop and its site, and their checks."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from loopkit._antenna.outline import Outline
from loopkit._antenna.parts import Feed, Ground
from loopkit._solver import validate
from loopkit._util import checks, free_space
from loopkit._util.free_space import Constants
from loopkit._util.messages import Argument, InCode, Message
from loopkit.design import _conductors, _slips
from loopkit.design._main_loop import MainLoop

_AXES = {"upright": (0.0, 1.0, 0.0), "level": (0.0, 0.0, 1.0)}
_FACING = {"top": -np.pi / 2, "bottom": np.pi / 2}  # in an upright loop's own angle
_MOST_SIDES, _MOST_TURNS, _MOST_CORNERS = 64, 20, 100


@dataclass(frozen=True)
class Description:
    """The arguments that the package's functions share, as they were given."""

    diameter: float | None
    perimeter: float | None
    sides: int | None
    turns: int
    pitch: float | None
    conductor_diameter: float | None
    strap_width: float | None
    strap_thickness: float | None
    metal: str | None
    conductivity: float | None
    extra_resistance: float
    capacitor_position: str
    gap_width: float | None
    ground: Ground
    height: float | None
    orientation: str
    constants: Constants

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Description":
        return cls(**{field.name: arguments[field.name] for field in fields(cls)})

    def checked(self) -> MainLoop:
        size = self._one_of("diameter", "perimeter")
        outline = self._outline(*size)
        section = self._section(2 * outline.radius)
        wire = _conductors.RoundWire(section[0] / 2, 1.0)
        if len(section) == 2:
            wire = _conductors.strap(*section)
        outline = replace(outline, pitch=self._pitch(outline, section[0]))
        loop = MainLoop(
            size=size,
            outline=outline,
            section=section,
            wire=wire,
            metal=_conductors.metal(self.metal, self.conductivity),
            gap_width=self._gap_width(outline),
            extra_resistance=_slips.extra_resistance(self.extra_resistance),
            ground=validate.ground((), self.ground),
            constants=free_space.checked(self.constants),
        )
        return self._raised(loop)

    def _one_of(self, *names: str) -> tuple[str, float]:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) != 1:
            error = ValueError if given else TypeError
            raise error(
                Message(
                    "give {} or {}, got {}", *map(Argument, names), "both" if given else "neither"
                )
            )
        return given[0], checks.positive_number(given[0], getattr(self, given[0]))

    def _outline(self, name: str, metres: float) -> Outline:
        turns, sides = checks.whole("turns", self.turns, 1, _MOST_TURNS), None
        if self.sides is not None:
            sides = checks.whole("sides", self.sides, 3, _MOST_SIDES)
            both = Message("{} times {}", Argument("turns"), Argument("sides"))
            checks.whole(both, turns * sides, 3, _MOST_CORNERS)
        orientation = checks.choice("orientation", self.orientation, list(_AXES))
        position = checks.choice("capacitor_position", self.capacitor_position, list(_FACING))
        facing = _FACING[position] if orientation == "upright" else 0.0
        unit = Outline(1, sides, turns, 0, (0, 0, 0), _AXES[orientation], facing)
        return replace(unit, radius=metres / (2 if name == "diameter" else unit.perimeter))

    def _section(self, diameter: float) -> tuple[float, ...]:
        """Return a round conductor's diameter, or a strap's width and thickness."""
        name, metres = self._one_of("conductor_diameter", "strap_width")
        across = _slips.conductor(name, metres, diameter)
        if name == "conductor_diameter":
            if self.strap_thickness is not None:
                names = map(Argument, ["strap_thickness", "strap_width", name])
                raise ValueError(Message("{} goes with {}, not {}", *names))
            return (across,)
        thickness = across / 50 if self.strap_thickness is None else self.strap_thickness
        rule = "from 1/100 000 of the strap's width up to that width"
        return across, _slips.length("strap_thickness", thickness, across / 1e5, across, rule)

    def _pitch(self, outline: Outline, across: float) -> float:
        if outline.turns == 1:
            if self.pitch is not None:
                names = Argument("pitch"), Argument("turns")
                raise ValueError(
                    Message("{} needs {} to be 2 or more, got {}", *names, repr(self.turns))
                )
            return 0.0
        if self.pitch is None:
            return max(3 * across, outline.radius / 10)
        least, most = 1.2 * across, 2 * outline.radius
        rule = f"from centre to centre: above {least:.3g} m, and no more than the diameter"
        return _slips.length("pitch", self.pitch, least, most, rule)

    def _gap_width(self, outline: Outline) -> float:
        room = outline.perimeter / 4 if outline.turns == 1 else outline.turns * outline.pitch
        if self.gap_width is None:
            return min(outline.radius / 20, room / 2)
        least = 2 * validate.NARROWEST_GAP * outline.turns * outline.perimeter / (2 * np.pi)
        rule = f"between {least:.1g} m and {room:.3g} m for this loop"
        return _slips.length("gap_width", self.gap_width, least, 0.999 * room, rule)

    def _raised(self, loop: MainLoop) -> MainLoop:
        if (self.ground is None) != (self.height is None):
            names, got = (
                map(Argument, ["ground", "height"]),
                f", got {self.ground} and {self.height}",
            )
            raise ValueError(Message("{} and {} must be given together{}", *names, InCode(got)))
        if self.height is None:
            return loop
        _slips.site(self.ground)
        least = loop.wire.radius - loop.with_gap(Feed())._shape.heights[0]
        rule = f"that of the centre, so above {least:.4g} m"
        height = _slips.length("height", self.height, least * (1 + 1e-9), np.inf, rule)
        return replace(loop, outline=replace(loop.outline, center=(0, 0, height)))
