"""From named columns to S11, by the most precise pair of them that gives it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from loopkit._util.checks import Complexes, Floats
from loopkit.measure._io import headings, numerals
from loopkit.measure._io.headings import Column
from loopkit.measure._io.numerals import HERTZ, Cells, Reading

#: No calibration errs by this many decibels, so a value beyond it shows which sign means loss.
_CLEARLY_LOSS_DB = 3
_NAME_THEM = "name the columns like 'R, X' or 'Re S11, Im S11' or 'S11 (dB), S11 phase (deg)'"


@dataclass
class _Pair:
    """Two columns, and the S11 that they give."""

    columns: tuple[int, int]
    formula: Callable[[Floats, Floats], Complexes]
    doubt: str = ""  # why it cannot be trusted unless other columns bear it out
    caution: str = ""  # what it assumes


class _Columns:
    def __init__(self, names: list[str], cells: Cells, ohms: float) -> None:
        self.names, self.cells, self.ohms = names, cells, ohms
        self.found: dict[Column, int] = {}
        self._values: dict[int, Floats] = {}
        for index, name in enumerate(names):
            if (column := headings.column(name)) and any(cells.texts(index)):
                first = self.found.setdefault(column, index)
                if first != index and cells.texts(first) != cells.texts(index):
                    raise ValueError(
                        f"columns {first + 1} and {index + 1}, {names[first]!r} and {name!r}, "
                        "name one quantity but differ; keep one trace in a file"
                    )

    def __getitem__(self, index: int) -> Floats:
        if index not in self._values:
            self._values[index] = self.cells.numbers(index)
        return self._values[index]

    def of_kind(self, *kinds: str) -> list[tuple[Column, int]]:
        return [(c, n) for kind in kinds for c, n in self.found.items() if c.kind == kind]

    def s11(self, pair: _Pair) -> Complexes:
        return pair.formula(*(self[index] for index in pair.columns))

    def reflection(self, impedance: Complexes) -> Complexes:
        return (impedance - self.ohms) / (impedance + self.ohms)

    def rounding(self, pair: _Pair) -> Floats:
        """Return how far S11 moves, in each row, for a unit in the last place of each column."""
        (a, b), s11 = (self[index] for index in pair.columns), self.s11(pair)
        da, db = (self.cells.steps(index) for index in pair.columns)
        moved = abs(pair.formula(a + da, b) - s11) + abs(pair.formula(a, b + db) - s11)
        return np.nan_to_num(moved, nan=1)


def read(names: list[str], cells: Cells, ohms: float, unit: str | None = None) -> Reading:
    """Read a table. `unit` is the frequency's, if the file gives it apart from the names."""
    columns = _Columns(names, cells, ohms)
    frequencies = columns.of_kind("frequency")
    if not frequencies:
        raise ValueError(f"it has no frequencies among {_shown(names)}; name one column 'f (MHz)'")
    frequency, index = min(frequencies, key=lambda found: HERTZ.get(found[0].unit or "", np.inf))
    s11 = _best(columns)
    unit = frequency.unit or unit
    return Reading(columns[index], s11, cells.places, unit, ohms, cells.notes, cells.noun)


def _shown(names: list[str]) -> str:
    return ", ".join(numerals.quoted(name) for name in names[:10] if name)


def _best(columns: _Columns) -> Complexes:
    """Take the surest pair, or one that agrees with it and has more digits."""
    certain = _cartesian(columns)
    pairs = certain + sorted(_polar(columns), key=lambda pair: bool(pair.doubt))
    if not pairs:
        raise ValueError(_why_no_pair(columns))
    surest = pairs[0]
    if surest.doubt:
        raise ValueError(surest.doubt)
    if surest.caution:
        columns.cells.notes.append(surest.caution)
    if not certain:
        numerals.refuse_no_phase(*(columns[index] for index in surest.columns))
    s11 = columns.s11(surest)
    if len(pairs) == 1:
        return s11
    known, slack = np.isfinite(s11), columns.rounding(surest)
    choices = []
    for pair in pairs:
        other, rounding = columns.s11(pair), columns.rounding(pair)
        if (abs(other - s11) <= slack + rounding + 1e-6)[known].all():
            choices.append((np.quantile(rounding, 0.9), other))
        elif pair in certain:
            used, unused = (_shown([columns.names[n] for n in p.columns]) for p in (surest, pair))
            columns.cells.notes.append(
                f"read {used}; {unused} disagree with them, against {columns.ohms:g} ohms"
            )
    return min(choices, key=lambda choice: choice[0])[1]


def _cartesian(columns: _Columns) -> list[_Pair]:
    formulas: dict[str, Callable[[Floats, Floats], Complexes]] = {
        "s11": lambda real, imaginary: real + 1j * imaginary,
        "z": lambda real, imaginary: columns.reflection(real + 1j * imaginary),
    }
    pairs = []
    for of, formula in formulas.items():
        real, imaginary = (columns.found.get(Column(kind, of)) for kind in ("real", "imaginary"))
        if real is not None and imaginary is not None:
            pairs.append(_Pair((real, imaginary), formula))
    return pairs


