"""The stored notebooks keep the rules, and the rules can fail."""

import dataclasses
import re
import string

import pytest
from nbformat import v4

from loopkit.book._show import answer_key
from tests.support import notebooks

every_notebook = pytest.mark.parametrize("path", notebooks.PATHS, ids=lambda path: path.stem)
every_chapter = pytest.mark.parametrize(
    "number", notebooks.CHAPTERS, ids=lambda number: notebooks.CHAPTERS[number].stem
)


@every_notebook
@pytest.mark.parametrize(
    "rule",
    [
        notebooks.unexecuted,
        notebooks.opted_out,
        notebooks.unbacked_numbers,
        notebooks.unseen_names,
        notebooks.unproved_equations,
        notebooks.unstable_plots,
    ],
)
def test_notebook_keeps_the_rule(path, rule):
    assert rule(notebooks.read(path)) == []


@every_notebook
def test_notebook_is_in_the_book_and_plain(path):
    assert path.stem in (notebooks.ROOT / "_toc.yml").read_text("utf-8")
    assert "image/png" not in path.read_text("utf-8"), "run make refresh"
    assert not re.search(r"```\{|\{\w+\}`", notebooks.prose(notebooks.read(path)))


def test_every_published_answer_is_checked_by_its_chapter():
    checked = {
        n: notebooks.checked_answers(notebooks.read(p)) for n, p in notebooks.CHAPTERS.items()
    }
    answers = answer_key.load().answers
    assert [key for key, a in answers.items() if key not in checked.get(a.chapter, ())] == []


def test_every_number_in_an_erratum_or_a_note_is_shown_by_its_chapter():
    for erratum in [*answer_key.load().errata, *answer_key.load().notes]:
        shown = notebooks.outputs(notebooks.read(notebooks.CHAPTERS[erratum.chapter]))
        values = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", shown)]
        for digits, _ in notebooks.quantities(" ".join(dataclasses.astuple(erratum)[-2:])):
            places = len(digits.partition(".")[2])
            assert digits in {f"{value:.{places}f}" for value in values}, erratum.where


@every_chapter
def test_figures_and_equations_are_numbered_in_order(number):
    notebook = notebooks.read(notebooks.CHAPTERS[number])
    for found in (notebooks.figures(notebook), notebooks.equations(notebook)):
        assert found == [f"{number}.{i + 1}" for i in range(len(found))]
        assert found


@every_chapter
def test_the_text_discusses_every_figure(number):
    notebook = notebooks.read(notebooks.CHAPTERS[number])
    mentioned = re.findall(r"Figure (\d+\.\d+)", notebooks.prose(notebook))
    assert set(notebooks.figures(notebook)) <= set(mentioned)


@every_chapter
def test_five_exercises_have_solutions_and_five_problems_have_answers(number):
    text = notebooks.prose(notebooks.read(notebooks.CHAPTERS[number]))
    headings = re.findall(r"^#+ (Exercise|Solution|Problem|Answer)\b", text, re.M)
    solved, set_ = headings.count("Exercise"), headings.count("Problem")
    assert headings == ["Exercise", "Solution"] * solved + ["Problem", "Answer"] * set_
    assert solved >= 5
    assert set_ >= 5 or number == 4  # which solves all twelve of the textbook's


@every_notebook
def test_exercises_are_lettered_in_order_and_those_cited_exist(path):
    heading = re.compile(r"^### ((?:Exercise|Problem) (\d+)([A-Z]))", re.M)
    book = "\n".join(notebooks.prose(notebooks.read(other)) for other in notebooks.PATHS)
    notebook = notebooks.read(path)
    text = notebooks.prose(notebook) + notebooks.outputs(notebook)
    letters = "".join(letter for _, _, letter in heading.findall(text))
    assert letters == string.ascii_uppercase[: len(letters)]
    cited = {" ".join(name.split()) for name in re.findall(r"(?:Exercise|Problem)\s\d+[A-Z]", text)}
    assert cited <= {name for name, _, _ in heading.findall(book)}


def made_up(source="x = 1", shows="", text="", **fields):
    cell = v4.new_code_cell(source, **{"execution_count": 1, **fields})
    cell.outputs = [v4.new_output("display_data", {"text/markdown": shows})]
    return v4.new_notebook(cells=[v4.new_markdown_cell(text), cell])


def test_an_unexecuted_cell_is_caught():
    assert notebooks.unexecuted(made_up(execution_count=None))


@pytest.mark.parametrize("tag", ["nbval-skip", "nbval-ignore-output", "raises-exception"])
def test_a_tag_that_opts_out_is_caught(tag):
    assert notebooks.opted_out(made_up(metadata={"tags": [tag]}))


@pytest.mark.parametrize("comment", ["NBVAL_SKIP", "PYTEST_VALIDATE_IGNORE_OUTPUT"])
def test_a_comment_that_opts_out_is_caught(comment):
    assert notebooks.opted_out(made_up(f"# {comment}\nprint(1.5)"))


def test_a_name_from_a_folded_cell_is_caught():
    notebook = made_up("x = y = 1", metadata={"tags": ["hide-input"]})
    notebook.cells.append(v4.new_code_cell("y = 2\nprint(x, y)"))
    assert notebooks.unseen_names(notebook) == ["x"]


def test_an_equation_in_sympys_own_order_is_caught():
    proved = 'book.equation("L", written(L, "mu*b"), rf"{written(L, f)} + 1", number="1.1")'
    assert notebooks.unproved_equations(made_up(proved)) == []
    assert notebooks.unproved_equations(made_up('book.equation("L", 2 * L)')) == ["2 * L"]


def test_a_plot_that_depends_on_fonts_is_caught():
    assert notebooks.unstable_plots(made_up("ax.clabel(lines)")) == ["clabel"]


def test_a_stale_number_is_caught():
    text = "At 15 MHz it is 41.7 Ω, or 63 %; see Eq. (2.4)."
    assert notebooks.unbacked_numbers(made_up("f = 15e6", "41.7 and 63", text)) == []
    assert notebooks.unbacked_numbers(made_up("f = 16e6", "41.8 and 64", text)) == [
        "15 MHz",
        "41.7 Ω",
        "63 %",
    ]


def test_a_number_typed_into_a_computed_sentence_is_caught():
    typed = made_up('book.say(f"It is 41.7 Ω at {f} Hz.")', "It is 41.7 Ω at 5 Hz.")
    assert notebooks.unbacked_numbers(typed) == ["41.7 Ω"]
