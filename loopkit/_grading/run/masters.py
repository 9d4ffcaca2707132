"""Making a master's student version, and trying the master against its own tests."""

import contextlib
from collections.abc import Iterator

import nbformat

from loopkit._bundle import wheel
from loopkit._grading.notebook.handout import Handout
from loopkit._grading.notebook.paper import Paper
from loopkit._grading.record import gradebook
from loopkit._grading.record.folder import Assignment, Course
from loopkit._grading.record.schema import UPGRADED, Record, Sheet
from loopkit._grading.run import trial
from loopkit._grading.run.pool import Pool
from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.files import digest, write
from loopkit._grading.util.wording import some


def handout_of(assignment: Assignment) -> Handout:
    paths = [assignment.handout, *sorted(assignment.earlier_handouts.glob("[!.]*.ipynb"))]
    today, *earlier = (nbformat.read(path, as_version=4) for path in paths)
    return Handout(today, tuple(earlier))


def release(assignment: Assignment, pool: Pool, record: Record | None = None) -> Handout:
    """Make the student version, if the master has changed. The marks in a `record` are guarded."""
    master, sheet = assignment.digest(), record.assignments.get(assignment.name) if record else None
    if sheet and sheet.master != master and _marked_under_another(sheet, master):
        with _rehearsal(assignment, pool) as copy, checking(assignment, pool, sheet, copy):
            pass
    made_from = assignment.handout.with_name(".master")
    stamp = digest(b"".join(p.read_bytes() for p in [assignment.master, *assignment.extras()]))
    with gradebook.opened(Course(assignment.root).database) as book:
        is_whole = book.knows(assignment.name) and assignment.handout.exists()
    if not (is_whole and made_from.exists() and made_from.read_text() == stamp):
        with _rehearsal(assignment, pool) as copy:  # since nbgrader deletes the handout if it fails
            if assignment.handout.exists():
                if record:
                    _reopen_for_new_points(assignment, record, handout_of(copy))
                data = assignment.handout.read_bytes()
                write(assignment.earlier_handouts / f"{digest(data)}.ipynb", data)
        _generate(assignment, pool, assignment)
        write(made_from, stamp.encode())
    _add_wheel(assignment)
    return handout_of(assignment)


def _add_wheel(assignment: Assignment) -> None:
    """Put the loopkit that will grade the work beside the handout, whose first cell installs it.

    The book is left out, since the instructor may have tried the answers in a clone's handouts.
    """
    path, data = assignment.handout.with_name(wheel.name()), wheel.pack(with_book=False)
    if not path.exists() or path.read_bytes() != data:
        write(path, data)
    for older in set(path.parent.glob(wheel.PATTERN)) - {path}:
        older.unlink()


def _reopen_for_new_points(assignment: Assignment, record: Record, mended: Handout) -> None:
    """Open the marks by hand in each cell whose points have changed, as 6 of 8 is not 6 of 10."""
    before, course = handout_of(assignment).points, Course(assignment.root)
    cells = {name for name, full in mended.points.items() if before.get(name, full) != full}
    if not (cells and (sheet := record.assignments.get(assignment.name))):
        return
    for mark in (mark for work in sheet.work.values() for mark in work.hand_marks):
        mark.open |= mark.cell in cells and mark.score is not None
    course.save(record)
    with gradebook.opened(course.database) as book:
        if book.reopen(assignment.name, cells):
            print(
                f"The points of {some(sorted(cells))} have changed: look again at your marks there."
            )


@contextlib.contextmanager
def checking(
    assignment: Assignment, pool: Pool, sheet: Sheet, released: Assignment
) -> Iterator[None]:
    """Run the master, so that a slip in mending a test cannot take the class's marks.

    It is run as it has been `released`, in the course itself or in a rehearsal. The block may
    start other notebooks beside it, and its end waits for the verdict.
    """
    master, handout = assignment.digest(), Handout(handout_of(released).notebook)
    paper = Paper.read(assignment.master.read_bytes(), handout)
    running = pool.start(lambda: trial.run(released, paper, pool))
    yield
    run = running.result()
    earned = {cell.name: cell.score for cell in run.marks.cells} if run.marks else {}
    fails = [name for name, full in handout.tests.items() if earned.get(name, 0) < full]
    why = run.failure or f"its own answers do not earn full marks in {', '.join(fails)}"
    if _marked_under_another(sheet, master):
        if set(fails) - set(sheet.master_fails):
            raise CourseError(
                f"{assignment.master} has changed, and now {why}. No mark was changed. "
                "Mend it, and try again"
            )
        print(f"{assignment.name} has changed, so all must be graded again. Hand marks stay.")
        Course(assignment.root).back_up("regrade")
    if fails or run.failure:
        print(f"Check the master {assignment.master}: {why}")
    sheet.master, sheet.master_fails = master, fails


def _marked_under_another(sheet: Sheet, master: str) -> bool:
    return any(w.graded and w.master not in (master, UPGRADED) for w in sheet.work.values())


@contextlib.contextmanager
def _rehearsal(assignment: Assignment, pool: Pool) -> Iterator[Assignment]:
    """Give the assignment as it would be once released, in a scratch course."""
    with trial.scratch(assignment) as copy:
        write(copy.master, assignment.master.read_bytes())
        _generate(copy, pool, assignment)
        yield copy


def _generate(assignment: Assignment, pool: Pool, original: Assignment) -> None:
    if failure := pool.nbgrader("release", assignment.root, assignment.name):
        raise CourseError(f"nbgrader could not prepare {original.master}: {failure}")
