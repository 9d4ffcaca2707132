"""Time the grading of a class: ``python -m benchmarks.grading [STUDENTS]``.

The class is a zip as Canvas gives it, in which every student has answered all of small-loop in
words of their own. The course is new, so the time includes its handout and the feedback pages.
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", nargs="?", type=int, default=100)
    students = parser.parse_args().students
    with tempfile.TemporaryDirectory() as scratch:
        download, course = Path(scratch, "submissions.zip"), Path(scratch, "course")
        with zipfile.ZipFile(download, "w") as archive:
            for n in range(students):
                archive.writestr(f"student{n}_{10000 + n}_{50000 + n}_{NAME}.ipynb", answered(n))
        command = [sys.executable, "-m", "loopkit", "course", "grade", course, NAME, download]
        seconds = []
        for _ in range(2):
            start = time.perf_counter()
            subprocess.run(list(map(str, command)), check=True)
            seconds.append(time.perf_counter() - start)
        with (course / "grades.csv").open(encoding="utf-8-sig") as stream:
            full = sum(row["automatic"] == "26" for row in csv.DictReader(stream))
    print(f"{full} of {students} had full marks, on {cores()} cores.")
    print(f"Graded in {seconds[0]:.0f} s; the same download again took {seconds[1]:.0f} s.")


if __name__ == "__main__":
    main()
