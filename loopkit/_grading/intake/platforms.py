"""How each platform names the files of a download. docs/course.md gives the sources."""

import datetime
import re
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from loopkit._grading.intake.archive import Item
from loopkit._grading.record import ids, names
from loopkit._grading.record.matching import Who
from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.wording import tidy


@dataclass(frozen=True)
class Claim:
    """Whose a file is, and what its platform says of it. The fields are those of `record.File`."""

    item: Item
    who: Who | None
    name: str = ""
    platform: str = ""
    attempt: float | None = None
    time: float | None = None
    late: bool = False
    upload: str = ""
    #: Whether the platform made this file, and not the student.
    receipt: bool = field(default=False, kw_only=True)


def _matching(items: list[Item], pattern: str) -> Iterator[tuple[Item, re.Match[str], str]]:
    """Find the items with a part that fits, and the name of each from that part's "rest" on."""
    for item in items:
        for depth, part in enumerate(item.parts):
            if found := re.fullmatch(pattern, part):
                rest = (found.groupdict().get("rest"), *item.parts[depth + 1 :])
                yield item, found, "/".join(filter(None, rest))
                break


def _text(item: Item) -> str:
    """Return the text of a file that a platform wrote, in UTF-8 or, at some servers, cp1252."""
    try:
        data = item.read() if item.read else b""
    except ValueError as error:
        raise CourseError(f"{'/'.join(item.parts)} {error}") from None
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return re.sub(r"\r\n?", "\n", text)


_MOODLE = r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_[a-z]+(?:_(?P<rest>.*))?"


def participant(who: Who | None, assignment: str) -> str:
    """Return Moodle's number for a person, which holds for one assignment, if they have one."""
    return dict(who.ids if who else ()).get(f"moodle/{assignment}", "")


def moodle(items: list[Item], assignment: str) -> list[Claim]:
    """``Student One_123456_assignsubmission_file_/``. The number holds for one assignment."""
    claims = []
    for item, found, name in _matching(items, _MOODLE):
        anonymous = found["name"] == "Participant"
        person = f"Participant {found['number']}" if anonymous else found["name"]
        who = Who(person, ((f"moodle/{assignment}", found["number"]),), (stem(found[0]),))
        claims.append(Claim(item, who, name, "Moodle"))
    return claims


_BLACKBOARD = (
    r"(?P<head>.+_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<rest>.+)|(?P<receipt>\.txt))"
)


def blackboard(items: list[Item], assignment: str) -> list[Claim]:
    """``Loop_sone_attempt_2026-12-01-10-00-00_notes.ipynb``, with a receipt for each attempt."""
    matches = list(_matching(items, _BLACKBOARD))
    # Title and username may both hold underscores, so only a receipt says where one ends.
    people = {}
    for item, found, _ in matches:
        named = (
            re.match(r"[^:\n]+: *(.*) \((\S+)\)\s*\n", _text(item)) if found["receipt"] else None
        )
        if named and found["head"].endswith(f"_{named[2]}"):
            people[found["head"]] = tidy(named[1]), named[2]
    titles = [head.removesuffix(username) for head, (_, username) in people.items()]
    titles.append(_shared_start([found["head"] for _, found, _ in matches], "_"))
    claims = []
    for item, found, name in matches:
        head = found["head"]
        title = next((t for t in titles if t and head.startswith(t)), head[: head.rfind("_") + 1])
        person, username = people.get(head, ("", head.removeprefix(title)))
        try:
            time = datetime.datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S").timestamp()
        except ValueError:
            continue
        login = (("username", username),)
        who = Who(person or username, login, (stem(found[0]),), makeshift=not person)
        receipt = bool(found["receipt"])
        claims.append(Claim(item, who, name or found[0], "Blackboard", time, time, receipt=receipt))
    return claims


def gradescope(items: list[Item], assignment: str) -> list[Claim]:
    """``submission_111/``, whose authors and time are in ``submission_metadata.yml``."""
    indexes = [item for item in items if item.parts[-1] == "submission_metadata.yml"]
    if not indexes and any(_matching(items, r"submission_\d{3,}")):
        folders = {item.parts[1] for item in items if len(item.parts) > 2}
        if folders and all(re.fullmatch(r"submission_\d+", name) for name in folders):
            raise CourseError(
                "these look like Gradescope's folders, but submission_metadata.yml, which says "
                "whose each is, is not beside them; grade the whole export"
            )
    claims = []
    for index in indexes:
        depth, entries = len(index.parts) - 1, _gradescope_index(index)
        claims.append(Claim(index, None, platform="Gradescope", receipt=True))
        for item in items:
            if item.parts[:depth] != index.parts[:depth] or len(item.parts) <= depth:
                continue
            folder = item.parts[depth]
            people, time = entries.get(folder, ([], None))
            name = "/".join(item.parts[depth + 1 :]) or folder
            claims += [Claim(item, who, name, "Gradescope", time, time) for who in people]
    return claims


