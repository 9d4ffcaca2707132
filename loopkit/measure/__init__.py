"""Reading an analyser's sweep of a loop, and finding its resonance."""

from loopkit.measure._read import read_sweep
from loopkit.measure._sweep import Sweep

__all__ = ["Sweep", "read_sweep"]
