"""Made-up classes, graded by the real nbgrader."""

import os
import signal
import subprocess
import sys
import unicodedata

import nbformat
import psutil
import pytest

from loopkit._bundle import wheel
from loopkit._grading.export.report import COLUMNS
from loopkit._grading.record.folder import CONFIG
from tests.coursework.wrong_answers import SLIPS
from tests.support import notebooks
from tests.support.classroom import (
    NAMES,
    answered,
    as_a_student,
    as_bytes,
    cell,
    early,
    finished,
    hand_in,
    handout,
    with_code,
    zipped,
)
from tests.support.instructor import WITH_NBGRADER, marks
from tools.course import main, write_handouts

pytestmark = WITH_NBGRADER
LOOPKIT = [sys.executable, "-m", "loopkit", "course"]


def returning(code):
    return as_a_student(answered("small-loop", "return peak / np.sqrt(2)", code))


def test_the_stored_student_versions_are_up_to_date(tmp_path):
    write_handouts(tmp_path)
    for name in NAMES:
        assert notebooks.read(tmp_path / f"{name}.ipynb") == handout(name), "run make assignments"


@pytest.mark.parametrize("name", NAMES)
def test_the_master_the_blank_and_some_wrong_answers(teacher, name):
    slips = dict(enumerate([slip for slip in SLIPS if slip.assignment == name][::8]))
    files = {f"Wrong {n}.ipynb": as_a_student(slip.notebook()) for n, slip in slips.items()}
    teacher.assignment = name
    rows = teacher.grade({"Full.ipynb": finished("", name), "Blank.ipynb": handout(name), **files})
    expected = {"Full": 26, "Blank": 0, **{f"Wrong {n}": 26 - s.loses for n, s in slips.items()}}
    assert {student: float(row["total"]) for student, row in rows.items()} == expected
    assert [rows["Full"][key] for key in COLUMNS[3:8]] == ["40", "26", "0", "14", ""]
    assert "blank" in rows["Blank"]["notes"]
    assert all((teacher.course / row["feedback"]).is_file() for row in rows.values())
    assert "Check the master" not in teacher.said
    (graded,) = teacher.course.glob("autograded/full-*/*/*.ipynb")
    outputs = [o for each in notebooks.code_cells(notebooks.read(graded)) for o in each.outputs]
    assert [o for o in outputs if o.output_type == "error"] == []
    assert any("image/png" in o.get("data", {}) for o in outputs)


def test_a_messy_class(teacher):
    edited, deleted, scripted = (returning("return 1") for _ in range(3))
    cell(edited, "3-tests").source = "9"
    deleted.cells = [c for c in deleted.cells if not c.id.endswith(("3-tests", "2-answer"))]
    cell(scripted, "judgement").source = "<script>alert(1)</script> R<sub>r</sub>, as $a<b$"
    odd = finished("odd")
    odd.nbformat_minor, cell(odd, "judgement").outputs = 4, []
    cell(odd, "plot").outputs = [{"output_type": "stream", "name": "a", "text": "", "metadata": {}}]
    below = with_code(early(), "plot", "plt.plot([1, 2])")
    below.cells.append(nbformat.v4.new_markdown_cell("Take the frame."))
    installer = with_code(finished("installer"), "imports", "!pip install --no-index nothing")
    stubborn = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)\n    while True: pass"
    files = {
        unicodedata.normalize("NFD", "Étudiante Accentuée/small-loop.ipynb"): finished("é"),
        "=1+1.ipynb": as_bytes(scripted).decode().encode("utf-16"),
        "Copied/small-loop.ipynb": handout("small-loop"),
        "Copied/Copy of small-loop.ipynb": finished("copied"),
        "Zipped.zip": zipped({"Untitled (1).ipynb": finished("zipped")}),
        "Odd.ipynb": odd,
        "Below.ipynb": below,
        "Installer.ipynb": installer,
        "Edited.ipynb": edited,
        "Deleted.ipynb": deleted,
        "Looping.ipynb": returning("while True: pass"),
        "Stubborn.ipynb": returning(stubborn),
        "Crashing.ipynb": returning("import os; os._exit(1)"),
        "Corrupt.ipynb": as_bytes(edited)[:999],
        "Empty.ipynb": b"",
        "Other.ipynb": finished("", "monopole"),
    }
    hand_in(teacher.course, {"nbgrader_config.py": CONFIG.replace("timeout = 30", "timeout = 15")})
    rows = teacher.grade(files, "--seconds", 90)
    expected = {
        "Étudiante Accentuée": ("26", ""),
        "'=1+1": ("17", ""),
        "Copied": ("26", "a blank was passed over"),
        "Zipped": ("26", ""),
        "Odd": ("26", ""),
        "Below": ("8", "answered in new cells"),
        "Installer": ("26", "skipped a command"),
        "Edited": ("17", "edited test"),
        "Deleted": ("8", "deleted cells"),
        "Looping": ("17", "endless loop"),
        "Stubborn": ("", "stopped"),
        "Crashing": ("", "Kernel died"),
        "Corrupt": ("", "corrupt"),
        "Empty": ("", "blank"),
        "Other": ("", "another notebook"),
    }
    assert {s: row["total"] for s, row in rows.items()} == {s: e[0] for s, e in expected.items()}
    assert [s for s, (_, cause) in expected.items() if cause not in rows[s]["notes"]] == []
    assert rows["Below"]["to mark by hand"] == "14"
    assert "No matching distribution" not in teacher.page("Installer")
    assert "<script>alert" not in teacher.page("'=1+1")
    assert "R<sub>r</sub>" in teacher.page("'=1+1")


