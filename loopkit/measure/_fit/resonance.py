"""What a fit says of a resonance."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from loopkit._util import checks
from loopkit._util.checks import Phasor
from loopkit.measure._fit.circle import Circle
from loopkit.measure._sweep import Sweep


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

    def __str__(self) -> str:
        rows = [
            ("Resonant frequency (MHz)", self.frequency / 1e6, self.frequency_uncertainty / 1e6),
            ("Unloaded Q", self.unloaded_q, self.unloaded_q_uncertainty),
            ("Loaded Q", self.loaded_q, self.loaded_q_uncertainty),
            ("Coupling β", self.coupling, self.coupling_uncertainty),
            ("Delay, there and back (ns)", self.delay * 1e9, self.delay_uncertainty * 1e9),
        ]
        lines = ["| Quantity | Value | Standard deviation |", "| --- | ---: | ---: |"]
        for label, value, deviation in rows:
            # Two digits of the deviation, but no more than nine of the value.
            places = max(1 - math.floor(math.log10(max(deviation, 1e-7 * abs(value), 1e-9))), 0)
            lines.append(f"| {label} | {value:z.{places}f} | {deviation:.{places}f} |")
        lines += [
            f"| Size of S11 when detuned | {abs(self.detuned_reflection):.3f} | |",
            f"| RMS residual of S11 | {self.residual:.2g} | |",
            f"| Points fitted | {self.sweep.frequency.size} | |",
        ]
        note = "The deviations count the scatter of the points, and no error of calibration."
        return "\n".join([*lines, "", note])

    __repr__ = _repr_markdown_ = __str__
