"""A chapter downloaded from an earlier release still runs to its end, with today's package."""

import subprocess

import nbformat
import notebooks
import pytest
from nbclient import NotebookClient

pytestmark = pytest.mark.released

RELEASES = {"05fc514": 10}  # each commit, and how many chapters it had
CHAPTERS = [f"chapters/{path.name}" for path in notebooks.CHAPTERS.values()]
OTHERS = ["index.ipynb", "chapters/errata.ipynb", "chapters/published-answers.ipynb"]
PAGES = [(commit, page) for commit, count in RELEASES.items() for page in CHAPTERS[:count] + OTHERS]


def git(*arguments):
    return subprocess.run(["git", *arguments], cwd=notebooks.ROOT, capture_output=True, check=False)


@pytest.mark.parametrize(("commit", "page"), PAGES)
def test_a_released_page_runs(commit, page, tmp_path):
    if git("cat-file", "-e", commit).returncode:
        pytest.skip(f"this clone's history does not reach {commit}")
    notebook = nbformat.reads(git("show", f"{commit}:{page}").stdout.decode(), as_version=4)
    published = notebooks.checked_answers(notebook)
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    assert notebooks.checked_answers(notebook) == published
