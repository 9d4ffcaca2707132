"""What a release promised: its public names and their arguments, its commands and their flags.

``python -m tests.references.interface COMMIT`` takes a release from git's history, has it describe
itself, and stores that in ``releases/COMMIT.json``.
"""

import argparse
import contextlib
import importlib
import inspect
import itertools
import json
import re
import runpy
import subprocess
import sys
import tempfile
import tomllib
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

FOLDER = Path(__file__).with_name("releases")
_PROGRAMS = ("loopkit", "tools.course")


def find(name: str) -> Any:
    """Return what a name such as ``Loop.radius`` or ``book.say`` stands for."""
    first, *rest = name.split(".")
    package = importlib.import_module("loopkit")
    found = getattr(package, first, None) or importlib.import_module(f"loopkit.{first}")
    for part in rest:
        found = getattr(found, "__dataclass_fields__", {}).get(part) or getattr(found, part)
    return found


def arguments(found: Any) -> list[str] | None:
    """Return how a function or class is called, as in ``["radius", "*", "turns=1"]``."""
    if not callable(found) or (isinstance(found, type) and issubclass(found, Warning)):
        return None
    words: list[str] = []
    for each in inspect.signature(found).parameters.values():
        stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(each.kind.name, "")
        if each.kind is each.KEYWORD_ONLY and not any(word[0] == "*" for word in words):
            words.append("*")
        words.append(
            stars + each.name + ("" if each.default is each.empty else f"={each.default!r}")
        )
        if each.kind is each.POSITIONAL_ONLY:
            words = [word for word in words if word != "/"] + ["/"]
    return words


def commands(root: Path) -> list[str]:
    """Return each command with each of its flags and choices, and each target of the Makefile."""
    targets = re.findall(r"(?m)^([a-z-]+):.*##", (root / "Makefile").read_text("utf-8"))
    flags = (line for program in _PROGRAMS for line in _flags(program, _parser(program)))
    return [*flags, *(f"make {target}" for target in targets)]


def _parser(program: str) -> argparse.ArgumentParser:
    """Start a program, and stop it as it begins to read its command line."""
    stop: dict[str, Any] = {"autospec": True, "side_effect": SystemExit}
    with (
        mock.patch.object(argparse.ArgumentParser, "parse_known_args", **stop) as parse,
        warnings.catch_warnings(action="ignore"),  # that the program has been imported already
        contextlib.suppress(SystemExit),
    ):
        runpy.run_module(program, run_name="__main__")
    return parse.call_args.args[0]


def _flags(command: str, parser: argparse.ArgumentParser) -> Iterator[str]:
    yield command
    places = (f"<{count}>" for count in itertools.count(1))
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from _flags(f"{command} {name}", inner)
        elif action.dest != "help":
            for flag in action.option_strings or [next(places)]:
                yield from (f"{command} {flag} {c}".strip() for c in action.choices or [""])


def describe(root: Path) -> dict[str, Any]:
    """Describe the loopkit that is imported, whose repository is at `root`."""
    names = (root / "tests/public-names.txt").read_text("utf-8").split()
    return {
        "version": tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"][
            "version"
        ],
        "names": {name: arguments(find(name)) for name in names},
        "commands": commands(root),
    }


def store(commit: str) -> None:
    program = "import json, pathlib, runpy, sys; describe = runpy.run_path(sys.argv[1])['describe']"
    program += "; print(json.dumps(describe(pathlib.Path())))"
    with tempfile.TemporaryDirectory() as folder:
        files = subprocess.check_output(["git", "archive", commit], cwd=FOLDER.parents[2])
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
        found = json.loads(
            subprocess.check_output([sys.executable, "-c", program, __file__], cwd=folder)
        )
    names = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in found["names"].items())
    flags = ",\n".join(map(json.dumps, found["commands"]))
    text = f'"version": "{found["version"]}", "names": {{\n{names}\n}}, "commands": [\n{flags}\n]'
    (FOLDER / f"{commit}.json").write_text(f"{{{text}}}\n", "utf-8")  # with a line for each


if __name__ == "__main__":
    store(sys.argv[1])
