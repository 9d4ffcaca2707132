"""The highest points of E and of H on spheres about an antenna: found on a grid, then climbed."""

import numpy as np
import scipy
from numpy.typing import NDArray

from loopkit._geometry.arcs import length
from loopkit._util.checks import Floats
from loopkit.exposure._site import Site

# `kind` is 0 for E and 1 for H, and `level` the logarithm of the excess. The search has not yet
# looked between this sphere and those whose clearance from the wires is exp(±spacing) times its.
PEAK = np.dtype(
    [
        ("radius", float),
        ("spacing", float),
        ("direction", float, 3),
        ("kind", int),
        ("level", float),
    ]
)
Peaks = NDArray[np.void]

_MISSED = 0.35  # more than the level by which a grid can miss a peak
_HOT_SPOTS = 4  # of each field, on each wire
_STENCIL = np.mgrid[-1:2, -1:2].reshape(2, -1).T
_STRIDES = np.linspace(0, 1, 5)
_MOST_STEPS = 30
_LEAST_GAIN = 1e-7


def grid(site: Site, radii: Floats) -> Floats:
    """Return directions from the zenith to the nadir or ground: (radii, rows, columns, 3)."""
    lowest = np.arccos(np.maximum(-site.height / radii, -1))
    # An image's phase turns against the current's by up to this much in a radian of elevation.
    fringes = 2 * site.fields.k * min(radii.max(), site.height) if site.images else 0
    rows = round(lowest.max() * np.hypot(1 / site.step, 1.2 * fringes))
    theta = lowest[:, None, None] * np.linspace(0, 1, rows + 1)[:, None]
    phi = site.step * np.arange(round(2 * np.pi / site.step))
    parts = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    return np.stack(np.broadcast_arrays(*parts), axis=-1)


def survey(site: Site, radii: Floats, spacings: Floats) -> Peaks:
    """Return the places on these spheres from which a climb might pass the limit."""
    directions = grid(site, radii)
    levels = site.log_excess(radii[:, None, None], directions)
    around = scipy.ndimage.maximum_filter(levels, 3, mode=("nearest", "wrap"), axes=(1, 2))
    high = (levels == around) & (levels > -_MISSED)
    sphere, row, column, kind = np.nonzero(high)
    found = [
        _peaks(radii[sphere], spacings[sphere], directions[sphere, row, column], kind, levels[high])
    ]
    for radius, spacing in zip(radii, spacings, strict=True):
        if radius - site.fields.core < 2 * site.step * radius:
            found += _hot_spots(site, radius, spacing)
    return np.concatenate(found)


