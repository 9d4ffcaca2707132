"""Touchstone files, of version 1 or 2.

scikit-rf turns the numbers into S11. It is given a clean copy of them, as text and as version 2,
for three reasons. `skrf.Network` would first try to unpickle a file. In version 1 it takes a step
back in frequency for the start of noise data. And it scales version 1's admittances as impedances.
"""

import io
import re
from dataclasses import dataclass, field

import numpy as np

from loopkit._util.checks import Complexes, Floats
from loopkit.measure._io import numerals
from loopkit.measure._io.numerals import (
    HERTZ,
    Cells,
    Reading,
    is_number,
    is_value,
    quoted,
    split,
    trimmed,
)

_UNITS = {unit.lower(): unit for unit in HERTZ}
_PARAMETERS, _FORMS = ("s", "z", "y", "h", "g"), ("ri", "ma", "db")
_WORD = re.compile(r"[a-z]+|[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?", re.ASCII)
_NOISE_WIDTH = 5
_MANY_PORTS = "save the antenna's port alone, as .s1p"


@dataclass
class _Options:
    """The option line, with the standard's defaults."""

    unit: str | None = None
    parameter: str = "s"
    form: str = "ma"
    ohms: list[float] = field(default_factory=list)


def recognises(lines: list[str]) -> bool:
    texts = [text for line in lines[:2000] if (text := _bare(line))]
    if any(text.startswith("[version]") or _is_option_line(text) for text in texts):
        return True
    # A lone "#" takes every default, but tables have it too, above their header.
    return texts[:1] == ["#"] and len(texts) > 1 and is_value(texts[1].split()[0])


def read(lines: list[str]) -> Reading:
    options, keywords, data = _sections(lines)
    cells, width = _rows(data, keywords, lines)
    ohms = _reference(options, keywords)
    used = 3 if options.parameter == "s" else width  # S11 needs no other element of the matrix
    values = np.column_stack([cells.numbers(column) for column in range(used)])
    if options.form == "db":
        values[:, 1::2] = np.maximum(values[:, 1::2], -1000)  # a perfect match is -inf dB
    kept = np.isfinite(values).all(axis=1) & ~_unmeasured(values, options, cells, width)
    s11 = np.full(len(values), np.nan, dtype=complex)
    if kept.any():
        # Version 1 holds Z and Y in units of the reference, which is then 1.
        normalised = not keywords.get("version", "1").startswith("2")
        s11[kept] = _convert(values[kept], options, keywords, [1.0] if normalised else ohms)
    stated = keywords.get("number of frequencies", "")
    if stated.isdecimal() and int(stated[:20]) != len(values):
        cells.notes.append(f"it says that it has {stated} frequencies, but has {len(values)}")
    unit = options.unit
    return Reading(values[:, 0], s11, cells.places, unit, ohms[0], cells.notes, default_unit="GHz")


def _bare(line: str) -> str:
    """Return a line without its comment, or the quotes and empty cells of a spreadsheet."""
    return line.partition("!")[0].replace('"', "").strip().strip(";,").strip().lower()


def _is_option_line(text: str) -> bool:
    words = _WORD.findall(text[:200]) if text.startswith("#") else []
    # One with a misspelt word is still an option line, but "# Hz, Z, Theta" names columns.
    if words and words[0] in _UNITS and re.search(r"\b(ri|ma)\b|\br\W*\d", text[:200]):
        return True
    names = {word for word in words if word.isalpha()}
    return bool(names) and names <= {*_UNITS, *_PARAMETERS, *_FORMS, "r"}


def _options(text: str, number: int) -> _Options:
    options, after_r = _Options(), False
    for word in _WORD.findall(text.replace("s11", "s")):
        if word in _UNITS:
            options.unit = _UNITS[word]
        elif word in _PARAMETERS:
            options.parameter = word
        elif word in _FORMS:
            options.form = word
        elif after_r and not word.isalpha():
            options.ohms.append(float(word.replace(",", ".")))
        elif word == "r":
            after_r = True
        elif word not in ("ohm", "ohms"):
            raise ValueError(
                f"line {number} has the option {quoted(word)}, which is not Touchstone's; the line "
                "should be like '# MHz S RI R 50'"
            )
    return options


def _sections(lines: list[str]) -> tuple[_Options, dict[str, str], dict[int, str]]:
    """Sort the lines into the options, version 2's keywords, and the data."""
    options, section = None, ""
    keywords: dict[str, str] = {}
    data: dict[int, str] = {}
    for number, line in enumerate(lines, 1):
        text = _bare(line)
        if keyword := re.fullmatch(r"\[([^\]]*)\](.*)", text):
            section = " ".join(keyword[1].split())
            if section == "version" and data:
                raise ValueError(f"line {number} starts a second file; keep one sweep in a file")
            keywords[section] = keyword[2].strip()
        elif not text or section in ("begin information", "noise data"):
            continue
        elif text.startswith("#"):
            if _is_option_line(text) and options not in (None, _options(text, number)):
                raise ValueError(f"line {number} changes the options; keep one sweep in a file")
            if _is_option_line(text) or (text == "#" and not options and not data):
                options = _options(text, number) if text != "#" else options
        elif section == "reference" and len(keywords[section].split()) < _ports(keywords):
            keywords[section] += f" {text}"
        elif options or data or all(map(is_value, text.split())):  # else, a title
            data[number] = text
    return options or _Options(), keywords, data


def _ports(keywords: dict[str, str]) -> int:
    stated = keywords.get("number of ports", "1")
    if stated not in ("1", "2") or "mixed-mode order" in keywords:
        raise ValueError(f"only one or two single-ended ports can be read; {_MANY_PORTS}")
    return int(stated)


