"""Loop antennas, from the textbook's small loop onward.

Units are SI, frequencies are in hertz and angles in radians. Phasors are peak values with the
time factor exp(+jωt); anything RMS has ``_rms`` in its name. Functions broadcast over arrays and
give a scalar for scalars. Impossible input raises ValueError, or TypeError for a wrong type; input
outside a model's range still computes, with a `ValidityWarning`.

`SI` and `TEXTBOOK` are the two ready-made `Constants`.

>>> import loopkit as lk
>>> print(f"{lk.small_loop.radiated_power(radius=0.5, frequency=15e6, current=10):.2f} W")
6.02 W
"""

from loopkit import (
    design,
    dipole,
    exposure,
    hf_loop,
    link,
    measure,
    monopole,
    polarization,
    receiving,
    small_loop,
    staggered,
    winding,
)
from loopkit._antenna.bent_loops import Coil, Polygon
from loopkit._antenna.loops import Loop
from loopkit._antenna.parts import Capacitor, Earth, Feed, Load, PerfectGround
from loopkit._fields.ring.current import RingCurrent
from loopkit._solver.inductance import inductance_matrix
from loopkit._solver.solution import Solution, solve
from loopkit._util.checks import ValidityWarning
from loopkit._util.free_space import SI, TEXTBOOK, Constants

__all__ = [
    "SI",
    "TEXTBOOK",
    "Capacitor",
    "Coil",
    "Constants",
    "Earth",
    "Feed",
    "Load",
    "Loop",
    "PerfectGround",
    "Polygon",
    "RingCurrent",
    "Solution",
    "ValidityWarning",
    "design",
    "dipole",
    "exposure",
    "hf_loop",
    "inductance_matrix",
    "link",
    "measure",
    "monopole",
    "polarization",
    "receiving",
    "small_loop",
    "solve",
    "staggered",
    "winding",
]
