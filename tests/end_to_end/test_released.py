"""What readers downloaded from an earlier release still runs to its end, with today's package."""

import pytest
from nbclient import NotebookClient

from loopkit.book._runs import Run
from tests.support import history, notebooks

pytestmark = pytest.mark.released

RELEASES = {"05fc514": 10, "70ee0a0": 14}  # each commit, and how many chapters it had
CHAPTERS = [f"chapters/{path.name}" for path in notebooks.CHAPTERS.values()]
OTHERS = ["index.ipynb", "chapters/errata.ipynb", "chapters/published-answers.ipynb"]
PAGES = [(commit, page) for commit, count in RELEASES.items() for page in CHAPTERS[:count] + OTHERS]


@pytest.mark.parametrize(("commit", "page"), PAGES)
def test_a_released_page_runs(commit, page, tmp_path):
    notebook = history.notebook(commit, page)
    published = notebooks.checked_answers(notebook)
    # A page whose code is still today's has just run under nbval, with this very package.
    if not Run(notebook, tmp_path).recall():
        NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    assert notebooks.checked_answers(notebook) == published
