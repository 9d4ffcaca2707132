"""Course folders as each release made them: ``python -m tests.references.courses``.

Each release is taken from git's history and run. Its folders, and the downloads that it graded, go
into ``courses-COMMIT.tar.xz``. Logs and wheels are left out, and the paths in tracebacks shortened.
"""

import csv
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
#: The releases that wrote formats 1 and 2, and a commit between them with the first one's problems.
FORMAT_1, OLD_PROBLEMS, FORMAT_2 = "05fc514", "d3cb70f", "70ee0a0"
ONE, TWO = "Student One", "Student Two"
CANVAS = "threestudent_LATE_12345_67890_small-loop"
EVERYTHING = "answer", "plot", "judgement"


def stored(commit: str) -> Path:
    return HERE / f"courses-{commit}.tar.xz"


def _git(*arguments: str) -> bytes:
    return subprocess.check_output(["git", *arguments], cwd=HERE.parents[1])


def _paper(
    commit: str, author: str, answers: tuple[str, ...] = EVERYTHING, name: str = "small-loop"
) -> Any:
    """Return a commit's handout, with the master's answers in the cells whose ids end so."""
    handout, master = (
        json.loads(_git("show", f"{commit}:{folder}/{name}.ipynb"))
        for folder in ("handouts", "assignments")
    )
    for cell, solved in zip(handout["cells"], master["cells"], strict=True):
        if cell["id"].endswith(answers):
            text = "".join(line for line in solved["source"] if " SOLUTION" not in line).strip()
            cell["source"] = f"{text}\n# {author}" if cell["cell_type"] == "code" else text
            cell["source"] += f" R<sub>r</sub>, says {author}." * cell["id"].endswith("judgement")
    return handout


def _cell(paper: Any, ending: str) -> Any:
    return next(cell for cell in paper["cells"] if cell["id"].endswith(ending))


def _with_code(paper: Any, ending: str, code: str) -> Any:
    cell = {**_cell(paper, "imports"), "id": "added", "metadata": {}, "source": code}
    paper["cells"].insert(paper["cells"].index(_cell(paper, ending)) + 1, cell)
    return paper


@dataclass
class _Course:
    release: Path
    root: Path

    def run(self, step: str, *arguments: str | Path) -> None:
        command = [sys.executable, "-m", "tools.course", step, self.root, *arguments]
        path = os.pathsep.join(filter(None, [str(self.release), os.environ.get("PYTHONPATH")]))
        subprocess.check_call(command, cwd=self.release, env={**os.environ, "PYTHONPATH": path})

    def grade(self, download: str, files: dict[str, Any], name: str = "small-loop") -> None:
        for file, paper in files.items():
            path = self.root.with_name(download) / f"{file}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(paper if isinstance(paper, str) else json.dumps(paper), "utf-8")
        self.run("grade", name, self.root.with_name(download))

    def mark(self, student: str, cell: str, score: float, comment: str | None = None) -> None:
        from nbgrader.api import Gradebook

        rows = csv.DictReader(io.StringIO((self.root / "grades.csv").read_text("utf-8-sig")))
        key = next(row["feedback"].split("/")[1] for row in rows if row["student"] == student)
        where = f"small-loop-{cell}", "small-loop", "small-loop", key
        with Gradebook(f"sqlite:///{self.root}/gradebook.db") as book:
            grade = book.find_grade(*where)
            grade.manual_score, grade.needs_manual_grade = score, False
            book.find_comment(*where).manual_comment = comment
            book.db.commit()


def _format_1(release: Path, folder: Path) -> None:
    course = _Course(release, folder / "first week")
    course.run("assignments")
    course.grade("one", {ONE: _paper(FORMAT_1, "one")})
    course.mark(ONE, "judgement", 7, "Well argued.")

    course, old, early = _Course(release, folder / "term"), OLD_PROBLEMS, ("1-answer",)
    course.grade("first", {ONE: _paper(old, "one", early), "Crashed": _paper(old, "crashed")})
    course.mark("Crashed", "judgement", 4)
    _cell(edited := _paper(old, "edited"), "1-tests")["source"] = "8"
    second = {
        ONE: _paper(old, "one"),
        f"{TWO}/small-loop": _paper(old, "two", early),
        f"{TWO}/small-loop (1)": _paper(old, "two"),
        CANVAS: _paper(FORMAT_1, "three"),
        "Édith Éditée": edited,
        "Blank": _paper(old, "", ()),
        "Below": _with_code(_paper(old, "below", early), "plot", "plt.plot([1, 2])"),
        "Corrupt": "{",
        "Crashed": _with_code(_paper(old, "crashed"), "imports", "import os; os._exit(1)"),
    }
    course.grade("second", second)
    course.mark(ONE, "judgement", 7, "Well argued.")
    course.mark(CANVAS, "plot", 5)
    course.grade("monopole", {ONE: _paper(old, "one", name="monopole")}, "monopole")


def _format_2(release: Path, folder: Path) -> None:
    course, roster = _Course(release, folder / "term"), folder / "roster.csv"
    roster.write_text(f"Name,ID\n{ONE},101\n{TWO},102\nStudent Three,103\n", "utf-8")
    course.run("roster", roster)
    papers = {ONE: _paper(FORMAT_2, "one"), TWO: _paper(FORMAT_2, "two", ("1-answer",))}
    course.grade("first", {**papers, "Nobody": _paper(FORMAT_2, "nobody")})
    course.mark(ONE, "plot", 5)
    course.mark(ONE, "judgement", 3, "Thin.")
    course.mark("Nobody", "judgement", 6, "Whose is this?")
    course.run("remove", "Nobody")
    _cell(papers[ONE], "judgement")["source"] += " On second thoughts, take the frame."
    course.grade("second", papers)
    course.mark(ONE, "judgement", 7, "Well argued.")
    course.run("late", "small-loop", TWO)
    course.run("export", "small-loop", "--to", "canvas")


def _pack(folder: Path, archive: Path, paths: dict[str, str]) -> None:
    files = (path for path in folder.rglob("*") if path.is_file())
    kept = (path for path in files if path.suffix not in (".log", ".whl", ".zip"))
    with tarfile.open(archive, "w:xz") as tar:
        for path in sorted(kept, key=lambda path: (path.suffix, path)):  # like beside like
            data = path.read_bytes()
            for long, short in paths.items() if path.suffix in (".ipynb", ".html") else ():
                data = data.replace(long.encode(), short.encode())
            entry = tarfile.TarInfo(path.relative_to(folder).as_posix())
            entry.size, entry.mtime = len(data), path.stat().st_mtime  # format 1 has no other order
            tar.addfile(entry, io.BytesIO(data))


def main() -> None:
    for commit, make in (FORMAT_1, _format_1), (FORMAT_2, _format_2):
        with tempfile.TemporaryDirectory() as scratch:
            release, folder = Path(scratch, "release"), Path(scratch, "made")
            with tarfile.open(fileobj=io.BytesIO(_git("archive", commit))) as tar:
                tar.extractall(release)
            folder.mkdir()
            make(release, folder)
            paths = {f"{scratch}/": "", sys.prefix: "venv", sys.base_prefix + "/lib": "lib"}
            _pack(folder, stored(commit), paths)


if __name__ == "__main__":
    main()
