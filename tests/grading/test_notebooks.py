"""Reading a student's notebook, and what is made of it before it runs."""

import json

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbconvert.filters import markdown2html

from loopkit._bundle import cell as first_cell
from loopkit._grading.notebook import markup
from loopkit._grading.notebook.handout import Handout
from loopkit._grading.notebook.paper import Paper
from loopkit._grading.run.assembly import for_grading
from tests.support.classroom import (
    FORMAT_1,
    OLD_PROBLEMS,
    as_bytes,
    cell,
    finished,
    handout,
    is_answer,
    with_code,
)

HANDOUT, FINISHED = Handout(handout("small-loop")), finished()


def read(notebook, against=HANDOUT):
    return Paper.read(as_bytes(notebook), against)


def prepared(notebook):
    nbformat.validate(ready := nbformat.v4.reads(for_grading(read(notebook)).decode()))
    return ready.cells


CLEAN = prepared(FINISHED)


def without_metadata(notebook):
    for each in notebook.cells:
        each.metadata = {}


@pytest.mark.parametrize(
    "damage",
    [
        lambda nb: nb.update(nbformat_minor=4),
        lambda nb: cell(nb, "plot").update(outputs=[{"output_type": "stream", "metadata": {}}]),
        lambda nb: cell(nb, "judgement").update(outputs=[], execution_count=None),
        lambda nb: cell(nb, "judgement").update(cell_type="raw"),
        lambda nb: cell(nb, "plot").update(id="small-loop-intro"),
        lambda nb: cell(nb, "3-tests").metadata.update(tags=["skip-execution"]),
        lambda nb: nb.metadata.update(kernelspec={"name": "conda-env"}, widgets={"x": 1}),
        without_metadata,
    ],
)
def test_what_editors_write_is_graded_as_a_clean_notebook_is(damage):
    damage(notebook := finished())
    assert prepared(notebook) == CLEAN
    assert read(notebook).notes() == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings(encoding):
    data = json.dumps(finished(), ensure_ascii=False).encode(encoding)
    assert read(data).answers() == read(FINISHED).answers()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"[1]", "corrupt"),
        (b'{"cells": [3]}', "corrupt"),
        (b"<html>", "corrupt"),
        (b'{"cells": []}', "no cells"),
        (finished(name="monopole"), "another notebook"),
    ],
)
def test_what_cannot_be_graded_says_why(data, cause):
    with pytest.raises(ValueError, match=cause):
        read(data)


def test_a_mended_handout_accuses_nobody_but_an_edited_test_is_noted():
    mended = handout("small-loop")
    cell(mended, "2-check").source += "\n# mended"
    cell(mended, "3-answer").source += "\n# a clearer hint"
    assert read(FINISHED, Handout(mended)).notes() == []
    assert read(handout("small-loop"), Handout(mended)).answers() == {}
    cell(notebook := finished(), "2-check").source = "pass"
    assert read(notebook).notes() == [
        "edited test or locked cells, restored for grading: small-loop-2-check"
    ]


@pytest.mark.parametrize("commit", [FORMAT_1, OLD_PROBLEMS])
@pytest.mark.parametrize("name", ["small-loop", "coupled-loops"])
def test_other_problems_by_the_same_names_are_known_either_way_round(name, commit):
    old, new = (Handout(handout(name, at)) for at in (commit, None))
    earlier, today = (finished(name=name, commit=at) for at in (commit, None))
    assert (read(earlier, old).misfit(), read(today, new).misfit()) == ("", "")
    assert "another edition" in read(today, old).misfit()
    assert "another edition" in read(earlier, new).misfit()
    without_metadata(earlier)
    assert "another edition" in read(earlier, new).misfit()


def test_a_student_who_renames_the_functions_or_types_over_the_questions_is_graded():
    renamed, overwritten = finished(), finished()
    for each in renamed.cells:
        each.source = each.source.replace("def ", "def my_") + "\nA remark." * ("text" in each.id)
    for each in overwritten.cells:
        each.source = "My working." if each.cell_type == "markdown" else each.source
    assert (read(renamed).misfit(), read(overwritten).misfit()) == ("", "")


def test_a_question_that_the_course_never_set_is_noted():
    changed = handout("small-loop")
    cell(changed, "plot-text").source += " Use 5 W."
    paper = read(FINISHED, Handout(changed))
    assert (paper.misfit(), paper.notes()) == (
        "",
        ["from another edition of the handout, which differs in: small-loop-plot-text"],
    )
    assert read(FINISHED, Handout(changed, earlier=(HANDOUT.notebook,))).notes() == []


