"""Hands out and grades the assignments, with nbgrader. See the book's page "For instructors"."""
