"""Solving a large symmetric system with half the work of LU, and no second matrix."""

import numpy as np

from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_SMALL = 600  # unknowns, up to which LU is as quick


def invert(matrix: Complexes) -> Complexes:
    """Invert, and remove the asymmetry of round-off, which would grow at each step of `solve`."""
    inverse = np.linalg.inv(matrix + matrix.mT)
    return np.asarray(inverse + inverse.mT)


def solve(matrix: Complexes, columns: Floats) -> Complexes:
    """Solve a stack of symmetric matrices, by block elimination in their upper triangles.

    Each step takes the leading block A out of [[A, B], [Bᵀ, C]], which leaves C − BᵀA⁻¹B. Pivots
    are sought only within A. It is the impedance matrix of some of the functions, so it is singular
    only as nearly as they resonate by themselves, and at worst round-off grows by their Q.

    The matrices are then put back, from their lower triangles.
    """
    size = matrix.shape[-1]
    if size <= _SMALL:
        return np.linalg.solve(matrix, columns[None])
    found = np.array([columns] * len(matrix), dtype=complex)
    blocks = list(slices(size, max(96, size // 32)))
    diagonal = [matrix[:, own, own].copy() for own in blocks]
    for i, own in enumerate(blocks):
        rest, row = np.s_[own.stop :], matrix[:, own].copy()
        inverse = invert(row[..., own])
        found[:, own] = inverse @ found[:, own]
        found[:, rest] -= row[..., rest].mT @ found[:, own]
        matrix[:, own, rest] = inverse @ row[..., rest]
        for later in blocks[i + 1 :]:
            matrix[:, later, later.start :] -= row[..., later].mT @ matrix[:, own, later.start :]
    for own, before in zip(blocks[::-1], diagonal[::-1], strict=True):
        rest = np.s_[own.stop :]
        found[:, own] -= matrix[:, own, rest] @ found[:, rest]
        matrix[:, own, own], matrix[:, own, rest] = before, matrix[:, rest, own].mT
    return found
