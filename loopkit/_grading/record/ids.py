"""Comparing the ids of people.

An id is a kind and a value. "canvas", "github", "username", "number" and "email" hold for the whole
course. A kind such as "moodle/small-loop" holds for one assignment.
"""

from collections.abc import Iterable

from loopkit._grading.record.schema import Student

Ids = Iterable[tuple[str, str]]
#: The kinds that people type, and so get wrong. A platform makes the others.
TYPED = {"username", "number", "email"}
_PLACEHOLDERS = {"", "-", "--", "?", "n/a", "na", "none", "null", "nan", "tbd", "unknown", "#n/a"}


def of(student: Student) -> list[tuple[str, str]]:
    return [(kind, value) for kind, values in student.ids.items() for value in values]


def bare(value: str) -> str:
    """Put an id as it compares: in any case, and without the zeros that a spreadsheet drops."""
    return value.casefold().lstrip("0")


def real(ids: dict[str, str]) -> tuple[tuple[str, str], ...]:
    """Leave out what only stands for there being no id."""
    return tuple((kind, value) for kind, value in ids.items() if bare(value) not in _PLACEHOLDERS)


def _comparable(ids: Ids) -> set[tuple[str, str]]:
    return {(kind, bare(value)) for kind, value in ids}


def shared(ours: Ids, theirs: Ids) -> set[str]:
    """Return the kinds of which both have the same id."""
    return {kind for kind, _ in _comparable(ours) & _comparable(theirs)}


def differ(ours: Ids, theirs: Ids) -> set[str]:
    """Return the kinds of id by which these are two people."""
    kinds = dict(ours).keys() & dict(theirs).keys()
    return set() if shared(ours, theirs) else kinds


def logins(ids: Ids) -> set[str]:
    """Return their ids without the kinds, since one platform's username is another's address."""
    values = {bare(value) for kind, value in ids if kind in TYPED | {"github"}}
    return values | {value.partition("@")[0] for value in values}


def learn(student: Student, ids: Ids) -> None:
    for kind, value in ids:
        if not shared([(kind, value)], of(student)):
            student.ids.setdefault(kind, []).append(value)
