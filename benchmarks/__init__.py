"""Comparisons with other solvers. None of them is needed to use loopkit or build the book."""
