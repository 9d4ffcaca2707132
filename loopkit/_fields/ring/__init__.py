"""Currents on a ring, as Fourier modes, and their fields."""
