"""Running nbgrader over a class, and exporting its gradebook."""

import csv
import io
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook

from tools.course import submissions
from tools.course.folder import Course, CourseError, digest, write
from tools.course.submissions import Submission

COLUMNS = [
    "student",
    "assignment",
    "total",
    "out of",
    "automatic",
    "by hand",
    "to mark by hand",
    "notes",
    "feedback",
]


def grade(course: Course, assignment: str, folder: Path, seconds: float) -> None:
    """Grade what is new or changed in `folder`. One student's trouble never stops the rest."""
    record = course.load_record()
    course.release(assignment)
    handout = nbformat.read(course.handout(assignment), as_version=4)
    found = submissions.collect(folder, assignment, handout)
    if not found:
        raise CourseError(f"{folder} holds no submissions")
    entries = record.setdefault(assignment, {})
    for count, submission in enumerate(found, start=1):
        _keep(course, assignment, submission)
        entry = _grade_one(course, assignment, submission, entries.get(submission.student), seconds)
        entries[submission.student] = entry
        course.save_record(record)
        outcome = "graded" if entry["graded"] else "NOT GRADED"
        print(
            f"[{count}/{len(found)}] {submission.name}: {'; '.join([outcome, *entry['notes']])}",
            flush=True,
        )


def _keep(course: Course, assignment: str, submission: Submission) -> None:
    """Keep every version of every file received, under a name that its contents fix."""
    for path in submission.files:
        try:
            data = path.read_bytes()
        except OSError:  # already among the student's notes
            continue
        folder = course.file("received", submission.student, assignment).parent
        write(folder / f"{digest(data)}{path.suffix[:12]}", data)


def _grade_one(
    course: Course, assignment: str, submission: Submission, earlier: Any, seconds: float
) -> dict[str, Any]:
    student, notes = submission.student, submission.notes
    if submission.notebook is None:
        if earlier and earlier["graded"]:
            return {**earlier, "notes": [*notes, "the marks are for an earlier submission"]}
        return {"name": submission.name, "graded": None, "notes": notes, "run": []}
    sources = repr([(cell.source, cell.metadata) for cell in submission.notebook.cells])
    version = digest(sources.encode(errors="replace") + course.master(assignment).read_bytes())
    result = course.file("autograded", student, assignment)
    if earlier and earlier["graded"] == version and result.exists():
        return {**earlier, "notes": notes + earlier["run"]}

    course.forget(student, assignment)
    text = nbformat.writes(submission.notebook)
    write(course.file("submitted", student, assignment), text.encode(errors="replace"))
    if failure := course.nbgrader("autograde", assignment, "--student", student, seconds=seconds):
        course.forget(student, assignment)
        return {"name": submission.name, "graded": None, "notes": [*notes, failure], "run": []}
    stopped = sum(
        any(output.get("ename") == "CellTimeoutError" for output in cell.get("outputs", []))
        for cell in nbformat.read(result, as_version=4).cells
    )
    run = (
        [f"{stopped} cell(s) ran too long, perhaps in an endless loop, and were stopped"]
        if stopped
        else []
    )
    return {"name": submission.name, "graded": version, "notes": notes + run, "run": run}


def export(course: Course) -> Path:
    """Write the feedback pages and the table of grades, with any marks entered by hand."""
    rows = []
    for assignment, entries in sorted(course.load_record().items()):
        if any(entry["graded"] for entry in entries.values()) and (
            failure := course.nbgrader("generate_feedback", assignment, "--force")
        ):
            print(f"Some feedback pages for {assignment} are missing: {failure}")
        with Gradebook(f"sqlite:///{course.root / 'gradebook.db'}") as gradebook:
            for student, entry in sorted(entries.items()):
                page = course.file("feedback", student, assignment, ".html")
                marks = _marks(gradebook, assignment, student) if entry["graded"] else [""] * 5
                link = page.relative_to(course.root).as_posix() if page.exists() else ""
                notes = "; ".join(entry["notes"])
                rows.append([_text(entry["name"]), _text(assignment), *marks, _text(notes), link])
    table = io.StringIO()
    csv.writer(table).writerows([COLUMNS, *rows])
    path, data = course.root / "grades.csv", table.getvalue().encode("utf-8-sig")
    if path.exists() and (old := path.read_bytes()) != data:  # it may hold something typed in
        write(course.root / "old-grades" / f"grades-{digest(old)}.csv", old)
    write(path, data)
    return path


def _marks(gradebook: Any, assignment: str, student: str) -> list[str]:
    submitted = gradebook.find_submission(assignment, student)
    grades = [grade for notebook in submitted.notebooks for grade in notebook.grades]
    automatic = sum(grade.auto_score or 0 for grade in grades if grade.manual_score is None)
    waiting = sum(grade.max_score for grade in grades if grade.needs_manual_grade)
    values = submitted.score, submitted.max_score, automatic, submitted.score - automatic, waiting
    return [f"{round(value, 6):g}" for value in values]


def _text(value: str) -> str:
    """Keep a spreadsheet from reading a student's words as a formula."""
    return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
