"""Currents on a ring, as Fourier modes, and their fields. Start at `current.RingCurrent`.

It holds the `modes`, and turns points and directions into the ring's own frame, in which `near`
and `far` do the work.
"""
