"""Whose each file is taken to be, from the names in a download alone."""

import argparse

import pytest

from loopkit._cli import course
from loopkit._grading.intake import layouts
from loopkit._grading.intake.archive import Item

ATTEMPT = "_attempt_2026-12-01-10-00-00"


def recognised(files, known=(), only=None):
    items = [Item(("in", *name.split("/")), bytes) for name in files]
    return layouts.recognise(items, "small-loop", known.__contains__, only)


def people(manifest):
    return list(dict.fromkeys(claim.who.name for claim in manifest.claims))


def test_the_command_offers_every_layout_and_no_other(capsys):
    course.add_commands(parser := argparse.ArgumentParser())
    with pytest.raises(SystemExit):
        parser.parse_args(["grade", "--help"])
    offered = capsys.readouterr().out.partition("--layout {")[2].partition("}")[0]
    assert set(offered.split(",")) == {*layouts.PLATFORMS, "plain"}


@pytest.mark.parametrize(
    ("folder", "inside", "known", "wrapper_alone", "wrapper_among_others"),
    [
        ("export", ["sone"], [], True, True),
        ("export", ["A", "B"], [], True, False),
        ("Physics", ["sone"], [], False, False),
        ("Physics", ["sone"], ["sone"], True, True),
        ("Physics", ["sone", "stwo"], [], True, False),
        ("Physics", ["small-loop-redone", "small-loop-good"], [], False, False),
        ("Physics", ["Student One"], [], True, False),
        ("Physics", ["Student One", "Student Two"], [], True, True),
        ("Physics Lab", ["sone", "stwo", "sthree"], [], False, False),
        ("Physics Lab", ["sone", "stwo", "sthree", "sfour"], [], True, False),
        ("Physics Lab", ["sone"], ["sone"], True, True),
        ("Physics Lab", ["Student One", "Student Two"], [], True, True),
        ("Physics", ["Student One", "Student Two"], ["Physics"], True, True),
        ("Physics Lab", ["sone", "stwo"], ["Physics Lab", "sone", "stwo"], True, True),
        ("Student One", ["stwo"], ["Student One", "stwo"], False, False),
        ("Student One", ["Good Try", "Better Try"], ["Student One"], False, False),
        ("Student One", ["Student One", "One Student"], [], False, False),
    ],
)
def test_a_wrapper_is_told_from_a_student(
    folder, inside, known, wrapper_alone, wrapper_among_others
):
    files = [f"{folder}/{name}.ipynb" for name in inside]
    for beside, is_wrapper in ([], wrapper_alone), (["Pupil Ay.ipynb"], wrapper_among_others):
        assert recognised(files + beside, known).wrappers == [f"{folder}/"] * is_wrapper


def test_a_lone_folder_around_a_wrapper_is_one_too():
    manifest = recognised(["Physics/export/sone.ipynb", "Physics/export/stwo.ipynb"])
    assert people(manifest) == ["sone", "stwo"]
    assert str(manifest) == "plain, inside Physics/ and export/"


@pytest.mark.parametrize(
    "files",
    [
        ["sone_2026_1201_a.ipynb"],
        ["ece_451_1234567_a.ipynb"],
        ["loop_12345_67890_a.ipynb"],
        ["sone_12345_67890_a.ipynb", "stwo_12345_67890_b.ipynb"],
        [f"sone_12345_6789{n}_a.ipynb" for n in range(4)],
        [f"{name}_12345_6789{n}_{n}.ipynb" for n, name in enumerate(["sone", "stwo", "sthree"])],
        ["sone_77_67890_a.ipynb", "Student Two.ipynb", "Student Three.ipynb"],
    ],
)
def test_what_only_has_the_shape_of_canvas_is_not_unless_the_instructor_says_so(files):
    assert str(recognised(files)) == "plain"
    assert recognised(files, only="canvas").claims[0].platform == "Canvas"


def test_a_canvas_attempt_ends_where_a_name_comes_again_or_the_work_turns_late():
    files = ["1_500_a.ipynb", "1_501_b.png", "1_502_a-1.ipynb", "LATE_1_503_c.ipynb"]
    claims = recognised(f"onestudent_{name}" for name in files).claims
    assert [claim.attempt for claim in claims] == [501, 501, 502, 503]


def test_blackboard_without_receipts_takes_what_all_share_for_the_title():
    files = [f"Small_Loop_{login}{ATTEMPT}_a.ipynb" for login in ("s_one", "stwo")]
    assert people(recognised(files)) == ["s_one", "stwo"]


def test_a_blackboard_receipt_is_not_the_students_file():
    claims = recognised([f"Loop_sone{ATTEMPT}.txt", f"Loop_sone{ATTEMPT}_notes.txt"]).claims
    assert [claim.receipt for claim in claims] == [True, False]


def test_anonymous_participants_in_moodle_go_by_their_numbers():
    manifest = recognised(f"Participant_{n}_assignsubmission_file/a.ipynb" for n in (7, 8))
    assert people(manifest) == ["Participant 7", "Participant 8"]
    assert [claim.participant for claim in manifest.claims] == ["7", "8"]


@pytest.mark.parametrize(
    ("file", "layout", "person"),
    [
        ("antennas-submissions/antennas-sone/a.ipynb", "GitHub Classroom", "sone"),
        ("Student One/small-loop-redone/a.ipynb", "plain", "Student One"),
    ],
)
def test_a_clone_is_told_from_a_students_own_folder(file, layout, person):
    manifest = recognised([file])
    assert (str(manifest), people(manifest)) == (layout, [person])
