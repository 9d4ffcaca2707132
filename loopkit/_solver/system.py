"""The linear system of a set of loops: its plan, which holds for a sweep, and its solution.

Only the low modes couple one loop to another. They form a matrix; every higher mode sees its own
loop alone, and is simply added to the admittance between that loop's gaps. The loads are then
attached to the gaps as an ordinary circuit.
"""

import dataclasses
import functools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loopkit._checks import Complexes, Floats
from loopkit._chunks import slices
from loopkit._constants import Constants
from loopkit._solver import coupling, earth, gaps, layout, self_terms, validate
from loopkit._solver.parts import Earth, Feed, Ground, Loop
from loopkit._solver.wire import Wire

_KERNEL_VALUES = 2**14  # at a time: small enough to stay in the processor's cache
_MATRIX_VALUES = 2**18  # at a time, unless one frequency needs more


@dataclass(frozen=True)
class Response:
    """The solution, with all feeds driven. The first axis of each array is frequency."""

    admittance: Complexes  # between the feeds
    gap_voltage: Complexes  # as a source: a load's is minus its impedance times its current
    gap_current: Complexes
    coupled_currents: Complexes
    radiated: Floats  # what leaves the wires, whether for the sky or for the ground
    conductor_loss: Floats
    load_loss: Floats