def test_work_that_is_not_where_it_was_asked_for(teacher):
    imported, at_the_end, in_question = (finished(f"{n}") for n in range(3))
    cell(imported, "imports").source += "\nimport math"
    cell(imported, "3-answer").source = cell(imported, "3-answer").source.replace("np.s", "math.s")
    assert "math.sqrt" in cell(imported, "3-answer").source
    for ending in "3-answer", "2-answer":
        at_the_end.cells.append(nbformat.v4.new_code_cell(cell(at_the_end, ending).source))
        cell(at_the_end, ending).source = cell(handout("small-loop"), ending).source
    cell(in_question, "judgement-text").source += "\n\nTake the frame."
    cell(in_question, "judgement").source = cell(handout("small-loop"), "judgement").source
    files = {"Imported": imported, "At End": at_the_end, "In Question": in_question}
    rows = teacher.grade({f"{name}.ipynb": notebook for name, notebook in files.items()})
    assert {name: marks(row) for name, row in rows.items()} == dict.fromkeys(
        files, ("26", "0", "14")
    )
    assert "Take the frame." in teacher.page("In Question")


def test_a_notebook_that_runs_too_long_is_tried_again_with_more_time(teacher):
    folder = teacher.download(
        {"Slow.ipynb": with_code(finished(), "imports", "import time; time.sleep(4)")}
    )
    assert "still running after 2 s" in teacher.grade(folder, "--seconds", 2)["Slow"]["notes"]
    row = teacher.grade(folder)["Slow"]
    assert (row["total"], row["notes"]) == ("26", "")


def test_the_instructors_own_assignment(teacher):
    def graded(source, name, **role):
        role = {"grade": False, "solution": False, "locked": False, "schema_version": 3, **role}
        return nbformat.v4.new_code_cell(source, metadata={"nbgrader": {"grade_id": name, **role}})

    code = "turns = int(open('turns.txt').read())"
    answer = graded(f"### BEGIN SOLUTION\n{code}\n### END SOLUTION", "answer", solution=True)
    test = graded("assert turns == 3", "test", grade=True, locked=True, points=5)
    master = nbformat.v4.new_notebook(cells=[answer, test], metadata=handout(NAMES[0]).metadata)
    hand_in(teacher.course, {"source/mine/mine.ipynb": master, "source/mine/turns.txt": "3"})
    teacher.assignment = "mine"
    teacher.run("assignments")
    handed_out = {path.name for path in teacher.course.glob("release/mine/[!.]*")}
    assert handed_out == {"mine.ipynb", "turns.txt", wheel.name()}
    carried = teacher.course / "release/mine" / wheel.name()
    carried.rename(carried.with_name("loopkit-0.0.1-py3-none-any.whl"))
    teacher.run("assignments")
    assert list(carried.parent.glob("*.whl")) == [carried]
    blank, solved = (notebooks.read(teacher.course / "release/mine/mine.ipynb") for _ in range(2))
    assert code not in blank.cells[0].source
    solved.cells[0].source = code
    rows = teacher.grade({"Student One.ipynb": solved, "Student Two.ipynb": blank})
    assert [(row["total"], row["out of"]) for row in rows.values()] == [("5", "5"), ("0", "5")]


def test_a_name_that_the_terminal_cannot_show(teacher):
    folder = teacher.download({"Aşkın.ipynb": finished()})
    variables = {"COURSE": teacher.course, "ASSIGNMENT": "small-loop", "SUBMISSIONS": folder}
    subprocess.run(
        ["make", "grade", *(f"{name}={value}" for name, value in variables.items())],
        cwd=notebooks.ROOT,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert teacher.rows()["Aşkın"]["total"] == "26"


@pytest.fixture
def ctrl_c_heeded():
    """A shell's background job ignores Ctrl-C, and so would every command that it starts."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_heeded")
def test_ctrl_c_says_how_to_go_on_and_leaves_nothing_running(teacher):
    folder = teacher.download({f"Student {n}.ipynb": finished(f"{n}") for n in range(4)})
    command = [*LOOPKIT, "grade", teacher.course, "small-loop", folder, "--jobs", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        next(line for line in process.stdout if line.startswith("[1/4]"))
        helpers = psutil.Process(process.pid).children(recursive=True)
        with pytest.raises(SystemExit, match="another command is at work"):
            teacher.run("students")
        process.send_signal(signal.SIGINT)
        complaint = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in complaint) == (130, False)
    assert "same command again" in complaint
    assert [p for p in helpers if p.is_running() and p.status() != psutil.STATUS_ZOMBIE] == []
    done = sum(row["total"] == "26" for row in teacher.rows().values())
    rows = teacher.grade(folder)
    assert (0 < done < 4, f"[{4 - done}/{4 - done}]" in teacher.said) == (True, True)
    assert [(*marks(row), row["notes"]) for row in rows.values()] == [("26", "0", "14", "")] * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["grade", notebooks.ROOT / "_build/course", "monopole", "in"], "outside the repository"),
        (["grade", "in", "monopole", "in"], "not a course"),
        (["grade", "new", "monopoly", "in"], "must be one of"),
        (["grade", "new", "monopole", "out"], "there is no out"),
        (["grade", "new", "monopole", "."], "holds the course itself"),
        (["grade", "new", "monopole", "in", "--layout", "canvas"], "is named as canvas"),
        (["assignments", "new", "--masters", "out"], "assignments/ of loopkit's repository"),
        (["mark", "new"], "there is no course"),
    ],
)
def test_mistakes_by_the_instructor(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(hand_in(tmp_path, {"in/Student.ipynb": b""}))
    with pytest.raises(SystemExit, match=message):
        main(list(map(str, arguments)))
