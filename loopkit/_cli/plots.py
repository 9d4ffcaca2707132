"""The commands' pictures. They are drawn without pyplot, so they need no screen."""

import io
import math
import warnings

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from loopkit._util.checks import Complexes, Floats
from loopkit.design import Band, Design
from loopkit.measure import Resonance, Sweep
from loopkit.measure._smith import smith_chart

_BLUE, _RED, _GREY = "#0072B2", "#D55E00", "#999999"
_SHARES = {
    "Radiated": ("efficiency", _BLUE),
    "Conductor": ("conductor_share", _RED),
    "Capacitor": ("capacitor_share", "#E69F00"),
    "Extra loss": ("extra_share", _GREY),
    "Ground": ("ground_share", "#009E73"),
}
_CURVES_IN_A_ROW = 5


def of_design(design: Design, names: list[str | None], form: str) -> bytes:
    """Draw where the power goes on each band, and each band's SWR about its frequency."""
    labels = [
        f"{f'{name}, ' if name else ''}{band.frequency / 1e6:g} MHz"
        for name, band in zip(names, design.bands, strict=True)
    ]
    rows = math.ceil(len(labels) / _CURVES_IN_A_ROW)
    heights = [1.3 + 0.35 * len(labels), 2.4 * rows]
    figure = Figure(figsize=(10, sum(heights)), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=heights)
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    _power(above.subplots(), design.bands, labels)
    for index, (band, label) in enumerate(zip(design.bands, labels, strict=True)):
        ax = below.add_subplot(rows, math.ceil(len(labels) / rows), index + 1)
        ax.set_title(label, fontsize=10)
        _swr(ax, band)
    return _saved(figure, form)


def _power(ax: Axes, bands: tuple[Band, ...], labels: list[str]) -> None:
    places, left = np.arange(len(bands)), np.zeros(len(bands))
    for label, (name, colour) in _SHARES.items():
        shares = np.array([100 * (getattr(band, name) or 0) for band in bands])
        if shares.any():
            ax.barh(places, shares, left=left, color=colour, label=label)
        left += shares
    for place, band in enumerate(bands):
        tuned = band.efficiency is not None
        text = f"{100 * (band.efficiency or 0):.3g} % radiated" if tuned else "cannot be tuned"
        ax.text(101, place, text, va="center", fontsize=9)
    ax.set_yticks(places, labels)
    ax.set(xlim=(0, 100), ylim=(len(bands) - 0.5, -0.5), xlabel="Share of the power (%)")
    if left.any():
        ax.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)


def _swr(ax: Axes, band: Band) -> None:
    if band.unloaded_q is None or band.swr is None:
        ax.text(0.5, 0.5, "cannot be tuned", ha="center", transform=ax.transAxes)
        ax.set_axis_off()
        return
    offsets = np.linspace(-1, 1, 61) * band.frequency * min(1.2 / band.unloaded_q, 0.1)
    with warnings.catch_warnings(action="ignore"):  # the table has given them, for this band
        ax.plot(offsets / 1e3, band.swr_at(band.frequency + offsets), color=_BLUE)
    ax.axhline(2, color=_GREY, linestyle="--", linewidth=0.8)
    ax.set(xlabel="Off tune (kHz)", ylabel="SWR", ylim=(1, max(5, 2 * band.swr)))
    ax.grid(color="#e2e2e2")


def of_fit(sweep: Sweep, fit: Resonance, name: str, form: str) -> bytes:
    """Draw the points and the model: on a Smith chart, as a dip, and as what is left over."""
    figure = Figure(figsize=(11, 5.5), layout="constrained")
    axes = figure.subplot_mosaic([["smith", "dip"], ["smith", "left"]], height_ratios=[2, 1])
    shown = "".join(letter if letter.isprintable() else "?" for letter in name[:60])
    title = f"{shown}: {fit.frequency / 1e6:.6g} MHz, unloaded Q {fit.unloaded_q:.0f}"
    figure.suptitle(title, parse_math=False, usetex=False)
    hertz, s11 = fit.sweep.frequency, fit.sweep.s11
    # Crowd the model's points about the resonance, where the trace moves fastest.
    half_width = fit.frequency / (2 * fit.loaded_q)
    ends = np.arctan((hertz[[0, -1]] - fit.frequency) / half_width)
    fine = fit.frequency + half_width * np.tan(np.linspace(ends[0], ends[1], 400))
    model, centre = fit.s11(fine), fit.s11(fit.frequency)

    smith_chart(axes["smith"], reference=sweep.reference_impedance)
    axes["smith"].plot(s11.real, s11.imag, ".", color=_BLUE, label="Measured")
    axes["smith"].plot(model.real, model.imag, color=_RED, linewidth=1, label="Fitted")
    axes["smith"].plot(centre.real, centre.imag, "k+", markersize=12, label="Resonance")
    axes["smith"].legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)

    axes["dip"].plot(hertz / 1e6, _decibels(s11), ".", color=_BLUE)
    axes["dip"].plot(fine / 1e6, _decibels(model), color=_RED, linewidth=1)
    axes["dip"].set(ylabel="|S11| (dB)")
    axes["left"].sharex(axes["dip"])
    axes["left"].plot(hertz / 1e6, abs(s11 - fit.s11(hertz)), ".", color=_BLUE)
    axes["left"].set(xlabel="Frequency (MHz)", ylabel="|measured − fitted|", ylim=(0, None))
    for ax in axes["dip"], axes["left"]:
        ax.grid(color="#e2e2e2")
        ax.ticklabel_format(axis="x", useOffset=False)
        ax.locator_params(axis="x", nbins=6)
    return _saved(figure, form)


def _decibels(s11: Complexes) -> Floats:
    return 20 * np.log10(np.maximum(abs(s11), 1e-4))


def _saved(figure: Figure, form: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=form, dpi=130, facecolor="white")
    return file.getvalue()