class System:
    """Everything about a set of loops that does not depend on frequency, up to `highest_k`."""

    def __init__(
        self,
        loops: tuple[Loop, ...],
        ground: Ground,
        highest_k: float,
        modes: int | None,
        constants: Constants,
    ) -> None:
        self.loops, self.ground, self.modes, self.constants = loops, ground, modes, constants
        self.circles = layout.Circles.of(loops)
        self.first, self.second = layout.pairs(len(loops), ground is not None)
        self.coupled = np.full(len(loops), -1)  # the highest mode of each loop in the matrix
        self.over_earth = np.zeros(len(loops), dtype=int)  # and the highest that the earth couples
        self.batches: list[tuple[list[list[int]], tuple[coupling.Rule, coupling.Rule]]] = []
        if self.first.size:
            self._plan_coupling(highest_k)
        self.starts = np.cumsum([0, *np.maximum(2 * self.coupled + 1, 0)])
        self.gaps = [gap for loop in loops for gap in loop.gaps]
        self.gap_starts = np.cumsum([0, *(len(loop.gaps) for loop in loops)])
        self.fed = np.array([isinstance(gap, Feed) for gap in self.gaps])
        self.voltages = np.array([gap.voltage for gap in self.gaps if isinstance(gap, Feed)])

        # Loops that differ only in where they are, and in what fills their gaps, share their work.
        kinds: dict[object, Wire] = {}
        self.wires = []
        for loop, coupled in zip(loops, self.coupled.tolist(), strict=True):
            kept = max(coupled, self_terms.last_low_mode(highest_k * loop.radius))
            places = tuple((gap.angle, gap.width) for gap in loop.gaps)
            kind = (loop.radius, loop.wire_radius, loop.conductivity, places, kept)
            if kind not in kinds:
                kinds[kind] = Wire(loop, kept if modes is None else modes, modes is None)
            self.wires.append(kinds[kind])

    def _plan_coupling(self, highest_k: float) -> None:
        ends = np.stack([self.first, self.second])
        own = self.circles[ends.ravel()]
        distance, alpha = layout.closest_approach(own, self.circles[ends[::-1].ravel()])
        layout.check_clear(self.loops, self.first, self.second, distance.reshape(2, -1).min(axis=0))
        needed = layout.modes_needed(alpha, highest_k * own.radii).reshape(2, -1)
        kept = needed if self.modes is None else np.full_like(needed, self.modes)
        np.maximum.at(self.coupled, ends % len(self.loops), kept)
        self._refuse_if_too_large(np.maximum(needed, kept).max(axis=0))

        nodes = kept + np.maximum(needed, kept) + 2
        if self.modes is not None:  # low modes may then be all there is: integrate them fully
            nodes += needed
        rule = functools.cache(coupling.Rule)
        sizes = np.vstack([kept, nodes]).T.tolist()
        batches: dict[tuple[int, ...], list[list[int]]] = {}
        direct = len(sizes)
        if isinstance(self.ground, Earth):  # the images only set how many modes feel the earth
            direct = int(np.sum(self.second < len(self.loops)))
            np.maximum.at(self.over_earth, ends[:, direct:] % len(self.loops), kept[:, direct:])
            self._refuse_if_too_low(highest_k)
        pairs = self.circles[self.first[:direct]], self.circles[self.second[:direct]]
        for twins in layout.congruent(*pairs):
            batches.setdefault(tuple(sizes[twins[0]]), []).append(twins)
        for (p, q, rows, columns), batch in batches.items():
            self.batches.append((batch, (rule(p, rows), rule(q, columns))))

    def _refuse_if_too_large(self, needed: NDArray[np.int_]) -> None:
        worst = needed.argmax()
        if needed[worst] > validate.MOST_COUPLED_MODES:
            names = layout.describe(self.first[worst], self.second[worst], len(self.loops))
            cause = (
                "as modes asks" if needed[worst] == self.modes else "being so close for their size"
            )
            raise ValueError(
                f"{names} would couple through {needed[worst]} modes, {cause}; "
                f"the limit is {validate.MOST_COUPLED_MODES}"
            )
        if (unknowns := np.sum(2 * self.coupled + 1)) > validate.MOST_UNKNOWNS:
            raise ValueError(
                f"loops 0 to {len(self.loops) - 1} need {unknowns} coupled modes in all; the limit "
                f"is {validate.MOST_UNKNOWNS}, so use fewer loops or a smaller number for modes"
            )

    def _refuse_if_too_low(self, highest_k: float) -> None:
        circles = self.circles[: len(self.loops)]
        extent = earth.Extent(circles)
        if (work := extent.work(highest_k, circles)) > validate.MOST_PLANE_WAVES:
            raise ValueError(
                f"loop {extent.lowest_loop} comes within {extent.bottom:.3g} m of the earth, too "
                f"near for an antenna {extent.width:.3g} m wide and {extent.top:.3g} m high: it "
                f"needs {work:.1g} plane waves, and the limit is {validate.MOST_PLANE_WAVES:.1g}"
            )

    def mutual_impedance(self, frequency: Floats) -> Complexes:
        """Return the coupling between all the low modes, with shape (frequencies, modes, modes)."""
        k = self.constants.wavenumber(frequency)
        matrix = np.full((k.size, self.starts[-1], self.starts[-1]), 0j)  # np.zeros pages in twice
        for batch, rules in self.batches:
            size = rules[0].angles.size * rules[1].angles.size
            for some in slices(len(batch), _KERNEL_VALUES // size):
                pairs = np.array([twins[0] for twins in batch[some]])
                circles = self.circles[self.first[pairs]], self.circles[self.second[pairs]]
                for band in slices(k.size, _KERNEL_VALUES // (size * pairs.size)):
                    blocks = self.constants.eta * coupling.blocks(*circles, rules, k[band])
                    for twins, block in zip(batch[some], blocks.swapaxes(0, 1), strict=True):
                        for pair in twins:
                            self._add(matrix[band], pair, block)
        if isinstance(self.ground, Earth):
            shape = self.circles[: len(self.loops)], self.over_earth, self.starts
            for at, hertz in enumerate(frequency):
                soil = self.ground._complex_permittivity(hertz, self.constants)
                matrix[at] += self.constants.eta * earth.reflected_impedance(*shape, k[at], soil)
        return matrix

    def _add(self, matrix: Complexes, pair: int, block: Complexes) -> None:
        i, (is_image, j) = self.first[pair], divmod(self.second[pair], len(self.loops))
        if is_image:  # its current is the mirror image of the loop's, reversed
            block = -block
        rows = slice(self.starts[i], self.starts[i] + block.shape[1])
        columns = slice(self.starts[j], self.starts[j] + block.shape[2])
        matrix[:, rows, columns] += block
        if i != j:
            matrix[:, columns, rows] += block.mT

    def solve(self, frequency: Floats) -> Response:
        """Solve at each frequency, a few at a time so that the memory needed stays bounded."""
        width = (
            self.starts[-1] ** 2 + len(self.gaps) ** 2 + sum(4 * len(w.drive) for w in self.wires)
        )
        pieces = [
            self._solve(frequency[s]) for s in slices(frequency.size, _MATRIX_VALUES // width)
        ]
        names = (field.name for field in dataclasses.fields(Response))
        return Response(*(np.concatenate([getattr(p, name) for p in pieces]) for name in names))

    def _solve(self, frequency: Floats) -> Response:
        alone = {wire: wire.alone(frequency, self.constants) for wire in set(self.wires)}
        matrix, size = self.mutual_impedance(frequency), self.starts[-1]
        drive = np.zeros((size, len(self.gaps)))
        admittance = np.zeros((frequency.size, len(self.gaps), len(self.gaps)), dtype=complex)
        diagonal = matrix.reshape(frequency.size, -1)[:, :: size + 1]
        mutual_diagonal = diagonal.copy()
        for wire, rows, own, low in self._each_loop():
            diagonal[:, rows] += alone[wire].impedance[:, :low]
            drive[rows, own] = wire.drive[:low]
            uncoupled = wire.drive[low:].T / alone[wire].impedance[:, None, low:]
            admittance[:, own, own] = uncoupled @ wire.drive[low:] + alone[wire].tail
        per_volt = np.linalg.solve(matrix, drive[None]) if size else drive[None]
        admittance += drive.T @ per_volt

        loads = self._load_impedances(frequency)
        spread = _attach_loads(admittance, self.fed, loads)
        voltage = spread @ self.voltages
        current = (admittance @ voltage[..., None])[..., 0]
        coupled = (per_volt @ voltage[..., None])[..., 0]

        diagonal[...] = mutual_diagonal
        # Each real vector on its own picks out the resistances, untouched by the reactances.
        radiated = (_quadratic(matrix, coupled.real) + _quadratic(matrix, coupled.imag)).real
        conductor = np.zeros(frequency.size)
        for wire, rows, own, low in self._each_loop():
            currents = voltage[:, own] @ wire.drive.T / alone[wire].impedance
            currents[:, :low] = coupled[:, rows]
            squares = abs(currents) ** 2
            radiated += np.vecdot(squares, alone[wire].radiation)
            conductor += alone[wire].metal * squares.sum(axis=1)
            conductor += _quadratic(alone[wire].tail.real, voltage[:, own]).real
        load_loss = np.vecdot(loads.real, abs(current[:, ~self.fed]) ** 2)
        powers = (np.asarray(power) / 2 for power in (radiated, conductor, load_loss))
        return Response(admittance[:, self.fed] @ spread, voltage, current, coupled, *powers)

    def _each_loop(self) -> Iterator[tuple[Wire, slice, slice, int]]:
        """Yield each loop's wire, its rows of the matrix, its gaps and its number of rows."""
        for i, wire in enumerate(self.wires):
            rows, own = slice(*self.starts[i : i + 2]), slice(*self.gap_starts[i : i + 2])
            yield wire, rows, own, rows.stop - rows.start

    def _load_impedances(self, frequency: Floats) -> Complexes:
        loads = [gap._impedances(frequency) for gap in self.gaps if not isinstance(gap, Feed)]
        return np.array(loads, dtype=complex).reshape(-1, frequency.size).T

    def currents(
        self, response: Response, frequency: Floats, at: int, most: int
    ) -> list[Complexes]:
        """Return each loop's real modes at one frequency, with its tail as far as mode `most`."""
        found = []
        for wire, rows, own, low in self._each_loop():
            highest = wire.highest
            if wire.tail is not None:
                highest = max(highest, min(gaps.finest_mode(wire.loop), most))
            impedance = wire.impedances(highest, frequency[at : at + 1], self.constants)[0]
            currents = gaps.drive(wire.loop, highest) @ response.gap_voltage[at, own] / impedance
            currents[:low] = response.coupled_currents[at, rows]
            found.append(currents)
        return found


def _attach_loads(admittance: Complexes, fed: NDArray[np.bool_], loads: Complexes) -> Complexes:
    """Return the voltage on every gap for one volt on each feed: (frequencies, gaps, feeds)."""
    spread = np.zeros((*admittance.shape[:2], fed.sum()), dtype=complex)
    spread[:, fed] = np.eye(fed.sum())
    if loads.size:  # at a load, V = −Z I
        drop = loads[..., None] * admittance[:, ~fed]
        spread[:, ~fed] = -np.linalg.solve(np.eye(loads.shape[1]) + drop[..., ~fed], drop[..., fed])
    return spread


def _quadratic(matrix: Floats | Complexes, vector: Floats | Complexes) -> Floats | Complexes:
    return np.asarray(np.vecdot(vector, (matrix @ vector[..., None])[..., 0]))