def _gradescope_index(index: Item) -> dict[str, tuple[list[Who], float | None]]:
    # An export can hold YAML's marks for the end of a document between its submissions.
    text = re.sub(r"(?m)^(---|\.\.\.)\s*$", "", _text(index))
    try:  # BaseLoader builds only text, lists and dicts, so an id keeps its leading zeros.
        entries = yaml.load(text, yaml.BaseLoader) or {}
        return {
            folder: ([_submitter(p, folder) for p in entry[":submitters"]], _created(entry))
            for folder, entry in entries.items()
        }
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError) as error:
        raise CourseError(
            f"{'/'.join(index.parts)} is not as Gradescope writes it ({tidy(str(error))})"
        ) from None


def _submitter(person: dict[str, str], folder: str) -> Who:
    given = {"number": tidy(person.get(":sid", "")), "email": tidy(person.get(":email", ""))}
    return Who(tidy(person[":name"]), ids.real(given), (folder,))


def _created(entry: dict[str, Any]) -> float | None:
    if not (text := entry.get(":created_at")):
        return None
    time = datetime.datetime.fromisoformat(re.sub(r" +(?=Z|[+-]\d\d:?\d\d$)", "", text))
    return time.replace(tzinfo=time.tzinfo or datetime.UTC).timestamp()


_CANVAS = (
    r"(?:(?P<name>[^\sA-Z]+?)_)??(?:(?P<late>LATE|late)_)?(?P<user>\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<number>\d{3,})_(?P<rest>.+)|(?:text|link)\.html)"
)
_DATE = r"20\d\d(?:[01]\d[0-3]\d)?"


def canvas(items: list[Item], assignment: str, insist: bool = False) -> list[Claim]:
    """``onestudent_LATE_12345_67999_notes-1.ipynb``: surname first, the user, and the file."""
    matches = [
        match
        for match in _matching(items, _CANVAS)
        if match[1]["name"] or match[1]["user"].startswith("anon")
    ]
    # A name with a date or a course's number in it has the same shape. Where Canvas's names are
    # the rule, all are taken for its own. Where they are not, only those with long numbers are.
    uploads = list({found[0]: found for _, found, _ in matches}.values())
    likely = [match for match in matches if _is_likely(match[1], uploads, assignment)]
    if not (insist or (likely and _most_notebooks([item for item, _, _ in likely], items))):
        matches = [match for match in likely if len(match[1]["user"]) >= 5]
    attempts = _canvas_attempts([found for _, found, _ in matches if found["number"]])
    claims = []
    for item, found, name in matches:
        kind = "canvas" if found["name"] else f"canvas/{assignment}"
        user = ((kind, found["user"]),)
        who = Who(found["name"] or found["user"], user, (stem(found[0]),), makeshift=True)
        upload = found[0] if found["number"] else ""
        attempt, late = attempts.get(found[0]), bool(found["late"])
        claims.append(Claim(item, who, name or found[0], "Canvas", attempt, None, late, upload))
    return claims


def _is_likely(found: re.Match[str], uploads: list[re.Match[str]], assignment: str) -> bool:
    name, user = found["name"], found["user"]
    if not name or found["late"] == "LATE":
        return True
    theirs = [other for other in uploads if other["user"] == user]
    return not (
        re.fullmatch(_DATE, user)
        or (len(name) <= 4 and len(user) == 3)
        or not names.is_personal(names.owner(name, assignment))
        # Canvas gives a file's number to one person, and renames a file that comes again.
        or len({(each["name"], each["number"]) for each in theirs})
        > len({each["number"] for each in theirs})
        or sum(each["rest"] == found["rest"] for each in theirs) > 3
        or len({each["name"] for each in theirs}) > 2
    )


