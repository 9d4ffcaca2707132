"""Two people are never taken for one, and one taken for two is reported."""

import pytest

from loopkit._grading.record import matching, people
from tests.support.classroom import finished, gradescope_index, zipped
from tests.support.desk import answers, counting

ONE, TWO = "Student One", "Student Two"
WORK = {ONE: finished("one"), TWO: finished("two")}
RIGHT = {name: answers(notebook) for name, notebook in WORK.items()}


def files(pattern):
    return {pattern.format(name): notebook for name, notebook in WORK.items()}


@pytest.mark.parametrize(
    "pattern",
    [
        "EE421/{}/small-loop.ipynb",
        "Antennas/{}.ipynb",
        "Physics/{}/small-loop.ipynb",
        "{}/small-loop-master/small-loop.ipynb",
        "{}/loop_2026_1201_final.ipynb",
        "{}_final.ipynb",
    ],
)
@pytest.mark.parametrize("together", [True, False])
def test_students_keep_their_own_work_together_or_one_at_a_time(desk, pattern, together):
    for download in [files(pattern)] if together else ({k: v} for k, v in files(pattern).items()):
        desk.take(download)
    assert counting(desk.rows()) == RIGHT


@pytest.mark.parametrize(
    "download",
    [
        {**files("EE421/{}.ipynb"), "EE421/small-loop.ipynb": finished("nobody")},
        {**files("Physics/{}.ipynb"), "Student Three.ipynb": finished("three")},
        {f"Monday/{ONE}.ipynb": WORK[ONE], f"Tuesday/{TWO}.ipynb": WORK[TWO]},
        {f"{n}.zip": zipped({"small-loop-main/small-loop.ipynb": w}) for n, w in WORK.items()},
    ],
)
def test_a_wrapper_is_not_a_student(desk, download):
    rows = counting(desk.take(download))
    assert {name: found for name, found in rows.items() if name != "Student Three"} == RIGHT


@pytest.mark.parametrize(
    "pair",
    [
        ("ece_451_1234567_loop.ipynb", "ece_451_7654321_loop.ipynb"),
        ("hw_2_1234567_One.ipynb", "hw_2_7654321_Two.ipynb"),
        ("sone_20261201_1030_small-loop.ipynb", "stwo_20261201_1145_small-loop.ipynb"),
        ("Student One (1234567).ipynb", "Student One (7654321).ipynb"),
        ("Stu Dentone.ipynb", "Stud Entone.ipynb"),
        ("EE421/1001.ipynb", "EE421/1002.ipynb"),
        ("export/Group 1.ipynb", "export/Group 2.ipynb"),
    ],
)
def test_later_work_under_another_name_replaces_nobodys(desk, pair):
    for name, notebook in zip(pair, WORK.values(), strict=True):
        rows = desk.take({name: notebook})
    assert list(counting(rows).values()) == list(RIGHT.values())


def test_canvas_knows_a_student_whose_name_has_changed(desk):
    names = ["onestudent_11111_55555_a.ipynb", "marriedname_LATE_11111_55599_a-1.ipynb"]
    (row,) = desk.take(dict(zip(names, WORK.values(), strict=True))).values()
    assert (row.answers, "late" in row.notes) == (RIGHT[TWO], True)


@pytest.mark.parametrize(
    "rosters",
    [
        ["ID,Name\n1,Pupil Ay", "ID,Name\n1,Learner Bee"],
        ["Student ID,Name\nN/A,Pupil Ay", "Student ID,Name\nN/A,Learner Bee"],
        ["Student ID,Name\n1001,Pupil Ay", "Student ID,Name\n1001,Learner Bee"],
        ["Email,Name\npay@example.edu,Pupil Ay", "Username,Name\npay,Peer Ay"],
    ],
)
def test_a_shared_id_does_not_make_two_names_one(desk, rosters):
    for roster in rosters:
        desk.enrol(roster)
    assert len(desk.record.students) == 2


def test_a_placeholder_for_an_id_joins_nobody(desk):
    time = "2026-12-01 10:00:00"
    index = gradescope_index((1, time, [(ONE, 0)]), (2, time, [(TWO, 0)]))
    folders = {"submission_1/a.ipynb": WORK[ONE], "submission_2/a.ipynb": WORK[TWO]}
    assert counting(desk.take({**folders, "submission_metadata.yml": index})) == RIGHT


def test_a_corrected_roster_changes_the_ids_and_leaves_the_work(desk):
    desk.enrol(f"Name,Student ID\n{ONE},1002\n{TWO},1001")
    desk.take(files("{}.ipynb"))
    changes = desk.enrol(f"Name,Student ID\n{ONE},1001\n{TWO},1002")
    assert f"{ONE}: the number 1002 is now 1001" in changes
    assert (counting(desk.rows()), desk.student("1001").name) == (RIGHT, ONE)


def test_a_namesake_in_another_section_is_another_student(desk):
    desk.enrol(f"Name,Student ID\n{ONE},1001\n{TWO},1002")
    assert desk.enrol(f"Name,Student ID\n{ONE},2001\nStudent Three,2002") == []
    assert (len(desk.record.students), len(people.doubles(desk.record))) == (4, 1)


def test_the_exact_name_on_a_roster_wins_and_a_doubt_is_not_settled(desk):
    desk.take({f"{ONE}.ipynb": WORK[ONE]})
    desk.enrol(f"Name,Student ID\nOne Student,1001\n{ONE},1002")
    rows = desk.take({"onestudent_11111_55555_a.ipynb": WORK[TWO]})
    assert counting(rows) == {ONE: RIGHT[ONE], "onestudent": RIGHT[TWO]}
    assert f"may be the same person as {ONE}, One Student" in rows["onestudent"].notes


def test_a_number_beside_a_name_finds_the_student(desk):
    desk.enrol(f"Name,Student ID,Roles\n{ONE},1234567,Learner\nThe Lecturer,1,Teacher")
    assert desk.take({"S One 1234567.ipynb": WORK[ONE]}) == {ONE: (RIGHT[ONE], "")}
    assert len(desk.record.students) == 1


@pytest.mark.parametrize("wrapper", ["export", "Physics"])
def test_a_wrapper_that_was_once_taken_for_a_student_is_not_again(desk, wrapper):
    matching.identify(desk.record, [matching.Who(wrapper)])
    assert counting(desk.take(files(wrapper + "/{}/small-loop.ipynb"))) == RIGHT