def test_an_answer_above_its_placeholder_is_not_undone_by_it():
    code = cell(finished(), "2-answer").source
    sources = [each.source for each in prepared(with_code(handout("small-loop"), "2-text", code))]
    assert sources.index(code) == sources.index(cell(HANDOUT.notebook, "2-answer").source) + 1


def misplaced(answer, host, new_cell):
    """A finished notebook, with one answer typed into or after another cell, and not in its own."""
    notebook = nbformat.from_dict(FINISHED)
    typed = cell(notebook, answer)
    words, typed.source = typed.source, cell(HANDOUT.notebook, answer).source
    if new_cell:
        make = getattr(nbformat.v4, f"new_{typed.cell_type}_cell")
        notebook.cells.insert(notebook.cells.index(cell(notebook, host)) + 1, make(words))
    else:
        cell(notebook, host).source += f"\n{words}"
    return notebook, words


@pytest.mark.parametrize("answer", ["1-answer", "3-answer", "plot", "judgement"])
@pytest.mark.parametrize("new_cell", [True, False])
def test_wherever_an_answer_is_typed_it_is_kept_and_pointed_to(answer, new_cell):
    hosts = [name for name in HANDOUT.cells if new_cell or name not in HANDOUT.answers]
    placeholder = cell(HANDOUT.notebook, answer)
    for host in hosts:
        notebook, words = misplaced(answer, host, new_cell)
        assert any(note.endswith(placeholder.id) for note in read(notebook).notes()), host
        sources = [each.source for each in prepared(notebook)]
        assert any(words.splitlines()[-1] in source for source in sources), host
        if placeholder.metadata.nbgrader.grade:  # or nbgrader would give 0, and ask nobody
            assert placeholder.source not in sources, host


def test_a_mark_for_work_out_of_place_belongs_to_that_work():
    notebook, _ = misplaced("judgement", "plot", new_cell=True)
    before = HANDOUT.marked_for("small-loop-judgement", read(notebook).answers())
    notebook.cells[-3].source += " Or not."
    assert HANDOUT.marked_for("small-loop-judgement", read(notebook).answers()) != before


def test_an_installer_typed_into_a_locked_cell_leaves_a_blank_blank():
    cell(notebook := handout("small-loop"), "imports").source += "\n%pip install sympy"
    assert read(notebook).answers() == {}


@pytest.mark.parametrize(
    "command",
    [
        "!pip install loopkit",
        "%pip install -q loopkit",
        "pip install loopkit",
        "!{sys.executable} -m pip3 install \\\n    loopkit",
        "if True:\n    !conda install -y loopkit",
        "!uv pip uninstall loopkit",
        "%%bash\ncd ..\npip install loopkit",
    ],
)
def test_an_installer_is_skipped(command):
    notebook = with_code(finished(), "imports", command)
    added = {each.source for each in prepared(notebook)} - {e.source for e in CLEAN}
    assert [name for source in added for name in compile(source, "cell", "exec").co_names] == []
    assert read(notebook).notes() == ["skipped a command that installs packages"]


def test_the_rest_of_a_cell_with_an_installer_still_runs():
    code = "!pip install sympy\nimport math\nx = (5\n    % 3)\nprint('!pip install')"
    (source,) = (
        c.source
        for c in prepared(with_code(finished(), "imports", code))
        if "math" in c.source and c.cell_type == "code"
    )
    assert source.splitlines()[1:] == code.splitlines()[1:]


@pytest.mark.parametrize(
    "text",
    [
        "R<sub>r</sub> goes as b<sup>4</sup>.<br>So <b>no</b>.",
        "Since $a<b$ and $$R<R_r$$, `x<y` holds, and 1 < 2.",
        "# A table\n\n| a | b |\n|--:|---|\n| 1 | 2 |\n\n```python\nprint(a<b)\n```",
        "See [the notes](https://example.edu/notes).",
    ],
)
def test_formatting_is_left_as_it_was_typed(text):
    assert markup.harmless(text) == text


@pytest.mark.parametrize(
    ("text", "acting"),
    [
        ("<script>alert(1)</script>", "<script"),
        ("<sub onclick='x()'>r</sub>", "<sub on"),
        ("<img src=x onerror=alert(1)>", "<img"),
        ("[here](javascript:alert(1))", "<a "),
        ("![](https://example.edu/seen.png)", "<img"),
        ("![](attachment:missing.png)", "<img"),
        ("</div></div> out of the cell", "</div"),
        ("<!-- the rest of the page", "<!--"),
        ("<b>never closed", "<b>"),
        ("if a<b and c>d then", "<b "),
    ],
)
def test_other_html_stays_text(text, acting):
    page = markdown2html(markup.harmless(f"{text}\n\nThe end."))
    assert (acting in page, "The end." in page) == (False, True)


