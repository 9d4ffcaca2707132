"""Finding a resonance in a sweep, and fitting a circle to it."""
