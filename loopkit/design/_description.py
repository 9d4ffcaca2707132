"""The arguments that describe a main loop, and the `MainLoop` that they make."""

from dataclasses import dataclass, replace

import numpy as np

from loopkit._antenna.outline import Outline
from loopkit._antenna.parts import Ground
from loopkit._solver import validate
from loopkit._util import checks, free_space
from loopkit._util.free_space import Constants
from loopkit._util.messages import Argument, InCode, Message
from loopkit.design import _conductors, _slips
from loopkit.design._main_loop import MainLoop

_AXES = {"upright": (0.0, 1.0, 0.0), "level": (0.0, 0.0, 1.0)}
_FACING = {"top": -np.pi / 2, "bottom": np.pi / 2}  # in an upright loop's own angle
_MOST_SIDES, _MOST_TURNS, _MOST_CORNERS = 64, 20, 100


def _either(**two: float | None) -> tuple[str, float]:
    """Return the name and the value of whichever length was given."""
    given = [name for name, value in two.items() if value is not None]
    if len(given) != 1:
        error, got = (ValueError, "both") if given else (TypeError, "neither")
        raise error(Message("give {} or {}, got {}", *map(Argument, two), got))
    return given[0], checks.positive_number(given[0], two[given[0]])


@dataclass(frozen=True)
class Form:
    diameter: float | None
    perimeter: float | None
    sides: int | None
    turns: int
    pitch: float | None

    def counts(self) -> tuple[int | None, int]:
        """Return the sides and the turns."""
        turns = checks.whole("turns", self.turns, 1, _MOST_TURNS)
        if self.sides is None:
            return None, turns
        sides = checks.whole("sides", self.sides, 3, _MOST_SIDES)
        corners = Message("{} times {}", Argument("turns"), Argument("sides"))
        checks.whole(corners, turns * sides, 3, _MOST_CORNERS)
        return sides, turns

    def spaced(self, outline: Outline, across: float) -> Outline:
        """Set the pitch, for a conductor that is so far across."""
        if outline.turns == 1:
            if self.pitch is not None:
                text = "{} needs {} to be 2 or more, got {}"
                names = Argument("pitch"), Argument("turns")
                raise ValueError(Message(text, *names, repr(self.turns)))
            return outline
        if self.pitch is None:
            return replace(outline, pitch=max(3 * across, outline.radius / 10))
        least, most = 1.2 * across, 2 * outline.radius
        rule = f"from centre to centre: above {least:.3g} m, and no more than the diameter"
        return replace(outline, pitch=_slips.length("pitch", self.pitch, least, most, rule))


@dataclass(frozen=True)
class Conductor:
    diameter: float | None
    strap_width: float | None
    strap_thickness: float | None
    metal: str | None
    conductivity: float | None

    def section(self, outline: Outline) -> tuple[float, ...]:
        """Return a round conductor's diameter, or a strap's width and thickness."""
        name, metres = _either(conductor_diameter=self.diameter, strap_width=self.strap_width)
        across = _slips.conductor(name, metres, 2 * outline.radius)
        if self.strap_width is None:
            if self.strap_thickness is not None:
                names = map(Argument, ["strap_thickness", "strap_width", name])
                raise ValueError(Message("{} goes with {}, not {}", *names))
            return (across,)
        thickness = across / 50 if self.strap_thickness is None else self.strap_thickness
        rule = "from 1/100 000 of the strap's width up to that width"
        return across, _slips.length("strap_thickness", thickness, across / 1e5, across, rule)


@dataclass(frozen=True)
class Joint:
    """Where the capacitor joins the conductor's ends."""

    extra_resistance: float
    position: str
    gap_width: float | None

    def width(self, outline: Outline) -> float:
        room = outline.perimeter / 4 if outline.turns == 1 else outline.turns * outline.pitch
        if self.gap_width is None:
            return min(outline.radius / 20, room / 2)
        least = 2 * validate.NARROWEST_GAP * outline.turns * outline.perimeter / (2 * np.pi)
        rule = f"between {least:.1g} m and {room:.3g} m for this loop"
        return _slips.length("gap_width", self.gap_width, least, 0.999 * room, rule)


@dataclass(frozen=True)
class Site:
    ground: Ground
    height: float | None
    orientation: str
    constants: Constants

    def raised(self, loop: MainLoop) -> MainLoop:
        if (self.ground is None) != (self.height is None):
            names = Argument("ground"), Argument("height")
            got = InCode(f", got {self.ground} and {self.height}")
            raise ValueError(Message("{} and {} must be given together{}", *names, got))
        if self.height is None:
            return loop
        _slips.site(self.ground)
        least = -loop.outline.lowest(loop.wire.radius)
        rule = f"that of the centre, so above {least:.4g} m"
        height = _slips.length("height", self.height, least * (1 + 1e-9), np.inf, rule)
        return replace(loop, outline=replace(loop.outline, center=(0, 0, height)))


@dataclass(frozen=True)
class Description:
    """All that `loopkit.design` is told of a main loop. None of it is checked until `checked`."""

    form: Form
    conductor: Conductor
    joint: Joint
    site: Site

    def checked(self) -> MainLoop:
        size = _either(diameter=self.form.diameter, perimeter=self.form.perimeter)
        turn = self._outline(*size)
        section = self.conductor.section(turn)
        outline = self.form.spaced(turn, section[0])
        loop = MainLoop(
            size=size,
            outline=outline,
            section=section,
            wire=_conductors.round_wire(*section),
            metal=_conductors.metal(self.conductor.metal, self.conductor.conductivity),
            gap_width=self.joint.width(outline),
            extra_resistance=_slips.extra_resistance(self.joint.extra_resistance),
            ground=validate.ground((), self.site.ground),
            constants=free_space.checked(self.site.constants),
        )
        return self.site.raised(loop)

    def _outline(self, name: str, metres: float) -> Outline:
        """Return it about the origin, with no pitch yet."""
        sides, turns = self.form.counts()
        orientation = checks.choice("orientation", self.site.orientation, list(_AXES))
        position = checks.choice("capacitor_position", self.joint.position, list(_FACING))
        facing = _FACING[position] if orientation == "upright" else 0.0
        unit = Outline(1, sides, turns, 0.0, (0, 0, 0), _AXES[orientation], facing)
        return replace(unit, radius=metres / (2 if name == "diameter" else unit.perimeter))
