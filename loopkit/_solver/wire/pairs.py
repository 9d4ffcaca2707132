"""All the pairs that have a bent wire in them, each such wire with itself included."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from loopkit._basis.basis import Basis
from loopkit._basis.fourier import Fourier
from loopkit._solver import limits
from loopkit._solver.layout import Layout
from loopkit._solver.wire.coupling import BentPair, Panelled
from loopkit._solver.wire.static import Tube
from loopkit._util.checks import Complexes, Floats

_SERIES_VALUES = 2**25  # stored, for all the pairs

Ends = tuple[int, int]


class BentPairs:
    """Each of the `bent` wires with itself, and the pairs `ends`, at the wavenumbers `sweep`.

    A circle in a pair has the modes that are `kept`. An `earlier` set lends what still holds.
    """

    def __init__(
        self,
        layout: Layout,
        bent: Mapping[int, Basis],
        ends: NDArray[np.int_],
        kept: NDArray[np.int_],
        sweep: Floats,
        modes: int | None,
        rough: bool,
        earlier: "BentPairs | None",
    ) -> None:
        count, shapes, k = layout.count, layout.shapes, float(sweep.max())
        sides = {(i, i): [(i, basis)] * 2 for i, basis in bent.items()}
        for (i, j), highest in zip(ends.T.tolist(), kept.T.tolist(), strict=True):
            sides[i, j] = [
                (end, bent.get(end % count, Fourier(n)))
                for end, n in zip((i, j), highest, strict=True)
            ]
        distinct = dict.fromkeys(side for pair in sides.values() for side in pair)
        for end, basis in distinct:
            if end % count not in bent:
                nodes = len(shapes[end].panels(basis, k)) * basis.order
                limits.check_nodes(layout, end % count, nodes, k, modes)
        panelled = {(end, basis): Panelled(shapes[end], basis, k, rough) for end, basis in distinct}
        # Each frequency costs about as much as five terms of the series, but nothing to store.
        entries = sum(first[1].size * second[1].size for first, second in sides.values())
        terms = min(5 * sweep.size + 3, _SERIES_VALUES // max(2 * entries, 1))
        tubes = {(i, i): Tube.round(shapes[i].arcs, layout.loops[i].wire_radius) for i in bent}
        self._count = count
        self._pairs: dict[Ends, BentPair] = {}
        for pair, (first, second) in sides.items():
            wanted = panelled[first], panelled[second], tubes.get(pair), k, terms
            known = earlier._pairs.get(pair) if earlier else None
            self._pairs[pair] = known if known and known.serves(*wanted) else BentPair(*wanted)

    def neumann(self, i: int) -> float:
        """Return the integral of t·t′/R, for the uniform current on one wire."""
        return self._pairs[i, i].neumann

    def restrict(self, mixtures: Mapping[int, Floats]) -> None:
        """Keep only these mixtures of the bent wires' functions."""
        for ends, pair in self._pairs.items():
            pair.restrict(*(mixtures.get(end % self._count) for end in ends))

    def blocks(self, k: Floats) -> Iterator[tuple[Ends, Complexes]]:
        """Yield each pair's ends, and its Z_pq/η with shape (wavenumbers, p, q)."""
        return ((ends, pair.block(k)) for ends, pair in self._pairs.items())
