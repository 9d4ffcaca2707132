"""Wires with corners, whose currents are polynomials on panels."""
