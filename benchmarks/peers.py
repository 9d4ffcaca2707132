"""PyNEC and momwire, given the same polygons as nec2c."""

from collections.abc import Sequence
from typing import Any

import momwire
import numpy as np
import PyNEC

import loopkit as lk
from loopkit._antenna.loops import AnyLoop
from loopkit._util.checks import Complexes, Floats
from tests.references import nec


def _context(loops: Sequence[AnyLoop], frequency: Floats) -> Any:
    context = PyNEC.nec_context()
    geometry = context.get_geometry()
    for tag, loop in enumerate(loops, start=1):
        points = nec.corners(loop)
        for i in range(len(points) - 1):
            geometry.wire(tag, 1, *points[i : i + 2].flat, loop.wire_radius, 1, 1)
    context.geometry_complete(0)
    step = np.ptp(frequency) / max(frequency.size - 1, 1)
    context.fr_card(0, frequency.size, frequency[0] / 1e6, step / 1e6)
    for i, at, feed in nec.gaps(loops):
        context.ex_card(0, i + 1, at + 1, 0, feed.voltage.real, feed.voltage.imag, 0, 0, 0, 0)
    return context


def pynec_impedance(loops: Sequence[AnyLoop], frequency: Floats) -> Complexes:
    context = _context(loops, frequency)
    context.xq_card(0)
    return np.array(
        [context.get_input_parameters(i).get_impedance() for i in range(frequency.size)]
    )


def pynec_fields(
    loops: Sequence[AnyLoop], frequency: float, start: Floats, counts: Sequence[int], step: float
) -> list[Complexes]:
    context = _context(loops, np.array([frequency]))
    context.ne_card(0, *counts, *start, step, step, step)
    context.nh_card(0, *counts, *start, step, step, step)
    maps = (context.get_near_field_pattern(i) for i in (0, 1))
    return [np.c_[m.get_field_x(), m.get_field_y(), m.get_field_z()] for m in maps]


def momwire_impedance(
    loops: Sequence[AnyLoop], frequency: Any, earth: lk.Earth | None = None
) -> Complexes:
    """Use the sinusoidal solver, its fastest, in free space; over an earth, the B-spline one."""
    frequency, kind, ground = np.atleast_1d(frequency), momwire.SinusoidalSolver, {}
    if earth is not None:
        soil = earth.permittivity, earth.conductivity
        kind, ground = (
            momwire.BSplineSolver,
            {"ground_z": 0, "ground_eps": soil, "ground_model": "sommerfeld"},
        )
    wires, feeds = [nec.corners(loop) for loop in loops], []
    for i, at, feed in nec.gaps(loops):
        lengths = np.linalg.norm(np.diff(wires[i], axis=0), axis=1)
        feeds.append((i, lengths[:at].sum() + lengths[at] / 2, feed.voltage))
    solver = kind(
        wires=wires,
        n_per_edge_per_wire=[[1] * (len(wire) - 1) for wire in wires],
        junctions=[[(i, "start"), (i, "end")] for i in range(len(wires))],
        feeds=feeds,
        wire_conductivity=loops[0].conductivity,
        **ground,
        wire_radius=loops[0].wire_radius,
        wavelength=nec.CONSTANTS.wavelength(frequency[0]),
    )
    found = solver.compute_impedance_swept(nec.CONSTANTS.wavenumber(frequency))
    return np.reshape(found, (frequency.size, -1))
