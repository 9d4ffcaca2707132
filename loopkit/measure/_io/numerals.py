"""What every format shares: cutting lines into cells, and reading cells as numbers."""

import contextlib
import csv
import re
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from loopkit._util.checks import Complexes, Floats

HERTZ = {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}
#: In the order in which they are tried. A space stands for any run of white space.
SEPARATORS = ("\t", ";", "|", ",", ", ", " ")

_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,4})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_NO_VALUE = re.compile(
    r"|[+-]?(?:nan(?:\(ind\))?|1[.,]#(?:ind|qnan)\d*)|n/?a|null|none|-+|\?|#[a-z/0]+[!?]?"
)
_INFINITE = re.compile(r"[+-]?(?:inf|infinity|∞|1[.,]#inf\d*)")
_SPELLING = str.maketrans("−–\u00a0\u202f\u2009’０１２３４５６７８９．", "--   '0123456789.")
_OTHER = {".": ",", ",": "."}


@dataclass
class Reading:
    """A file's rows, with NaN where one holds no measurement, and where each was found."""

    frequency: Floats
    s11: Complexes
    places: NDArray[np.int_]
    unit: str | None
    reference_impedance: float
    notes: list[str]
    noun: str = "line"
    default_unit: str | None = None

    def place(self, row: int) -> str:
        return f"{self.noun} {self.places[row]}"


@dataclass
class Cells:
    """Rows of text, all of one width, under the numbers of their lines."""

    rows: dict[int, list[str]]
    noun: str = "line"
    notes: list[str] = field(default_factory=list)

    @property
    def places(self) -> NDArray[np.int_]:
        return np.array(list(self.rows))

    def texts(self, column: int) -> list[str]:
        return [tidy(row[column]) for row in self.rows.values()]

    def numbers(self, column: int) -> Floats:
        """Read a column. Whether 1,234 is near one or a thousand is settled by its other cells."""
        texts = self.texts(column)
        whole = "".join(texts)
        if not re.search(r"[^0-9.e+-]", whole) and (
            "." not in whole or "." in map(_decimal_mark, texts)
        ):
            with contextlib.suppress(ValueError):  # the usual case, which is quicker
                return np.array(texts, dtype=float)
        marks = {_decimal_mark(text) for text in texts} - {None}
        values = np.empty(len(texts))
        for row, (place, text) in enumerate(zip(self.rows, texts, strict=True)):
            where = f"{self.noun} {place} has"
            if not is_value(text):
                raise ValueError(
                    f"{where} {reprlib.repr(self.rows[place][column])} where a number should be; "
                    f"correct it, or delete that {self.noun}"
                )
            mark = _decimal_mark(text)
            if mark is None and (grouped := _GROUPED.fullmatch(text)) and grouped[1] in _OTHER:
                mark = self._settle(grouped[1], marks or self._marks, f"{where} {text}", not marks)
            values[row] = _value(text, mark or ".")
        return values

    def steps(self, column: int) -> Floats:
        """Return one unit in the last place of each cell."""
        pattern = re.compile(r"(?:[.,](\d*))?(?:e([+-]?\d{1,4}))?$")
        found = (pattern.search(text) for text in self.texts(column))
        return 10.0 ** np.array([int(m[2] or 0) - len(m[1] or "") if m else 0 for m in found])

    @cached_property
    def _marks(self) -> set[str | None]:
        return {_decimal_mark(tidy(cell)) for row in self.rows.values() for cell in row} - {None}

    @staticmethod
    def _settle(written: str, marks: set[str | None], found: str, borrowed: bool) -> str:
        """Choose the decimal mark. Other columns may confirm the one written, but not deny it."""
        if marks == {written} or (not marks and written == "."):
            return written
        if marks == {_OTHER[written]} and not borrowed:
            return _OTHER[written]
        raise ValueError(
            f"{found}, whose '{written}' could mark decimals or thousands; save the file with one "
            "decimal mark, and without separators of thousands"
        )


