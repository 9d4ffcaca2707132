"""The command line, the README, and the shape of the package."""

import ast
import importlib
import re
from pathlib import Path

import pytest

import loopkit as lk
from loopkit.__main__ import _main
from tests.support import notebooks

PACKAGE = Path(lk.__file__).parent
LAYERS = [
    {"book", "coursework", "_course", "_bundle", "_bench", "_smith", "__main__", "__init__"},
    {
        "design",
        "exposure",
        "staggered",
        "hf_loop",
        "small_loop",
        "monopole",
        "dipole",
        "link",
        "polarization",
        "winding",
        "receiving",
        "measure",
    },
    {"_solver"},
    {"_ring", "_current", "_bent_current", "_fields"},
    {"_shapes"},
    {
        "_checks",
        "_chunks",
        "_markdown",
        "_conductor",
        "_constants",
        "_geometry",
        "_proximity",
        "_quadrature",
    },
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names}


def test_imports_point_one_way():
    for path in PACKAGE.rglob("*.py"):
        own = DEPTH[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("loopkit"):
                names = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                assert all(DEPTH.get(name, 0) >= own for name in names), f"{path}: {names}"


def test_no_public_name_has_gone():
    """Programs are written against these. Add to the list; never take from it."""
    for name in (Path(__file__).parent / "public-names.txt").read_text("utf-8").split():
        first, *rest = name.split(".")
        found = getattr(lk, first, None) or importlib.import_module(f"loopkit.{first}")
        for part in rest:
            fields = getattr(found, "__dataclass_fields__", {})
            found = fields.get(part) or getattr(found, part)
        assert found is not None


def test_the_readmes_example_prints_what_it_says(capsys):
    code = re.search(
        r"```python\n(.*?)```", (notebooks.ROOT / "README.md").read_text("utf-8"), re.S
    )[1]
    exec(code, {})
    assert capsys.readouterr().out.strip() == code.rpartition("# ")[2].strip()


def test_the_readme_counts_the_published_numbers():
    from loopkit import book

    assert f"**{book.published_count()} published numbers**" in (
        notebooks.ROOT / "README.md"
    ).read_text("utf-8")


def test_copy_writes_the_book_without_the_masters(tmp_path):
    _main(["copy", str(tmp_path / "my book")])
    written = {path.relative_to(tmp_path / "my book").as_posix() for path in tmp_path.rglob("*.*")}
    assert {"_config.yml", "chapters/01-monopole.ipynb", "handouts/hf-loop.ipynb"} <= written
    assert not any(
        "BEGIN SOLUTION" in path.read_text("utf-8") for path in tmp_path.rglob("*.ipynb")
    )


def test_copy_refuses_to_overwrite(tmp_path):
    (tmp_path / "_toc.yml").write_text("mine")
    for folder in (tmp_path, tmp_path / "_toc.yml"):
        with pytest.raises(SystemExit, match="already exists"):
            _main(["copy", str(folder)])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(("flag", "text"), [("--help", "copy"), ("--version", "loopkit 0.")])
def test_help_and_version(capsys, flag, text):
    with pytest.raises(SystemExit, match="0"):
        _main([flag])
    assert text in capsys.readouterr().out
