"""The mutual impedance between the modes of two circles.

With G = exp(−jkR)/R, t = dr/dψ and real modes f_p,

    Z_pq = (jη/4π) ∬ [ k t·t′ f_p f_q − (df_p/dψ)(df_q/dψ′)/k ] G dψ dψ′

The first term is the currents' coupling, and the second the charges'. The integrand is periodic,
so the trapezoid rule converges as fast as the modes decay.
"""

import functools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from loopkit._basis.fourier import Fourier
from loopkit._geometry.circle import Circles
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_KERNEL_VALUES = 2**14  # at a time: small enough to stay in the processor's cache


class _Rule:
    """Equally spaced nodes on a circle, and the modes there times the nodes' weight."""

    def __init__(self, highest: int, nodes: int) -> None:
        self.angles = 2 * np.pi / nodes * np.arange(nodes)
        self.values, self.slopes = Fourier(highest).tables(self.angles, 2 * np.pi / nodes)


def _blocks(first: Circles, second: Circles, rules: tuple[_Rule, _Rule], k: Floats) -> Complexes:
    """Return Z_pq/η for pairs of circles, with shape (frequencies, pairs, p, q)."""
    (rows, columns), second = rules, second.seen_from(first)
    b = first.radii[:, None, None]
    # In the first circle's own coordinates. A tangent is its spoke turned by a right angle.
    spokes, points = (
        b * np.c_[np.cos(rows.angles), np.sin(rows.angles)],
        second.points(columns.angles),
    )
    distance = np.sqrt(b**2 + np.vecdot(points, points)[:, None] - 2 * spokes @ points[..., :2].mT)
    alignment = (spokes[..., ::-1] * (-1, 1)) @ second.spokes(columns.angles + np.pi / 2)[
        ..., :2
    ].mT

    k = k[:, None, None, None]
    phase, shape = k * distance, (k.size, len(b), len(rows.values), len(columns.values))
    result = np.empty(shape, dtype=complex)
    for part, wave in ((result.real, np.sin(phase)), (result.imag, np.cos(phase))):  # of jG
        wave /= distance
        currents = rows.values @ (wave * alignment) @ columns.values.T
        charges = rows.slopes @ wave @ columns.slopes.T
        part[...] = currents * (k / (4 * np.pi)) - charges / (4 * np.pi * k)
    return result


def _congruent(first: Circles, second: Circles) -> list[list[int]]:
    """Group the pairs that differ only by a rigid motion, as a regular array's do."""
    seen = second.seen_from(first)
    shape = np.c_[seen.centres / first.radii[:, None], seen.frames[:, :2].reshape(-1, 6)]
    groups: dict[tuple[float, ...], list[int]] = {}
    for pair, key in enumerate(np.c_[first.radii, second.radii, shape.round(12)].tolist()):
        groups.setdefault(tuple(key), []).append(pair)
    return list(groups.values())


class RoundPairs:
    """Pairs of circles, in batches that share their quadrature rules.

    `kept` and `nodes` give the highest mode and the number of nodes, with shape (2, pairs).
    """

    def __init__(
        self, first: Circles, second: Circles, kept: NDArray[np.int_], nodes: NDArray[np.int_]
    ) -> None:
        self._first, self._second = first, second
        sizes, rule = np.vstack([kept, nodes]).T.tolist(), functools.cache(_Rule)
        batches: dict[tuple[int, ...], list[list[int]]] = {}
        for twins in _congruent(first, second):
            batches.setdefault(tuple(sizes[twins[0]]), []).append(twins)
        self._batches = [
            (batch, (rule(p, rows), rule(q, columns)))
            for (p, q, rows, columns), batch in batches.items()
        ]

    def blocks(self, k: Floats) -> Iterator[tuple[list[int], slice, Complexes]]:
        """Yield some congruent pairs, a band of the wavenumbers, and their Z_pq/η in that band."""
        for batch, rules in self._batches:
            size = rules[0].angles.size * rules[1].angles.size
            for some in slices(len(batch), _KERNEL_VALUES // size):
                pairs = np.array([twins[0] for twins in batch[some]])
                circles = self._first[pairs], self._second[pairs]
                for band in slices(k.size, _KERNEL_VALUES // (size * pairs.size)):
                    blocks = _blocks(*circles, rules, k[band]).swapaxes(0, 1)
                    for twins, block in zip(batch[some], blocks, strict=True):
                        yield twins, band, block
