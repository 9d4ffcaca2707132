"""Reading what a class handed in, and saying what is wrong with it."""

import json
import re
import unicodedata
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from tools.course.folder import digest

_CLUTTER = {"__MACOSX", "Thumbs.db", "desktop.ini"}


@dataclass
class Submission:
    """One student's files, and the notebook to grade if there is one."""

    name: str
    files: list[Path]
    notebook: Any = None
    notes: list[str] = field(default_factory=list)

    @property
    def student(self) -> str:
        """An identifier that is safe in a path, and differs whenever the names do."""
        plain = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode()
        slug = "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:40] or "student"
        return f"{slug}-{digest(self.name.encode(errors='replace'))[:6]}"


def _visible(path: Path) -> bool:
    return not any(part.startswith(".") or part in _CLUTTER for part in path.parts)


def collect(folder: Path, assignment: str, handout: Any) -> list[Submission]:
    """Read a folder in which each student has a file, or a folder, that bears their name."""
    found: dict[str, Submission] = {}
    for entry in sorted(folder.iterdir()):
        if _visible(entry.relative_to(folder)):
            stem = entry.name if entry.is_dir() else re.sub(r"(\.ipynb)?(\.\w+)?$", "", entry.name)
            name = unicodedata.normalize("NFC", stem).strip().encode(errors="replace").decode()
            files = sorted(entry.rglob("*")) if entry.is_dir() else [entry]
            found.setdefault(name, Submission(name, [])).files += [
                path for path in files if path.is_file() and _visible(path.relative_to(folder))
            ]
    for submission in found.values():
        _choose_notebook(submission, folder, assignment, handout)
    return list(found.values())


def _choose_notebook(submission: Submission, folder: Path, assignment: str, handout: Any) -> None:
    readable, problems = {}, []
    for path in submission.files:
        try:
            readable[path] = _read(path, handout)
        except ValueError as error:
            problems.append(f"{path.name} {error}")
    expected = (f"{assignment}.ipynb", f"{submission.name}.ipynb")
    named = [p for p in readable if unicodedata.normalize("NFC", p.name) in expected]
    candidates = named or list(readable)
    if not candidates:
        submission.notes += problems or ["the folder is empty"]
    elif len(candidates) > 1:
        names = ", ".join(str(path.relative_to(folder)) for path in candidates)
        submission.notes.append(f"several notebooks ({names}); leave one, and grade again")
    else:
        if not named:
            submission.notes.append(f"misnamed: graded {candidates[0].name} as {expected[0]}")
        submission.notebook = readable[candidates[0]]
        submission.notes += _changes(submission.notebook, handout)
        _restore_deleted(submission.notebook, handout)
        _make_safe(submission.notebook, handout)


def _cells(notebook: Any) -> dict[str, Any]:
    marked = (cell for cell in notebook.cells if "grade_id" in cell.metadata.get("nbgrader", {}))
    cells: dict[str, Any] = {}
    for cell in marked:  # of a cell and its pasted copies, the first counts
        cells.setdefault(cell.metadata.nbgrader.grade_id, cell)
    return cells


def _read(path: Path, handout: Any) -> Any:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ValueError(f"cannot be read ({error.strerror})") from None
    if not data.strip():
        raise ValueError("is blank: the file is empty")
    try:
        with warnings.catch_warnings(action="ignore"):
            text = json.dumps(json.loads(data))  # json reads UTF-16 and byte-order marks too
            notebook = nbformat.reads(text, as_version=4)
            nbformat.validate(notebook)
            cells = _cells(notebook)
    except Exception:  # nbformat fails in many ways on a damaged file
        raise ValueError("is corrupt, or not a notebook") from None
    if not any(cell.source.strip() for cell in notebook.cells):
        raise ValueError("is blank: it has no cells with anything in them")
    if not cells.keys() & _cells(handout).keys():
        raise ValueError("has none of this assignment's cells; is it another notebook?")
    return notebook


def _changes(notebook: Any, handout: Any) -> list[str]:
    theirs, given = _cells(notebook), _cells(handout)
    answers = {name for name, cell in given.items() if cell.metadata.nbgrader.solution}
    changed = {name for name in given.keys() & theirs if theirs[name].source != given[name].source}
    lists = {
        "deleted cells, restored for grading": given.keys() - theirs,
        "edited test or locked cells, restored for grading": changed - answers,
    }
    notes = [f"{what}: {', '.join(sorted(names))}" for what, names in lists.items() if names]
    return notes if changed & answers else [*notes, "blank: no answer was changed"]


def _restore_deleted(notebook: Any, handout: Any) -> None:
    """Put back each missing cell, after the one that it follows in the handout.

    nbgrader's own add_missing_cells fails when that one is locked but not graded.
    """
    theirs, place = _cells(notebook), 0
    for name, cell in _cells(handout).items():
        if name in theirs:
            place = notebook.cells.index(theirs[name])
        else:
            notebook.cells.insert(place, nbformat.from_dict(cell))
        place += 1


def _make_safe(notebook: Any, handout: Any) -> None:
    """Undo what would skip a test, and keep typed HTML from acting on the feedback page."""
    given, seen = _cells(handout), set()
    notebook.metadata, notebook.nbformat_minor = handout.metadata, handout.nbformat_minor
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        name = cell.metadata.get("nbgrader", {}).get("grade_id")
        known = name in given and name not in seen  # a pasted copy of a cell is an ordinary cell
        cell.metadata = given[name].metadata if known else nbformat.NotebookNode()
        seen.add(name)
        if cell.cell_type != "code" and not (known and cell.source == given[name].source):
            cell.source = re.sub(r"<(?=[A-Za-z/!?])", "< ", cell.source)
