"""Blackboard: ``Loop_sone_attempt_2026-12-01-10-00-00_a.ipynb``, and a receipt for each attempt."""

import datetime
import re
from collections.abc import Iterator

from loopkit._grading.intake.archive import Item
from loopkit._grading.intake.manifest import Claim, Download, shared_start
from loopkit._grading.record import names
from loopkit._grading.record.matching import Who
from loopkit._grading.util.wording import tidy

# The head is the assignment's title and the username. Both may hold underscores.
_NAME = r"(?P<head>.+_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<rest>.+)|(?P<receipt>\.txt))"


def read(download: Download) -> Iterator[Claim]:
    files = list(download.named(_NAME))
    people = _people([(item, found["head"]) for item, found, _ in files if found["receipt"]])
    titles = [head.removesuffix(username) for head, (_, username) in people.items()]
    titles.append(shared_start((found["head"] for _, found, _ in files), "_"))
    for item, found, name in files:
        try:
            time = datetime.datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S").timestamp()
        except ValueError:
            continue
        person, username = people.get(found["head"], ("", _username(found["head"], titles)))
        login = (("username", username),)
        who = Who(person or username, login, (names.stem(found[0]),), makeshift=not person)
        yield Claim(item, who, name, attempt=time, time=time, receipt=bool(found["receipt"]))


def _people(receipts: list[tuple[Item, str]]) -> dict[str, tuple[str, str]]:
    """Return the name and username for each head, from ``Name: Student One (sone)``."""
    return {
        head: (tidy(line[1]), line[2])
        for item, head in receipts
        if (line := re.match(r"[^:\n]+: *(.*) \((\S+)\)\s*\n", item.text()))
        if head.endswith(f"_{line[2]}")
    }


def _username(head: str, titles: list[str]) -> str:
    """Return what follows a title that is known, or else the last word."""
    rests = (head.removeprefix(title) for title in titles if title and head.startswith(title))
    return next(rests, head.rpartition("_")[2])
