"""The book's own files, which a clone has at its root and a wheel has in ``loopkit/_book``."""

from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
#: What the wheel's ``force-include`` lists in pyproject.toml.
_BOOK = ("_config.yml", "_toc.yml", "conftest.py", "index.ipynb", "_static", "chapters", "handouts")


def of_book() -> dict[str, Path]:
    """Return each file, by its path within the book."""
    root = PACKAGE / "_book" if (PACKAGE / "_book").is_dir() else PACKAGE.parent
    return {p.relative_to(root).as_posix(): p for name in _BOOK for p in files_in(root / name)}


def files_in(path: Path) -> Iterator[Path]:
    """Give a file, or all the files under a folder but the hidden ones and Python's caches."""
    if not path.is_dir():
        yield path
        return
    for entry in sorted(path.iterdir()):
        if not entry.name.startswith(".") and entry.name != "__pycache__":
            yield from files_in(entry)