def _hot_spots(site: Site, radius: float, spacing: float) -> list[Peaks]:
    """Look straight out from each wire, where a near sphere's peaks are too sharp for a grid."""
    found = []
    for shape in site.fields.shapes:
        spokes = shape.points(shape.outline(max(8, 96 // len(shape.arcs)))[:-1])
        spokes = spokes - site.fields.centre
        near = length(spokes) > radius * (1 - 3 * site.step)
        if near.any():
            directions = site.lifted(np.array(radius), spokes[near])
            levels = site.log_excess(np.array(radius), directions)
            tops = levels == scipy.ndimage.maximum_filter1d(levels, 3, axis=0, mode="wrap")
            best = np.argsort(np.where(tops, levels, -np.inf), axis=0)[-_HOT_SPOTS:]
            rank, kind = np.nonzero(np.take_along_axis(tops, best, 0))
            at = best[rank, kind]
            found.append(_peaks(radius, spacing, directions[at], kind, levels[at, kind]))
    return found


def _peaks(*columns: object) -> Peaks:
    peaks = np.empty(len(np.asarray(columns[-1])), PEAK)
    for name, column in zip(PEAK.names or (), columns, strict=True):
        peaks[name] = column
    return peaks


def levels(site: Site, peaks: Peaks, directions: Floats) -> Floats:
    """Return each peak's own field, on its own sphere, in directions of shape (peaks, n, 3)."""
    both = site.log_excess(peaks["radius"][:, None], directions)
    return both[np.arange(len(peaks)), :, peaks["kind"]]


def failing(peaks: Peaks) -> float:
    """Return the largest radius that is known to fail, less its round-off."""
    return float(np.max(peaks["radius"], where=peaks["level"] > 0, initial=0)) * (1 - 1e-12)


def climb(site: Site, peaks: Peaks) -> Peaks:
    """Move each peak uphill on its sphere until it stops rising, or a larger sphere fails."""
    peaks, rising = peaks.copy(), np.arange(len(peaks))
    for _ in range(_MOST_STEPS):
        if not rising.size:
            break
        some = peaks[rising]
        tried = _trials(site, some)
        found = levels(site, some, tried)
        best = np.arange(len(some)), found.argmax(axis=1)
        peaks["direction"][rising], peaks["level"][rising] = tried[best], found[best]
        rising = rising[found[best] > found[:, 0] + _LEAST_GAIN]
        rising = rising[peaks["radius"][rising] >= failing(peaks)]
    return peaks


def _trials(site: Site, peaks: Peaks) -> Floats:
    """Return each peak's direction, and then Newton's steps from it, cut to several lengths.

    A loop's pattern has long, nearly level ridges, which only such steps will follow. There is a
    second set along the parallel, for a peak that the ground holds back.
    """
    radii, here = peaks["radius"][:, None], site.lifted(peaks["radius"], peaks["direction"])
    azimuth = np.arctan2(here[:, 1], here[:, 0])
    cos, sin, across = np.cos(azimuth), np.sin(azimuth), np.hypot(here[:, 0], here[:, 1])
    axes = np.array([[here[:, 2] * cos, here[:, 2] * sin, -across], [-sin, cos, 0 * cos]])
    axes = axes.transpose(2, 0, 1)  # along θ and φ
    sharpest = np.minimum(site.step, 1 - site.fields.core / radii)
    small = sharpest / 100
    stencil = here[:, None] + small[..., None] * _STENCIL @ axes
    f = levels(site, peaks, stencil / length(stencil)[..., None]).T.reshape(3, 3, -1)
    slope = np.array([f[2, 1] - f[0, 1], f[1, 2] - f[1, 0]]).T / (2 * small)
    twist = (f[2, 2] - f[2, 0] - f[0, 2] + f[0, 0]) / 4
    bends = f[2, 1] + f[0, 1] - 2 * f[1, 1], f[1, 2] + f[1, 0] - 2 * f[1, 1]
    curvature = np.array([[bends[0], twist], [twist, bends[1]]]).T / small[..., None] ** 2

    strides = 2 * site.step * (sharpest / (32 * site.step)) ** _STRIDES
    values, vectors = np.linalg.eigh(curvature)
    steps = _newton(slope[:, None] @ vectors, values[:, None], strides[..., None]) @ vectors.mT
    tried = [here[:, None], here[:, None] + steps @ axes]
    if site.grounded:
        bend = curvature[:, 1, 1] * across**2 - slope[:, 0] * across * here[:, 2]
        turned = azimuth[:, None] + _newton((slope[:, 1] * across)[:, None], bend[:, None], strides)
        parts = across[:, None] * np.cos(turned), across[:, None] * np.sin(turned), here[:, 2:]
        tried.append(np.stack(np.broadcast_arrays(*parts), axis=-1))
    return site.lifted(radii, np.concatenate(tried, axis=1))


def _newton(slope: Floats, bend: Floats, longest: Floats) -> Floats:
    """Return the step to the top of a parabola, or as far uphill as is allowed."""
    to_top = np.where(bend < 0, abs(slope) / np.maximum(-bend, 1e-200), np.inf)
    return np.copysign(np.minimum(to_top, longest), slope)
