"""Where a resonance might be: the dips in |S11|.

A resonance absorbs power, so |S11|² dips, and the dip is as wide as the loaded bandwidth whatever
the coupling. No length of cable moves it. So the search uses the magnitude alone.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from loopkit._util.checks import Floats
from loopkit.measure._fit.circle import LEAST_NOISE

SHALLOWEST = 0.01  # of |S11|
_CLEAR = 10  # standard deviations; 20 000 readings of pure noise span about 8


@dataclass(frozen=True)
class Dip:
    frequency: float
    width: float
    depth: float

    def is_like(self, other: "Dip") -> bool:
        narrow, wide = sorted([self.width, other.width])
        return abs(self.frequency - other.frequency) < wide / 2 and wide < 5 * narrow


def averaged(values: NDArray[Any], count: int) -> NDArray[Any]:
    """Replace each run of `count` values by its mean. The last run may be shorter."""
    starts = np.arange(0, values.size, count)
    return np.asarray(np.add.reduceat(values, starts) / np.diff(starts, append=values.size))


def noise_of(size: Floats) -> float:
    """The standard deviation of a reading, from third differences, which a smooth curve lacks."""
    return max(float(np.median(abs(np.diff(size, 3))) / (0.6745 * np.sqrt(20))), LEAST_NOISE)


def dips(hertz: Floats, size: Floats, noise: float) -> list[Dip]:
    """Find the dips that stand clear of the noise, deepest first.

    Averaging shows a broad, faint dip and hides a narrow one, so try runs of every length.
    """
    found: list[Dip] = []
    for count in (2**n for n in range(max(int(np.log2(hertz.size / 16)), 0), -1, -1)):
        at, level = averaged(hertz, count), averaged(size, count)
        least = max(_CLEAR * noise / np.sqrt(count), SHALLOWEST)
        lowest, shape = scipy.signal.find_peaks(-level, prominence=least)
        deepest = np.argsort(-shape["prominences"])[:200]
        widths, _, *edges = scipy.signal.peak_widths(-(level**2), lowest[deepest])
        lows, highs = np.interp(edges, np.arange(at.size), at)
        depths = shape["prominences"][deepest]
        for runs, low, high, depth in zip(widths, lows, highs, depths, strict=True):
            dip = Dip((low + high) / 2, high - low, depth)
            if (runs >= 2.5 or count == 1) and high > low and not any(map(dip.is_like, found)):
                found.append(dip)
    return sorted(found, key=lambda dip: -dip.depth)


def lowest_part(hertz: Floats, size: Floats) -> Dip:
    """Take the lowest part of a sweep for a dip, of which an end of the sweep may hide the rest."""
    count = max(hertz.size // 50, 1)
    at, level = averaged(hertz, count), averaged(size, count)
    lower = at[level**2 <= (level.min() ** 2 + level.max() ** 2) / 2]
    centre = at[np.argmin(level)]
    width = max(2 * abs(lower - centre).max(), np.ptp(hertz) / at.size)
    return Dip(centre, float(width), np.ptp(level))
