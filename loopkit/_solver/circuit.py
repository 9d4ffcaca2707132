"""The feeds and loads, attached to the gaps as an ordinary circuit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loopkit._antenna.parts import Feed, Gap
from loopkit._util.checks import Complexes, Floats


def load_impedances(gaps: Sequence[Gap], frequency: Floats) -> Complexes:
    """Return the impedance of every gap but the feeds, with shape (frequencies, loads)."""
    loads = [gap._impedances(frequency) for gap in gaps if not isinstance(gap, Feed)]
    return np.array(loads, dtype=complex).reshape(-1, frequency.size).T


def attach_loads(admittance: Complexes, fed: NDArray[np.bool_], loads: Complexes) -> Complexes:
    """Return the voltage on every gap for one volt on each feed: (frequencies, gaps, feeds)."""
    spread = np.zeros((*admittance.shape[:2], fed.sum()), dtype=complex)
    spread[:, fed] = np.eye(fed.sum())
    if loads.size:  # at a load, V = −Z I
        drop = loads[..., None] * admittance[:, ~fed]
        spread[:, ~fed] = -np.linalg.solve(np.eye(loads.shape[1]) + drop[..., ~fed], drop[..., fed])
    return spread
