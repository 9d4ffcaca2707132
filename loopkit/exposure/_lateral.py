"""The wave that travels just inside an earth, and reaches a little way into the air.

Neither a mirror nor an allowance knows of it. It is slight over lossy soil, but beside a low loop
on fresh water it is the strongest field. It comes from the branch point of Sommerfeld's integral,
where a wave runs along the ground with the earth's own wavenumber k₁ = β − jα, and fades in the air
as exp(−γz), with γ² = k₁² − k². Far from a loop, and for a large permittivity ε,

    |H| = √2 N exp(−αρ − γz) / 2πρ²,    |E| = η |H| / √(2ε),

where N is the current across the wave's path, added up with each element's phase and exp(−γz′).
"""

import numpy as np

from loopkit._fields.together import Fields
from loopkit._geometry.arcs import length
from loopkit._util.checks import Floats

_BEARINGS = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_CAUTION = np.sqrt(2)  # for the terms left out; tests/references/exposure_nec.py tests it


class LateralWave:
    """An estimate from above of that wave, which takes its strongest bearing for all."""

    def __init__(self, fields: Fields, permittivity: complex, eta: float) -> None:
        inside, gamma = fields.k * np.sqrt([permittivity, permittivity - 1])
        self._centre, self._reach = fields.centre, fields.reach
        self._alpha, self._gamma = abs(inside.imag), gamma.real
        cos, sin = np.cos(_BEARINGS), np.sin(_BEARINGS)
        elements = fields.elements()
        points, moments = elements.points, elements.moments
        along = (points - fields.centre)[:, :2] @ [cos, sin]
        waves = np.exp(1j * inside.real * along - gamma * points[:, 2:])
        strength = abs(np.sum(waves * (moments[:, :2] @ [-sin, cos]), axis=0)).max()
        # As the earth becomes air, the wave merges with the direct one, which is counted already.
        h = _CAUTION * abs(1 - 1 / permittivity) * np.sqrt(2) * strength / (2 * np.pi)
        self._amplitudes = h * np.array([eta / np.sqrt(2 * abs(permittivity)), 1])

    def strengths(self, points: Floats) -> Floats:
        """Return |E| and |H| along a new last axis."""
        offsets = points - self._centre
        travelled = np.maximum(np.hypot(offsets[..., 0], offsets[..., 1]) - self._reach, 0)
        fading = np.exp(-self._alpha * travelled - self._gamma * np.maximum(points[..., 2], -0.01))
        # For ρ², the distance from the centre times that from the nearest wire.
        distance = np.maximum(length(offsets), max(self._centre[2], self._reach))
        spreading = 1 / (distance * np.maximum(distance - self._reach, self._reach / 2))
        return np.asarray((fading * spreading)[..., None] * self._amplitudes)

    def beyond(self, radius: float) -> Floats:
        """Return the greatest |E| and |H| outside a sphere about the antenna."""
        x, y, height = self._centre
        return self.strengths(np.array([x + np.sqrt(max(radius**2 - height**2, 0)), y, 0]))
