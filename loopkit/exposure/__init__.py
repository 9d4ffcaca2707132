"""How far from a loop its fields fall below the RF exposure limits.

This is for teaching, and is no compliance assessment. `standard` names the governing text:

- ``"fcc"``: the FCC's limits of 1996, in 47 CFR 1.1310, from 0.3 MHz to 100 GHz.
- ``"icnirp-1998"``: ICNIRP's reference levels of 1998, from 3 kHz to 300 GHz. The European
  Union's Recommendation 1999/519/EC takes its levels for the public from them.
- ``"icnirp-2020"``, or ``"icnirp"``: its levels of 2020, for the whole body and for nerve
  stimulation, from 0.1 MHz to 300 GHz.

Where a standard gives only a power density, E and H are each held to those of a plane wave of that
density.

The functions share these arguments:

- `currents` is a `Solution` at one frequency, of any shapes and over any ground. Or it is a
  `RingCurrent`, or a list such as a solution's ``ring_currents()``; those are in free space.
- `power`, in watts, scales a `Solution` so that its feeds deliver that much. By default the feeds
  keep the voltages with which they were solved.
- `environment` is ``"public"`` or ``"occupational"``.
- `duty_factor` is the mean power over the averaging time, as a share of the transmitting power.
  FCC 1996 averages over 30 minutes for the public and 6 at work, ICNIRP 2020 over 30, and ICNIRP
  1998 over 6 (less above 10 GHz). OET Bulletin 65 takes 0.2 for plain SSB, 0.5 for processed SSB,
  0.4 for CW and 1 for FM and data; multiply by the greatest share of that time spent transmitting.
- `ground_reflection` asks for the customary allowance: 1.6 times the currents' free-space fields.
  That is not the worst case, since a perfect reflection in phase doubles a field. Leave it off
  for a current that already includes a ground factor.

A `Solution` brings its own ground, perfect or an `Earth`. The fields are then the true ones, and
count above the ground only. Its reflection is never multiplied by the allowance: with
`ground_reflection`, the distance is the larger of the true one and the allowance's.

Within 20 cm of the body the FCC asks for the absorption rate (SAR), and these limits do not apply.
"""

from loopkit.exposure._distances import boundary, clearance, compliance_distance, far_field_distance
from loopkit.exposure._limits import limits_rms

__all__ = ["boundary", "clearance", "compliance_distance", "far_field_distance", "limits_rms"]
