"""Timing, beside other solvers. Nothing here is needed to use loopkit or to build the book."""
