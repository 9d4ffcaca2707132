"""The wheel that loopkit packs, and the first cell. `test_site.py` runs them with the real pip."""

import importlib.metadata
import io
import os
import shutil
import subprocess
import sys
import tomllib
import types
import zipfile

import pytest
from packaging.requirements import Requirement
from wheel.wheelfile import WheelFile

from loopkit._bundle import cell, sources, wheel
from tests.support import classroom, notebooks

PROJECT = tomllib.loads((notebooks.ROOT / "pyproject.toml").read_text("utf-8"))
SITE = "https://example.org/book/"
WHEEL = "loopkit-0.9.0-py3-none-any.whl"


def test_the_wheel_is_whole_by_the_reference_reader(tmp_path):
    (tmp_path / wheel.name()).write_bytes(wheel.pack(with_book=True))
    with WheelFile(tmp_path / wheel.name()) as archive:  # which holds each file to its digest
        files = {name: archive.read(name) for name in archive.namelist()}
    assert {"loopkit/book/published.toml", "loopkit/_book/handouts/hf-loop.ipynb"} <= files.keys()
    assert [name for name in files if "__pycache__" in name or "/." in name] == []
    graded = (text for name, text in files.items() if name.endswith(".ipynb"))
    assert not any(b"BEGIN SOLUTION" in text for text in graded)


def test_the_wheel_does_not_depend_on_when_it_is_packed():
    dates = {
        entry.date_time
        for entry in zipfile.ZipFile(io.BytesIO(wheel.pack(with_book=True))).infolist()
    }
    assert (dates, wheel.pack(with_book=True)) == (
        {(1980, 1, 1, 0, 0, 0)},
        wheel.pack(with_book=True),
    )


def test_a_draft_or_a_key_left_in_a_clone_is_not_packed(tmp_path, monkeypatch):
    ours = sources.of_book()
    for inside, path in ours.items():
        (tmp_path / inside).parent.mkdir(exist_ok=True)
        shutil.copy(path, tmp_path / inside)
    strays = ["chapters/midterm-key.ipynb", "chapters/old/draft.md", "handouts/marks.csv"]
    classroom.hand_in(tmp_path, dict.fromkeys([*strays, "chapters/photo.png"], "x"))
    with (tmp_path / "chapters/notation.md").open("a", encoding="utf-8") as page:
        page.write("![A loop](photo.png)")
    with (tmp_path / "_toc.yml").open("a", encoding="utf-8") as contents:
        contents.write("#      - file: chapters/midterm-key\n")
    monkeypatch.setattr(sources, "PACKAGE", tmp_path / "loopkit")
    assert sources.published().keys() == {*ours, "chapters/photo.png"}


def test_a_courses_wheel_holds_no_notebook():
    names = zipfile.ZipFile(io.BytesIO(wheel.pack(with_book=False))).namelist()
    assert "loopkit/coursework/__init__.py" in names
    assert [name for name in names if name.endswith(".ipynb")] == []


def test_the_book_is_what_the_build_tool_includes():
    included = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert {path.split("/")[0] for path in sources.of_book()} == included.keys()


def test_a_notebook_replaces_nothing_that_colab_has():
    lines = (notebooks.ROOT / "tests/colab.txt").read_text("utf-8").splitlines()
    has = dict(line.split()[0].split("==") for line in lines if not line.startswith("#"))
    project = PROJECT["project"]
    needs = map(Requirement, project["dependencies"] + project["optional-dependencies"]["notebook"])
    needs = [
        need for need in needs if need.name != "scikit-rf"
    ]  # which pip adds, replacing nothing
    needs += [
        need
        for need in map(Requirement, importlib.metadata.requires("scikit-rf"))
        if not need.marker
    ]
    assert [str(need) for need in needs if has[need.name] not in need.specifier] == []


