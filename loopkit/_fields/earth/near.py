"""The E and H that an earth reflects from some currents, at any points above it.

They are the derivatives of the potentials in `sommerfeld`, summed over the currents' elements.
Space is divided into tiles, each with its own table, so that a distant point needs only a small one.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import spatial

from loopkit._fields.bent import BentCurrent
from loopkit._fields.current import Current
from loopkit._fields.earth import sommerfeld
from loopkit._fields.earth.sommerfeld import Soil
from loopkit._fields.earth.table import LONGEST, Box, Grid, Table
from loopkit._fields.elements import Elements
from loopkit._geometry import focus
from loopkit._geometry.arcs import length
from loopkit._geometry.extent import Extent
from loopkit._geometry.shape import MIRROR
from loopkit._util.checks import Complexes, Floats
from loopkit._util.chunks import slices

_TOLERANCE, _ROUGH = 1e-5, 1e-2
_TILE = 2  # wavelengths across, at most
_ZOOM = 12  # from one size of tile to the next, beside an antenna that is much smaller than that
_FARTHEST = 3  # octaves of the clearance over the antenna's size; beyond this, nothing changes
_KEPT = 64  # tables
_VALUES = 2**12  # at a time

_Source = Callable[[Table, Floats], Complexes]  # from points, to E and H there


class Reflected:
    """The reflection of currents at one frequency. It keeps its tables for the next points."""

    def __init__(self, currents: Sequence[Current], soil: Soil) -> None:
        self._given, self._soil, self._eta = currents, soil, currents[0].constants.eta
        self._shapes = [current._shape for current in currents]
        self._bottom, self._top, _ = Extent.of(self._shapes)
        self._centre = self._shapes[0].centre
        self._size = max(shape.farthest(self._centre) for shape in self._shapes)
        self._tables: dict[Box, Table] = {}
        self._sources: dict[tuple[float, bool], list[_Source]] = {}

    def __call__(self, points: Floats, rough: bool = False) -> Complexes:
        """Return E and H, with shape (points, 2, 3): to 1e-5, or if `rough` to a few per cent."""
        found, octaves = np.empty((len(points), 2, 3), dtype=complex), self._octaves(points)
        boxes, tiles = self._tiles(points)
        grids = {box: Grid(box, self._soil) for box in boxes if box not in self._tables}
        self._check(list(grids.values()), points)
        for tile, box in enumerate(boxes):
            table = self._tables.get(box) or Table(grids[box], [self._soil], sommerfeld.derivatives)
            if len(self._tables) < _KEPT:
                self._tables[box] = table
            for octave in set(octaves[tiles == tile].tolist()):
                group = (tiles == tile) & (octaves == octave)
                found[group] = sum(x(table, points[group]) for x in self._seen_from(octave, rough))
        return found

    def _check(self, grids: list[Grid], points: Floats) -> None:
        if (seconds := sum(grid.work for grid in grids)) > LONGEST:
            waves = length(points - self._centre).max() * self._soil.k / (2 * np.pi)
            raise ValueError(
                f"points reach {waves:.3g} wavelengths from the antenna, where their fields over "
                f"an earth would take about {seconds:.0f} s, past the limit of {LONGEST} s; use "
                "fewer or nearer points, or far_field"
            )

    def _tiles(self, points: Floats) -> tuple[list[Box], Floats]:
        """Return the ranges of ρ and ζ that each tile needs, and the tile that holds each point."""
        places = np.c_[length((points - self._centre)[:, :2]), points[:, 2]]
        least = max(self._size, self._top)
        zoom = np.ceil(np.log(np.maximum(places.max(axis=1) / least, 2)) / np.log(_ZOOM))
        widest = max(_TILE * 2 * np.pi / self._soil.k, 2 * self._size)
        sides = np.minimum(least * _ZOOM**zoom, widest)[:, None]
        keys = np.c_[np.floor(places / sides) * sides, sides]
        keys, tiles = (keys[:1], 0 * zoom) if np.all(keys == keys[:1]) else _distinct(keys)
        size, low, high = self._size, self._bottom, self._top
        return [
            Box(max(rho - size, 0), rho + side + size, z + low, z + side + high)
            for rho, z, side in keys.tolist()
        ], tiles

    def _octaves(self, points: Floats) -> Floats:
        """Return log₂ of each point's distance from the images, over their size, rounded down."""
        mirrored = points * MIRROR
        clearance = np.maximum(
            length(mirrored - self._centre) - self._size, points[:, 2] + self._bottom
        )
        if (close := clearance < self._size / 2).any():
            clearance[close] = np.min([x.distance(mirrored[close]) for x in self._shapes], axis=0)
        return np.asarray(np.minimum(np.floor(np.log2(clearance / self._size)), _FARTHEST))

    @cached_property
    def _currents(self) -> Sequence[Any]:
        """The same currents at a frequency whose waves are as short as the lateral wave."""
        higher = 1 + float(self._soil.ripple(self._bottom, 8)) / self._soil.k
        given: Sequence[Any] = self._given
        return [replace(x, frequency=x.frequency * higher) if higher > 1.2 else x for x in given]

    def _seen_from(self, octave: float, rough: bool) -> list[_Source]:
        """Return the quickest sources that serve this far from the images."""
        if (octave, rough) not in self._sources:
            clearance = max(self._size * 2**octave, self._bottom)
            sources: list[_Source] = []
            parts = []
            for current in self._currents:
                part = current._seen_from(clearance, _ROUGH if rough else _TOLERANCE)
                if part is None or (
                    isinstance(current, BentCurrent)
                    and len(part.points) > 10 * len(current._panels)
                ):
                    sources.append(partial(self._beside, current, rough))
                else:
                    parts.append(part)
            if parts:
                sources.append(partial(self._from_all, Elements.joined(parts)))
            self._sources[octave, rough] = sources
        return self._sources[octave, rough]

    def _from_all(self, elements: Elements, table: Table, points: Floats) -> Complexes:
        chunks = slices(len(points), _VALUES // len(elements.points))
        return np.concatenate([self._sums(table, points[some], elements) for some in chunks])

    def _beside(self, current: BentCurrent, rough: bool, table: Table, points: Floats) -> Complexes:
        """Sum over a wire's own panels. One whose image is near the point gets a crowd of nodes."""
        order, tolerance, crowd = (4, _ROUGH, 14) if rough else (8, _TOLERANCE / 10, 42)
        gauss, reach = (
            current._ruled(order),
            focus.reach(order, tolerance) * current._panels.lengths,
        )
        found = np.empty((len(points), 2, 3), dtype=complex)
        for some in slices(len(points), _VALUES // len(gauss.points)):
            mirrored = points[some] * MIRROR
            distance = spatial.distance.cdist(mirrored, gauss.points)
            near = distance.reshape(len(mirrored), -1, order).min(axis=-1) < reach
            found[some] = self._sums(table, points[some], gauss, near.repeat(order, axis=1))
            which, panel = np.nonzero(near)
            if which.size:
                sets = current._crowded(panel, mirrored[which], crowd)
                np.add.at(found[some], which, self._sums(table, points[some][which], sets))
        return found

    def _sums(self, table: Table, points: Floats, sets: Elements, skip: Any = None) -> Complexes:
        """Return E and H. The elements are shared by all the points, or each has its own row."""
        dx, dy = (points[:, i, None] - sets.points[..., i] for i in (0, 1))
        kernels = table(np.sqrt(dx * dx + dy * dy), points[:, 2:] + sets.points[..., 2])[..., 0, :]
        if skip is not None:
            kernels[skip] = 0
        level, level_z, up, charge_z, level_r, up_r, mixed_r, charge_r = np.moveaxis(kernels, -1, 0)
        (mx, my, mz), q = np.moveaxis(sets.moments, -1, 0), sets.slopes
        phi_r, a_r = (
            mz * mixed_r + q * charge_r,
            mz * up_r + q * mixed_r,
        )  # dΦ/dρ and dA_z/dρ, over ρ
        dot = partial(np.einsum, "...n,...n->...")
        e = [
            dot(mx, level) - dot(dx, phi_r),
            dot(my, level) - dot(dy, phi_r),
            dot(mz, up) + dot(q, charge_z),
        ]
        h = [
            dot(dy, a_r) - dot(my, level_z),
            dot(mx, level_z) - dot(dx, a_r),
            dot(dx * my - dy * mx, level_r),
        ]
        scale = np.array([[-1j * self._eta * self._soil.k], [1]]) / (4 * np.pi)
        return np.asarray(np.array([e, h]).transpose(2, 0, 1) * scale)


def _distinct(keys: Floats) -> tuple[Floats, Any]:
    return np.unique(keys, axis=0, return_inverse=True)
