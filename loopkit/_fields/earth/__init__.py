"""What a flat, uniform earth reflects. Start at `sommerfeld`, which has the mathematics.

Its kernels depend only on ρ and z + z′, so `table` computes them on a grid and interpolates.
`near` sums them over a current to give E and H. The solver sums them over two, for an impedance.
"""
