"""The course's students as the instructor meets them: their labels, and who may be who."""

import itertools
from collections import Counter

from loopkit._grading.record import ids, matching, names
from loopkit._grading.record.matching import Who
from loopkit._grading.record.schema import Record, Student
from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.wording import some, tidy


def is_known(record: Record, name: str) -> bool:
    """Say whether this names a student, other than one removed as false."""
    found = matching.candidates(record, Who(name))
    return any(not record.students[key].removed for key in found)


def absorb(kept: Student, other: Student) -> None:
    """Give one student all that another was known by, so that later work finds them."""
    ids.learn(kept, ids.of(other))
    kept.spellings = list(dict.fromkeys([*kept.spellings, other.name, *other.spellings]))
    kept.rosters = list(dict.fromkeys([*kept.rosters, *other.rosters]))
    kept.section, kept.removed = kept.section or other.section, False


def doubles(record: Record) -> list[tuple[str, str]]:
    """Return the pairs of students who may be one person, the better known of each last."""
    ranked = sorted(record.present().items(), key=lambda pair: _standing(pair[1]))
    return [
        (a, b)
        for (a, one), (b, other) in itertools.combinations(ranked, 2)
        if _may_be_one(one, other)
    ]


def _standing(student: Student) -> tuple[bool, bool, int]:
    return bool(student.rosters), " " in student.name and "_" not in student.name, len(student.ids)


def _may_be_one(a: Student, b: Student) -> bool:
    ours, theirs = ids.of(a), ids.of(b)
    if set(a.rosters) & set(b.rosters) or ids.differ(ours, theirs) - ids.TYPED:
        return False
    if ids.shared(ours, theirs) or ids.logins(ours) & ids.logins(theirs):
        return True
    test = names.same if ids.differ(ours, theirs) else names.alike
    return any(test(x, y) for x in matching.spellings(a) for y in matching.spellings(b))


def labels(record: Record) -> dict[str, str]:
    """Return each student's name, with their key where another has the same."""
    taken = Counter(student.name for student in record.present().values())
    return {
        key: f"{student.name} [{key}]" if taken[student.name] > 1 else student.name
        for key, student in record.students.items()
    }


def _meant(record: Record, text: str) -> list[str]:
    exact = [key for key, label in labels(record).items() if text in (key, label, f"'{label}")]
    by_id = [key for key, s in record.students.items() if any(text == v for _, v in ids.of(s))]
    found = exact or matching.candidates(record, Who(text)) or by_id
    if len(found) > 1:
        raise CourseError(f"{text!r} could be {' or '.join(found)}; give one of these")
    return found


def find(record: Record, text: str) -> str:
    """Return the student whom the instructor means by a name, an id or a key."""
    if found := _meant(record, text := tidy(text)):
        return found[0]
    near = [label for label in labels(record).values() if names.alike(text, label) or text in label]
    hint = f"did you mean {some(near)}?" if near else "the step 'students' lists them"
    raise CourseError(f"there is no student {text!r}; {hint}")


def named(record: Record, text: str) -> Who:
    """Return the student whom the instructor means, who may be a new one."""
    found = _meant(record, text := tidy(text))
    return Who(record.students[found[0]].name, key=found[0]) if found else Who(text)