def _rows(data: dict[int, str], keywords: dict[str, str], lines: list[str]) -> tuple[Cells, int]:
    """Cut the data into one row for each frequency."""
    rows = {number: _split(text) for number, text in data.items()}
    words = [n for n, row in rows.items() if not any(map(is_number, row)) and not is_value(row[0])]
    for number in words:  # the names of the columns, a closing remark, or a spoilt row
        del rows[number]
    if not rows:
        raise ValueError("it has Touchstone's header, but no rows of data")
    widths = [len(row) for row in rows.values()]
    if "number of ports" in keywords:
        half = keywords.get("matrix format", "full") != "full"
        width = 3 if _ports(keywords) == 1 else 7 if half else 9
        rows = _unwrapped(rows, width)
    elif widths[:2] in ([7, 6], [9, 8]) and widths[2:3] == widths[1:2]:
        raise ValueError(f"it has more than two ports; {_MANY_PORTS}")
    else:
        width = 9 if 9 in widths[:3] else 3
        rows = _without_noise(rows) if width == 9 else rows
    cells, first, last = Cells(rows), min(rows), max(rows)
    numerals.note_words(cells, [number for number in words if first < number < last], lines)
    numerals.drop_cut_row(cells, width, lines)
    for number, row in cells.rows.items():
        if len(row) != width:
            raise ValueError(
                f"line {number}, {quoted(lines[number - 1])}, has {len(row)} value(s), but a row "
                f"of {'one port' if width == 3 else 'two ports'} has {width}; correct it, or "
                "delete that line"
            )
    return cells, width


def _split(text: str) -> list[str]:
    if ";" in text:
        return trimmed(split(text, ";"))
    cells = [cell.rstrip(",") for cell in text.split() if cell != ","]
    return cells if len(cells) > 1 else split(text, ",")


def _unwrapped(rows: dict[int, list[str]], width: int) -> dict[int, list[str]]:
    """Join the lines of a row, which version 2 may break anywhere."""
    joined: dict[int, list[str]] = {}
    current: list[str] = []
    for number, row in rows.items():
        if current and len(current) + len(row) <= width:
            current += row
        else:
            current = joined[number] = list(row)
    return joined


def _without_noise(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """Remove the noise data that may end a two-port file: rows of five, from a lower frequency."""
    last = max(number for number, row in rows.items() if len(row) != _NOISE_WIDTH)
    after = [number for number in rows if number > last]
    if after:
        before, first = Cells({n: rows[n] for n in (last, after[0])}).numbers(0)
        if first <= before:
            return {number: row for number, row in rows.items() if number <= last}
    return rows


def _reference(options: _Options, keywords: dict[str, str]) -> list[float]:
    words = _WORD.findall(keywords.get("reference", ""))
    ohms = [np.nan if word.isalpha() else float(word.replace(",", ".")) for word in words]
    ohms = ohms or options.ohms or [50.0]
    for value in ohms:
        if not 0 < value < np.inf:
            raise ValueError(f"its reference impedance must be ohms above zero, got {value:g}")
    return ohms


def _unmeasured(values: Floats, options: _Options, cells: Cells, width: int) -> np.ndarray:
    """Find the rows that only stand in for a measurement, and refuse a file that has no other."""
    first, second = values[:, 1], values[:, 2]
    rows = np.zeros(len(values), dtype=bool)
    if options.parameter == "s" and options.form == "db":
        rows = numerals.unmeasured(first, second)
    elif options.parameter == "s" and width > 3 and not first.any() and not second.any():
        raise ValueError("S11 is zero in every row, so it was not measured; sweep port 1")
    if options.form != "ri":
        numerals.refuse_no_phase(first, second)
    if options.form == "ma" and (first < 0).any():
        row = np.argmax(first < 0)
        raise ValueError(
            f"line {cells.places[row]} has the magnitude {first[row]:g}, which cannot be "
            "negative; the option line should say RI or DB, if that is what the rows hold"
        )
    return rows


def _convert(
    values: Floats, options: _Options, keywords: dict[str, str], ohms: list[float]
) -> Complexes:
    try:
        from skrf.io.touchstone import Touchstone
    except ImportError:
        raise ImportError(
            "reading a Touchstone file needs scikit-rf. Install loopkit with its [measure] extra, "
            'from the same place as before: pip install "path/to/loopkit[measure]"'
        ) from None
    ports = 1 if values.shape[1] == 3 else 2
    if ports == 1 and options.parameter in "hg":
        raise ValueError(f"{options.parameter.upper()} parameters need two ports, but it has one")
    order = "12_21" if "12_21" in keywords.get("two-port data order", "") else "21_12"
    # Half of a symmetric 2 × 2 matrix is the same three numbers, whichever half it is.
    full = values[:, [0, 1, 2, 3, 4, 3, 4, 5, 6]] if values.shape[1] == 7 else values
    header = [
        "[Version] 2.0",
        f"# Hz {options.parameter} {options.form} R 50",
        f"[Number of Ports] {ports}",
        f"[Two-Port Data Order] {order}",
        f"[Reference] {' '.join(map(repr, (ohms * 2)[:ports]))}",
        "[Network Data]",
    ]
    stream = io.StringIO("\n".join(header + [" ".join(map(repr, row)) for row in full.tolist()]))
    stream.name = "sweep.ts"
    try:
        return np.asarray(Touchstone(stream).s[:, 0, 0])
    except (ValueError, np.linalg.LinAlgError):
        raise ValueError(
            f"its {options.parameter.upper()} parameters have no S11; save S parameters instead"
        ) from None
