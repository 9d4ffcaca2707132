"""Labelled drawings of a geometry."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from loopkit._geometry import orientation
from loopkit._util.checks import Floats

_INK, _FAINT = "#222222", "#888888"


class Sketch:
    """Draws on matplotlib axes, to scale. Points are (x, y) on the page, or (x, y, z) in space.

    Space is seen from `azimuth` (from +x toward +y) and `elevation`, in radians. Style options
    go to matplotlib. An `offset` moves a label on the page, in points.
    """

    def __init__(self, ax: Axes, *, azimuth: float = 0.45, elevation: float = 0.4) -> None:
        self._ax = ax
        _, down, right = orientation.spherical_basis(np.pi / 2 - elevation, azimuth)
        self._view = np.stack([right, -down], axis=-1)
        ax.set_aspect("equal")
        ax.set_axis_off()
        ax.margins(0.08)

    def _project(self, points: ArrayLike) -> Floats:
        points = np.asarray(points, dtype=float)
        page = points @ self._view if points.shape[-1] == 3 else points
        self._ax.update_datalim(page.reshape(-1, 2))
        self._ax.autoscale_view()
        return page

    def line(self, points: ArrayLike, **style: Any) -> None:
        """Join a sequence of points."""
        self._ax.plot(*self._project(points).T, **{"color": _INK, "lw": 1.0, **style})

    def fill(self, points: ArrayLike, **style: Any) -> None:
        """Shade a polygon, such as a ground plane."""
        self._ax.fill(*self._project(points).T, **{"color": "#e6e6e6", "zorder": 0, **style})

    def label(
        self, point: ArrayLike, text: str, offset: tuple[float, float] = (0, 0), **style: Any
    ) -> None:
        """Write text, centred on a point."""
        style = {"ha": "center", "va": "center", "color": _INK, "fontsize": 11.5, **style}
        x, y = self._project(point)
        self._ax.annotate(text, (x, y), offset, textcoords="offset points", **style)

    def dot(
        self, point: ArrayLike, text: str = "", offset: tuple[float, float] = (9, 7), **style: Any
    ) -> None:
        """Mark a point, and name it."""
        self.line(np.atleast_2d(point), **{"marker": "o", "ms": 5, "zorder": 5, **style})
        self.label(point, text, offset, color=style.get("color", _INK))

    def arrow(
        self,
        start: ArrayLike,
        end: ArrayLike,
        text: str = "",
        offset: tuple[float, float] = (0, 9),
        **style: Any,
    ) -> None:
        """Draw an arrow, labelled at its middle. ``arrowstyle="<->"`` makes it a dimension."""
        tail, head = self._project(start), self._project(end)
        style = {"arrowstyle": "-|>", "color": _INK, "shrinkA": 0, "shrinkB": 0, **style}
        self._ax.annotate("", tuple(head), tuple(tail), arrowprops=style, annotation_clip=False)
        self.label((tail + head) / 2, text, offset, color=style["color"])

    def axes(self, x: float, y: float, z: float) -> None:
        """Draw the three coordinate axes, with these lengths."""
        for name, end in zip("xyz", np.diag([x, y, z]), strict=True):
            self.arrow((0, 0, 0), end, color=_FAINT, lw=0.8)
            page = self._project(end)
            self.label(page, f"${name}$", tuple(8 * page / np.linalg.norm(page)), color="#555555")

    def ring(
        self, radius: float, center: ArrayLike = (0, 0, 0), axis: Any = (0, 0, 1), **style: Any
    ) -> None:
        """Draw a loop of wire: in space, or flat on the page if `center` is (x, y)."""
        angle = np.linspace(0, 2 * np.pi, 181)
        circle = radius * np.stack([np.cos(angle), np.sin(angle)], axis=-1)
        if np.size(center) == 3:
            circle = circle @ orientation.frame(orientation.unit_axis(axis))[:2]
        self.line(circle + np.asarray(center), **{"color": "C0", "lw": 3, **style})

    def angle(
        self, vertex: ArrayLike, first: ArrayLike, second: ArrayLike, radius: float, text: str
    ) -> None:
        """Mark the angle at `vertex` between two directions less than π apart."""
        u, v = (np.asarray(d) / np.linalg.norm(np.asarray(d)) for d in (first, second))
        arc = np.linspace(u, v, 41)
        arc *= radius / np.linalg.norm(arc, axis=-1, keepdims=True)
        self.line(np.asarray(vertex) + arc, lw=0.9)
        middle = self._project(np.asarray(vertex) + arc[20])
        outward = middle - self._project(vertex)
        self.label(middle, text, tuple(10 * outward / np.linalg.norm(outward)))
