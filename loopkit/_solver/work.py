"""How much work a set of loops would take, counted before any is done, and what makes it so."""

import numpy as np

from loopkit._antenna.loops import AnyLoop, gap_edges
from loopkit._geometry import mesh
from loopkit._geometry.arcs import length
from loopkit._solver.layout import Layout
from loopkit._util.checks import Floats

DEGREE = mesh._DEGREES[1]  # unknowns on a full panel
NODES = DEGREE + 2  # likewise
_BESIDE_A_CORNER = 5  # panels, or so: this only apportions the blame
_NEARNESS = "the nearness of other wire or of the ground"


def fewest(loop: AnyLoop, k: float) -> tuple[float, float]:
    """Return how many unknowns and how many nodes a bent wire must have, wherever it is."""
    by_piece = _panels_for_gaps(loop)
    full = max(_panels(loop, k, by_piece).values())
    return DEGREE * full, NODES * max(full, np.ceil(by_piece).sum())


def _panels(loop: AnyLoop, k: float, for_gaps: Floats) -> dict[str, float]:
    """Return the full panels that each of these would need, if it were the only one."""
    shape, turns = loop._shape, loop._winding.turns if loop._winding else 0
    turning = float(shape.arcs.twist @ (shape.arcs.high - shape.arcs.low))
    kb = k * shape.radius
    return {
        f"its {len(loop.gaps)} gaps" if loop.gaps[1:] else "its gap": float(for_gaps.sum()),
        f"its {turns} turns": turning / mesh._TURNING,
        f"its length of {kb:.3g} wavelengths": 2 * np.pi * kb / mesh._PHASE,
    }


def _panels_for_gaps(loop: AnyLoop) -> Floats:
    """Count as the mesh does between its breaks, but from the gap's edge on each side alone."""
    if not loop.gaps:
        return np.zeros(0)
    shape, pairs = loop._shape, gap_edges(loop)
    edges, blunt = (
        shape.wrapped(pairs.ravel()),
        mesh._EDGE * shape.radius * np.diff(pairs).repeat(2),
    )
    breaks, order = mesh._breaks(shape, pairs), edges.argsort()
    along = np.array([breaks[:-1], (breaks[:-1] + breaks[1:]) / 2, breaks[1:]])
    beside = order[(np.searchsorted(edges[order], along[1]) - [[1], [0]]) % edges.size]
    rays = shape.points(along.ravel()).reshape(3, 1, -1, 3) - shape.points(edges)[beside]
    growth = abs(np.diff(np.log(np.hypot(length(rays), blunt[beside])), axis=0))
    return np.asarray(growth.max(axis=1).sum(axis=0) / mesh._GROWTH)


def cause_of_panels(layout: Layout, i: int, k: float, panels: float) -> str:
    """Name what takes the greatest share of a bent wire's panels."""
    loop, shape = layout.loops[i], layout.shapes[i]
    shares = _panels(loop, k, _panels_for_gaps(loop))
    rest = panels - sum(shares.values())
    corners = float(np.clip(rest, loop._corners, _BESIDE_A_CORNER * loop._corners))
    shares[f"its {loop._corners} corners"] = corners
    if any(mesh._is_near(other, shape) for j, other in enumerate(layout.shapes) if j != i):
        shares[_NEARNESS] = rest - corners
    return max(shares, key=shares.__getitem__)


def cause_of_modes(kb: float, highest: int) -> str:
    """Name what takes the greater share of a circle's modes."""
    return f"its length of {kb:.3g} wavelengths" if 2 * kb > highest else _NEARNESS
