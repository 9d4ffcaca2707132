"""A few numbers that stand for a figure's data, so that a stored notebook can notice a change.

Pixels depend on fonts, and a digest of the data on its last bits. So each array is kept as its
length, its scale and two weighted sums, which are compared within round-off. Words are kept as a
digest. Everything is read before the figure is laid out.
"""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from matplotlib.text import Annotation
from matplotlib.ticker import FixedLocator
from numpy.typing import ArrayLike

from loopkit._util.checks import Floats

KEY = "loopkit_fingerprint"  # in an output's metadata
_ROUND_OFF = 1e-7  # of the largest value plotted, at each point

Fingerprint = dict[str, str]


def numbers(arrays: Iterable[ArrayLike]) -> str:
    """Summarise some arrays, in order, as one line of text."""
    values = np.concatenate([np.zeros(0), *(_unmasked(array).ravel() for array in arrays)])
    finite = np.isfinite(values)
    values = np.where(finite, values, 0)
    # The legacy generator's stream is frozen, so these weights are the same for good.
    draws = np.random.RandomState(0).uniform(-1, 1, (values.size, 2))
    first, second = values @ (draws + np.sign(draws))
    scale = np.max(abs(values), initial=0)
    return f"{values.size}/{finite.sum()} {scale:.2e} {first:.9e} {second:.9e}"


def _unmasked(array: ArrayLike) -> Floats:
    return np.asarray(np.ma.filled(np.ma.asarray(array, dtype=float), np.nan))


def words(texts: Iterable[str]) -> str:
    """Summarise some labels, in order."""
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:12]


def changes(stored: Mapping[str, str], found: Mapping[str, str]) -> list[str]:
    """Name the parts that differ by more than round-off."""
    names = dict.fromkeys([*stored, *found])
    return [name for name in names if not _same(stored.get(name, ""), found.get(name, ""))]


def _same(stored: str, found: str) -> bool:
    old, new = stored.split(), found.split()
    if len(old) < 2 or old[:1] != new[:1]:
        return old == new
    scale, *sums = map(float, old[1:])
    allowed = _ROUND_OFF * scale * int(old[0].partition("/")[0]) ** 0.5
    return all(abs(was - float(now)) <= allowed for was, now in zip(sums, new[2:], strict=True))


def of_figure(fig: Figure) -> Fingerprint:
    """Return the fingerprint of everything that a figure plots or says."""
    legends = [text for legend in fig.legends for text in legend.get_texts()]
    parts = {"title and legend": words(text.get_text() for text in [*fig.texts, *legends])}
    for i, ax in enumerate(fig.axes, start=1):
        x, y = np.concatenate([np.zeros((0, 2)), *_points(ax)]).T
        with np.errstate(divide="ignore", invalid="ignore"):
            parts[f"plot {i}, x"] = numbers([np.log(x) if ax.get_xscale() == "log" else x])
            parts[f"plot {i}, y"] = numbers([np.log(y) if ax.get_yscale() == "log" else y])
        parts[f"plot {i}, labels"] = words(_labels(ax))
        for n, values in enumerate(_fields(ax), start=1):
            parts[f"plot {i}, field {n}"] = numbers([values])
    return parts


def _points(ax: Axes) -> Iterator[Floats]:
    """Yield the (x, y) of the lines, shapes, markers and labels, and any limits set by hand."""
    for line in ax.lines:
        yield np.asarray(line.get_xydata())
    for patch in ax.patches:
        yield patch.get_patch_transform().transform(patch.get_path().vertices)
    for collection in ax.collections:
        if isinstance(collection, QuadMesh):
            yield np.reshape(collection.get_coordinates(), (-1, 2))
        elif not isinstance(collection, ContourSet):
            yield _unmasked(collection.get_offsets())
            if collection.get_transform() == ax.transData:
                yield from (np.asarray(path.vertices) for path in collection.get_paths())
    for image in ax.images:
        yield np.reshape(image.get_extent(), (2, 2)).T
    for text in ax.texts:
        anchored = isinstance(text, Annotation) and text.anncoords != "data"
        yield np.array(
            [getattr(text, "xy", text.get_position()), *[text.get_position()][anchored:]]
        )
    x_fixed, y_fixed = not ax.get_autoscalex_on(), not ax.get_autoscaley_on()
    yield np.where([x_fixed, y_fixed], np.c_[ax.get_xlim(), ax.get_ylim()], np.nan)


def _fields(ax: Axes) -> Iterator[ArrayLike]:
    """Yield what is shown by colour, by contours and by arrows."""
    for artist in [*ax.collections, *ax.images]:
        if isinstance(artist, ContourSet):
            yield _contour_moments(artist)
        if isinstance(artist, Quiver):
            yield np.concatenate([artist.U, artist.V])
        if (values := artist.get_array()) is not None:
            yield np.ma.asarray(artist.norm(values) if artist.norm.scaled() else values)
            yield np.array(artist.get_clim(), dtype=float)


def _contour_moments(contours: Collection) -> Floats:
    """Return each contour's length and moments, which do not depend on where its path starts."""
    moments = []
    for path in contours.get_paths():
        points, codes = np.asarray(path.vertices), np.asarray(path.codes)
        x, y = (points[1:] + points[:-1]).T / 2
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
        drawn = codes[1:] != path.MOVETO if codes.ndim else True
        moments.append(np.array([1 + 0 * x, x, y, x * x, x * y, y * y]) @ (lengths * drawn))
    return np.array(moments)


def _labels(ax: Axes) -> Iterator[str]:
    yield from (ax.get_title(), ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale())
    yield from (text.get_text() for text in ax.texts)
    for artist in [*ax.lines, *ax.patches, *ax.collections]:
        yield "" if str(artist.get_label()).startswith("_") else str(artist.get_label())
    if legend := ax.get_legend():
        yield from (text.get_text() for text in legend.get_texts())
    for axis in (ax.xaxis, ax.yaxis):
        locator: Any = axis.get_major_locator()
        if isinstance(getattr(locator, "base", locator), FixedLocator):  # others depend on fonts
            yield from axis.get_major_formatter().format_ticks(list(locator()))
