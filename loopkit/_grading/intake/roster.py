"""Reading who is in a class, from a platform's list of them or a spreadsheet."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from loopkit._grading.intake import table
from loopkit._grading.record import ids, names
from loopkit._grading.record.matching import Who
from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.files import digest

# The headings of each column, in lower case and without spaces or punctuation.
_HEADINGS = {
    "name": "student name fullname studentname displayname sortablename vollständigername",
    "first": "firstname first givenname givennames forename vorname prénom nombre",
    "last": "lastname last surname familyname nachname nom nomdefamille apellidos apellido",
    "number": "sisuserid sisid studentid idnumber sid studentnumber studentno matrikelnummer",
    "username": "sisloginid loginid username login netid userid anmeldename",
    "email": "email emailaddress mail studentemail emailadresse adressedecourriel",
    "github": "githubusername github",
    "id": "id",
    "identifier": "identifier",
    "section": "section",
    "role": "role roles",
    "status": "status",
}
_COLUMN = {heading: column for column, text in _HEADINGS.items() for heading in text.split()}
_FOOTNOTE = r"(?i)#|\W*$|(total|count|sum|average|note)\b(.*[\d:]|$)"
_STAFF = (
    r"(?i)teach|instructor|\bta(\b|enrol)|assistant|grader|reader|observer|designer|manager|tutor"
)
_NEEDED = (
    "Name (or First name and Last name), and any of Student ID, Email and Username, as a "
    "platform's own list of students has"
)


@dataclass(frozen=True)
class Roster:
    people: list[Who]
    #: Those whom a Moodle worksheet gives as late.
    late: list[Who]
    is_worksheet: bool
    #: The lines that are not students'.
    skipped: list[str]
    #: The headings that were used.
    headings: list[str]


def read(path: Path, assignment: str | None = None, encoding: str | None = None) -> Roster:
    """Read a roster. A Moodle worksheet's numbers are kept only if its `assignment` is known."""
    header, rows, columns = _table(path, encoding)
    headings, late, skipped = rows[header], [], []
    people: dict[Who, int] = {}
    for number, row in rows.items():
        if number <= header or not any(row) or row == headings:
            continue
        where = f"{path}, line {number}"
        cells = _cells(row, headings, columns, where)
        who = _who(cells, _is_canvas(headings), assignment, where)
        if who is None:
            skipped.append(f"line {number} ({next(filter(None, row))})")
            continue
        _check_unique(who, people, where)
        people.setdefault(who, number)
        late += [who] * bool(re.search(r"\blate\b", cells["status"]))
    if not people:
        raise CourseError(f"{path} has headings, but no students")
    worksheet = {"identifier", "status"} <= columns.keys()
    used = [headings[place] for place in sorted(columns.values())]
    stamp = digest(repr(list(people)))
    listed = {who: replace(who, roster=stamp) for who in people}
    return Roster(
        list(listed.values()), [listed[who] for who in late if worksheet], worksheet, skipped, used
    )


def _table(path: Path, encoding: str | None) -> tuple[int, table.Rows, dict[str, int]]:
    """Find the first row with the most known headings, its table, and where each column is."""
    found = [
        (number, rows, columns)
        for rows in table.readings(path, encoding)
        for number, row in list(rows.items())[:30]
        if (columns := _columns(row)).keys() & {"name", "last", "identifier", "email", "username"}
    ]
    if not found:
        raise CourseError(f"{path} needs a row of headings: {_NEEDED}")
    return max(found, key=lambda each: (len(each[2]), -each[0]))


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _columns(row: list[str]) -> dict[str, int]:
    places = reversed(list(enumerate(map(_key, row))))
    columns = {_COLUMN[key]: place for place, key in places if key in _COLUMN}
    if "name" in columns and "first" in columns and "last" not in columns:
        columns["last"] = columns.pop("name")
    return columns


def _cells(
    row: list[str], headings: list[str], columns: dict[str, int], where: str
) -> dict[str, str]:
    if any(row[len(headings) :]):
        raise CourseError(
            f"{where}, has more cells than there are headings; a name with a comma in it "
            "needs quotation marks"
        )
    return defaultdict(str, {c: row[place] for c, place in columns.items() if place < len(row)})


def _is_canvas(headings: list[str]) -> bool:
    keys = [_key(heading) for heading in headings]
    return (keys[:2] == ["student", "id"] and "section" in keys) or "sisloginid" in keys


def _who(cells: dict[str, str], is_canvas: bool, assignment: str | None, where: str) -> Who | None:
    name = f"{cells['first']} {cells['last']}".strip() or cells["name"]
    test_student = is_canvas and name in ("Student, Test", "Test Student")
    if re.search(_STAFF, cells["role"]) or test_student:
        return None
    name, identified = _identified(name, cells["identifier"], assignment)
    given = _ids(cells, is_canvas) | identified
    known = tuple((kind, _checked(value, where)) for kind, value in ids.real(given))
    if not known and (is_canvas or re.match(_FOOTNOTE, name)):  # Canvas has a line of points
        return None
    # GitHub Classroom's "name" is only what a student put in their profile.
    from_profile = bool(cells["github"]) and cells["identifier"] not in ("", name)
    return Who(
        name or known[0][1], known, makeshift=not name or from_profile, section=cells["section"]
    )


def _ids(cells: dict[str, str], is_canvas: bool) -> dict[str, str]:
    given = {kind: cells[kind] for kind in ("number", "username", "email", "github")}
    if is_canvas:
        given["canvas"] = cells["id"]
    elif not given["number"] and len(cells["id"]) > 3:  # a shorter one only numbers the rows
        given["number"] = cells["id"]
    return given


def _identified(name: str, identifier: str, assignment: str | None) -> tuple[str, dict[str, str]]:
    """Return the name and any id, given an "identifier", which may be either."""
    if participant := re.fullmatch(r"Participant (\d+)", identifier):
        return name or identifier, {f"moodle/{assignment}": participant[1]} if assignment else {}
    if "@" in identifier:
        return name, {"email": identifier}
    if " " in identifier:
        return identifier, {}
    return name, {
        "number" if identifier.isdigit() else "username": identifier
    } if identifier else {}


def _checked(value: str, where: str) -> str:
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", value):
        raise CourseError(
            f"{where}, has the id {value}, which a spreadsheet has rounded; export the roster "
            "again, and do not open it first"
        )
    if re.fullmatch(r"\d{1,3}([,. '’]\d{3})+", value):  # a spreadsheet has grouped its digits
        return re.sub(r"\D", "", value)
    return re.sub(r"^(\d+)[.,]0+$", r"\1", value)


def _check_unique(who: Who, people: dict[Who, int], where: str) -> None:
    for other, line in people.items():
        shared = set(who.ids) & set(other.ids)
        if shared and not names.same(who.name, other.name):
            raise CourseError(
                f"{where}, gives {who.name} the id {shared.pop()[1]}, which line {line} gave to "
                f"{other.name}"
            )
        if not who.ids and names.same(who.name, other.name):
            raise CourseError(
                f"{where}, has {who.name} again, after line {line}; add a column of ids if they "
                "are two people"
            )
