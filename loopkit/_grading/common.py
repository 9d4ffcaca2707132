"""What every part of the course needs: its error, safe writing, and a few turns of phrase."""

import contextlib
import hashlib
import os
import signal
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path


class CourseError(Exception):
    """Something that the instructor can put right."""


def digest(data: bytes | str) -> str:
    encoded = data.encode(errors="replace") if isinstance(data, str) else data
    return hashlib.sha256(encoded).hexdigest()[:10]


def write(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    with partial.open("wb") as stream:
        stream.write(data)
        os.fsync(stream.fileno())
    if path.exists():
        path.chmod(0o644)  # nbgrader leaves its files read-only, and Windows would not replace one
    partial.replace(path)


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the gradebook and the record agree again."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[object] = []
    before = signal.signal(signal.SIGINT, lambda *_: pressed.append(_))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if pressed:
        raise KeyboardInterrupt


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
