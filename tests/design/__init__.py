"""Designing a transmitting loop."""
