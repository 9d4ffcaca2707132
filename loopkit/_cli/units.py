"""Quantities as people type them.

`_TERM` only parts a number from its unit. pint parses the unit, and converts it. It is not handed
the number too, since it reads arithmetic: it would work out ``9**9**9``, and in silence take
``0,8m`` for nothing and ``1 1/8in`` for an eighth of an inch.
"""

import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. Its `usual` units may be typed in either case; the first match wins."""

    noun: str
    si: str
    usual: tuple[str, ...]
    example: str


LENGTH = Kind("a length", "m", ("m", "cm", "mm", "in", "ft"), "1m, 22mm, 3ft or 7/8in")
FREQUENCY = Kind("a frequency", "Hz", ("MHz", "kHz", "GHz", "Hz"), "14.2MHz or 7100kHz")
POWER = Kind("a power", "W", ("W", "kW", "mW", "MW", "dBm", "dBW"), "100W, 1.5kW or 50dBm")
CAPACITANCE = Kind("a capacitance", "F", ("pF", "nF", "uF", "μF"), "250pF")
VOLTAGE = Kind("a voltage", "V", ("kV", "V"), "5kV or 800V")
RESISTANCE = Kind("a resistance", "ohm", ("ohm", "mohm", "Mohm"), "20mohm or 50ohm")
METAL = Kind("a conductivity", "S/m", ("MS/m", "mS/m", "S/m"), "35MS/m")
SOIL = Kind("a conductivity", "S/m", ("mS/m", "MS/m", "S/m"), "5mS/m")
_KINDS = (LENGTH, FREQUENCY, POWER, CAPACITANCE, VOLTAGE, RESISTANCE, METAL)

_DECIMAL = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][+-]?\d{1,3})?"
_FRACTION = r"(?:(?P<whole>\d+)[- ])?(?P<above>\d+)/(?P<below>\d+)"
_UNIT = r"[^\W\d_]+(?:/[^\W\d_]+)?"
_TERM = re.compile(rf"(?P<sign>[+-]?)(?P<number>{_FRACTION}|{_DECIMAL})[ -]?(?P<unit>{_UNIT})?")
_LONGEST = 60


def _plain(text: str) -> str:
    """Spell fractions, feet, inches and ohms in one way."""
    if len(text) > _LONGEST:
        raise ValueError("it is too long to be a quantity")
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text).translate(str.maketrans("″”′’−–", "\"\"''--"))
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("''", '"')
    text = text.replace('"', "in").replace("'", "ft").replace("Ω", "ohm")
    return " ".join(re.sub(r"(?i)ohms?", "ohm", text).split())


def _fraction(term: re.Match[str]) -> float:
    whole, above, below = (int(part or 0) for part in term.group("whole", "above", "below"))
    if not below or (whole and above >= below):
        raise ValueError(f"{term['number']} is not a fraction like 7/8 or 1-1/8")
    return whole + above / below


def _decimal(digits: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f"the comma could mark decimals or thousands; write {digits.replace(',', '.')} or "
            f"{digits.replace(',', '')}"
        )
    return float(digits.replace(",", "."))


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _convert(value: float, unit: str, kind: Kind) -> float:
    import pint

    usual = [*kind.usual, *(name for other in _KINDS for name in other.usual)]
    matches = [name for name in usual if name.lower() == unit.lower()]
    spellings = [unit] if unit in matches else matches[:1] or [unit, unit.lower()]
    for spelling in spellings:
        try:
            return float(_registry().Quantity(value, _registry().Unit(spelling)).m_as(kind.si))
        except pint.DimensionalityError:
            break
        except OverflowError:
            return math.inf
        except (pint.PintError, ValueError):
            continue
    raise ValueError(f"{unit} is not a unit of {kind.noun[2:]}; write it like {kind.example}")


def quantity(text: str, kind: Kind, *, zero: bool = False) -> float:
    """Return the SI value of a number with its unit. `zero` allows nothing, with a unit or not."""
    text = _plain(text)
    if kind is LENGTH and (both := re.fullmatch(r"(?i)(\d+ ?ft)[ -]?(\d.*in)", text)):
        return sum(quantity(part, kind, zero=True) for part in both.groups())
    term = _TERM.fullmatch(text)
    if not term:
        raise ValueError(f"it must be {kind.noun}, like {kind.example}")
    value = _fraction(term) if term["below"] else _decimal(term["number"])
    value *= -1 if term["sign"] == "-" else 1
    if term["unit"]:
        value = _convert(value, term["unit"], kind)
    elif value or not zero:
        raise ValueError(f"it needs a unit of {kind.noun[2:]}, as in {kind.example}")
    if not (0 < value < math.inf or (zero and value == 0)):
        raise ValueError(f"it must be finite, and {'not negative' if zero else 'above zero'}")
    return value


def pair(text: str, between: str, kind: Kind, example: str) -> tuple[float, float]:
    """Read two quantities, of which the first may borrow the second's unit."""
    text = _plain(text)
    for cut in re.finditer(between, text):
        first, second = text[: cut.start()].strip(), text[cut.end() :].strip()
        if (one := _TERM.fullmatch(first)) and (other := _TERM.fullmatch(second)):
            first += "" if one["unit"] else other["unit"] or ""
            return quantity(first, kind, zero=True), quantity(second, kind)
    raise ValueError(f"it must be like {example}")


def number(text: str, example: str) -> float:
    if not re.fullmatch(_DECIMAL, text := _plain(text)) or not 0 < _decimal(text) < math.inf:
        raise ValueError(f"it must be a plain number above zero, like {example}")
    return _decimal(text)


def is_unit(text: str) -> bool:
    """Whether this word is a usual unit, typed apart from its number."""
    words = {"%", "inch", "inches", "feet", "metres", "meters", "watts"}
    words |= {name.lower() for kind in _KINDS for name in kind.usual}
    return len(text) < _LONGEST and _plain(text).lower() in words
