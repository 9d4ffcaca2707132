"""The climb from high spots to the farthest points at which E or H is at its limit.

This is sequential quadratic programming, for all the spots at once. Each step heads for the field's
peak on a shell, and moves that shell by Newton's method to where the peak is at the limit. The
distance from the wires has creases, as on a ring's axis, and peaks often lie in them. So each piece
of wire is a constraint of its own, as the ground is. The pieces' multipliers give the `decay`, the
power of the distance as which the peak falls.
"""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from loopkit._geometry.arcs import length
from loopkit._util.checks import Floats
from loopkit.exposure._rulers import Gaps, Ruler
from loopkit.exposure._site import Site

# `kind` is 0 for E and 1 for H, and `stride` is the longest step to try. The last `step` is taken
# back unless the level, plus `decay` times the logarithm of the distance, has reached `merit`.
SPOT = np.dtype(
    [("kind", int), ("point", float, 3), ("step", float, 3)]
    + [(name, float) for name in ("stride", "decay", "merit")]
)
Spots = NDArray[np.void]

_NUDGES = np.vstack([np.eye(3), np.eye(3) + np.roll(np.eye(3), 1, axis=1)])
_STENCIL = np.vstack([np.zeros(3), _NUDGES, -_NUDGES])
_MOST_STEPS = 50
_DOWN, _STEEPEST = -0.9, 3.5  # the z of a downward normal, and the most decay believed there
_BLOCKED = 40  # a decay so steep that it can only be the pull of the spring
_STIFFNESS = 300  # of the spring that holds a spot to its shell, which may be out of its reach


def spots(points: Floats, kind: int, stride: float) -> Spots:
    found = np.zeros(len(points), SPOT)
    found["point"], found["kind"], found["stride"], found["merit"] = points, kind, stride, -np.inf
    return found


def climb(site: Site, ruler: Ruler, spots: Spots, best: float) -> tuple[float, bool]:
    """Return the greatest distance at which a spot reaches the limit, or `best` if that is more.

    Also return whether all went well. Inside a coil, say, a spot can be trapped above the limit.
    """
    settled = True
    for _ in range(_MOST_STEPS):
        if not spots.size:
            return best, settled
        gaps = ruler.gaps(spots["point"])
        here = np.maximum(gaps.sizes.min(axis=1), best / 4)
        level, slope, bend = _derivatives(site, spots, np.minimum(here, site.spacing(best)) / 300)
        lost = level + spots["decay"] * np.log(here) < spots["merit"] - ruler.tolerance
        move = _move(site, spots, gaps, here, level, slope, bend)

        # Straight below the antenna a shell only grazes the ground, which then inflates the decay.
        down = gaps.normals[np.arange(len(spots)), gaps.sizes.argmin(axis=1), 2] < _DOWN
        steep = np.where(down & site.grounded, _STEEPEST, np.inf)
        decay = np.maximum(move.decay, 1e-9)
        done = ~lost & (move.gain < ruler.tolerance) & (level**2 < ruler.tolerance * decay**2 / 9)
        near = ~lost & (abs(level) < 0.02 * decay) & (decay > 0.5) & (decay < steep)
        # How much farther out each spot's field is sure to be at the limit, as a logarithm.
        beyond = np.select(
            [done, near, level > 0],
            [(level + move.gain) / decay, (level - abs(level) / 2) / decay, 0],
            -np.inf,
        )
        best = max(best, float(np.max(here * np.exp(beyond))))
        # The level that each might yet have at the best distance so far.
        apart = np.log(best / here)
        steepest = np.where(apart < 0, np.maximum(decay, 1), decay)
        hope = (
            level + steepest * (apart**2 / 2 - apart) + np.where(move.cut_short, 15, 5) * move.gain
        )
        # A trapped spot still goes on to the middle of its pocket.
        trapped = (level > 0) & (decay > _BLOCKED)
        moving = length(move.step) > np.where(trapped, 2e-3, 1e-7) * here
        going = lost | (((hope > 0) | trapped) & ~done & moving)
        settled &= not trapped.any()

        move = move._replace(decay=np.minimum(move.decay, steep))
        spots = _advanced(spots, move, lost, level + move.decay * np.log(here))
        # Equal levels are the same peak, or its twins in a symmetrical pattern.
        spots = spots[going][np.unique((level + 1j * np.log(here))[going].round(7), True)[1]]
    return best, False


