"""A course graded by an earlier release, which is taken from git's history and run."""

import functools
import shutil
import subprocess
import sys

import pytest

from tests.support import classroom, history, notebooks
from tests.support.classroom import (
    FORMAT_1,
    MASTERS,
    NAMES,
    OLD_PROBLEMS,
    as_bytes,
    cell,
    master,
    with_code,
)
from tests.support.instructor import WITH_NBGRADER, marks

pytestmark = WITH_NBGRADER
ONE, TWO = "Student One", "Student Two"
CANVAS = "threestudent_LATE_12345_67890_small-loop"
REWORKED = "small-loop", "coupled-loops"
ANOTHER_EDITION = "was not graded: it is another edition of this assignment, with other problems"

# These students have the problems that the release set.
early, finished, handout = (
    functools.partial(make, commit=OLD_PROBLEMS)
    for make in (classroom.early, classroom.finished, classroom.handout)
)


@pytest.fixture
def old_run(teacher, tmp_path):
    archive = history.archive(FORMAT_1)
    (release := tmp_path / "release").mkdir()
    subprocess.run(["tar", "-x"], input=archive, cwd=release, check=True)

    def run(step, *arguments):
        command = [sys.executable, "-m", "tools.course", step, teacher.course, *arguments]
        return subprocess.run(command, cwd=release, capture_output=True).stderr.decode()

    return run


@pytest.fixture
def old_grade(teacher, old_run):
    return lambda folder: old_run("grade", teacher.assignment, folder)


def test_a_course_of_format_1_opens_whole_and_goes_on(teacher, old_grade):
    resubmitted, edited = finished("one"), finished("edited")
    cell(resubmitted, "judgement").source += " R<sub>r</sub> is small."
    cell(edited, "1-tests").source = "8"
    first = teacher.download({f"{ONE}.ipynb": early(), "Crashed.ipynb": finished("crashed")})
    second = teacher.download(
        {
            f"{ONE}.ipynb": resubmitted,
            f"{TWO}/small-loop.ipynb": early("two"),
            f"{TWO}/small-loop (1).ipynb": finished("two"),
            f"{CANVAS}.ipynb": finished("three"),
            "Édith Éditée.ipynb": edited,
            "Blank.ipynb": handout("small-loop"),
            "Below.ipynb": with_code(early("below"), "plot", "plt.plot([1, 2])"),
            "Corrupt.ipynb": "{",
            "Crashed.ipynb": with_code(finished("crashed"), "imports", "import os; os._exit(1)"),
        }
    )
    assert old_grade(first) == ""
    teacher.mark("Crashed", "judgement", 4)
    assert old_grade(second) == ""
    teacher.mark(ONE, "judgement", 7, "Well argued.")
    teacher.mark(CANVAS, "plot", 5)
    teacher.assignment = "monopole"
    assert old_grade(teacher.download({f"{ONE}.ipynb": finished("one", "monopole")})) == ""
    monopole, teacher.assignment = teacher.rows(), "small-loop"
    before, received = teacher.rows(), teacher.received()
    assert (marks(before[ONE]), len(before)) == (("33", "7", "6"), 8)

    teacher.run("students")
    assert "now in format 2" in teacher.said
    with pytest.raises(SystemExit, match="no total"):  # which writes the table, and grades nothing
        teacher.run("export", "monopole", "--to", "canvas")
    after = teacher.rows()
    for name, row in before.items():
        assert {**after[name], "notes": ""} == {**row, "notes": ""} or name == "Crashed"
        assert after[name]["notes"].startswith(row["notes"])
    assert (after.keys(), teacher.received()) == (before.keys(), received)
    assert (before["Crashed"]["total"], after["Crashed"]["total"]) == ("", "30")
    assert "Well argued." in teacher.page(ONE)
    assert "needs a newer loopkit" in old_grade(second)

    # The same download again: nobody is doubled, and what was chosen in silence is now asked.
    rows = teacher.grade(second)
    third = "threestudent"
    assert rows.keys() - {third} == before.keys() - {CANVAS}
    assert (marks(rows[ONE]), marks(rows[third])) == (("33", "7", "6"), ("31", "5", "8"))
    assert (rows[TWO]["total"], "choose version" in rows[TWO]["notes"]) == ("8", True)
    assert (marks(rows["Crashed"]), marks(rows["Below"])) == (("30", "4", "6"), ("8", "0", "6"))
    assert rows[third]["notes"] == "late"
    assert f"] {ONE}" not in teacher.said

    # A later master of the same problems, with its own partial credit, in place of the release's.
    source = teacher.course / "source/small-loop/small-loop.ipynb"
    source.write_bytes(as_bytes(master("small-loop", OLD_PROBLEMS)))
    assert marks(teacher.run("grade", "small-loop")[ONE]) == ("33", "7", "6")
    assert f"] {ONE}" in teacher.said
    teacher.assignment = "monopole"
    assert teacher.rows() == monopole


