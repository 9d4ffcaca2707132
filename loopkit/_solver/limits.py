"""What is refused, or warned of, once it is known how near the wires come."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loopkit._basis.basis import Basis
from loopkit._geometry.shape import Shape
from loopkit._solver import earth
from loopkit._solver.layout import Layout
from loopkit._util import checks

MOST_COUPLED_MODES = 1500
MOST_UNKNOWNS = 12_000
MOST_PLANE_WAVES = 3e8  # at one frequency, over an earth: about a minute
MOST_NODES = 6000  # on one wire, which then needs about 2 GB
_CLOSEST = 2.4  # wire diameters


def check_clear(layout: Layout) -> None:
    """Refuse wires that touch, and warn of wires so close that their currents crowd."""
    for i, loop in enumerate(layout.loops):
        if loop._closest_sides < 2 * _CLOSEST * loop.wire_radius:
            _warn_close(f"two sides of loop {i}")
    if not layout.ends.size:
        return
    contact = np.array([loop.wire_radius for loop in layout.loops] * 2)[layout.ends].sum(axis=0)
    clearance = layout.distance / contact
    worst = int(clearance.argmin())
    if clearance[worst] <= 1 + 1e-9:
        raise ValueError(
            f"{layout.describe(worst)} touch or cross: their centre lines must stay more than "
            f"{contact[worst]:.4g} m apart, got {layout.distance[worst]:.4g} m"
        )
    if clearance[worst] < _CLOSEST:
        _warn_close(layout.describe(worst))


def _warn_close(names: str) -> None:
    checks.warn(
        f"{names} are within the thin-wire limit of {_CLOSEST} wire diameters, where current "
        "crowds to one side of a wire; use a model of the conductors' surfaces"
    )


def check_modes(layout: Layout, needed: NDArray[np.int_], modes: int | None) -> None:
    """Refuse a pair that would couple through too many modes."""
    if needed.size and needed.max() > MOST_COUPLED_MODES:
        cause = "as modes asks" if needed.max() == modes else "being so close for their size"
        raise ValueError(
            f"{layout.describe(int(needed.argmax()))} would couple through {needed.max()} modes, "
            f"{cause}; the limit is {MOST_COUPLED_MODES}"
        )


def check_unknowns(bases: Sequence[Basis]) -> None:
    if (unknowns := sum(basis.size for basis in bases)) > MOST_UNKNOWNS:
        raise ValueError(
            f"loops 0 to {len(bases) - 1} need {unknowns} coupled modes in all; the limit "
            f"is {MOST_UNKNOWNS}, so use fewer loops or a smaller number for modes"
        )


def check_nodes(loop: int, shape: Shape, basis: Basis, k: float) -> None:
    """Refuse a wire that would have to be cut into too many panels."""
    if (nodes := len(shape.panels(basis, k)) * basis.order) > MOST_NODES:
        raise ValueError(
            f"loop {loop} would need {nodes} quadrature nodes, past the limit of {MOST_NODES}; use "
            "fewer turns, gaps or modes, or keep it further from the other wires"
        )


def check_height(layout: Layout, k: float) -> None:
    """Refuse an antenna so near an earth that Sommerfeld's integrals would take too long."""
    extent = earth.Extent(layout.shapes[: layout.count])
    if (work := extent.work(k)) > MOST_PLANE_WAVES:
        raise ValueError(
            f"loop {extent.lowest_loop} comes within {extent.bottom:.3g} m of the earth, too "
            f"near for an antenna {extent.width:.3g} m wide and {extent.top:.3g} m high: it "
            f"needs {work:.1g} plane waves, and the limit is {MOST_PLANE_WAVES:.1g}"
        )