def _polar(columns: _Columns) -> list[_Pair]:
    """Pair each magnitude with each angle that may be its own."""
    sizes = columns.of_kind("magnitude", "loss", "swr")
    sizes.sort(key=lambda found: found[0].of == "z")
    pairs = []
    for angle, second in columns.of_kind("phase", "theta"):
        of = angle.of or _owner(columns, angle, second, sizes)
        for size, first in sizes:
            if of in (size.of, None):
                pair = _polar_pair(columns, size, first, angle, second)
                if of is None:
                    pair.doubt = (
                        f"{columns.names[second]!r} could be the phase of S11 or of Z, and the "
                        f"other columns do not show which; {_NAME_THEM}"
                    )
                pairs.append(pair)
    return pairs


def _owner(
    columns: _Columns, angle: Column, index: int, sizes: list[tuple[Column, int]]
) -> str | None:
    """Tell whether a bare "phase" is that of S11 or of Z. Programs differ."""
    if not sizes or sizes[0][0].of == sizes[-1][0].of:
        return sizes[0][0].of if sizes else None
    as_s11, as_z = (columns.s11(_polar_pair(columns, *sizes[n], angle, index)) for n in (0, -1))
    # Each reading must give back the magnitude that it did not use.
    direction = np.exp(1j * np.angle((1 + as_s11) / (1 - as_s11)))
    misses = {
        "s11": abs(columns.reflection(columns[sizes[-1][1]] * direction) - as_s11),
        "z": abs(abs(as_z) - abs(as_s11)),
    }
    fitting = [of for of, miss in misses.items() if np.mean(miss < 0.02) > 0.9]
    return fitting[0] if len(fitting) == 1 else None


def _polar_pair(columns: _Columns, size: Column, first: int, angle: Column, second: int) -> _Pair:
    values, angles = (columns[n][np.isfinite(columns[n])] for n in (first, second))
    low, high, widest = values.min(initial=0), values.max(initial=0), abs(angles).max(initial=0)
    name, angle_name = columns.names[first], columns.names[second]
    in_db = size.kind == "loss" or size.unit == "db"
    in_db |= size == Column("magnitude", "s11") and low < 0
    doubt = caution = ""
    sign = -1 if high > _CLEARLY_LOSS_DB > -low else 1
    if size.kind == "loss" and (high > _CLEARLY_LOSS_DB) == (-low > _CLEARLY_LOSS_DB):
        sign = -1 if values.sum() > 0 else 1
        if low < 0 < high:
            loss = "positive" if sign < 0 else "negative"
            caution = f"{name!r} has both signs; its {loss} values were taken as loss"
    if size.kind == "swr" and not angle.of and widest <= 90 and len(columns.found) == 3:
        caution = f"{angle_name!r} was taken as the phase of S11; if it is Z's, save R and X"
    if size == Column("magnitude", "s11") and not in_db and high > 1.5:
        doubt = f"{name!r} reaches {high:g}, so it could be ohms, decibels or SWR; {_NAME_THEM}"
    if not angle.unit and 0 < widest <= 2 * np.pi:
        doubt = (
            f"{angle_name!r} never passes {widest:g}, so it could be degrees or radians; "
            "add (deg) or (rad) to its name"
        )

    def formula(value: Floats, phase: Floats) -> Complexes:
        turn: Any = np.exp(1j * (phase if angle.unit == "rad" else np.radians(phase)))
        if size.of == "z":
            return columns.reflection(value * turn)
        if size.kind == "swr":  # which is negative where |S11| passes 1
            return np.where(abs(value) < 1, np.nan, 1 - 2 / (value + 1)) * turn
        if in_db:
            unmeasured = numerals.unmeasured(value, phase)
            return np.where(unmeasured, np.nan, 10 ** (sign * value / 20)) * turn
        return value * turn

    return _Pair((first, second), formula, doubt, caution)


def _why_no_pair(columns: _Columns) -> str:
    save = "save the sweep as Touchstone (.s1p), or with R and a signed X"
    shown = _shown(columns.names)
    for index, name in enumerate(columns.names):
        if headings.column(name) and not any(columns.cells.texts(index)):
            return f"its column {name!r} is empty, and the others do not give S11; {save}"
    if columns.of_kind("unsigned reactance"):
        return f"its columns, {shown}, lack the sign of the reactance; {save}"
    if columns.of_kind("magnitude", "loss", "swr") and not columns.of_kind("phase", "theta"):
        return f"its columns, {shown}, have no phase, and S11 needs one; {save}"
    return f"no two of its columns, {shown}, give S11; {save}, or {_NAME_THEM}"
