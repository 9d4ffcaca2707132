"""A program written against a release still works. `end_to_end` runs the releases' notebooks."""

import json
import tomllib

import pytest
from packaging.version import Version

from tests.references import interface
from tests.support import notebooks

RELEASES = {p.stem: json.loads(p.read_text("utf-8")) for p in interface.FOLDER.glob("*.json")}


def parameters(words):
    """Return each argument's place and default, by its name, or by its place if it has no name."""
    names = [word.partition("=")[0] for word in words]
    by_place = next((i for i, name in enumerate(names) if name[0] == "*"), len(names))
    unnamed = names.index("/") if "/" in names else -1
    found = {}
    for i, (name, word) in enumerate(zip(names, words, strict=True)):
        if name not in ("*", "/"):
            place = i - (0 <= unnamed < i) if i < by_place else None
            key = "*" * name.count("*") or (place if i < unnamed else name)
            found[key] = place, word.partition("=")[2]
    return found


def breaks(released, today):
    """Return the arguments for which a call that once worked would fail, or mean something else."""
    was, now = parameters(released), parameters(today)
    kept = {
        name
        for name, (place, default) in was.items()
        if name in now and place in (None, now[name][0]) and default in ("", now[name][1])
    }
    needed = {name for name, (_, default) in now.items() if not default} - {"*", "**"}
    return (was.keys() | needed) - kept


@pytest.fixture(scope="module")
def today():
    return interface.describe(notebooks.ROOT)


@pytest.mark.parametrize("commit", sorted(RELEASES))
def test_every_name_is_called_as_it_was(commit, today):
    for name, released in RELEASES[commit]["names"].items():
        now = today["names"][name]
        assert (now is None) == (released is None), name
        assert not breaks(released or [], now or []), f"{name} took {released}, and takes {now}"


@pytest.mark.parametrize("commit", sorted(RELEASES))
def test_every_command_and_flag_is_still_there(commit, today):
    assert set(RELEASES[commit]["commands"]) - set(today["commands"]) == set()


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        ("a b=1 * c=2", ""),
        ("a b=1 d=3 * e=4 c=2 **more", ""),
        ("a=0 b=1 c=2", ""),
        ("x b=1 * c=2", "a x"),
        ("b=1 a=0 * c=2", "a b"),
        ("a * b=1 c=2", "b"),
        ("a b=2 * c=2", "b"),
        ("a b * c=2", "b"),
        ("a b=1 * c=2 d", "d"),
        ("a b=1", "c"),
        ("a / b=1 * c=2", "a 0"),
    ],
)
def test_what_counts_as_a_break(now, broken):
    assert set(map(str, breaks(["a", "b=1", "*", "c=2"], now.split()))) == set(broken.split())


def test_the_version_is_later_than_every_releases():
    project = tomllib.loads((notebooks.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert Version(project["version"]) > max(Version(r["version"]) for r in RELEASES.values())
