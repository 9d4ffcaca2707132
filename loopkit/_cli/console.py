"""Printing to a terminal that may know only ASCII."""

import itertools
import sys
import unicodedata
from typing import TextIO

from loopkit._util import markdown

_SPELT = {
    "Ω": "ohm", "β": "beta", "μ": "u", "λ": "wavelength", "π": "pi", "σ": "sigma", "ε": "epsilon",
    "–": "-", "—": "-", "−": "-", "×": "x", "±": "+/-", "°": " deg", "≈": "~", "≤": "<=",
    "≥": ">=", "’": "'", "‘": "'", "“": '"', "”": '"', "⁄": "/",
}  # fmt: skip


def say(text: str, stream: TextIO | None = None) -> None:
    """Print, with tables' columns in line, and other spellings for what the terminal lacks."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    lines = "".join(_fitted(letter, encoding) for letter in text).split("\n")
    for is_table, group in itertools.groupby(lines, key=lambda line: line.startswith("| ")):
        block = list(group)
        print(_aligned(block) if is_table else "\n".join(block), file=stream, flush=True)


def _fitted(letter: str, encoding: str) -> str:
    """Return a letter, its plainer spelling, or its code. A control code is never sent as such."""
    parts = (
        part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part)
    )
    for spelling in letter, "".join(_SPELT.get(part, part) for part in parts):
        known = spelling.encode(encoding, "ignore").decode(encoding) == spelling
        if known and (spelling.isprintable() or letter == "\n"):
            return spelling
    return letter.encode("unicode_escape").decode()


def _aligned(lines: list[str]) -> str:
    head, *rest = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return markdown.table([head, *rest[1:]])
