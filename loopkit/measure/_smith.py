"""The grid of a Smith chart, for the book and for `loopkit measure`. It needs matplotlib.

scikit-rf's grid will not do: its labels run together at the size of a page, and are not rounded.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from loopkit._util import checks


def smith_chart(ax: Axes, *, reference: float = 50) -> None:
    """Draw a Smith chart's grid, labelled in ohms for a line of `reference` ohms.

    Plot a reflection coefficient on it as ``ax.plot(gamma.real, gamma.imag)``.
    """
    reference = checks.positive_number("reference", reference)
    sweep = np.tan(np.linspace(0, np.pi / 2, 181))

    def point(z: Any) -> tuple[Any, Any]:
        gamma = (z - 1) / (z + 1)
        return gamma.real, gamma.imag

    def curve(z: Any, colour: str = "#cfcfcf") -> None:
        ax.plot(*point(z), color=colour, lw=0.7, zorder=1)

    label: dict[str, Any] = {"fontsize": 8, "color": "#666666", "ha": "center"}
    both_ways = np.concatenate([-sweep[::-1], sweep])
    curve(sweep + 0j)
    for step in (0.2, 0.5, 1, 2, 5):
        curve(step + 1j * (1 + step) * both_ways)
        ax.text(point(step)[0], 0.015, f"{step * reference:g}", va="bottom", **label)
        for sign, side in (("+", 1j), ("−", -1j)):
            curve(sweep * np.hypot(1, step) + side * step)
            x, y = point(side * step)
            ax.text(1.13 * x, 1.08 * y, f"{sign}j{step * reference:g}", va="center", **label)
    curve(1j * both_ways, "#666666")
    ax.set(xlim=(-1.22, 1.22), ylim=(-1.14, 1.14), aspect="equal")
    ax.set_axis_off()
