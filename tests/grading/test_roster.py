"""Rosters, as each platform and each spreadsheet writes them."""

import io

import openpyxl
import pytest

from loopkit._grading.intake import roster
from loopkit._grading.util.errors import CourseError
from tests.support.classroom import finished, hand_in

ROWS = [
    ["Name", "Student ID", "Email"],
    ["Étudiante Une", "1234567", "une@example.edu"],
    ["Student Two", "0234568", "two@example.edu"],
]
PLAIN = "\n".join(map(",".join, ROWS)) + "\n"
PEOPLE = [(name, {"number": number, "email": email}) for name, number, email in ROWS[1:]]


def read(tmp_path, content, **options):
    listed = roster.read(hand_in(tmp_path, {"roster": content}) / "roster", **options)
    return [(who.name, dict(who.ids)) for who in listed.people]


def test_utf_16_needs_no_mark_even_if_most_of_its_letters_are_not_latin(tmp_path):
    name = "Александра Константиновна Преображенская"
    assert read(tmp_path, f"Name\n{name}\n".encode("utf-16-le")) == [(name, {})]


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Notes on the course"])
    sheet = book.create_sheet()
    for row in [["EE 421"], [], ROWS[0], [ROWS[1][0], 1234567.0, ROWS[1][2]], ROWS[2]]:
        sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", "\t").encode("utf-16-le"),
        "sep=;\r\n" + PLAIN.replace(",", ";").replace("\n", "\r\n"),
        "Class list, autumn\n\n" + PLAIN.replace("\n", "\n,,\n"),
        PLAIN.replace(",", " , ").replace("\n", ",\r").replace("Name", "NAME\xa0"),
        PLAIN.replace("1234567", '"1,234,567"').replace("0234568", '="0234568"'),
        PLAIN.replace("É", "E\u0301"),
        PLAIN + "Total: 2 students\n",
        workbook(),
    ],
    ids=lambda content: repr(content[:4]),
)
def test_the_same_people_however_the_file_was_saved(tmp_path, content):
    assert read(tmp_path, content) == PEOPLE


@pytest.mark.parametrize(
    ("content", "name", "ids"),
    [
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Loop (77)\n,,,,,Manual Posting\n"
            '    Points Possible,,,,,40\n"One, Student",12345,001,sone,A,\n'
            '"Student, Test",9,,f3,A,',
            "One, Student",
            {"canvas": "12345", "number": "001", "username": "sone"},
        ),
        (
            '"First name","Last name","ID number","Email address"\nStudent,One,,o@example.edu',
            "Student One",
            {"email": "o@example.edu"},
        ),
        (
            '"Last Name"\t"First Name"\t"Username"\t"Student ID"\n"One"\t"Student"\t"sone"\t"7"',
            "Student One",
            {"username": "sone", "number": "7"},
        ),
        (
            "Name,SID,Email,Role\nStudent One,7,,Student\nThe Assistant,,ta@example.edu,TA",
            "Student One",
            {"number": "7"},
        ),
        (
            '"identifier","github_username","github_id","name"\n"Student One","sone","5","loopy"',
            "Student One",
            {"github": "sone"},
        ),
    ],
    ids=["Canvas", "Moodle", "Blackboard", "Gradescope", "GitHub Classroom"],
)
def test_each_platforms_roster(tmp_path, content, name, ids):
    assert read(tmp_path, content) == [(name, ids)]


def test_a_code_page_is_asked_for_and_not_guessed(tmp_path):
    with pytest.raises(CourseError, match=r"line 2, is not UTF-8.*Étudiante.*--encoding cp1252"):
        read(tmp_path, PLAIN.encode("cp1252"))
    assert read(tmp_path, PLAIN.encode("cp1252"), encoding="cp1252") == PEOPLE


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "needs a row of headings"),
        ("Student One\nStudent Two\n", "needs a row of headings"),
        ("Name,Email\n", "no students"),
        (PLAIN.replace("1234567", "1.23E+06"), "line 2.*a spreadsheet has rounded"),
        (PLAIN.replace("0234568", "1234567"), "line 3.*which line 2 gave"),
        (PLAIN.replace("Student Two", "Two, Student"), "line 3.*quotation marks"),
        (PLAIN.replace("Étudiante", '"Étudiante'), "quotation mark"),
        ("Name\nStudent One\nstudent one\n", "add a column of ids"),
        (b"\xd0\xcf\x11\xe0 an old workbook", "save it as CSV"),
    ],
)
def test_a_roster_that_cannot_be_trusted_is_refused(tmp_path, content, message):
    with pytest.raises(CourseError, match=message):
        read(tmp_path, content)


def test_a_roster_names_whoever_hands_in_by_an_id(desk):
    desk.enrol(PLAIN)
    names = ["234568", "une", "Une Etudiante", "Student Three"]
    rows = desk.take({f"{name}.ipynb": finished(name[:1].lower()) for name in names})
    assert {name: row.notes for name, row in rows.items()} == {
        "Student Two": "",
        "Étudiante Une": "",
        "Student Three": "not on the roster",
    }


def test_a_corrected_roster_renames_and_adds_nobody_twice(desk):
    desk.enrol(PLAIN)
    desk.enrol(PLAIN.replace("Student Two", "Student Deux") + "Student Three,3,\n")
    names = [student.name for student in desk.record.students.values()]
    assert names == ["Étudiante Une", "Student Deux", "Student Three"]


def test_a_short_id_only_numbers_the_rows(tmp_path):
    people = read(tmp_path, "ID,Name\n1,Student One\n1002,Student Two")
    assert people == [("Student One", {}), ("Student Two", {"number": "1002"})]


def test_a_name_from_a_github_profile_replaces_nobodys(desk):
    desk.enrol(PLAIN)
    desk.enrol("identifier,github_username,name\ntwo@example.edu,stwo,Loopy Fellow")
    assert desk.student("stwo").name == "Student Two"
