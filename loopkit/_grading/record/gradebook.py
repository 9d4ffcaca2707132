"""nbgrader's gradebook, in which the marks are kept and Formgrader enters those given by hand."""

import contextlib
import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nbgrader import api, dbutil

from loopkit._grading.record.schema import HandMark

#: Gives, for a cell, the digest of the answer to which its mark belongs.
AnswerOf = Callable[[str], str]


@dataclass(frozen=True)
class Cell:
    """All that the gradebook holds of one cell of one student's notebook."""

    name: str
    #: None for an answer that carries a comment but no points.
    out_of: float | None = None
    automatic: float | None = None
    remark: str | None = None
    by_hand: float | None = None
    extra: float | None = None
    comment: str | None = None
    open: bool = False

    @property
    def score(self) -> float:
        given = self.automatic if self.by_hand is None else self.by_hand
        return 0 if given is None else given + (self.extra or 0)

    @property
    def reopened(self) -> bool:
        return self.open and (self.by_hand, self.extra) != (None, None)


@dataclass(frozen=True)
class Marks:
    cells: list[Cell]
    penalty: float = 0

    @property
    def total(self) -> float:
        return sum(cell.score for cell in self.cells) - self.penalty

    @property
    def out_of(self) -> float:
        return sum(cell.out_of or 0 for cell in self.cells)

    @property
    def automatic(self) -> float:
        return sum(cell.automatic or 0 for cell in self.cells if cell.by_hand is None)

    @property
    def waiting(self) -> float:
        return sum(cell.out_of or 0 for cell in self.cells if cell.open)


@contextlib.contextmanager
def opened(database: Path) -> Iterator["Gradebook"]:
    if not database.exists():
        _start(database)
    with api.Gradebook(f"sqlite:///{database}") as book:
        yield Gradebook(book)


def _start(database: Path) -> None:
    """Mark a new gradebook with its schema's version, or nbgrader would run a program to ask."""
    from alembic.script import ScriptDirectory

    version = ScriptDirectory(dbutil.ALEMBIC_DIR).get_current_head()
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("BEGIN")
        connection.execute("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)")
        connection.execute("INSERT INTO alembic_version VALUES (?)", [version])


@dataclass(frozen=True)
class Gradebook:
    _book: Any

    def _find(self, assignment: str, student: str) -> Any:
        self._book.db.expire_all()  # Formgrader may be open
        try:
            return self._book.find_submission(assignment, student)
        except api.MissingEntry:
            return None

    def knows(self, assignment: str) -> bool:
        return any(each.name == assignment for each in self._book.assignments)

    def has(self, assignment: str, student: str) -> bool:
        return self._find(assignment, student) is not None

    def marks(self, assignment: str, student: str) -> Marks | None:
        if (submission := self._find(assignment, student)) is None:
            return None
        cells = {}
        for notebook in submission.notebooks:
            for g in notebook.grades:
                cells[g.name] = Cell(
                    g.name,
                    g.max_score,
                    g.auto_score,
                    by_hand=g.manual_score,
                    extra=g.extra_credit,
                    open=g.needs_manual_grade,
                )
            for c in notebook.comments:
                cell = cells.get(c.name, Cell(c.name))
                cells[c.name] = replace(cell, remark=c.auto_comment, comment=c.manual_comment)
        penalty = sum(notebook.late_submission_penalty or 0 for notebook in submission.notebooks)
        return Marks([cells[name] for name in sorted(cells)], penalty)

    def enter(self, assignment: str, student: str, cells: list[Cell]) -> None:
        """Write all of one student's marks for an assignment, in one transaction."""
        self._book.update_or_create_student(student)
        with self._book.db.no_autoflush:  # or SQLAlchemy warns of how nbgrader builds one
            self._book.update_or_create_submission(assignment, student)
        given = {cell.name: cell for cell in cells}
        for notebook in self._find(assignment, student).notebooks:
            for grade in notebook.grades:
                cell = given[grade.name]
                grade.auto_score, grade.manual_score = cell.automatic, cell.by_hand
                grade.extra_credit, grade.needs_manual_grade = cell.extra, cell.open
            for comment in notebook.comments:
                cell = given[comment.name]
                comment.auto_comment, comment.manual_comment = cell.remark, cell.comment
        self._book.db.commit()

    def reopen(self, assignment: str, cells: set[str]) -> int:
        """Open every mark that was entered by hand in these cells. Return how many there were."""
        given = self._book.db.query(api.Grade).filter(api.Grade.manual_score.isnot(None))
        grades = [g for g in given if g.name in cells and g.assignment.name == assignment]
        for grade in grades:
            grade.needs_manual_grade = True
        self._book.db.commit()
        return len(grades)

    def strike(self, assignment: str, student: str) -> None:
        if self.has(assignment, student):
            self._book.remove_submission(assignment, student)
            if not self._book.find_student(student).submissions:
                self._book.remove_student(student)

    def name(self, names: dict[str, str]) -> None:
        """Have Formgrader show these students' names, and not their keys."""
        for student in self._book.students:
            if student.id in names:
                last, comma, first = names[student.id].partition(", ")
                if not comma:
                    first, _, last = last.rpartition(" ")
                student.first_name, student.last_name = first, last
        self._book.db.commit()


def remember(history: list[HandMark], marks: Marks | None, answer_of: AnswerOf) -> None:
    """Add to the history whatever has been entered by hand since it was last told."""
    for cell in marks.cells if marks else ():
        entered = cell.by_hand, cell.extra, cell.comment
        mark = HandMark(cell.name, answer_of(cell.name), *entered, cell.reopened)
        earlier = [each for each in history if each.cell == cell.name]
        if (earlier or _says_something(mark)) and earlier[-1:] != [mark]:
            history.append(mark)


def with_hand_marks(fresh: Marks, history: list[HandMark], answer_of: AnswerOf) -> list[Cell]:
    """Put back what was entered by hand. A mark that was for another answer stays, but is open."""
    cells = []
    for cell in fresh.cells:
        earlier = [each for each in history if each.cell == cell.name]
        same = [each for each in earlier if each.answer == answer_of(cell.name)]
        mark = (same or earlier or [HandMark(cell.name, "")])[-1]
        has_points = (mark.score, mark.extra) != (None, None)
        unmarked = cell.out_of is not None and (cell.automatic, mark.score) == (None, None)
        waiting = unmarked or (has_points and (mark.open or not same))
        comment = mark.comment if same or has_points else None  # or nobody would look at it again
        cells.append(
            replace(cell, by_hand=mark.score, extra=mark.extra, comment=comment, open=waiting)
        )
    return cells


def joined(kept: list[HandMark], other: list[HandMark]) -> list[HandMark]:
    """Join two students' histories. Where both had points for one answer, it is to be looked at."""
    ours, theirs = ({(m.cell, m.answer): m for m in history} for history in (kept, other))
    both = []
    for a, b in ((mark, theirs[key]) for key, mark in ours.items() if key in theirs):
        score, extra = (y if x is None else x for x, y in [(a.score, b.score), (a.extra, b.extra)])
        comment = "\n\n".join(dict.fromkeys(filter(None, [a.comment, b.comment]))) or None
        differ = b.score not in (None, score)
        both.append(HandMark(a.cell, a.answer, score, extra, comment, a.open or b.open or differ))
    return [*other, *kept, *both]


def _says_something(mark: HandMark) -> bool:
    return (mark.score, mark.extra, mark.comment or None) != (None, None, None)
