"""The cell that opens every chapter and handout. `first_cell.py.in` is its code."""

import json
import re
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, v4

ID = "set-up"
SOURCE = Path(__file__).with_name("first_cell.py.in").read_text("utf-8").strip()
#: The file on the site that names the wheel. Downloaded notebooks ask for it, so it stays for good.
POINTER = "loopkit.txt"
_CALL = re.compile(r'set_up\(site="[^"\n]*"\)')
# Students hold every edition of the cell, so it must keep this shape: one function, and its call.
_SHAPE = re.compile(rf"#.*\ndef set_up\(site\b.*\n(?: .*\n|\n)+{_CALL.pattern}(?: +#.*)?")


def put_first(notebook: NotebookNode, **metadata: Any) -> None:
    """Open a notebook with today's cell, folded in JupyterLab and in Colab, and no older one."""
    folded = {"cellView": "form", "jupyter": {"source_hidden": True}}
    cell = v4.new_code_cell(SOURCE, id=ID, metadata=folded | metadata)
    notebook.cells = [cell, *(other for other in notebook.cells if other.get("id") != ID)]


def addressed(source: str, site: str) -> str:
    """Return the cell's code, with the address of the site from which it is to install."""
    return _CALL.sub(lambda _: f"set_up(site={json.dumps(site)})", source)


def is_ours(source: str) -> bool:
    """Say whether some code is this cell, of any edition and from any site, and nothing more."""
    return bool(_SHAPE.fullmatch("\n".join(line.rstrip() for line in source.strip().splitlines())))
