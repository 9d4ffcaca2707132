"""JSON: a list of points, as in AntScope's ``.asd``, or a list for each column."""

import json
import re
from collections.abc import Iterator
from typing import Any

from loopkit.measure._io import columns, headings
from loopkit.measure._io.numerals import UNITS, is_number
from loopkit.measure._io.reading import Cells, Reading

_DEEPEST = 4
Points = list[dict[str, str]]


def recognises(lines: list[str]) -> bool:
    start = "".join(line.strip()[:20] for line in _uncommented(lines[:200]))
    return bool(re.match(r"\{|\[\s*[\[{\]\d\"]", start))


def _uncommented(lines: list[str]) -> list[str]:
    return ["" if line.lstrip().startswith(("//", "#", "```")) else line for line in lines]


def read(lines: list[str]) -> Reading:
    document = _load(re.sub(r",(?=\s*[\]}])", " ", "\n".join(_uncommented(lines))))
    sweeps = list(_sweeps(document, _DEEPEST))
    if len(sweeps) != 1:
        raise ValueError(
            f"it is JSON with {len(sweeps)} sweeps; keep one sweep in a file"
            if sweeps
            else 'it is JSON, but has no list of points like {"f_MHz": 14.1, "R": 48.2, "X": 3.5}'
        )
    names = list(dict.fromkeys(name for point in sweeps[0] for name in point))
    ours = [name for name in names if headings.column(name)][:50]
    names = ours + [name for name in names if name not in ours][:10]
    rows = {n: [point.get(name, "") for name in names] for n, point in enumerate(sweeps[0], 1)}
    stated = {re.sub(r"[\W_]", "", key.lower()): text for key, text in _flat(document).items()}
    return columns.read(names, Cells(rows, "point"), _ohms(stated), _unit(stated, names))


def _unit(stated: dict[str, str], names: list[str]) -> str | None:
    named = stated.get("frequencyunit", stated.get("frequnit", ""))
    return UNITS.get(named.lower(), "MHz" if "fq" in map(str.lower, names) else None)  # AntScope's


def _ohms(stated: dict[str, str]) -> float:
    text = stated.get("z0", stated.get("referenceimpedance", "50"))
    if not is_number(text) or (ohms := Cells({1: [text]}, "value").numbers(0)[0]) <= 0:
        raise ValueError(f"its reference impedance must be ohms above zero, got {text[:20]!r}")
    return float(ohms)


def _load(text: str) -> Any:
    """Parse, keeping numbers as they were written. Several documents in a row make a list."""
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object, strict=False
    )
    documents, end, more = [], 0, re.compile(r"\S")
    try:
        while found := more.search(text, end):
            document, end = decoder.raw_decode(text, found.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"its JSON is broken or cut short at line {error.lineno}, column {error.colno}; "
            "save the sweep again"
        ) from None
    except RecursionError:
        raise ValueError("its JSON is nested too deeply to be a sweep") from None
    return documents[0] if len(documents) == 1 else documents


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise ValueError(f"its JSON gives {key[:40]!r} two values in one object; keep one")
        found[key] = value
    return found


def _text(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else type(value).__name__


def _flat(point: Any) -> dict[str, str]:
    """Name a point's values, so that {"s11": {"re": 1}} has "s11 re"."""
    flat: dict[str, str] = {}
    for key, value in point.items() if isinstance(point, dict) else ():
        if isinstance(value, dict):
            flat |= {f"{key} {inner}": _text(item) for inner, item in value.items()}
        else:
            flat[key] = _text(value)
    return flat


def _sweeps(node: Any, depth: int) -> Iterator[Points]:
    if isinstance(node, dict):
        lists = {key: value for key, value in node.items() if isinstance(value, list) and value}
        lists = {key: value for key, value in lists.items() if not isinstance(value[0], dict)}
        if headings.has_frequency(lists):
            yield _transposed(lists)
            return
        node = list(node.values())
    elif isinstance(node, list):
        first = (point.items() for point in node[:10] if isinstance(point, dict))
        if headings.has_frequency(k for items in first for k, v in items if isinstance(v, str)):
            yield [_flat(point) for point in node]
            return
    for child in node if depth and isinstance(node, list) else ():
        yield from _sweeps(child, depth - 1)


def _transposed(lists: dict[str, list[Any]]) -> Points:
    ours = {key: value for key, value in lists.items() if headings.column(key)}
    if len({len(value) for value in ours.values()}) > 1:
        lengths = ", ".join(f"{key!r} has {len(value)}" for key, value in ours.items())
        raise ValueError(f"its lists must be of one length, but {lengths}")
    rows = zip(*ours.values(), strict=True)
    return [dict(zip(ours, map(_text, row), strict=True)) for row in rows]
