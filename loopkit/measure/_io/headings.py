"""What a column holds, from its name."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from loopkit.measure._io.numerals import HERTZ

#: What is first rewritten, in this order, so that a name falls into words.
_REWRITES = {
    r"_": " ",
    r"\b(d|[kmg]) (b|hz)\b": r"\1\2",  # "M Hz"
    r"return[ -]*loss": " rl ",
    r"°": " deg ",
    r"\|(.*)\|": r" mag \1 ",
    r"∠": " phase ",
    r"([szy])[(\[ ]?(\d),?(\d)(?!\d)": r" \1\2\3 ",  # "S(1,1)"
    r"\b(s11|z) *i\b": r"\1 im",
    r"\b(s11|z) *r\b": r"\1 re",
}
#: Each meaning, and the words that have it. Those with none are passed over.
_SPELLINGS = {
    "frequency": "f fq frq freq freqs frequency frequencies frequenz frequence frecuencia "
    "frequenza frequentie stimulus",
    "real": "re real realteil",
    "imaginary": "im imag imaginary imaginarteil",
    "resistance": "r rs rin resistance",
    "reactance": "x xs xin jx reactance",
    "magnitude": "mag mg magn magnitude abs mod modulus amplitude betrag linmag",
    "phase": "ph pha phs phase ang angle arg phi winkel",
    "theta": "theta θ",
    "loss": "rl returnloss",
    "swr": "swr vswr ros roe",
    "s11": "s11 s gamma γ rho ρ refl reflection",
    "z": "z zs zin z11 impedance impedanz",
    "ohm": "ohm ohms ω",
    "db": "db log logmag",
    "deg": "deg degs degree degrees grad",
    "rad": "rad radian radians",
    "": "trc tr trace ch data value coefficient coeff coef part of series serial in input lin "
    "linear measured unwrapped cw sweep u j",
    **{unit: unit.lower() for unit in HERTZ},
}
_MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
# The words that may be run together, as in "freqMHz" and "Zreal".
_JOINED = re.compile(
    "|".join(sorted((w for w in _MEANINGS if len(w) > 1 or w in "zf"), key=len, reverse=True))
)
_UNITS = {"ohm", "db", "deg", "rad", *HERTZ}


class Column(NamedTuple):
    """A quantity, what it is of ("s11" or "z") if that is known, and its unit if the name says."""

    kind: str
    of: str | None = None
    unit: str | None = None


#: For a name's meanings in order, but for "s11", "z" and units: the quantity; what it can be of,
#: which is the first unless the name says; and the units that make a difference to it.
_QUANTITIES: dict[str, tuple[str, list[str | None], set[str]]] = {
    "real": ("real", ["s11", "z"], set()),
    "imaginary": ("imaginary", ["s11", "z"], set()),
    "resistance|real resistance": ("real", ["z"], set()),
    "reactance|imaginary reactance": ("imaginary", ["z"], set()),
    "magnitude reactance": ("unsigned reactance", ["z"], set()),
    "magnitude": ("magnitude", ["s11", "z"], {"db"}),
    "loss|loss magnitude": ("loss", ["s11"], set()),
    "swr|magnitude swr": ("swr", ["s11"], set()),
    "phase": ("phase", [None, "s11", "z"], _UNITS),
    "theta|phase theta": ("theta", [None, "s11", "z"], _UNITS),
}
_RULES = {name: rule for names, rule in _QUANTITIES.items() for name in names.split("|")}


@functools.lru_cache(maxsize=1024)
def _meanings(name: str) -> frozenset[str]:
    """Return what the words of a name mean, with "?" for one that we do not know."""
    text = unicodedata.normalize("NFKD", name[:100].replace("º", "°")).lower()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    for pattern, replacement in _REWRITES.items():
        text = re.sub(pattern, replacement, text)
    words = set()
    for run in re.findall(r"\b[szy]\d\d\b|[^\W\d_]+", text):
        parts = [run] if run in _MEANINGS else _JOINED.findall(run)
        words |= {_MEANINGS[part] for part in parts} if "".join(parts) == run else {"?"}
    return frozenset(words - {""})


def is_unit(name: str) -> bool:
    return _meanings(name) <= _UNITS


def column(name: str) -> Column | None:
    """Read a column's name. One with a word that we do not know, such as S21, is not ours."""
    meanings = _meanings(name)
    unit = min(meanings & _UNITS, default=None)
    if "frequency" in meanings or unit in HERTZ:
        return Column("frequency", unit=unit) if meanings <= {"frequency", "s11", *HERTZ} else None
    implied = "phase" if unit in ("deg", "rad") else "magnitude"
    rule = _RULES.get(" ".join(sorted(meanings - _UNITS - {"s11", "z"})) or implied)
    if not (meanings and rule):
        return None
    kind, owners, units = rule
    of = "z" if meanings & {"z", "ohm"} else "s11" if "s11" in meanings else None
    found = Column(kind, of if of in owners else owners[0], unit if unit in units else None)
    return None if found == Column("magnitude", "z", "db") else found  # decibels over what?


def known(names: Iterable[str]) -> dict[int, Column]:
    """Return the columns that are ours, by their places among the names."""
    return {index: found for index, name in enumerate(names) if (found := column(name))}


def has_frequency(names: Iterable[str]) -> bool:
    return any(found.kind == "frequency" for found in known(names).values())
