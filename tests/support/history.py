"""Files as an earlier commit had them. A clone that lacks the commit skips the test."""

import subprocess

import nbformat
import pytest

from tests.support import notebooks


def _git(commit, *arguments):
    here = {"cwd": notebooks.ROOT, "capture_output": True}
    if subprocess.run(["git", "cat-file", "-e", commit], check=False, **here).returncode:
        pytest.skip(f"this clone's history does not reach {commit}")
    return subprocess.run(["git", *arguments], check=True, **here).stdout


def archive(commit):
    return _git(commit, "archive", commit)


def notebook(commit, path):
    return nbformat.reads(_git(commit, "show", f"{commit}:{path}").decode(), as_version=4)


def paths(commit, *places):
    """Return the notebooks that a commit had in some places; none, if it is out of reach."""
    command = ["git", "ls-tree", "-r", "--name-only", commit, *places]
    done = subprocess.run(command, cwd=notebooks.ROOT, capture_output=True, text=True, check=False)
    return [path for path in done.stdout.split() if path.endswith(".ipynb")]
