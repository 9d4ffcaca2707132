"""The matrix that couples the loops' currents, through space and through the ground."""

from typing import Any

import numpy as np

from loopkit._solver.plan import Plan
from loopkit._util.checks import Complexes, Floats


class Assembly:
    """Fills the matrix of a plan, at any frequency."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def matrix(self, frequency: Floats) -> Complexes:
        """Return the impedances in ohms, with shape (frequencies, functions, functions)."""
        plan = self._plan
        k, size = plan.constants.wavenumber(frequency), plan.starts[-1]
        matrix = np.full((k.size, size, size), 0j)  # np.zeros pages in twice
        for twins, band, block in plan.round_pairs.blocks(k):
            ohms = plan.constants.eta * block
            for pair in twins:
                self._add(matrix[band], plan.round_ends[:, pair], ohms)
        for i, itself in plan.bent_pairs.own.items():  # in place: one wire may be the whole matrix
            own = slice(*plan.starts[i : i + 2])
            itself.block(k, out=matrix[:, own, own])
            matrix[:, own, own] *= plan.constants.eta
        for ends, block in plan.bent_pairs.blocks(k):
            block *= plan.constants.eta
            self._add(matrix, ends, block)
        if plan.earth:
            plan.earth.add_to(matrix, frequency)
        return matrix

    def _add(self, matrix: Complexes, ends: Any, block: Complexes) -> None:
        """Add one pair's block, and its transpose."""
        starts, i = self._plan.starts, ends[0]
        is_image, j = divmod(ends[1], self._plan.layout.count)
        add = np.subtract if is_image else np.add  # an image's current is mirrored, and reversed
        rows = slice(starts[i], starts[i] + block.shape[1])
        columns = slice(starts[j], starts[j] + block.shape[2])
        add(matrix[:, rows, columns], block, out=matrix[:, rows, columns])
        if i != j:
            add(matrix[:, columns, rows], block.mT, out=matrix[:, columns, rows])