def _derivatives(site: Site, spots: Spots, nudges: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the level of each spot's own field, its gradient and its Hessian."""
    # Beside a ground, the stencil is lifted clear of it, and the level is carried back down.
    lift = np.maximum(nudges - spots["point"][:, 2], 0) * site.grounded
    centres, nudges = spots["point"] + np.outer(lift, (0, 0, 1)), nudges[:, None]
    both = site.levels(centres[:, None] + nudges[..., None] * _STENCIL)
    f = both[np.arange(len(spots)), :, spots["kind"]]
    second = (f[:, 1:7] + f[:, 7:] - 2 * f[:, :1]) / nudges**2
    mixed = (second[:, 3:] - second[:, :3] - second[:, [1, 2, 0]]) / 2
    hessian = np.hstack([second[:, :3], mixed])[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    slope = (f[:, 1:4] - f[:, 7:10]) / (2 * nudges)
    level = f[:, 0] - lift * (slope[:, 2] - lift * hessian[:, 2, 2] / 2)
    return level, slope - lift[:, None] * hessian[:, 2], hessian


class _Move(NamedTuple):
    """A step, the level that it should gain along the shell, and the least that will do."""

    step: Floats
    gain: Floats
    least: Floats
    decay: Floats
    cut_short: NDArray[np.bool_]


def _advanced(spots: Spots, move: _Move, lost: NDArray[np.bool_], merit: Floats) -> Spots:
    """Take each spot's next step, or go back over most of one that has lost height."""
    ahead, back = spots.copy(), spots.copy()
    ahead["point"] += move.step
    ahead["step"], ahead["decay"], ahead["merit"] = move.step, move.decay, merit + move.least
    back["point"] -= 0.6 * spots["step"]
    back["step"] *= 0.4
    back["stride"], back["merit"] = length(back["step"]), -np.inf
    ahead["stride"] *= 1 + move.cut_short / 2
    return np.where(lost, back, ahead)


def _move(
    site: Site, spots: Spots, gaps: Gaps, here: Floats, level: Floats, slope: Floats, bend: Floats
) -> _Move:
    """Go to the top of a quadratic model, within the constraints."""
    normal = gaps.normals[np.arange(len(spots)), gaps.sizes.argmin(axis=1)]
    inward = np.maximum(-np.vecdot(slope, normal), 0)
    fall = np.where(spots["step"].any(axis=1), spots["decay"] / here, inward)
    bend = -bend - fall[:, None, None] * gaps.hessians
    # Only the bend along the shell need be exact, so the normal is made an axis of its own.
    across = normal[:, :, None] * normal[:, None]
    along, crown = (
        np.eye(3) - across,
        np.maximum(np.sum(bend * across, axis=(1, 2)), 0.01 / here**2),
    )
    values, axes = np.linalg.eigh(along @ bend @ along + crown[:, None, None] * across)
    # No axis may lead more than a stride uphill, nor far off a curved shell.
    curving = abs(np.sum(axes * (gaps.hessians @ axes), axis=1)) / here[:, None]
    strides = 1 / np.maximum(1 / spots["stride"][:, None], 2 * np.sqrt(curving))
    uphill = ((slope + inward[:, None] * normal)[:, None] @ axes)[:, 0]
    values = np.maximum(values, (abs(uphill) + 1e-6 / strides) / strides)
    units = axes / np.sqrt(values)[:, None]  # in which the model is a round hill
    top = (slope[:, None] @ units)[:, 0]

    root = np.sqrt(np.maximum(fall**2 + 2 * crown * level, 0))
    shift = np.clip(2 * level / np.maximum(fall + root, 1e-9 / here), -0.25 * here, 0.4 * here)
    give = here / np.sqrt(_STIFFNESS)
    needs = (here + shift + fall * give**2)[:, None] - gaps.sizes
    rows = np.dstack([gaps.normals @ units, np.broadcast_to(give[:, None], needs.shape)])
    if site.grounded:
        rows = np.hstack([rows, np.c_[units[:, 2], 0 * here][:, None]])
        needs = np.c_[needs, -spots["point"][:, 2]]
    weights = _multipliers(rows, needs - np.vecdot(rows[..., :3], top[:, None]))
    moved = top + (weights[:, None] @ rows)[:, 0, :3]

    step = (units @ moved[..., None])[..., 0]
    outward = np.vecdot(step, normal)
    sizes = length((step - outward[:, None] * normal)[:, None] @ axes / strides[:, None])[:, 0]
    share = 1 / np.maximum(np.maximum(sizes / 1.5, 2 * abs(outward) / here), 1)
    gain = np.vecdot(moved, moved) / 2
    decay = here * weights[:, : gaps.sizes.shape[1]].sum(axis=1)
    # A step that is mostly across the shell is Newton's, and gains nothing by which to judge it.
    least = np.where(abs(outward) < 0.3 * length(step), share * gain / 4, -np.inf)
    least -= 0.2 * (outward / here) ** 2
    return _Move(step * share[:, None], gain, least, decay, sizes > 0.7)


def _multipliers(rows: Floats, needs: Floats) -> Floats:
    """Return w ≥ 0 such that x = w @ rows is the shortest vector with rows @ x ≥ needs.

    This is Lawson and Hanson's least-distance programming, once for each spot.
    """
    columns = np.dstack([rows, needs])
    sizes = length(columns)
    columns /= sizes[..., None]
    found = np.array([scipy.optimize.nnls(each.T, [0, 0, 0, 0, 1.0])[0] for each in columns])
    return np.asarray(found / sizes / (1 - np.vecdot(found, columns[..., -1]))[:, None])
