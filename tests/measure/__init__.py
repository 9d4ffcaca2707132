"""Reading a sweep, and fitting its resonance."""