def tidy(cell: str) -> str:
    text = cell.strip().lower()
    return text if text.isascii() else text.translate(_SPELLING)


def is_number(cell: str) -> bool:
    text = tidy(cell)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_value(cell: str) -> bool:
    """Whether this is a number, or one of the ways in which programs write that they have none."""
    return is_number(cell) or any(form.fullmatch(tidy(cell)) for form in (_NO_VALUE, _INFINITE))


def _decimal_mark(text: str) -> str | None:
    """Return the decimal mark that this number proves, if it proves one."""
    if grouped := _GROUPED.fullmatch(text):
        return grouped[2] or (_OTHER.get(grouped[1]) if text.count(grouped[1]) > 1 else None)
    if _PLAIN.fullmatch(text):
        return "." if "." in text else "," if "," in text else None
    return None


def _value(text: str, mark: str) -> float:
    if is_number(text):
        for separator in (_OTHER[mark], " ", "'"):
            text = text.replace(separator, "")
        return float(text.replace(",", "."))
    if _INFINITE.fullmatch(text):
        return -np.inf if text.startswith("-") else np.inf
    return np.nan


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        cells = re.findall(r'"[^"]*"|\S+', line) if '"' in line else line.split()
    elif '"' in line and len(separator) == 1 and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip().removeprefix("=").strip("\"' ") for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    """Return a row without the empty cells at its end."""
    return cells[: max((n for n, cell in enumerate(cells, 1) if cell), default=0)]


def drop_cut_row(cells: Cells, width: int, lines: Sequence[str]) -> None:
    """Leave out, with a note, a last row that the end of the file cut short."""
    *earlier, last = cells.rows
    row = cells.rows[last]
    cut = len(row) < width
    if not cut and last == len(lines) and len(earlier) >= 5 and len(row) == width:
        # With no line break after it, the last number may have lost digits or its exponent.
        above = [tidy(cells.rows[n][-1]).lstrip("+-") for n in earlier[-200:]]
        final = tidy(row[-1]).lstrip("+-")
        slack = 0 if all("e" in text for text in above) else 1  # a last decimal matters little
        shorter = sum(len(text) <= len(final) + slack for text in above) <= round(len(above) / 20)
        cut = all(map(is_number, above)) and (shorter or not is_value(final))
    if cut and earlier:
        del cells.rows[last]
        cells.notes.append(f"left out line {last}, {quoted(lines[last - 1])}, which is cut short")


def note_words(cells: Cells, numbers: list[int], lines: Sequence[str]) -> None:
    """Note the lines of words that stand where a row might have."""
    if numbers:
        cells.notes.append(
            f"left out {listed('line', numbers)}, where there is no row of numbers: "
            f"{quoted(lines[numbers[0] - 1])}"
        )


def refuse_no_phase(size: Floats, phase: Floats) -> None:
    """Refuse what a scalar analyser writes: a magnitude that varies, beside a column of zeros."""
    known = np.isfinite(size) & np.isfinite(phase)
    if known.sum() >= 5 and not phase[known].any() and np.ptp(size[known]):
        raise ValueError(
            "its phase is zero in every row, so it was not measured; save the sweep from a "
            "vector analyser, with magnitude and phase or with R and X"
        )


def unmeasured(decibels: Floats, phase: Floats) -> NDArray[np.bool_]:
    """Find the rows of exactly 0 dB at 0°, which vna/J writes for what it did not measure."""
    rows = (decibels == 0) & (phase == 0)
    if rows.all():
        raise ValueError(
            "S11 is 0 dB at 0° in every row, which marks it as not measured; sweep in reflection "
            "mode, and save that"
        )
    return rows


def quoted(line: str) -> str:
    text = " ".join(line[:200].split())
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def listed(noun: str, places: Iterable[int]) -> str:
    numbers = [str(place) for place in places]
    more = f" and {len(numbers) - 5} more" if len(numbers) > 5 else ""
    return f"{noun}{'s' * (len(numbers) > 1)} {', '.join(numbers[:5])}{more}"
