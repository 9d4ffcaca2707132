"""What becomes of a mark entered by hand, when its answer changes or its student is merged."""

import pytest

from loopkit._grading.record import gradebook
from loopkit._grading.record.gradebook import Cell, Marks
from loopkit._grading.record.schema import HandMark


def put_back(history, answer="same", automatic=None):
    fresh = Marks([Cell("essay", 8, automatic)])
    (cell,) = gradebook.with_hand_marks(fresh, history, lambda _: answer)
    return cell.score, cell.comment, cell.open


def mark(score=None, comment=None, extra=None):
    return HandMark("essay", "same", score, extra, comment)


@pytest.mark.parametrize(
    ("entered", "automatic", "expected"),
    [
        (mark(4, "Thin."), None, (4, "Thin.", True)),
        (mark(None, "This is wrong."), None, (0, None, True)),
        (mark(extra=1), 5, (6, None, True)),
    ],
)
def test_nothing_entered_for_another_answer_passes_unseen(entered, automatic, expected):
    assert put_back([entered], "another", automatic) == expected


@pytest.mark.parametrize(
    ("kept", "other", "expected"),
    [
        (mark(None, "Thin."), mark(4), (4, "Thin.", False)),
        (mark(4, "Thin."), mark(4, "Short."), (4, "Thin.\n\nShort.", False)),
        (mark(5), mark(4), (5, None, True)),
    ],
)
def test_a_merge_keeps_what_either_had(kept, other, expected):
    assert put_back(gradebook.joined([kept], [other])) == expected


def test_a_mark_that_was_cleared_stays_cleared():
    history = [mark(4)]
    gradebook.remember(history, Marks([Cell("essay", 8, open=True)]), lambda _: "same")
    assert (put_back(history), history[0].score) == ((0, None, True), 4)
