"""Radiation patterns in three dimensions, which the reader can turn."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from loopkit._geometry import orientation
from loopkit._util import checks
from loopkit._util.checks import Floats
from loopkit.book._show import embedding, figures, fingerprints

_STEPS = 36  # in half a turn
_AXIS = 1.15  # its length, over the greatest gain
_ELEVATION, _AZIMUTH = np.radians([24, 35])  # of the first view


def pattern_3d(
    gains: Mapping[str, Callable[[Floats, Floats], ArrayLike]],
    number: str,
    *,
    caption: str,
    alt: str,
    quantity: str = "gain",
    upper_half: bool = False,
) -> None:
    """Show a gain as a surface that can be turned, by dragging or with the arrow keys.

    `gains` maps a label to a function of (θ, φ), such as ``solution.gain``. The surface lies as
    far from the origin as that ratio, which also sets its colour, on a scale named `quantity`.
    Several gains share that scale, and a slider chooses among them; in print, up to three stand
    side by side. `upper_half` is for an antenna over a ground. The other arguments are
    those of `figure`.
    """
    if not gains:
        raise ValueError("gains must hold at least one pattern, got none")
    theta, phi = np.meshgrid(
        np.linspace(0, np.pi / 2 if upper_half else np.pi, _STEPS + 1),
        np.linspace(0, 2 * np.pi, 2 * _STEPS + 1),
        indexing="ij",
    )
    outward = np.moveaxis(orientation.spherical_basis(theta, phi)[0], -1, 0)
    surfaces = {}  # x, y, z and the gain itself
    for label, function in gains.items():
        gain = np.broadcast_to(checks.non_negative(label, function(theta, phi)), theta.shape)
        surfaces[label] = np.array([*gain * outward, gain])
    top = max(float(surface[3].max()) for surface in surfaces.values())
    if not top:
        raise ValueError("gains must be positive in some direction, got zero everywhere")
    limits = top * np.array([(-1, 1), (-1, 1), (0 if upper_half else -1, 1)])
    fingerprint = {
        "gains": fingerprints.numbers(surfaces.values()),
        "labels": fingerprints.words([*surfaces, quantity]),
    }
    interactive, still = _plotly(surfaces, limits, quantity), _still(surfaces, limits, quantity)
    embedding.show(interactive, still, fingerprint, number, caption, alt)


def _still(surfaces: dict[str, Floats], limits: Floats, quantity: str) -> Figure:
    labels, top, colours = list(surfaces), limits.max(), colormaps["viridis"]
    shown = dict.fromkeys(labels[at] for at in (0, len(labels) // 2, -1))
    fig, axes = figures.subplots(
        1, len(shown), height=2.9, squeeze=False, subplot_kw={"projection": "3d"}
    )
    for ax, label in zip(axes[0], shown, strict=True):
        *points, gain = surfaces[label]
        body = ax.plot_surface(
            *points, facecolors=colours(gain / top), rstride=1, cstride=1, lw=0.3
        )
        for name, end in zip("xyz", _AXIS * top * np.eye(3), strict=True):
            ax.plot(*np.c_[0 * end, end], color="#555555", lw=0.8)
            ax.text(*1.08 * end, f"${name}$", ha="center", va="center", zorder=9)
        ax.set(xlim=limits[0], ylim=limits[1], zlim=limits[2], title=label)
        ax.set_box_aspect(np.ptp(limits, axis=1), zoom=1.35)
        ax.view_init(*np.degrees([_ELEVATION, _AZIMUTH]))
        ax.set_axis_off()
    body.set(cmap=colours, clim=(0, top))
    fig.colorbar(body, ax=axes, label=quantity, shrink=0.7)
    return fig


def _plotly(surfaces: dict[str, Floats], limits: Floats, quantity: str) -> dict[str, Any]:
    names = ("x", "y", "z", "surfacecolor")
    frames = [dict(zip(names, embedding.rounded(s), strict=True)) for s in surfaces.values()]
    trace = {
        "type": "surface",
        "colorscale": "Viridis",
        "cmin": 0,
        "cmax": limits.max(),
        "colorbar": {"title": {"text": quantity}, "thickness": 12, "len": 0.7},
        "hoverinfo": "skip",
        "contours": {name: {"highlight": False} for name in "xyz"},
    }
    eye = 1.35 * orientation.spherical_basis(np.pi / 2 - _ELEVATION, _AZIMUTH)[0]
    scene = {
        f"{name}axis": {"range": span.tolist(), "visible": False, "showspikes": False}
        for name, span in zip("xyz", 1.25 * limits, strict=True)
    } | {
        "aspectratio": dict(zip("xyz", np.ptp(limits, axis=1) / np.ptp(limits), strict=True)),
        "camera": {"eye": dict(zip("xyz", eye.tolist(), strict=True))},
    }
    layout: dict[str, Any] = {"scene": scene, "margin": {"l": 10, "r": 10, "t": 0, "b": 0}}
    if len(frames) > 1:
        updates = [{name: [values] for name, values in frame.items()} for frame in frames]
        layout["sliders"] = [embedding.control(list(surfaces), updates, start=0, above=0)]
    data = [trace | frames[0], _axes(_AXIS * float(limits.max()))]
    return {"data": data, "layout": layout | {"showlegend": False}}


def _axes(length: float) -> dict[str, Any]:
    """Return one trace that draws and names the three axes. None lifts the pen."""
    ends = (length * np.eye(3)).tolist()
    x, y, z = ([at for end in row for at in (0, end, None)] for row in ends)
    return {
        "type": "scatter3d",
        "x": x,
        "y": y,
        "z": z,
        "mode": "lines+text",
        "hoverinfo": "skip",
        "text": [word for name in "xyz" for word in ("", name, "")],
        "line": {"color": "#555555", "width": 3},
        "textfont": {"size": 15},
    }
