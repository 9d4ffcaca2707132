"""What is refused over an earth."""

from dataclasses import replace

import numpy as np

from loopkit._solver import earth
from loopkit._solver.earth import Extent
from loopkit._solver.layout import Layout
from loopkit._util.messages import Loops, Message

MOST_PLANE_WAVES = 3e8  # at one frequency, over an earth: about a minute
_OVER_AN_EARTH = {
    "near": "{0} comes within {2:.3g} m of the earth, too near for an antenna {4:.3g} m wide",
    "apart": "{1} spread over {4:.4g} m, too far apart to be solved together over an earth",
    "high": "the highest wire is {3:.3g} m up, too high to be solved over an earth",
    "large": "the antenna is {5:.3g} wavelengths wide, too large to be solved over an earth",
    "many": "{1} are too many to be solved together over an earth",
}


def check_earth(layout: Layout, k: float) -> None:
    """Refuse an antenna whose Sommerfeld integrals would take too long."""
    shapes = layout.shapes[: layout.count]
    extent = earth.Extent.of(shapes)
    if (waves := extent.work(k)) > MOST_PLANE_WAVES:
        lowest = Loops(int(np.argmin([shape.heights[0] for shape in shapes])))
        every = Loops(0, "to", layout.count - 1)
        sizes = extent.bottom, extent.top, extent.width, k * extent.width / (2 * np.pi)
        cause = Message(_OVER_AN_EARTH[cause_of_waves(extent, k)], lowest, every, *sizes)
        text = "{}: that needs {:.1g} plane waves, and the limit is {:.1g}"
        raise ValueError(Message(text, cause, waves, MOST_PLANE_WAVES))


def cause_of_waves(extent: Extent, k: float) -> str:
    """Name the thing whose return to the ordinary would save the most work over an earth.

    An ordinary antenna is one loop, under a wavelength round, about as high as it is wide.
    """
    size, bottom, top = extent.widest, extent.bottom, extent.top
    rise, drop = max(size / 2 - bottom, 0), max(top - 2 * size, 0)
    left = {
        "near": replace(extent, bottom=bottom + rise, top=top + rise).work(k),
        "apart": replace(extent, width=size).work(k),
        "high": replace(extent, top=top - drop).work(k),
        "large": extent.work(min(k, 2 / size)),
        "many": extent.work(k) / extent.radii.size,
    }
    return min(left, key=left.__getitem__)
