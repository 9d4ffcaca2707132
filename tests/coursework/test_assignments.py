"""The assignments' checks, run in this process, and the secrecy of their answers."""

import ast
import dataclasses
import functools
import html
import inspect
import math
import re

import numpy as np
import pytest
import sympy as sp

from tests.coursework.wrong_answers import SLIPS
from tests.coursework.wrong_answers.slip import GUESS, LAW, LAWS, SLIP, SMALL, UNITS
from tests.support import notebooks
from tests.support.classroom import NAMES, answered, handout, master
from tests.support.model_answers import alone, before_marking

every_assignment = pytest.mark.parametrize("name", NAMES)
PROBLEMS = {
    (name, int(cell.id.split("-")[-2])): cell.metadata.nbgrader.points
    for name in NAMES
    for cell in master(name).cells
    if cell.id.endswith("tests")
}
every_problem = pytest.mark.parametrize(("name", "number"), PROBLEMS)


def run(notebook):
    """Return the points of each test cell, and the message of each visible check that fails."""
    return _run(tuple((cell.id, cell.source) for cell in notebooks.code_cells(notebook)))


@functools.cache  # a master that has no c or η is the same when they are rounded
def _run(cells):
    space, points, hints = {}, [], []
    for name, source in cells:
        role, tree = name.rpartition("-")[2], ast.parse(source)
        try:
            if role == "tests":
                last = tree.body.pop().value
                exec(compile(tree, name, "exec"), space)
                points.append(eval(ast.unparse(last), space))
            elif role != "plot":
                exec(source, space)
        except (AssertionError, NameError, NotImplementedError) as error:
            (points if role == "tests" else hints).append(0 if role == "tests" else str(error))
    return points, hints


@functools.cache
def hidden_test(name, number):
    """Return a problem's marker, and a function that marks any answer to it."""
    space, call = before_marking(name, number)
    marker = space["marker"]
    if all(map(np.isscalar, marker.arguments.values())):  # each answer is tried on the same cases
        marker = dataclasses.replace(marker, reference=functools.cache(marker.reference))

    def mark(function):
        try:
            student = dataclasses.replace(marker, function=function)
            return eval(call, {**space, "marker": student})
        except AssertionError:
            return 0

    return marker, mark


def full_marks(name):
    cells = (cell for cell in master(name).cells if cell.id.endswith("tests"))
    return [cell.metadata.nbgrader.points for cell in cells]


def test_there_are_eight():
    assert len(NAMES) == 8


@every_assignment
def test_the_master_passes_its_own_checks(name):
    assert run(master(name)) == (full_marks(name), [])


@pytest.fixture
def term_by_term(monkeypatch):
    """Most wrong integrands have the right terms with other factors, and those are known."""
    whole = sp.integrate

    def integrate(integrand, limits):
        terms = (t.as_independent(limits[0], as_Add=False) for t in sp.Add.make_args(integrand))
        return sum(factor * whole(rest, limits) for factor, rest in terms)

    monkeypatch.setattr(sp, "integrate", integrate)


@pytest.mark.usefixtures("term_by_term")
@pytest.mark.parametrize("slip", SLIPS, ids=lambda slip: f"{slip.assignment}: {slip.name}")
def test_a_wrong_answer_gets_its_hint_and_its_marks(slip):
    points, hints = run(alone(slip.notebook(), slip.problem))
    assert points == [slip.marks]
    assert slip.loses == PROBLEMS[slip.assignment, slip.problem] - points[0]
    assert len(hints) == 1 or not slip.hint
    assert slip.hint in "".join(hints)


@every_problem
def test_every_problem_has_wrong_answers_from_a_slip_to_a_guess(name, number):
    slips = [slip for slip in SLIPS if (slip.assignment, slip.problem) == (name, number)]
    full = PROBLEMS[name, number]
    (lone,) = {slip.marks for slip in slips if slip.kind in (SLIP, UNITS, SMALL)}
    laws = [slip.marks for slip in slips if slip.kind in (LAW, LAWS)]
    assert len({slip.name for slip in slips}) == len(slips) >= 4
    assert 0.8 * full <= lone < full
    assert 0 < max(laws) <= lone - 1
    assert {slip.marks for slip in slips if slip.kind == GUESS} == {0}
    assert all(abs(slip.marks - slip.deserves) <= 2 for slip in slips)


