"""Reading a sweep from a file."""

import io
import os
from pathlib import Path

from loopkit.measure._sweep import Sweep


def read_sweep(path: str | os.PathLike[str], *, frequency_unit: str | None = None) -> Sweep:
    """Read the sweep in a one-port Touchstone file."""
    from skrf.io.touchstone import Touchstone

    stream = io.StringIO(Path(path).read_text(encoding="latin-1"))
    stream.name = "sweep.s1p"
    read = Touchstone(stream)
    return Sweep(read.f, read.s[:, 0, 0], read.z0[0, 0].real)