@pytest.mark.parametrize(
    "path",
    [
        *notebooks.PATHS,
        *classroom.MASTERS.glob("*.ipynb"),
        *notebooks.ROOT.glob("handouts/*.ipynb"),
    ],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_notebook_opens_with_todays_cell(path):
    first = notebooks.read(path).cells[0]
    assert first.source == cell.SOURCE, "run make refresh assignments"
    assert (first.outputs, "nbgrader" in first.metadata) == ([], False)
    assert first.metadata.get("tags") == (["remove-cell"] if path in notebooks.PATHS else None)


class Laptop:
    """A Python that lacks loopkit, whose pip ends as it is told to, one outcome for each call."""

    def __init__(self):
        self.has_loopkit, self.outcomes, self.asked = False, [], []
        self.has = {"pip": "25.0", "python": (3, 11, 0)}

    def import_module(self, name):
        if not self.has_loopkit:
            raise ModuleNotFoundError("No module named 'loopkit'")

    def distributions(self, name):
        return [types.SimpleNamespace(version=self.has[name])] if self.has.get(name) else []

    def pip(self, command, **options):
        assert command[:4] == [sys.executable, "-m", "pip", "install"]
        self.asked += [word for word in command[4:] if not word.startswith("--")]
        outcome = self.outcomes.pop(0)
        self.has_loopkit = outcome.startswith("installs")
        return subprocess.CompletedProcess(command, outcome == "fails", "", f"pip {outcome}")

    def run(self, site="", outcomes=()):
        self.outcomes, names = list(outcomes), {}
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(importlib.metadata, "distributions", self.distributions)
            patch.setattr(subprocess, "run", self.pip)
            patch.setattr(sys, "modules", dict(sys.modules))
            patch.setattr(sys, "version_info", self.has["python"])
            patch.setattr(importlib, "import_module", self.import_module)
            exec(cell.addressed(cell.SOURCE, site), names)
        return names.keys() - {"__builtins__"}


@pytest.fixture
def laptop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Laptop()


def test_with_loopkit_there_the_cell_does_nothing(laptop, tmp_path, capsys):
    (tmp_path / WHEEL).touch()
    laptop.has_loopkit = True
    assert laptop.run(SITE) == {"set_up"}
    assert (laptop.asked, capsys.readouterr().out) == ([], "")


def test_the_latest_wheel_beside_the_notebook_comes_first_and_then_the_site(laptop, tmp_path):
    latest = "loopkit-0.10.0-py3-none-any.whl"
    for when, name in enumerate([WHEEL, latest, latest.replace(".whl", " (1).whl")], start=1):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (when * 1e8, when * 1e8))
    laptop.run(SITE, ["fails", "installs"])
    assert laptop.asked == [f"./{latest}[notebook]", SITE + cell.POINTER]


@pytest.mark.parametrize(
    ("beside", "site", "outcomes", "advice"),
    [
        ("", "", [], "Put the wheel"),
        ("", SITE, ["fails"], f"(?s)pip says why.*put the wheel.*{SITE}chapters/running.html"),
        (WHEEL.replace(".whl", " (1).whl"), "", [], rf"Rename .* \(1\).whl as {WHEEL}"),
        (WHEEL, "", ["fails"], "pip says why above.\n"),
        (WHEEL, SITE, ["puts it where this kernel does not look"], "Restart the kernel"),
    ],
)
def test_failing_that_it_says_what_to_do(laptop, tmp_path, capsys, beside, site, outcomes, advice):
    (tmp_path / beside).touch()
    with pytest.raises(RuntimeError, match=advice):
        laptop.run(site, outcomes)
    assert len(laptop.asked) == len(outcomes)
    assert capsys.readouterr().out.count("pip fails") == outcomes.count("fails")


@pytest.mark.parametrize(
    ("has", "advice"),
    [
        ({"python": (3, 10, 9)}, "Python 3.11"),
        ({"pip": ""}, "no pip"),
        ({"numpy": "1.26"}, "numpy 2"),
    ],
)
def test_a_python_that_will_not_do_is_left_as_it_is(laptop, has, advice):
    laptop.has |= has
    with pytest.raises(RuntimeError, match=advice):
        laptop.run(SITE)
    assert laptop.asked == []
    project = PROJECT["project"]
    assert (project["requires-python"], project["dependencies"][0]) == (">=3.11", "numpy>=2.0")


def test_numpy_stays_and_a_clash_with_another_package_is_shown(laptop, capsys):
    laptop.has["numpy"] = "2.0.2"
    laptop.run(SITE, ["installs, but something is incompatible"])
    assert laptop.asked == ["numpy==2.0.2", SITE + cell.POINTER]
    assert "something is incompatible" in capsys.readouterr().out


def test_the_cell_is_known_from_any_site_and_edition_but_not_with_work_added():
    assert cell.is_ours(cell.addressed(cell.SOURCE, SITE).replace("\n", " \r\n"))
    assert cell.is_ours('# Another title\ndef set_up(site):\n    pass\nset_up(site="")')
    before_the_call = cell.SOURCE.replace("\nset_up(", "\nimport math\nset_up(")
    for more in (f"{cell.SOURCE}\nimport math", f"import math\n{cell.SOURCE}", before_the_call):
        assert not cell.is_ours(more)
