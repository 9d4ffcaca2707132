"""One wrong answer, and the marks that it deserves.

The kind of a mistake says why it deserves its marks. Where the hidden tests cannot give just
those marks, `earns` records what they do give.
"""

import re
import textwrap
from dataclasses import dataclass, replace

from tests.support.classroom import master

SLIP = "the physics is right, and one constant or sign is wrong"
UNITS = "the physics is right, and one unit is wrong"
SMALL = "only a small correction is missing"
STEP = "every law is right, but the constants are missing or the last step is wrong"
LAW = "one law is wrong or missing, and the rest is right"
LAWS = "much of the physics is wrong or missing"
GUESS = "it shows no physics"

ALL = None  # in place of the text to change: the whole solution


@dataclass(frozen=True)
class Slip:
    name: str
    kind: str
    deserves: float
    old: str | None
    new: str
    hint: str = ""
    earns: float | None = None
    assignment: str = ""
    problem: int = 0

    @property
    def marks(self):
        return self.deserves if self.earns is None else self.earns

    @property
    def loses(self):
        return self._cell(master(self.assignment), "tests").metadata.nbgrader.points - self.marks

    def notebook(self):
        """The master, with this one answer changed."""
        notebook = master(self.assignment)
        cell = self._cell(notebook, "answer")
        if self.old is ALL:
            block = re.search(r"( *)### BEGIN SOLUTION\n(.*)\n *### END", cell.source, re.DOTALL)
            cell.source = cell.source.replace(block[2], textwrap.indent(self.new, block[1]))
        else:
            assert cell.source.count(self.old) == 1, self
            cell.source = cell.source.replace(self.old, self.new)
        return notebook

    def _cell(self, notebook, role):
        return next(c for c in notebook.cells if c.id == f"{self.assignment}-{self.problem}-{role}")


def problem(assignment, number, *slips):
    return [
        replace(slip, name=f"{number} {slip.name}", assignment=assignment, problem=number)
        for slip in slips
    ]
