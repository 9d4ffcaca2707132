"""The functions in which the current on a wire is expanded. Start at `basis`, the interface.

Circles take `fourier` modes, and wires with corners `piecewise` polynomials. A long sweep may cut
those down to a few mixtures, which are `combined`.
"""
