"""Circles, whose currents are Fourier modes. Start at `self_terms`, which is Wu's solution.

`alone` is one circle as the solver sees it, with the endless tail of modes that its `gaps` drive.
`coupling` is the impedance between the modes of two.
"""
