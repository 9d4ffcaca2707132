"""What the interactive figures share: plotly's slider, and a still picture to stand in for them."""

import html
import json
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from loopkit._util.checks import Floats
from loopkit.book._show import figures
from loopkit.book._show.fingerprints import Fingerprint


def show(
    plot: dict[str, Any],
    still: Figure,
    fingerprint: Fingerprint,
    number: str,
    caption: str,
    alt: str,
) -> None:
    """Show a figure given in plotly's JSON form. `_static/interactive.js` brings it to life."""
    plot = plot | {
        "layout": plot["layout"] | {"height": 430, "paper_bgcolor": "white"},
        "config": {"displayModeBar": False, "responsive": True, "scrollZoom": False},
    }
    data = json.dumps(plot, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c")
    if "google.colab" in sys.modules:
        page = _with_its_own_script(plot)
    else:
        words = html.escape(" ".join(alt.split()))
        picture = f'<img src="data:image/png;base64,{figures.png(still)}" alt="{words}">'
        script = f'<script type="application/json">{data}</script>'
        page = f'<div class="slider-figure">{picture}{script}</div>'
    bundle = {"application/vnd.plotly.v1+json": plot, "text/html": page}
    figures.show(bundle, {}, fingerprint, number, caption, alt)


def _with_its_own_script(plot: dict[str, Any]) -> str:
    """Return the figure as plotly sends one to Colab, where no script of the book's runs."""
    from plotly.io import to_html

    return to_html(plot, config=plot["config"], include_plotlyjs="cdn", validate=False)


def control(
    labels: Sequence[str], updates: Sequence[dict[str, list[Any]]], start: int, above: int
) -> dict[str, Any]:
    """Return a slider whose positions apply `updates`, with a space of `above` pixels over it.

    An update lists each property's value for the first few traces, and leaves the rest alone.
    """
    traces = list(range(len(updates[0]["x"])))
    steps = [
        {"label": label, "method": "restyle", "args": [update, traces]}
        for label, update in zip(labels, updates, strict=True)
    ]
    # Only the current setting is labelled: a row of labels would not fit a phone.
    current = {"prefix": "Drag the slider: ", "font": {"color": "black", "size": 14}}
    hidden = {"color": "white"}
    return {
        "active": start,
        "steps": steps,
        "pad": {"t": above},
        "font": hidden,
        "currentvalue": current,
    }


def rounded(values: Floats) -> Any:
    """Return nested lists with four significant digits, which keeps a page small."""
    return np.reshape([float(f"{x:.4g}") for x in values.flat], values.shape).tolist()