@every_problem
def test_ignoring_any_argument_costs_more_than_a_slip(name, number):
    marker, mark = hidden_test(name, number)
    slip = mark(lambda **case: 2 * marker.reference(**case))
    assert set(marker.arguments) == set(inspect.signature(marker.reference).parameters)
    for argument, held in marker.arguments.items():
        fixed = {argument: held}
        assert mark(lambda fixed=fixed, **case: marker.reference(**case | fixed)) <= slip - 1.5


@every_problem
def test_a_wrong_unit_on_any_argument_costs_the_same_as_a_slip(name, number):
    marker, mark = hidden_test(name, number)
    slip = mark(lambda **case: math.sqrt(2) * marker.reference(**case))
    assert 0.8 <= slip / PROBLEMS[name, number] < 0.9
    for argument in marker.arguments:
        for unit in (2, 1 / (2 * math.pi), 1e-6):

            def answer(argument=argument, unit=unit, **case):
                return marker.reference(**case | {argument: unit * case[argument]})

            assert mark(answer) == slip, (argument, unit)


@every_problem
def test_returning_an_argument_or_their_product_earns_nothing(name, number):
    marker, mark = hidden_test(name, number)
    for argument in marker.arguments:
        assert mark(lambda argument=argument, **case: case[argument]) == 0, argument
    assert mark(lambda **case: math.prod(case.values())) == 0


@every_assignment
def test_pasting_the_visible_numbers_passes_the_checks_and_earns_nothing(name):
    notebook = master(name)
    for answer, check in zip(notebook.cells, notebook.cells[1:], strict=False):
        if check.id.endswith("check"):
            number = re.search(r"expected=(.*),", check.source)[1]
            symbolic = re.search(r"formula\((\w+)\)", check.source)
            head = answer.source.partition("\n")[0]
            answer.source = (
                f"{symbolic[1]} = {number}" if symbolic else f"{head}\n    return {number}"
            )
    assert run(notebook) == ([0] * len(full_marks(name)), [])


@every_assignment
@pytest.mark.parametrize("eta", ["377", "(120 * np.pi)"])
def test_rounded_constants_earn_full_marks(name, eta):
    notebook = master(name)
    for cell in notebook.cells:
        cell.source = cell.source.replace("lk.SI.c", "3e8").replace("lk.SI.eta", eta)
    assert run(notebook) == (full_marks(name), [])


def test_calling_loopkit_under_another_name_earns_nothing():
    old = "return (right + left) / abs(right - left)"
    new = "from loopkit.polarization import axial_ratio as mine\n    return mine(e_theta, e_phi)"
    points, hints = run(answered("polarisation", old, new))
    assert points == [8, 0, 9]
    assert "Write this yourself" in hints[0]


@every_assignment
def test_the_model_judgement_keeps_to_its_own_limit(name):
    (judgement,) = (cell for cell in master(name).cells if cell.id.endswith("judgement"))
    assert len(" ".join(judgement.source.splitlines()[1:-1]).split()) <= 150


def secrets():
    """The telling lines of every solution and hidden test."""
    for name in NAMES:
        text = "\n".join(cell.source for cell in master(name).cells)
        for block in re.findall(r"### BEGIN [A-Z ]+\n(.*?)### END", text, flags=re.DOTALL):
            yield from (line.strip() for line in block.splitlines() if len(line.strip()) > 45)


@every_assignment
def test_a_student_version_holds_no_secret(name):
    text = "\n".join(cell.source for cell in handout(name).cells)
    assert "YOUR CODE HERE" in text
    assert [line for line in [*secrets(), "### BEGIN", "Marker"] if line in text] == []


@pytest.mark.built
def test_the_built_book_offers_the_student_versions_and_holds_no_secret():
    site, lines = notebooks.ROOT / "_build/html", list(secrets())
    assert {path.stem for path in site.glob("_downloads/*/*.ipynb")} >= set(NAMES)
    assert len(lines) > 50
    for path in site.rglob("*"):
        if path.suffix == ".ipynb":
            text = "\n".join(cell.source for cell in notebooks.read(path).cells)
        elif path.suffix in (".html", ".md", ".txt", ".py") or path.name == "searchindex.js":
            text = html.unescape(re.sub(r"<[^>]*>", "", path.read_text("utf-8")))
        else:
            continue
        assert [line for line in lines if line in text] == [], path
