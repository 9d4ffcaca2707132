"""Everything that a design takes for granted, in words, whether it was given or is a default."""

import numpy as np

from loopkit._antenna.outline import Outline
from loopkit._antenna.parts import Earth, Ground
from loopkit.design._antenna import Antenna
from loopkit.design._conductors import Round, mm
from loopkit.design._main_loop import MainLoop
from loopkit.exposure._limits import title


def of_loop(loop: MainLoop) -> list[str]:
    extra = f"{1e3 * loop.extra_resistance:g} mΩ of extra loss, in series with the capacitor"
    return [
        _shape(loop.outline),
        _conductor(loop.conductor),
        f"The capacitor is {_position(loop.outline)}, in a gap of {mm(loop.gap_width)}. It has no "
        "body and no leads.",
        f"There is {extra if loop.extra_resistance else 'no extra loss, in joints or contacts'}.",
        f"{_site(loop.outline, loop.ground)} There is no feed line, mast, wall or person.",
    ]


def _shape(outline: Outline) -> str:
    figure = f"a circle {2 * outline.radius:.4g} m across"
    if max(outline.stretch) > 1:
        along, athwart = (f"{2 * outline.radius * x:.4g} m" for x in outline.stretch)
        sides = f"{athwart} wide and {along} high" if outline.facing else f"{along} by {athwart}"
        figure = f"a rectangle {sides},"
    elif outline.sides is not None:
        across = "its inscribed circle" if outline.sides % 2 else "the flats"
        figure = f"a regular polygon of {outline.sides} sides, {2 * outline.radius:.4g} m across"
        figure += f" {across}"
    turns = "one turn"
    if outline.turns > 1:
        turns = (
            f"{outline.turns} turns, {mm(outline.pitch)} from centre to centre, with their "
            "proximity loss; the ends are led out and joined through the capacitor"
        )
    return (
        f"The loop is {figure} and {outline.perimeter:.4g} m round, on the conductor's centre "
        f"line. It has {turns}."
    )


def _conductor(conductor: Round) -> str:
    doubt = (
        " Its permeability is a typical figure, and the loss goes as the root of that. A coat of "
        "zinc or copper lowers the loss."
    )
    return f"The conductor is {conductor}." + doubt * (conductor.metal.permeability > 1)


def _position(outline: Outline) -> str:
    where = {-1: "on top", 0: "at one side", 1: "at the bottom"}[int(np.sign(outline.facing))]
    return where if outline.sides is None else f"{where}, in the middle of a side"


def _site(outline: Outline, ground: Ground) -> str:
    if ground is None:
        return "The loop is in free space."
    under = "a perfect ground"
    if isinstance(ground, Earth):
        under = (
            f"a flat, uniform earth of permittivity {ground.permittivity:g} and "
            f"{1e3 * ground.conductivity:g} mS/m"
        )
    pose = "upright" if outline.facing else "level"
    return f"The loop is {pose}, with its centre {outline.center[2]:.4g} m over {under}."


def of_capacitor(
    q: float | None, farads: tuple[float, float] | None = None, volts: float | None = None
) -> str:
    if q is None:
        return "The capacitor's Q was not given, so its loss is among what is unexplained."
    text = f"The capacitor's Q is {q:g} at every frequency."
    if farads is not None:
        text += f" It spans {1e12 * farads[0]:.4g} to {1e12 * farads[1]:.4g} pF, strays included."
    if volts is not None:
        text += f" It stands {volts / 1e3:g} kV peak, and the power that it allows has no margin."
    return text


def of_feed(antenna: Antenna, power: float) -> list[str]:
    metal = "the same metal" if antenna.feed_metal == antenna.main.conductor.metal else "copper"
    return [
        f"The feed loop is a circle of {metal}, of wire {mm(2 * antenna.feed_wire_radius)} "
        f"across. It lies inside, opposite the capacitor, with {mm(antenna.clearance)} between "
        "the two centre lines.",
        f"The line is {antenna.circuit.line_impedance:g} Ω, and the antenna accepts {power:g} W "
        "whatever its SWR. Each gain is on its best bearing, and leaves out that mismatch.",
    ]


def of_exposure(ground: Ground, standard: str, environment: str, duty_factor: float) -> str:
    fields = "the exact fields, their reflection included"
    if ground is None:
        fields = "the exact fields in free space, and a ground's reflection can lengthen them"
    return (
        "The compliance distance is from the loop's centre, and the clearance from its wire; "
        f"either is enough. They are for the {title(standard)} {environment} limits, at a duty "
        f"factor of {duty_factor:g}, and from {fields}. They are no compliance assessment."
    )
