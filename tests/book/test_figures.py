"""A figure's fingerprint moves with its data and its words, and with nothing else."""

import matplotlib as mpl
import numpy as np
import pytest

from loopkit import book
from loopkit.book._show import embedding, figures, fingerprints

X = np.linspace(1, 2, 60)
GRID = np.outer(X, X**2)
PLOTS = {
    "line": lambda ax, s: ax.plot(X, s * X**2),
    "one point of a line": lambda ax, s: ax.plot(X, X * np.where(X[17] == X, s, 1)),
    "the low end of a log axis": lambda ax, s: ax.semilogy(X, np.r_[1e-12 * s, X[1:]]),
    "scatter": lambda ax, s: ax.scatter(X, s * X),
    "bars": lambda ax, s: ax.barh(["a", "b"], [1, s]),
    "area": lambda ax, s: ax.fill_between(X, s * X),
    "stack": lambda ax, s: ax.stackplot(X, [X, s * X]),
    "image": lambda ax, s: ax.imshow(GRID**s),
    "mesh": lambda ax, s: ax.pcolormesh(X, X, GRID**s),
    "contours": lambda ax, s: ax.contour(X, X, s * GRID, [2, 3, 5]),
    "filled contours": lambda ax, s: ax.contourf(X, X, s * GRID, [2, 3, 5]),
    "long contours": lambda ax, s: ax.contour(
        s * np.hypot(*np.mgrid[-1:1:300j, -1:1:300j]), [0.7, 9]
    ),
    "arrows": lambda ax, s: ax.quiver(X, X, s * X, X),
    "level line": lambda ax, s: ax.axhline(s),
    "limits": lambda ax, s: ax.set_ylim(0, s),
    "a sketch's arrow": lambda ax, s: book.Sketch(ax).arrow((0, 0), (1, s)),
}


def fingerprint(draw, scale=1.0, **style):
    fig, ax = book.subplots()
    with mpl.rc_context(style):
        draw(ax, scale)
        return fingerprints.of_figure(fig)


@pytest.mark.parametrize("kind", PLOTS)
def test_a_small_change_is_seen_but_round_off_and_fonts_are_not(kind):
    stored = fingerprint(PLOTS[kind])
    assert fingerprints.changes(stored, fingerprint(PLOTS[kind], 1.001))
    other = fingerprint(PLOTS[kind], 1 + 1e-11, **{"font.family": "serif", "font.size": 20})
    assert fingerprints.changes(stored, other) == []


def test_swapped_labels_are_seen():
    def draw(ax, order):
        ax.plot(X, np.c_[X, -X], label=["up", "down"][::order])

    assert fingerprints.changes(fingerprint(draw, 1), fingerprint(draw, -1)) == ["plot 1, labels"]


@pytest.fixture
def last(monkeypatch):
    """Run a function that shows a figure, and return its fingerprint."""

    def run(function, *arguments):
        found = []
        monkeypatch.setattr(figures, "show", lambda *given: found.append(given[2]))
        function(*arguments, "1.1", caption="", alt="")
        return found[0]

    return run


def test_a_slider_is_held_by_every_setting_and_by_its_labels(last):
    settings, rows = list("abcde"), np.outer(np.arange(1.0, 6), X)

    def slider(settings, rows):
        return last(book.slider, settings, [book.Panel("x", "y", {"curve": (X, rows)})])

    stored = slider(settings, rows)
    assert fingerprints.changes(stored, slider(settings[::-1], rows)) == ["settings"]
    rows[1] /= 2  # a setting that the still picture leaves out
    assert fingerprints.changes(stored, slider(settings, rows)) == ["plot 1, y"]


def test_each_position_of_a_slider_shows_the_data_of_its_label(monkeypatch):
    shown = []
    monkeypatch.setattr(embedding, "show", lambda *given: shown.append(given[:2]))
    sizes, words = [1, 2, 3, 4, 5], {"caption": "", "alt": ""}
    panel = book.Panel("x", "y", {"curve": ([0, 1], np.outer(sizes, [1, 1]))})
    book.slider(list(map(str, sizes)), [panel], "1.1", **words)
    book.pattern_3d({str(s): lambda t, p, s=s: s + 0 * t for s in sizes}, "1.2", **words)
    for (plot, _), name in zip(shown, ["y", "surfacecolor"], strict=True):
        (control,) = plot["layout"]["sliders"]
        found = [(step["label"], np.max(step["args"][0][name])) for step in control["steps"]]
        assert found == [(str(size), size) for size in sizes]
        assert np.max(plot["data"][0][name]) == sizes[control["active"]]
    still = shown[0][1]
    labels = [float(text.get_text()) for text in still.legends[0].get_texts()]
    assert labels == [line.get_ydata()[0] for line in still.axes[0].lines[1:]]


def test_a_logarithmic_slider_spans_its_data(monkeypatch):
    shown = []
    monkeypatch.setattr(embedding, "show", lambda *given: shown.append(given[:2]))
    panel = book.Panel("x", "y", {"curve": ([0.3, 30], [[0, 1], [1, 0]])}, log_x=True)
    book.slider(["a", "b"], [panel], "1.1", caption="", alt="")
    ((plot, still),) = shown
    axis = plot["layout"]["xaxis"]
    assert (axis["type"], still.axes[0].get_xscale()) == ("log", "log")
    assert plot["data"][0]["x"] == [0.3, 30]
    assert 10 ** np.array(axis["range"]) == pytest.approx([0.3, 30], rel=0.21)
    assert axis["tickvals"] == pytest.approx([0.3, 1, 3, 10, 30])


def test_a_pattern_is_held_by_its_gain(last):
    one, other = (
        last(book.pattern_3d, {"loop": lambda t, p, s=s: np.sin(t) ** 2 + s * np.cos(p) ** 2})
        for s in (0, 0.001)
    )
    assert fingerprints.changes(one, other) == ["gains"]


@pytest.mark.parametrize("gains", [{}, {"a": lambda t, p: 0 * t}, {"a": lambda t, p: np.cos(t)}])
def test_a_pattern_must_be_a_gain(gains):
    with pytest.raises(ValueError, match="must"):
        book.pattern_3d(gains, "1.1", caption="", alt="")


def test_the_smith_charts_curves_are_those_of_constant_resistance_or_reactance():
    _, ax = book.subplots()
    book.smith_chart(ax, reference=300)
    ohms = set()
    for line in ax.lines:
        gamma = (line.get_xydata() @ (1, 1j))[20:-20]
        z = 300 * (1 + gamma) / (1 - gamma)
        (steady,) = (part[0] for part in (z.real, z.imag) if np.ptp(part) < 1e-6)
        ohms.add(round(abs(steady)))
    assert ohms == {0, *(int(text.get_text().lstrip("+−j")) for text in ax.texts)}
