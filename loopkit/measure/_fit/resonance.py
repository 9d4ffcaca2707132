"""What a fit says of a resonance."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Phasor
from loopkit.measure._fit.circle import Circle
from loopkit.measure._sweep import Sweep


class _Row(NamedTuple):
    """A line of the table. A value that has no standard deviation has a format instead."""

    label: str
    value: float
    deviation: float | None = None
    form: str = ""

    def __str__(self) -> str:
        if self.deviation is None:
            return f"| {self.label} | {self.value:{self.form}} | |"
        # Two digits of the deviation, but no more than nine of the value.
        finest = max(self.deviation, 1e-7 * abs(self.value), 1e-9)
        places = max(1 - math.floor(math.log10(finest)), 0)
        return f"| {self.label} | {self.value:z.{places}f} | {self.deviation:.{places}f} |"


@dataclass(frozen=True, eq=False, repr=False)
class Resonance:
    """One resonance, as `fit_resonance` finds it. It prints as a Markdown table.

    Each ``_uncertainty`` is one standard deviation, from the scatter of the points about the model.
    It leaves out whatever moves the points without scattering them: errors of calibration and of
    the analyser's clock, a cable that is not of the reference impedance, loss in the feed loop,
    slow drift, and the shift of Q by the feed loop's reactance that `fit_resonance` describes.
    A coupling that changes with frequency also moves `frequency`, by about 1/Q_L² of itself.

    Fields
    ------
    frequency
        The loaded resonance, in hertz, where the trace is opposite the detuned point.
    unloaded_q, loaded_q
        Of the loop alone, and with the analyser's resistance coupled into it.
    coupling
        β, the power lost in the analyser over that lost in the loop: Q_u = Q_L (1 + β).
    delay
        In seconds, there and back. It includes the feed loop's own.
    residual
        The RMS distance of S11 from the model, over `sweep`.
    detuned_reflection
        What S11 would be at `frequency`, were the loop detuned.
    sweep
        The points that were fitted.
    """

    frequency: float
    unloaded_q: float
    loaded_q: float
    coupling: float
    delay: float
    frequency_uncertainty: float
    unloaded_q_uncertainty: float
    loaded_q_uncertainty: float
    coupling_uncertainty: float
    delay_uncertainty: float
    residual: float
    detuned_reflection: complex
    sweep: Sweep
    _circle: Circle = field(kw_only=True)

    def s11(self, frequency: ArrayLike) -> Phasor:
        """Return the model's reflection at these frequencies, in hertz.

        Beyond the points that were fitted, the background keeps its last size and goes on turning
        with the delay. That is a guide for the eye, since nothing there was fitted.
        """
        hertz, circle = checks.positive("frequency", frequency), self._circle
        inside = np.clip(hertz, self.sweep.frequency[0], self.sweep.frequency[-1])
        behind = circle.behind(inside) * np.exp(-2j * np.pi * (hertz - inside) * self.delay)
        return (behind * (1 - circle.diameter * circle.response(hertz)))[()]

    def _rows(self) -> list[_Row]:
        megahertz = self.frequency / 1e6, self.frequency_uncertainty / 1e6
        return [
            _Row("Resonant frequency (MHz)", *megahertz),
            _Row("Unloaded Q", self.unloaded_q, self.unloaded_q_uncertainty),
            _Row("Loaded Q", self.loaded_q, self.loaded_q_uncertainty),
            _Row("Coupling β", self.coupling, self.coupling_uncertainty),
            _Row("Delay, there and back (ns)", self.delay * 1e9, self.delay_uncertainty * 1e9),
            _Row("Size of S11 when detuned", abs(self.detuned_reflection), form=".3f"),
            _Row("RMS residual of S11", self.residual, form=".2g"),
            _Row("Points fitted", self.sweep.frequency.size),
        ]

    def __str__(self) -> str:
        header = ["| Quantity | Value | Standard deviation |", "| --- | ---: | ---: |"]
        note = "The deviations count the scatter of the points, and no error of calibration."
        return "\n".join([*header, *map(str, self._rows()), "", note])

    __repr__ = _repr_markdown_ = __str__
