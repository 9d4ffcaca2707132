"""Time the grading of one notebook, and of a class: ``python -m benchmarks.grading [STUDENTS]``.

Each is a zip as Canvas gives it, in which every student has answered all of small-loop in words of
their own. Each course is new, so its time includes the handout, a run of the master, and feedback.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from loopkit._grading.run.pool import cores

ROOT = Path(__file__).resolve().parents[1]
NAME = "small-loop"


def answered(student: int) -> str:
    handout, master = (
        json.loads((ROOT / folder / f"{NAME}.ipynb").read_bytes())
        for folder in ("handouts", "assignments")
    )
    for cell, solved in zip(handout["cells"], master["cells"], strict=True):
        if cell["metadata"].get("nbgrader", {}).get("solution"):
            cell["source"] = [*solved["source"], f"\n# {student}"]
    return json.dumps(handout)


def seconds_to_grade(students: int, times: int = 1) -> list[float]:
    """Grade one download, so many times over, in a new course."""
    with tempfile.TemporaryDirectory() as scratch:
        download, course = Path(scratch, "submissions.zip"), Path(scratch, "course")
        with zipfile.ZipFile(download, "w") as archive:
            for n in range(students):
                archive.writestr(f"student{n}_{10000 + n}_{50000 + n}_{NAME}.ipynb", answered(n))
        command = [sys.executable, "-m", "loopkit", "course", "grade", course, NAME, download]
        seconds = []
        for _ in range(times):
            start = time.perf_counter()
            subprocess.run(list(map(str, command)), check=True)
            seconds.append(time.perf_counter() - start)
        with (course / "grades.csv").open(encoding="utf-8-sig") as stream:
            full = sum(row["automatic"] == "26" for row in csv.DictReader(stream))
    if full != students:
        sys.exit(f"Only {full} of {students} had full marks.")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", nargs="?", type=int, default=100)
    students = parser.parse_args().students
    (one,), (first, again) = seconds_to_grade(1), seconds_to_grade(students, times=2)
    print(f"One notebook: {one:.1f} s.")
    print(f"{students} on {cores()} cores: {first:.0f} s, or {first / students:.1f} s each.")
    print(f"The same download again: {again:.1f} s.")


if __name__ == "__main__":
    main()
