"""Reading an analyser's sweep of a loop, and finding its resonance.

Touchstone files need the ``measure`` extra. `loopkit.design.from_q` turns the fit's Q into loss and
efficiency, and Chapter 14 has the method.
"""

from loopkit.measure._fit.fit import fit_resonance
from loopkit.measure._fit.resonance import Resonance
from loopkit.measure._io.read import read_sweep
from loopkit.measure._sweep import Sweep

__all__ = ["Resonance", "Sweep", "fit_resonance", "read_sweep"]
