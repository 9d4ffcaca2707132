"""Moodle: ``Student One_123456_assignsubmission_file_/``. The number holds for one assignment."""

from collections.abc import Iterator

from loopkit._grading.intake.manifest import Claim, Download
from loopkit._grading.record import names
from loopkit._grading.record.matching import Who

_NAME = r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_[a-z]+(?:_(?P<rest>.*))?"


def read(download: Download) -> Iterator[Claim]:
    for item, found, name in download.named(_NAME):
        number, anonymous = found["number"], found["name"] == "Participant"
        person = f"Participant {number}" if anonymous else found["name"]
        who = Who(person, ((f"moodle/{download.assignment}", number),), (names.stem(found[0]),))
        yield Claim(item, who, name, participant=number)
