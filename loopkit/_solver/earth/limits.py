"""What is refused over an earth: a table too large, or too many nodes to sum it over."""

from collections.abc import Sequence

import numpy as np

from loopkit._fields.earth import table
from loopkit._fields.earth.sommerfeld import Soil
from loopkit._fields.earth.table import Box, Grid
from loopkit._geometry.extent import Extent
from loopkit._geometry.shape import Shape
from loopkit._util.messages import Loops, Message

MOST_NODES = 12_500  # whose pairs take about half a minute
_MENDED = 1600  # pairs of nodes, that cost as much as one pair of close pieces
_MODES = 400  # at a node, that double its cost
_TOLERANCE = 1e-5


def grid(shapes: Sequence[Shape], soil: Soil) -> Grid:
    """Return the grid of the table that these wires need, or refuse it."""
    bottom, top, width = Extent.of(shapes)
    # A loop feels only how the kernels differ across it, and a small one needs more digits.
    tolerance = _TOLERANCE * max(2 * min(shape.bound for shape in shapes) / width, 0.03) ** 2
    box = Box(0, width, 2 * bottom, 2 * top)
    found = Grid(box, soil, tolerance)
    if found.seconds <= table.MOST_SECONDS:
        return found
    if Grid(box, Soil(soil.k, 1), tolerance).seconds < found.seconds / 10:
        text = "the antenna spans {3:.3g} of the earth's own wavelengths, too many to be solved"
    elif 2 * top > width:
        text = "the highest wire is {1:.3g} m up, too high to be solved over an earth"
    else:
        text = "{0} spread over {2:.4g} m, too far apart to be solved together over an earth"
    sizes = top, width, width * soil.lateral[0] / (2 * np.pi)
    cause = Message(text, Loops(0, "to", len(shapes) - 1), *sizes)
    text = "{}: that is {:.2g} times the work that is allowed"
    raise ValueError(Message(text, cause, found.seconds / table.MOST_SECONDS))


def check_nodes(nodes: int, modes: float, close: int = 0) -> None:
    """Refuse too long a sum, given its nodes, the most modes on one, and its `close` pairs."""
    if (worth := int(np.sqrt(nodes**2 * (1 + modes / _MODES) + _MENDED * close))) > MOST_NODES:
        raise ValueError(
            f"there is too much wire too near the earth: it would need the work of {worth} nodes, "
            f"past the limit of {MOST_NODES}; use less wire or fewer modes, or raise it higher"
        )
