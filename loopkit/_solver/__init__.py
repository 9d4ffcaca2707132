"""The Fourier-mode solver.

Inside it, a loop's current is expanded in the real modes 1, √2 cos ψ, √2 sin ψ, √2 cos 2ψ, …
(see `basis`), so that the impedance matrix is symmetric and a tiny resistance never shares a
floating-point number with a large reactance.
"""