def test_a_pasted_picture_is_kept():
    picture = {"plot.png": {"image/png": "iVBORw0K"}}
    odd = {"x.png": {"image/png": '" onerror="x'}, "y.svg": {"image/svg+xml": "PHN2Zz4="}}
    typed = "![plot](attachment:plot.png)"
    cell(notebook := finished(), "judgement").update(source=typed, attachments={**picture, **odd})
    last = prepared(notebook)[-1]
    assert (last.source, last.attachments) == (typed, picture)


def duplicated(cells, at):
    cells.insert(at + 1, HANDOUT.cells["small-loop-2-answer"])


def marks_first(cells, at):
    cells.insert(at, cells.pop(at + 2))


def retyped(cells, at):
    cells[at : at + 3] = [nbformat.v4.new_code_cell(cells[at].source)]


def moved_to_the_end(cells, at):
    cells.append(cells.pop(at))


@pytest.mark.parametrize("rearrange", [duplicated, marks_first, retyped, moved_to_the_end])
def test_an_answer_runs_last_before_its_tests_however_the_cells_were_left(rearrange):
    notebook = finished()
    code = cell(notebook, "2-answer").source
    rearrange(notebook.cells, notebook.cells.index(cell(notebook, "2-answer")))
    sources = [each.source for each in prepared(notebook)]
    defining = [n for n, source in enumerate(sources) if "def moment_peak" in source]
    assert sources[defining[-1]] == code
    assert defining[-1] < sources.index(HANDOUT.cells["small-loop-2-tests"].source)


def own_handout(question="Find the area.", setup="import math"):
    """An assignment as most are written, whose questions and imports have no names."""
    v4, role = nbformat.v4, {"solution": True, "grade": True, "points": 1, "locked": False}
    first, second = ({"nbgrader": {"grade_id": name, **role}} for name in ("area", "why"))
    cells = [v4.new_code_cell(setup), v4.new_markdown_cell(question)]
    cells += [
        v4.new_code_cell("...", metadata=first),
        v4.new_markdown_cell("YOUR ANSWER", metadata=second),
    ]
    return v4.new_notebook(cells=cells)


def test_a_mend_to_unnamed_cells_reaches_those_who_hold_the_old_handout():
    mended = Handout(own_handout("Find its area.", "import math\nN = 3"), (own_handout(),))
    assert read(own_handout(), mended).answers() == {}
    (notebook := own_handout()).cells[2].source = "area = math.pi"
    assert read(notebook, mended).answers() == read(notebook, Handout(own_handout())).answers()
    cells = json.loads(for_grading(read(notebook, mended)))["cells"]
    assert ["".join(each["source"]) for each in cells[:3]] == [
        "import math\nN = 3",
        "Find its area.",
        "area = math.pi",
    ]


def test_new_cells_go_to_the_answer_that_lacks_one_and_an_edited_setup_holds():
    notebook = own_handout(setup="import math, cmath")
    notebook.cells[2].source = "area = cmath.pi"
    notebook.cells.insert(3, nbformat.v4.new_markdown_cell("Because it is round."))
    paper = read(notebook, Handout(own_handout()))
    assert [each.source for each in paper.written()["why"]] == ["Because it is round."]
    sources = ["".join(each["source"]) for each in json.loads(for_grading(paper))["cells"]]
    assert sources[:2] == ["import math", "import math, cmath"]


@given(st.randoms(use_true_random=False))
def test_whatever_is_done_to_the_locked_cells_the_same_notebook_runs(random):
    cells = [each for each in FINISHED.cells if is_answer(each)]
    for locked in (each for each in FINISHED.cells if each not in cells):
        for _ in range(random.randrange(3)):
            cells.insert(random.randrange(len(cells) + 1), locked)
    assert prepared({"cells": cells}) == CLEAN


@pytest.mark.parametrize("course_has_it", [True, False])
@pytest.mark.parametrize("site", [None, "", "https://example.org/book/"])
def test_the_first_cell_is_never_taken_for_a_students_work(course_has_it, site):
    """Either may be from before there was such a cell, and the student's may be from a site."""
    given, theirs = handout("small-loop"), finished()
    theirs.cells[0].source = first_cell.addressed(theirs.cells[0].source, site or "")
    given.cells, theirs.cells = given.cells[not course_has_it :], theirs.cells[site is None :]
    paper = read(theirs, Handout(given))
    assert (paper.answers(), paper.notes()) == (read(FINISHED).answers(), [])
    assert b"example.org" not in for_grading(paper)


def test_a_new_cell_anywhere_is_the_answer_whose_function_it_defines():
    notebook, _ = misplaced("3-answer", "1-text", new_cell=True)
    assert read(notebook).notes() == ["answered in new cells: small-loop-3-answer"]
