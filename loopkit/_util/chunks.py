"""Working through a long axis a piece at a time, to bound the memory used."""

from collections.abc import Iterator


def slices(length: int, step: int) -> Iterator[slice]:
    """Cover ``range(length)`` with slices of `step` items, or of one if `step` is less."""
    step = max(int(step), 1)
    return (slice(start, start + step) for start in range(0, length, step))
