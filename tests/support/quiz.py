"""An assignment with the cells and points of the book's, but no physics, and so quick to run."""

import copy
import functools

from nbformat import v4
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, ComputeChecksums, LockCells

from tests.support.classroom import cell, typed_into

#: Each problem's function, its right answer, what that gives for 2, and its points.
PROBLEMS = [
    ("double", "2 * x", 4, 8),
    ("area", "math.pi * x**2", 12.566, 9),
    ("rms", "x / math.sqrt(2)", 1.414, 9),
]
OTHER_PROBLEMS = [(f"other_{function}", *rest) for function, *rest in PROBLEMS]
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


def named(name, source, make=v4.new_code_cell, **role):
    role = {"grade": "points" in role, "solution": False, "locked": "solution" not in role, **role}
    metadata = {"nbgrader": {"grade_id": name, "schema_version": 3, **role}}
    return make(source, id=name, metadata=metadata)


def solution(text, indent=""):
    return "\n".join(indent + line for line in ("### BEGIN SOLUTION", text, "### END SOLUTION"))


def master(problems=PROBLEMS):
    prose = v4.new_markdown_cell
    cells = [named("quiz-imports", "import math")]
    for n, (function, answer, value, points) in enumerate(problems, start=1):
        code = f"def {function}(x):\n" + solution(f"return {answer}", "    ")
        test = f"{points} if math.isclose({function}(2), {value}, rel_tol=0.01) else 0.0"
        hidden = f"# The tests.\n### BEGIN HIDDEN TESTS\n{test}\n### END HIDDEN TESTS"
        cells += [
            named(f"quiz-{n}-text", f"Write `{function}`.", prose),
            named(f"quiz-{n}-answer", code, solution=True),
            named(f"quiz-{n}-tests", hidden, points=points),
        ]
    cells += [
        named("quiz-plot", solution("print('/\\\\')"), solution=True, points=6),
        named("quiz-judgement-text", "Which would you take?", prose),
        named("quiz-judgement", solution("The larger."), prose, solution=True, points=8),
    ]
    return v4.new_notebook(cells=cells, metadata=KERNEL)


def handout(problems=PROBLEMS):
    return copy.deepcopy(_handout(tuple(problems)))


@functools.cache
def _handout(problems):
    notebook = master(problems)
    for step in LockCells, ClearSolutions, ClearHiddenTests, ComputeChecksums:
        notebook, _ = step().preprocess(notebook, {})
    return notebook


def finished(author="", problems=PROBLEMS):
    """Full marks, with a judgement that no other author has."""
    notebook = typed_into(handout(problems), master(problems))
    cell(notebook, "judgement").source += f" So says {author}."
    return notebook


def early(author=""):
    """Only the first problem, for 8 of 26."""
    notebook = handout()
    cell(notebook, "1-answer").source = cell(finished(), "1-answer").source + f"  # {author}"
    return notebook
