"""Reading an analyser's sweep of a loop, and finding its resonance."""

from loopkit.measure._fit import fit_resonance
from loopkit.measure._read import read_sweep
from loopkit.measure._resonance import Resonance
from loopkit.measure._sweep import Sweep

__all__ = ["Resonance", "Sweep", "fit_resonance", "read_sweep"]
