"""The Fourier modes of a ring current."""

import reprlib
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from loopkit._util import checks, quadrature
from loopkit._util.checks import Complexes


class Modes(Mapping[int, complex]):
    """A read-only mapping from mode number to current, held as two arrays."""

    def __init__(self, orders: NDArray[np.int_], currents: Complexes) -> None:
        self.orders, self.currents = orders, currents

    @classmethod
    def checked(cls, modes: object) -> "Modes":
        if isinstance(modes, cls):
            return modes
        if not isinstance(modes, Mapping):
            raise TypeError(
                "modes must map mode numbers to currents, as in {0: 1.0}, "
                f"got {reprlib.repr(modes)}"
            )
        if not modes:
            raise ValueError("modes must hold at least one mode, got {}")
        orders = np.array([checks.integer("each key of modes", n) for n in modes])
        currents = checks.phasor("each current in modes", list(modes.values()))
        if currents.ndim != 1:
            raise TypeError(f"each current in modes must be one number, got {reprlib.repr(modes)}")
        return cls(orders, currents)

    def radiating(self, kb: float) -> tuple[NDArray[np.int_], Complexes]:
        """Return the orders and currents of the modes that matter in the far field."""
        size = np.abs(self.orders)
        lowest = np.min(size, where=self.currents != 0, initial=size.max())
        keep = size <= lowest + quadrature.highest_harmonic(kb)
        return self.orders[keep], self.currents[keep]

    @cached_property
    def _items(self) -> dict[int, complex]:
        return dict(zip(self.orders.tolist(), self.currents.tolist(), strict=True))

    def __getitem__(self, order: int) -> complex:
        return self._items[order]

    def __iter__(self) -> Iterator[int]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self.orders)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return reprlib.repr(self._items)
