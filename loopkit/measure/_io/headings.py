"""What a column holds, from its name."""

import functools
import re
import unicodedata
from dataclasses import dataclass

from loopkit.measure._io.numerals import HERTZ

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


@dataclass(frozen=True)
class Column:
    """A quantity, what it is of ("s11" or "z") if the name says, and its unit if the name says."""

    kind: str
    of: str | None = None
    unit: str | None = None


@functools.lru_cache(maxsize=1024)
def _words(name: str) -> frozenset[str]:
    text = unicodedata.normalize("NFKD", name[:100].replace("º", "°")).lower()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"\b(d|[kmg]) (b|hz)\b", r"\1\2", text.replace("_", " "))
    text = re.sub(r"return[ _-]*loss", " rl ", text).replace("°", " deg ")
    text = re.sub(r"\|(.*)\|", r" mag \1 ", text).replace("∠", " phase ")
    text = re.sub(r"([szy])[(\[ ]?(\d),?(\d)(?!\d)", r" \1\2\3 ", text)
    text = re.sub(r"\b(s11|z) *r\b", r"\1 re", re.sub(r"\b(s11|z) *i\b", r"\1 im", text))
    words = set()
    for run in re.findall(r"\b[szy]\d\d\b|[^\W\d_]+", text):
        parts = [run] if run in _MEANINGS else _JOINED.findall(run)
        words |= {_MEANINGS[part] for part in parts} if "".join(parts) == run else {"?"}
    return frozenset(words - {""})


def is_unit(name: str) -> bool:
    return _words(name) <= _UNITS


def column(name: str) -> Column | None:
    """Read a column's name. One with a word that we do not know, such as S21, is not ours."""
    words = _words(name)
    unit = min(words & _UNITS, default=None)
    if "?" in words or not words:
        return None
    if "frequency" in words or unit in HERTZ:
        alone = not words - {"frequency", "s11", *HERTZ}
        return Column("frequency", unit=unit) if alone else None
    of = "z" if words & {"z", "ohm"} else "s11" if "s11" in words else None
    kinds = words - _UNITS - {"s11", "z"}
    if kinds == {"resistance"} or kinds == {"resistance", "real"}:
        return Column("real", "z")
    if kinds == {"reactance"} or kinds == {"reactance", "imaginary"}:
        return Column("imaginary", "z")
    if kinds == {"reactance", "magnitude"}:
        return Column("unsigned reactance", "z")
    if kinds == {"real"} or kinds == {"imaginary"}:
        return Column(min(kinds), of or "s11")
    if (kinds and kinds <= {"phase", "theta"}) or (not kinds and unit in ("deg", "rad")):
        return Column("theta" if "theta" in kinds else "phase", of, unit)
    if kinds - {"magnitude"} in ({"loss"}, {"swr"}):
        return Column("swr" if "swr" in kinds else "loss", "s11")
    if kinds <= {"magnitude"} and not (of == "z" and "db" in words):
        return Column("magnitude", of or "s11", "db" if unit == "db" else None)
    return None