def test_an_old_course_keeps_its_own_problems_and_gains_the_new_assignments(
    teacher, old_run, old_grade
):
    def kept():
        paths = (p for step in ("source", "release") for p in teacher.course.glob(f"{step}/*/*"))
        return {p: p.read_bytes() for p in paths if p.suffix == ".ipynb" and p.stem in REWORKED}

    assert old_run("assignments") == ""
    assert old_grade(teacher.download({f"{ONE}.ipynb": finished("one", commit=FORMAT_1)})) == ""
    teacher.mark(ONE, "judgement", 7, "Well argued.")
    files, had = kept(), {path.name for path in teacher.course.glob("source/*")}
    assert len(files) == 4

    teacher.run("assignments", "--masters", MASTERS)
    assert kept() == files
    assert "again" not in teacher.said
    assert set(NAMES) - had >= {"measuring", "receiving", "shapes-and-turns"}
    for name in set(NAMES) - had:
        released = teacher.course / "release" / name / f"{name}.ipynb"
        assert notebooks.read(released) == classroom.handout(name)

    # One student has the course's own handout, and one has taken today's from the book.
    today = classroom.finished("three")
    rows = teacher.grade({f"{TWO}.ipynb": finished("two", commit=FORMAT_1), "Three.ipynb": today})
    assert (marks(rows[ONE]), marks(rows[TWO])) == (("33", "7", "6"), ("26", "0", "14"))
    assert (rows[ONE]["notes"], rows[TWO]["notes"], f"] {ONE}" in teacher.said) == ("", "", False)
    assert (rows["Three"]["total"], ANOTHER_EDITION in rows["Three"]["notes"]) == ("", True)
    teacher.assignment = "coupled-loops"
    row = teacher.grade({f"{ONE}.ipynb": finished("one", "coupled-loops", commit=FORMAT_1)})[ONE]
    assert (row["total"], row["notes"]) == ("26", "")


def test_an_old_handout_gets_no_zero_from_todays_master(teacher):
    source = teacher.course / "source/small-loop/small-loop.ipynb"
    files = {f"{ONE}.ipynb": finished("one", commit=FORMAT_1), f"{TWO}.ipynb": finished("two")}
    for row in teacher.grade(files).values():
        assert (row["total"], ANOTHER_EDITION in row["notes"]) == ("", True)
    assert f"{ONE}: NOT GRADED" in teacher.said
    with pytest.raises(SystemExit, match="no total"):
        teacher.run("export", "small-loop", "--to", "canvas", "--unfinished")

    # With the master that the class did answer, what was stored is graded.
    source.write_bytes(as_bytes(master("small-loop", OLD_PROBLEMS)))
    rows = teacher.run("grade", "small-loop")
    assert [(row["total"], row["notes"]) for row in rows.values()] == [("26", "")] * 2

    # Copying today's master over it takes nobody's marks.
    teacher.mark(ONE, "judgement", 7)
    shutil.copy(MASTERS / source.name, source)
    row = teacher.run("grade", "small-loop")[ONE]
    assert (marks(row), ANOTHER_EDITION in row["notes"]) == (("33", "7", "6"), True)
    source.write_bytes(as_bytes(master("small-loop", OLD_PROBLEMS)))
    row = teacher.run("grade", "small-loop")[ONE]
    assert (marks(row), row["notes"]) == (("33", "7", "6"), "")
