"""The assignments: their physics, their checks, and what wrong answers earn."""
