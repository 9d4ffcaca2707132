"""Keeping a student's notebook from installing packages into the instructor's Python."""

import re

from loopkit._bundle import cell

_INSTALLER = r"(?:pip[\d.]*|conda|mamba|micromamba|uv|apt|apt-get|brew)"
_INSTALLS = rf"\b{_INSTALLER}\b.*\b(?:install|uninstall|remove|add|update|upgrade)\b"
_LINE = re.compile(
    rf"(?m)^([ \t]*)(?=[!%]|pip[\d.]* +[a-z-]|conda +[a-z])(?=.*{_INSTALLS})((?:.*\\\n)*.*)"
)
_CELL = re.compile(rf"\s*%%(?:bash|sh|script|system|sx|cmd)\b(?s:.*){_INSTALLS}")


def skipped(source: str) -> str:
    """Return a cell's code, with each command that installs something made a comment."""
    if _CELL.match(source):
        return re.sub(r"(?m)^", "# ", f"Skipped for grading:\n{source}")
    return _LINE.sub(
        lambda line: f"{line[1]}pass  # skipped for grading: {' '.join(line[2].split())}", source
    )


def does_nothing_else(source: str) -> bool:
    """Say whether a cell only installs. The book's own does, whichever site's address it bears."""
    if cell.is_ours(source):
        return True
    rest = re.sub(r"(?m)^\s*(pass  )?#.*|^%%capture.*", "", skipped(source))
    return skipped(source) != source and not rest.strip()
