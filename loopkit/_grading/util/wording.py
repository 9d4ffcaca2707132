"""Names, counts and points, as they are printed."""

import unicodedata
from collections.abc import Iterable


def tidy(text: str) -> str:
    """Return a name on one line, with nothing in it that a terminal would act on."""
    composed = unicodedata.normalize("NFC", text.encode(errors="replace").decode())
    spaced = "".join(" " if unicodedata.category(c) == "Cc" else c for c in composed)
    return " ".join(spaced.replace("\ufeff", "").replace("\u200b", "").split())


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def some(names: Iterable[str], most: int = 3) -> str:
    """List the first few of some names.

    >>> some("abcde")
    'a, b, c and 2 more'
    """
    listed = list(names)
    rest = f" and {len(listed) - most} more" if len(listed) > most else ""
    separator = "; " if any("," in name for name in listed[:most]) else ", "  # as in "One, Student"
    return separator.join(listed[:most]) + rest


def points(value: float) -> str:
    return f"{round(value, 6):g}"
