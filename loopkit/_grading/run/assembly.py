"""Putting together the notebook that is run for a student.

It is today's handout, with the student's own cells put into it. So it does not matter which of the
handout's cells they have edited, moved, copied or deleted, or which handout they hold. What they
have added to a locked cell goes into a cell beside it.
"""

import copy
import itertools

import nbformat
from nbformat import NotebookNode, v4

from loopkit._grading.notebook import installers, markup
from loopkit._grading.notebook.handout import Handout, name_of, role
from loopkit._grading.notebook.paper import Paper


def for_grading(paper: Paper) -> bytes:
    """Return the notebook as nbgrader is to run it."""
    handout, written = paper.handout, paper.written()
    # The student's cells keep their order, since a later one may need an earlier.
    places = list(itertools.accumulate((own.place for own in reversed(paper.own)), min))[::-1]
    theirs = list(zip(places, paper.own, strict=True))
    placed = [(place, 1, _ready(handout, own.cell)) for place, own in theirs]
    for place, given in enumerate(copy.deepcopy(handout.notebook.cells)):
        name = name_of(given)
        if name in paper.added_to:
            placed.append(_addition(handout, paper.added_to[name], place))
        if name and any(name_of(cell) == name for cell in written.get(name, [])):
            continue
        if name in handout.answers and role(given).get("grade"):
            _point_on(given, "below" if name in written else "elsewhere" * ("" in written))
        elif not name and given.cell_type == "code":
            given.source = installers.skipped(given.source)
        first = place
        if name and given.cell_type == "code":  # a placeholder run after its answer would undo it
            first = min([place, *(n for n, own in theirs if own.answer == name)])
        placed.append((first, 0, given))
    cells = [cell for *_, cell in sorted(placed, key=lambda each: each[:2])]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    notebook = v4.new_notebook(cells=cells, metadata=handout.notebook.metadata)
    return nbformat.writes(notebook).encode(errors="replace")


def _addition(handout: Handout, cell: NotebookNode, place: int) -> tuple[int, int, NotebookNode]:
    """Place what was typed into a locked cell. Code runs first, so that the cell prevails."""
    own = NotebookNode({**cell, "metadata": NotebookNode()})
    if cell.cell_type == "code":
        return place, 0, _ready(handout, own)
    own.source = handout.added_to(cell)
    return place, 1, _ready(handout, own)


def _ready(handout: Handout, cell: NotebookNode) -> NotebookNode:
    """Return a new cell that installs nothing, and whose HTML does nothing."""
    given = handout.cells.get(name_of(cell), cell)
    if given.cell_type == "code":
        made = v4.new_code_cell(installers.skipped(cell.source))
    else:
        made = v4.new_markdown_cell(markup.harmless(cell.source, cell.get("attachments")))
        made.update({"attachments": cell.attachments} if "attachments" in cell else {})
    made.metadata = copy.deepcopy(given.metadata)
    return made


def _point_on(placeholder: NotebookNode, where: str) -> None:
    """Change a placeholder, which nbgrader would mark as no answer, so that a person sees it."""
    if where:
        words = f"This cell was left as it was. Look for the answer {where}."
        placeholder.source = f"# {words}" if placeholder.cell_type == "code" else f"*{words}*"