def _canvas_attempts(uploads: list[re.Match[str]]) -> dict[str, float]:
    """Give each upload the number of the last file in its attempt.

    Canvas numbers files as they are uploaded, but two in one attempt are equally recent. A new
    attempt shows where the work turns late, or a name comes again, to which Canvas adds "-1".
    """
    attempts: dict[str, list[dict[str, re.Match[str]]]] = defaultdict(lambda: [{}])
    for found in sorted({f[0]: f for f in uploads}.values(), key=lambda f: int(f["number"])):
        name, last = re.sub(r"-\d+(\.\w+)$", r"\1", found["rest"]), attempts[found["user"]][-1]
        if name in last or any(bool(f["late"]) != bool(found["late"]) for f in last.values()):
            attempts[found["user"]].append(last := {})
        last[name] = found
    return {
        found[0]: max(int(other["number"]) for other in attempt.values())
        for users in attempts.values()
        for attempt in users
        for found in attempt.values()
    }


def github(items: list[Item], assignment: str) -> list[Claim]:
    """``loop-submissions/loop-sone/``: a clone of each student's repository."""
    clones = {folder: path for item in items for folder, path in _clones(item)}
    # A zip of the clones may have lost their history, and leaves only their names to go by.
    unnamed = (i for i in items if i.is_notebook and not _is_named(i.parts[-1], assignment))
    folders = {item.parts[:-1] for item in unnamed if len(item.parts) > 2} | clones.keys()
    claims = []
    for folder in sorted(folders):
        wrapper = re.fullmatch(r"(.+-)submissions(\.zip)?", folder[-2])
        prefixes = [wrapper[1]] if wrapper else []
        prefixes.append(f"{assignment}-")
        if folder in clones:
            siblings = [other[-1] for other in clones if other[:-1] == folder[:-1]]
            prefixes += [_shared_start(siblings, "-"), ""]
        login = next((folder[-1][len(p) :] for p in prefixes if folder[-1].startswith(p)), "")
        nested = any(folder[:depth] in folders for depth in range(len(folder)))
        # The only such folder in one that bears a name is that student's own.
        only = sum(other[:-1] == folder[:-1] for other in folders) == 1
        if only and not wrapper and (len(folder) > 2 or folder[0].endswith(".zip")):
            nested |= _is_named(folder[-2], assignment) and not names.is_course(folder[-2])
        if nested or not (re.fullmatch(r"[\w-]+", login, re.ASCII) and names.is_personal(login)):
            continue
        who = Who(login, (("github", login),), (folder[-1],), makeshift=True)
        time = _last_commit(clones[folder]) if folder in clones else None
        claims += [
            Claim(item, who, "/".join(item.parts[len(folder) :]), "GitHub Classroom", time, time)
            for item in items
            if item.parts[: len(folder)] == folder
        ]
    return claims if _most_notebooks([claim.item for claim in claims], items) else []


def _is_named(file: str, assignment: str) -> bool:
    return names.is_personal(names.owner(stem(file), assignment))


def _most_notebooks(some: list[Item], items: list[Item]) -> bool:
    return 2 * sum(item.is_notebook for item in some) >= sum(item.is_notebook for item in items)


def _clones(item: Item) -> Iterator[tuple[tuple[str, ...], Path]]:
    for up, parent in enumerate(item.path.parents if item.path else (), start=1):
        if up < len(item.parts) - 1 and (parent / ".git").is_dir():
            yield item.parts[:-up], parent


def _last_commit(clone: Path) -> float | None:
    """Return when a notebook was last committed, if git is there to say."""
    command = ["git", "--git-dir=.git", "log", "--no-show-signature", "-1", "--format=%ct"]
    try:
        done = subprocess.run(
            [*command, "--", "*.ipynb"], cwd=clone, capture_output=True, timeout=30, check=True
        )
        return float(done.stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        return None


def _shared_start(texts: list[str], separator: str) -> str:
    """Return what two or more different names begin with, as far as a separator."""
    split = [name.split(separator)[:-1] for name in set(texts)]
    shared = ""
    for words in zip(*split, strict=False) if len(split) > 1 else ():
        if len(set(words)) > 1:
            break
        shared += words[0] + separator
    return shared


def stem(name: str) -> str:
    """Return a file's name without its ending. Format 1 took this for the student's name."""
    return re.sub(r"(\.ipynb)?(\.\w+)?$", "", name)


READERS: dict[str, Callable[[list[Item], str], list[Claim]]] = {
    "moodle": moodle,
    "blackboard": blackboard,
    "gradescope": gradescope,
    "canvas": canvas,
    "github": github,
}
