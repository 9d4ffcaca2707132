"""What `solve` refuses, and what it warns of, before any work is done."""

import reprlib
from collections.abc import Iterable

import numpy as np

from loopkit._antenna.loops import AnyLoop, gap_angles, gap_clearance
from loopkit._antenna.parts import Feed, Ground
from loopkit._util import checks
from loopkit._util.checks import Floats

MOST_LOOPS = 500
MOST_GAPS = 2000
MOST_TURNS = 100
MOST_CORNERS = 600  # in all the loops of a solution
MOST_MODES = 100_000
SMALLEST_KB, LARGEST_KB = 1e-12, 100
NARROWEST_GAP = 1e-5  # of the loop's radius


def loops(value: object) -> tuple[AnyLoop, ...]:
    """Return one loop, or any iterable of them, as a tuple."""
    listed = tuple(value) if isinstance(value, Iterable) else (value,)
    if not all(isinstance(loop, AnyLoop) for loop in listed):
        raise TypeError(
            f"loops must be a list of loopkit.Loop, Polygon or Coil, got {reprlib.repr(value)}"
        )
    if not 1 <= len(listed) <= MOST_LOOPS:
        raise ValueError(f"loops must hold from 1 to {MOST_LOOPS} loops, got {len(listed)}")
    return listed


def modes(value: object) -> int | None:
    if value is None:
        return None
    highest = checks.integer("modes", value)
    if not 0 <= highest <= MOST_MODES:
        raise ValueError(f"modes must be from 0 to {MOST_MODES}, got {highest}")
    return highest


def gaps(listed: tuple[AnyLoop, ...], modes: int | None) -> None:
    every = [gap for loop in listed for gap in loop.gaps]
    if len(every) > MOST_GAPS:
        raise ValueError(f"the loops must have at most {MOST_GAPS} gaps, got {len(every)}")
    if not any(isinstance(gap, Feed) and gap.voltage for gap in every):
        names = "loop 0 has" if len(listed) == 1 else f"loops 0 to {len(listed) - 1} have"
        raise ValueError(f"{names} no feed with a voltage; give one loop gaps=[Feed()]")
    for i, loop in enumerate(listed):
        widths = gap_angles(loop)[1].tolist()
        for g, width in enumerate(widths):
            if width >= 2 * np.pi or (modes is None and width < NARROWEST_GAP):
                raise ValueError(
                    f"the width of gap {g} of loop {i} must be less than the circumference, and at "
                    f"least {NARROWEST_GAP:g} of the radius unless modes is given (a slice's "
                    f"susceptance diverges), got {width * loop._shape.radius:g} m"
                )
        if len(widths) > 1 and (overlaps := np.argwhere(gap_clearance(loop) <= 0)).size:
            one, other = overlaps[0]
            raise ValueError(
                f"gaps {one} and {other} of loop {i} overlap, at {loop.gaps[one].angle:g} and "
                f"{loop.gaps[other].angle:g} rad; move them apart or make them narrower"
            )


def sizes(listed: tuple[AnyLoop, ...], k: Floats, coupled: bool) -> None:
    if (corners := sum(loop._corners for loop in listed)) > MOST_CORNERS:
        raise ValueError(
            f"the loops must have at most {MOST_CORNERS} corners in all, got {corners}"
        )
    lowest, highest = float(k.min()), float(k.max())
    for i, loop in enumerate(listed):
        for kb in (lowest * loop._shape.radius, highest * loop._shape.radius):
            if not SMALLEST_KB <= kb <= LARGEST_KB:
                raise ValueError(
                    f"kb of loop {i} must be from {SMALLEST_KB:g} to {LARGEST_KB}, got {kb:.4g}; "
                    "are the radius in metres and the frequency in hertz?"
                )
        if loop._winding and loop._winding.turns > MOST_TURNS:
            raise ValueError(
                f"turns of loop {i} must be within the solver's limit of {MOST_TURNS}, got "
                f"{loop._winding.turns}; inductance_matrix takes more"
            )
    thickness(listed, highest)
    for i, loop in enumerate(listed):
        radius = loop._shape.size
        if loop._winding and loop._winding.turns > 1:
            _close_turns(i, loop._winding.pitch / loop.wire_radius, highest * loop._shape.radius)
        if coupled and lowest * radius < 1e-5:
            checks.warn(
                f"loop {i} has kb = {lowest * radius:.2g}, below the limit of 1e-05 where "
                "round-off spoils the mutual radiation resistance; use small_loop for that"
            )


def _close_turns(i: int, spacing: float, wavelengths: float) -> None:
    """Warn where the charge's crowding, which is not counted, could move a coil's impedance.

    Two turns are the worst case. They resonate with about 0.2 wavelengths of wire.
    """
    missed = np.log(spacing) / np.arccosh(spacing / 2) - 1
    if missed > 0.1 and missed * (wavelengths / 0.2) ** 2 > 0.08:
        checks.warn(
            f"the turns of loop {i} are {spacing / 2:.3g} wire diameters apart, where the "
            f"capacitance between them is {100 * missed:.0f} % more than the thin-wire model's, "
            f"and they hold {wavelengths:.2g} wavelengths of wire: expect a lower self-resonance"
        )


def thickness(listed: tuple[AnyLoop, ...], k: float = 0) -> None:
    for i, loop in enumerate(listed):
        radius = loop._shape.size
        slenderest = 20 if loop._winding and loop._winding.turns > 1 else 10
        if slenderest * loop.wire_radius > 1.001 * radius or k * loop.wire_radius > 0.35:
            checks.warn(
                f"loop {i} has b/a = {radius / loop.wire_radius:.3g} and "
                f"ka = {k * loop.wire_radius:.2g}, past the thin-wire limits of "
                f"b/a ≥ {slenderest} and ka ≤ 0.35; use a model of the conductor's surface"
            )


def ground(listed: tuple[AnyLoop, ...], value: object) -> Ground:
    if not isinstance(value, Ground):
        raise TypeError(
            f"ground must be None, PerfectGround() or Earth(...), got {reprlib.repr(value)}"
        )
    for i, loop in enumerate(listed if value else ()):
        lowest = loop._shape.heights[0] - loop.wire_radius
        if lowest <= 1e-9 * loop.wire_radius:
            raise ValueError(
                f"loop {i} touches or enters the ground: its wire must stay above z = 0, "
                f"got z = {lowest:.4g} m"
            )
    return value
