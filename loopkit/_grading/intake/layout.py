"""Saying whose each file in a download is: by its platform's naming, or else by its own name."""

import functools
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from loopkit._grading.intake import platforms
from loopkit._grading.intake.archive import Item
from loopkit._grading.intake.platforms import Claim
from loopkit._grading.record import names
from loopkit._grading.record.matching import Who


@dataclass
class Layout:
    claims: list[Claim] = field(default_factory=list)
    #: The files that bear nobody's name.
    strays: list[Item] = field(default_factory=list)
    #: The folders that were taken to hold students, and not to be one.
    wrappers: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        found = dict.fromkeys(claim.platform or "plain" for claim in self.claims)
        inside = f", inside {' and '.join(self.wrappers)}" if self.wrappers else ""
        return " and ".join(found) + inside


def recognise(
    items: list[Item], assignment: str, known: Callable[[str], bool], only: str | None = None
) -> Layout:
    """Sort a download by student. `known` says whether a name is already a student's."""
    layout = Layout()
    for name, reader in platforms.READERS.items():
        if only in (None, name) and items:
            insist = only == name == "canvas"
            claims = (
                platforms.canvas(items, assignment, True) if insist else reader(items, assignment)
            )
            taken = {claim.item.parts for claim in claims}
            items = [item for item in items if item.parts not in taken]
            layout.claims += [claim for claim in claims if claim.who]
    if not items:
        return layout
    root = _Entry(items, 0, assignment, known)
    if layout.claims:  # a notebook sent by mail may have been put beside the platform's files
        _share_out(root, layout, notebooks_only=True)
        layout.wrappers.clear()
    elif root.is_one_download():
        _give(root, layout)
    else:
        _share_out(root, layout, notebooks_only=False)
    return layout


def of_one_student(items: list[Item], who: Who) -> Layout:
    return Layout([Claim(i, who, "/".join(i.parts[1:] or i.parts)) for i in items])


@dataclass
class _Entry:
    """A file, a folder or a zip in the plain layout, where each student's bears their name."""

    items: list[Item]
    depth: int
    assignment: str
    known: Callable[[str], bool]

    @property
    def part(self) -> str:
        return self.items[0].parts[self.depth]

    @functools.cached_property
    def entries(self) -> list["_Entry"]:
        inside = defaultdict(list)
        for item in self.items:
            if len(item.parts) > self.depth + 1:
                inside[item.parts[self.depth + 1]].append(item)
        return [_Entry(i, self.depth + 1, self.assignment, self.known) for i in inside.values()]

    @property
    def stem(self) -> str:
        is_file = not self.entries and self.items[0].read is not None
        return platforms.stem(self.part) if is_file else re.sub(r"(?i)\.zip$", "", self.part)

    @property
    def name(self) -> str:
        is_ours = self.part.startswith("loopkit-") and self.part.endswith(".whl")  # handed back
        return "" if is_ours else names.owner(self.stem, self.assignment)

    @functools.cached_property
    def is_personal(self) -> bool:
        return names.is_personal(self.name) or bool(self.name and self.known(self.name))

    @property
    def notebooks(self) -> int:
        return sum(item.is_notebook for item in self.items)

    @property
    def working(self) -> list["_Entry"]:
        return [entry for entry in self.entries if entry.notebooks]

    def is_one_download(self) -> bool:
        """Say whether the very thing that the instructor named is one student's work."""
        if not self.entries:
            return True
        if self.items[0].path is None and self.part.lower().endswith(".zip"):
            return self.is_personal and self.is_student(alone=True)
        unnamed = any(not entry.entries and not entry.name for entry in self.working)
        return self.is_personal and unnamed and not any(e.is_personal for e in self.working)

    def is_student(self, alone: bool) -> bool:
        """Tell a student's folder from one that holds students, given whether it is alone."""
        if not names.is_personal(self.name) or names.is_course(self.name):
            named = [entry for entry in self.working if entry.name]
            return not (
                any(e.is_personal or e.entries for e in self.working) or (alone and named[1:])
            )
        others = [e for e in self.working if e.is_personal and not names.alike(e.name, self.name)]
        known = sum(self.known(entry.name) for entry in others)
        full = sum(names.is_full(entry.name) for entry in others)
        if self.known(self.name):  # unless an earlier reading made a student of this very wrapper
            return known < 2 and (full < 2 or names.is_full(self.name))
        if known or (alone and len(others) > 3):
            return False
        if names.is_full(self.name):
            return full < 2
        # A lone folder may bear the course's name. Then what is in it looks like people's names,
        # and not like "small-loop-again".
        people = [entry for entry in others if entry.name == entry.stem]
        inner = self.working[0] if len(self.working) == 1 else None
        wraps = inner is not None and inner.notebooks > 1 and not inner.is_student(alone=True)
        return full < 2 and not (alone and (full or people[1:] or wraps))


def _share_out(folder: _Entry, layout: Layout, notebooks_only: bool) -> None:
    for entry in folder.entries:
        if notebooks_only and not entry.notebooks:
            _disown(entry, layout)
        elif entry.is_student(alone=len(folder.working) == 1):
            _give(entry, layout)
        else:
            layout.wrappers.append(entry.part + "/" * (entry.part == entry.stem))
            _share_out(entry, layout, notebooks_only)


def _give(entry: _Entry, layout: Layout) -> None:
    # Within a class's folder, even "A" or "17" stands for somebody, if it holds a notebook.
    if not (entry.is_personal or (entry.depth and entry.name and entry.notebooks)):
        _disown(entry, layout)
        return
    who = Who(entry.name, former=(entry.part, entry.stem))
    for item in entry.items:
        layout.claims.append(
            Claim(item, who, "/".join(item.parts[entry.depth + 1 :]) or entry.part)
        )


def _disown(entry: _Entry, layout: Layout) -> None:
    layout.strays += [item for item in entry.items if item.read and not item.opened]
