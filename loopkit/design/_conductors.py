"""Metals by name, and the round wire that stands for a flat strap."""

from typing import NamedTuple

import numpy as np
import scipy

from loopkit._util import checks
from loopkit._util.messages import InCode


class Default(float):
    """A number that stands in a signature, and so was not the caller's choice."""


COPPER: float = Default(58e6)
# In S/m. Alloys differ; aluminium's is the figure of Siwiak's worksheet.
METALS = {
    "copper": float(COPPER),
    "aluminium": 34e6,
    "aluminum": 34e6,
    "silver": 63e6,
    "brass": 15e6,
}
_POOREST = 1e4  # S/m: far under any metal, and far over a resistivity or a figure in MS/m


class Metal(NamedTuple):
    name: str
    conductivity: float | None

    def __str__(self) -> str:
        if self.conductivity is None:
            return self.name
        return f"{self.name} ({self.conductivity / 1e6:g} MS/m)"


def metal(name: object, conductivity: object) -> Metal:
    """Return the metal that is named, or else the one with this conductivity."""
    given = not isinstance(conductivity, Default)
    if conductivity is not None:
        conductivity = checks.positive_number("conductivity", conductivity)
        rule = InCode(
            f"in S/m, so above {_POOREST:g} for any metal (copper's is 58e6)",
            f"above {_POOREST:g} S/m for any metal",
        )
        checks.require("conductivity", conductivity, conductivity > _POOREST, rule)
    if name is None:
        known = {COPPER: "copper", None: "a perfect conductor"}
        return Metal(known.get(conductivity, "a metal"), conductivity)
    name = checks.choice("metal", name.lower() if isinstance(name, str) else name, list(METALS))
    if given:
        raise ValueError(f"give metal or conductivity, not both; got {name!r} and {conductivity!r}")
    return Metal(name, METALS[name])


class RoundWire(NamedTuple):
    radius: float
    crowding: float  # the real conductor's resistance, over that of this wire in the same metal


def round_wire(width: float, thickness: float | None = None) -> RoundWire:
    """Return a round conductor itself, or the wire with a straight, flat strap's field far off.

    The conformal map from outside a circle of radius a to outside a rectangle gives its sides as
    4a[E(m) − (1 − m)K(m)], for m and for 1 − m. In a thin skin the current is spread as the map's
    own scale, and so crowds into the corners. That multiplies the loss by [K(m) + K(1 − m)]/π.
    """
    if thickness is None:
        return RoundWire(width / 2, 1.0)

    def side(m: float) -> float:
        return 4 * m * (scipy.special.elliprf(0, 1 - m, 1) - scipy.special.elliprd(0, 1 - m, 1) / 3)

    narrow, broad = sorted([width, thickness])
    m = scipy.optimize.brentq(
        lambda m: side(m) / side(1 - m) - narrow / broad, 1e-12, 0.6, rtol=1e-13
    )
    return RoundWire(
        broad / side(1 - m), (scipy.special.ellipk(m) + scipy.special.ellipkm1(m)) / np.pi
    )
