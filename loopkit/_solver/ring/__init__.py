"""Circles, whose currents are Fourier modes."""
