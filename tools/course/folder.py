"""A course folder: an ordinary nbgrader course, plus a record of what was received."""

import contextlib
import hashlib
import json
import os
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parents[2]
MASTERS = ROOT / "assignments"
FORMAT = 1
CONFIG = """\
c = get_config()  # noqa: F821
c.Execute.timeout = 30  # seconds for one cell
"""


class CourseError(Exception):
    """Something that the instructor can put right."""


def environment() -> dict[str, str]:
    """Return the environment for nbgrader, which calls other programs installed beside it."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    return {**os.environ, "PATH": path, "PYTHONUTF8": "1"}


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:10]


def assignments() -> list[str]:
    return sorted(path.stem for path in MASTERS.glob("*.ipynb"))


def write(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(data)
    partial.replace(path)


@dataclass(frozen=True)
class Course:
    root: Path

    @classmethod
    def open(cls, path: Path) -> "Course":
        """Open a course, creating it if the folder is new or empty."""
        root = path.expanduser().resolve()
        if root.is_relative_to(ROOT):
            raise CourseError(
                f"the course must be outside the repository, where no clean-up can reach it, "
                f"got {root}"
            )
        config = root / "nbgrader_config.py"
        if not config.exists():
            if root.exists() and (root.is_file() or any(root.iterdir())):
                raise CourseError(f"{root} is not a course; name a new or empty folder")
            write(config, CONFIG.encode())
        return cls(root)

    def master(self, assignment: str) -> Path:
        return self.root / "source" / assignment / f"{assignment}.ipynb"

    def handout(self, assignment: str) -> Path:
        return self.root / "release" / assignment / f"{assignment}.ipynb"

    def file(self, step: str, student: str, assignment: str, suffix: str = ".ipynb") -> Path:
        return self.root / step / student / assignment / f"{assignment}{suffix}"

    def release(self, assignment: str) -> None:
        """Make the student version from the course's own master, which is copied in only once."""
        if not self.master(assignment).exists():
            if assignment not in assignments():
                raise CourseError(f"assignment must be one of {assignments()}, got {assignment!r}")
            write(self.master(assignment), (MASTERS / f"{assignment}.ipynb").read_bytes())
        master, handout = self.master(assignment), self.handout(assignment)
        made_from = handout.with_name(".master")
        needed = handout, made_from, self.root / "gradebook.db"
        version = digest(master.read_bytes()).encode()
        if all(p.exists() for p in needed) and made_from.read_bytes() == version:
            return
        if failure := self.nbgrader("generate_assignment", assignment, "--force"):
            raise CourseError(f"nbgrader could not prepare {master}: {failure}")
        write(made_from, version)

    def nbgrader(self, *arguments: str, seconds: float | None = None) -> str | None:
        """Run one nbgrader command. Return why it failed, or None."""
        log = self.root / "nbgrader.log"
        with log.open("ab") as stream:
            start = stream.tell()
            process = psutil.Popen(
                [sys.executable, "-m", "nbgrader", *arguments],
                cwd=self.root,
                env=environment(),
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=stream,
            )
            try:
                status = process.wait(seconds)
            except psutil.TimeoutExpired:
                for each in [*process.children(recursive=True), process]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        each.kill()
                process.wait()
                return f"it was still running after {seconds:g} s, and was stopped"
        if not status:
            return None
        lines = log.read_bytes()[start:].decode(errors="replace").splitlines()
        if any("CellTimeoutError" in line for line in lines):
            return "a cell ran too long and would not be interrupted, so the notebook was stopped"
        errors = [line.strip() for line in lines if "Error" in line]
        return f"{errors[-1] if errors else 'nbgrader failed'} (see {log.name})"

    def forget(self, student: str, assignment: str) -> None:
        """Remove what nbgrader derived from a submission. The gradebook is left alone."""
        for step in ("autograded", "feedback"):
            shutil.rmtree(self.file(step, student, assignment).parent, ignore_errors=True)

    def load_record(self) -> dict[str, Any]:
        """Return what is known of each submission: ``record[assignment][student]``."""
        path = self.root / "submissions.json"
        if not path.exists():
            return {}
        try:
            stored = json.loads(path.read_text("utf-8"))
            version, record = stored["format"], stored["assignments"]
        except (ValueError, KeyError, TypeError) as error:
            raise CourseError(
                f"{path} is damaged ({error}); move it away and grade again"
            ) from None
        if version != FORMAT:
            raise CourseError(f"{path} has format {version}, which needs a newer loopkit")
        return dict(record)

    def save_record(self, record: dict[str, Any]) -> None:
        text = json.dumps({"format": FORMAT, "assignments": record}, indent=1)
        write(self.root / "submissions.json", text.encode())
