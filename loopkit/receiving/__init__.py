"""A loop as a receiver: its voltage, the noise that competes with it, and ferrite cores.

By reciprocity, a `loopkit.Solution` says how its antenna receives. Solve with a `loopkit.Feed`
where the receiver is to be; the size of its voltage makes no difference. Other gaps keep their
loads. Chapter 13 has the derivations.

Several feeds are taken as joined in parallel, through lossless networks that give them their
voltages and add no susceptance. The receiver is across the first feed that has a voltage.
"""

from loopkit.receiving._ferrite import demagnetizing_factor, rod_inductance, rod_permeability
from loopkit.receiving._noise import external_noise_db, noise_margin_db
from loopkit.receiving._signal import antenna_factor, effective_height

__all__ = [
    "antenna_factor",
    "demagnetizing_factor",
    "effective_height",
    "external_noise_db",
    "noise_margin_db",
    "rod_inductance",
    "rod_permeability",
]
