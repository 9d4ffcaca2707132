"""The site's address, the pins' markers, and the branch for Colab and Binder."""

import os
import re
import subprocess

import pytest
import yaml

from loopkit.book._sphinx.addresses import BRANCH, Address
from tests.support import notebooks
from tools import pins

ON_ACTIONS = {"GITHUB_REPOSITORY": "school/loops"}


@pytest.mark.parametrize(
    ("typed", "site", "repository"),
    [
        ("https://owner.github.io/my.book", "https://owner.github.io/my.book/", "owner/my.book"),
        (" https://Owner.github.io/b/index.html\n", "https://Owner.github.io/b/", "Owner/b"),
        ("https://owner.github.io", "https://owner.github.io/", "owner/owner.github.io"),
        ("https://example.org/~ee/loops//", "https://example.org/~ee/loops/", ""),
        ("https://private.pages.github.io/", "https://private.pages.github.io/", ""),
        ("https://owner.github.io.example.org", "https://owner.github.io.example.org/", ""),
        ("http://localhost:8000/book", "http://localhost:8000/book/", ""),
    ],
)
def test_an_address_names_its_repository_or_leaves_that_to_actions(typed, site, repository):
    assert Address.read({"LOOPKIT_SITE": typed}) == Address(site, repository)
    on_actions = Address.read({"LOOPKIT_SITE": typed, **ON_ACTIONS})
    assert on_actions == Address(site, repository or "school/loops")


@pytest.mark.parametrize("environment", [{}, ON_ACTIONS, {"LOOPKIT_SITE": "", **ON_ACTIONS}])
def test_without_the_setting_nothing_is_guessed(environment):
    assert Address.read(environment) == Address("", "")
    assert Address.read(environment).launchers("index.ipynb") == {}


@pytest.mark.parametrize(
    "typed",
    [
        "owner.github.io/book",
        "https://",
        "file:///book",
        "https://example.org/my book",
        "https://example.org/book?page=1",
        "https://example.org/#top",
        "https://name:secret@example.org/",
        'https://example.org/")',
        "https://example.org/${HOME}",
        "https://example.org/\n--index-url",
    ],
)
def test_what_is_not_plainly_an_address_is_refused(typed):
    with pytest.raises(ValueError, match="LOOPKIT_SITE must be the address"):
        Address.read({"LOOPKIT_SITE": typed})


def workflow(name):
    return yaml.safe_load((notebooks.ROOT / f".github/workflows/{name}.yml").read_text("utf-8"))


def test_the_workflow_tests_every_python_that_is_claimed():
    claimed = pins.pythons()
    assert workflow("ci")["jobs"]["systems"]["strategy"]["matrix"]["python"] == claimed
    for page in ("README.md", "chapters/running.md"):
        assert f"{claimed[0]} to {claimed[-1]}" in (notebooks.ROOT / page).read_text("utf-8")


def test_pins_are_chosen_for_the_other_system_and_not_for_this_one():
    lines = """# a comment
        old==1 ; python_full_version < '3.12'
        new==2 ; python_full_version >= '3.12'
        console==3 ; os_name == 'nt'"""
    linux, *_, windows = pins.SYSTEMS
    assert pins.pins_for(lines, linux, "3.11") == ["old==1"]
    assert pins.pins_for(lines, windows, "3.15") == ["new==2", "console==3"]


def test_no_page_has_pip_clone_a_folder():
    """If the folder is a shallow clone, git starts processes without end."""
    pages = [notebooks.ROOT / "README.md", *notebooks.ROOT.glob("*/*.md")]
    command = re.compile(r"pip install.*git\+file:")
    assert [page.name for page in pages if command.search(page.read_text("utf-8"))] == []


@pytest.mark.skipif(os.name == "nt", reason="the workflow runs this on Linux")
def test_the_workflows_push_replaces_the_branch_and_touches_nothing_else(tmp_path):
    def git(*arguments, cwd=tmp_path / "clone"):
        who = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgSign=0"]
        done = subprocess.run(["git", *who, *arguments], cwd=cwd, capture_output=True, check=True)
        return done.stdout.decode().split()

    script = (notebooks.ROOT / "tools/push-notebooks.sh").read_bytes()
    files = {"tools/push-notebooks.sh": script, ".gitignore": b"_build/\n"}
    for name, content in files.items():
        (tmp_path / "origin" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "origin" / name).write_bytes(content)
    git("init", "--initial-branch", "main", cwd=tmp_path / "origin")
    git("add", "--all", cwd=tmp_path / "origin")
    git("commit", "--message", "The book", cwd=tmp_path / "origin")
    git("clone", "origin", "clone", cwd=tmp_path)
    step = workflow("publish")["jobs"]["notebooks"]["steps"][-1]["run"]
    (folder := tmp_path / "clone/_build/published-notebooks").mkdir(parents=True)
    assert subprocess.run(step, shell=True, cwd=tmp_path / "clone", check=False).returncode
    (folder / "runtime.txt").touch()
    for name in ("first.ipynb", "second.ipynb"):
        (folder / name).touch()
        subprocess.run(step, shell=True, cwd=tmp_path / "clone", check=True)
        assert git("ls-tree", "--name-only", f"origin/{BRANCH}") == sorted([name, "runtime.txt"])
        (folder / name).unlink()
    assert git("rev-list", "--count", f"origin/{BRANCH}") == ["1"]
    assert git("status", "--short", "--branch") == ["##", "main...origin/main"]
