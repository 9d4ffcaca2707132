"""``python -m tools.course``: hand out, grade and mark the assignments."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat

from tools.course import grading
from tools.course.folder import ROOT, Course, CourseError, assignments, environment, write


def release(course: Course) -> None:
    for name in assignments():
        course.release(name)


def write_handouts(destination: Path) -> None:
    """Write the student versions that the book links to."""
    with tempfile.TemporaryDirectory() as scratch:
        course = Course.open(Path(scratch))
        release(course)
        for name in assignments():
            text = nbformat.writes(nbformat.read(course.handout(name), as_version=4)) + "\n"
            write(destination / f"{name}.ipynb", text.encode())


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("name a folder; see the book's page 'For instructors'")
    return Path(text).expanduser()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.course", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    handouts = commands.add_parser("assignments", help="write the student versions")
    handouts.add_argument("course", nargs="?", type=_path, help="default: handouts/, for the book")
    grade = commands.add_parser("grade", help="grade a folder of submissions")
    grade.add_argument("course", type=_path)
    grade.add_argument("assignment", help=", ".join(assignments()))
    grade.add_argument("submissions", type=_path)
    grade.add_argument("--seconds", type=float, default=300, help="limit for one notebook")
    mark = commands.add_parser("mark", help="enter marks by hand, then update the grades")
    mark.add_argument("course", type=_path)
    return parser


def _mark(course: Course) -> None:
    print("Choose Nbgrader > Formgrader > Manual Grading. Choose File > Shut Down when done.")
    try:
        subprocess.run(
            [sys.executable, "-m", "jupyterlab"], cwd=course.root, env=environment(), check=False
        )
    except KeyboardInterrupt:
        print()


def _run(options: argparse.Namespace) -> None:
    if options.course is None:
        write_handouts(ROOT / "handouts")
        print("The student versions are in handouts/")
        return
    if options.command == "grade" and not options.submissions.is_dir():
        raise CourseError(f"submissions must be a folder, got {options.submissions}")
    if options.command == "mark" and not (options.course / "gradebook.db").exists():
        raise CourseError(f"nothing has been graded in {options.course}")
    course = Course.open(options.course)
    if options.command == "assignments":
        release(course)
        print(f"The student versions are in {course.root / 'release'}")
        return
    if options.command == "grade":
        grading.grade(course, options.assignment, options.submissions, options.seconds)
    else:
        _mark(course)
    print(f"Grades: {grading.export(course)}\nFeedback: {course.root / 'feedback'}")


def main(arguments: list[str] | None = None) -> None:
    try:
        _run(_parser().parse_args(arguments))
    except (CourseError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
