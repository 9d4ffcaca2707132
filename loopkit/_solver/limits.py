"""What is refused, or warned of, once it is known how near the wires come."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loopkit._basis.basis import Basis
from loopkit._geometry.shape import Shape
from loopkit._solver import earth
from loopkit._solver.layout import Layout
from loopkit._util import checks
from loopkit._util.messages import Loops, Message

MOST_COUPLED_MODES = 1500
MOST_UNKNOWNS = 12_000
MOST_PLANE_WAVES = 3e8  # at one frequency, over an earth: about a minute
MOST_NODES = 6000  # on one wire, which then needs about 2 GB
_CLOSEST = 2.4  # wire diameters


def check_clear(layout: Layout) -> None:
    """Refuse wires that touch, and warn of wires so close that their currents crowd."""
    for i, loop in enumerate(layout.loops):
        if loop._closest_sides < 2 * _CLOSEST * loop.wire_radius:
            _warn_close(Message("two sides of {}", Loops(i)))
    if not layout.ends.size:
        return
    contact = np.array([loop.wire_radius for loop in layout.loops] * 2)[layout.ends].sum(axis=0)
    clearance = layout.distance / contact
    worst = int(clearance.argmin())
    if clearance[worst] <= 1 + 1e-9:
        text = (
            "{} touch or cross: their centre lines must stay more than {:.4g} m apart, got {:.4g} m"
        )
        raise ValueError(
            Message(text, _pair(layout, worst), contact[worst], layout.distance[worst])
        )
    if clearance[worst] < _CLOSEST:
        _warn_close(_pair(layout, worst))


def _pair(layout: Layout, pair: int) -> Loops | Message:
    first, second = layout.ends[:, pair].tolist()
    if second < layout.count:
        return Loops(first, "and", second)
    if second - layout.count == first:
        return Message("{} and the ground", Loops(first))
    return Message("{} and the image of {}", Loops(first), Loops(second - layout.count))


def _warn_close(wires: Loops | Message) -> None:
    text = (
        "{} are within the thin-wire limit of {} wire diameters, where current crowds to one side "
        "of a wire; use a model of the conductors' surfaces"
    )
    checks.warn(Message(text, wires, _CLOSEST))


def check_modes(layout: Layout, needed: NDArray[np.int_], modes: int | None) -> None:
    """Refuse a pair that would couple through too many modes."""
    if needed.size and needed.max() > MOST_COUPLED_MODES:
        cause = "as modes asks" if needed.max() == modes else "being so close for their size"
        text = "{} would couple through {} modes, {}; the limit is {}"
        pair = _pair(layout, int(needed.argmax()))
        raise ValueError(Message(text, pair, needed.max(), cause, MOST_COUPLED_MODES))


def check_unknowns(bases: Sequence[Basis]) -> None:
    if (unknowns := sum(basis.size for basis in bases)) > MOST_UNKNOWNS:
        text = (
            "{} need {} coupled modes in all; the limit is {}, so use fewer loops or a smaller "
            "number for modes"
        )
        raise ValueError(Message(text, Loops(0, "to", len(bases) - 1), unknowns, MOST_UNKNOWNS))


def check_nodes(loop: int, shape: Shape, basis: Basis, k: float) -> None:
    """Refuse a wire that would have to be cut into too many panels."""
    if (nodes := len(shape.panels(basis, k)) * basis.order) > MOST_NODES:
        text = (
            "{} would need {} quadrature nodes, past the limit of {}; use fewer turns, gaps or "
            "modes, or keep it further from the other wires"
        )
        raise ValueError(Message(text, Loops(loop), nodes, MOST_NODES))


def check_height(layout: Layout, k: float) -> None:
    """Refuse an antenna so near an earth that Sommerfeld's integrals would take too long."""
    extent = earth.Extent(layout.shapes[: layout.count])
    if (work := extent.work(k)) > MOST_PLANE_WAVES:
        text = (
            "{} comes within {:.3g} m of the earth, too near for an antenna {:.3g} m wide and "
            "{:.3g} m high: it needs {:.1g} plane waves, and the limit is {:.1g}"
        )
        sizes = extent.bottom, extent.width, extent.top
        raise ValueError(Message(text, Loops(extent.lowest_loop), *sizes, work, MOST_PLANE_WAVES))
