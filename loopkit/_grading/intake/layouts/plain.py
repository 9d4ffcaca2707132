"""No platform: each student's file, folder or zip bears their name, perhaps inside wrappers."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

from loopkit._grading.intake.archive import Item
from loopkit._grading.intake.manifest import Claim, Download, Manifest
from loopkit._grading.record import names
from loopkit._grading.record.matching import Who

#: A folder is a wrapper, and not a student's, if so many of its entries show any one of these signs
#: (see `_Entry.signs`). How many depends on what its own name is, and fewer will do if no other
#: work lies beside it. Even a student's name may be that of a wrapper, once mistaken.
_WRAPPER: dict[str, tuple[dict[str, int], dict[str, int]]] = {
    # its name: anywhere, alone
    "nobody's": ({"personal": 1, "folder": 1}, {"named": 2}),
    "personal": ({"known": 1, "full": 2}, {"another's": 4, "full": 1, "bare": 2, "class": 1}),
    "full": ({"known": 1, "full": 2}, {"another's": 4}),
    "known": ({"known": 2, "full": 2}, {}),
    "known and full": ({"known": 2}, {}),
}


def complete(claims: list[Claim], rest: Download, known: Callable[[str], bool]) -> Manifest:
    """Add to the platforms' claims whatever they left, such as a notebook sent by mail."""
    manifest = Manifest(list(claims))
    root = _Entry(rest.items, 0, rest.assignment, known)
    if claims:
        _share_out(root, manifest, notebooks_only=True)
        manifest.wrappers.clear()
    elif rest.items and root.is_one_students():
        _give(root, manifest)
    else:
        _share_out(root, manifest, notebooks_only=False)
    return manifest


@dataclass
class _Entry:
    """A file, a folder or a zip."""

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
        return [replace(self, items=items, depth=self.depth + 1) for items in inside.values()]

    @property
    def stem(self) -> str:
        is_file = not self.entries and self.items[0].read is not None
        return names.stem(self.part) if is_file else re.sub(r"(?i)\.zip$", "", self.part)

    @functools.cached_property
    def name(self) -> str:
        is_ours = self.part.startswith("loopkit-") and self.part.endswith(".whl")  # handed back
        return "" if is_ours else names.owner(self.stem, self.assignment)

    @functools.cached_property
    def is_personal(self) -> bool:
        return names.is_personal(self.name) or bool(self.name and self.known(self.name))

    @property
    def notebooks(self) -> int:
        return sum(item.is_notebook for item in self.items)

    @functools.cached_property
    def working(self) -> list["_Entry"]:
        return [entry for entry in self.entries if entry.notebooks]

    @property
    def kind(self) -> str:
        """Return its row in `_WRAPPER`."""
        if not names.is_personal(self.name) or names.is_course(self.name):
            return "nobody's"
        if self.known(self.name):
            return "known and full" if names.is_full(self.name) else "known"
        return "full" if names.is_full(self.name) else "personal"

    def signs(self, folder: "_Entry") -> list[str]:
        """Return the signs that this gives of its folder's being a wrapper."""
        anothers = self.is_personal and not names.alike(self.name, folder.name)
        only = len(folder.working) == 1
        signs = {
            "named": self.name,
            "folder": self.entries,
            "personal": self.is_personal,
            "another's": anothers,
            "known": anothers and self.known(self.name),
            "full": anothers and names.is_full(self.name),
            "bare": anothers and self.name == self.stem,  # unlike "small-loop-again"
            "class": only and self.notebooks > 1 and self.is_wrapper(alone=True),
        }
        return [sign for sign, shown in signs.items() if shown]

    def is_wrapper(self, alone: bool) -> bool:
        shown = Counter(sign for entry in self.working for sign in entry.signs(self))
        anywhere, if_alone = _WRAPPER[self.kind]
        enough = anywhere | if_alone if alone else anywhere
        return any(shown[sign] >= count for sign, count in enough.items())

    def is_one_students(self) -> bool:
        """Say whether the very thing that the instructor named is one student's work."""
        if not self.entries:
            return True
        if self.items[0].path is None and self.part.lower().endswith(".zip"):
            return self.is_personal and not self.is_wrapper(alone=True)
        unnamed = any(not entry.entries and not entry.name for entry in self.working)
        return self.is_personal and unnamed and not any(e.is_personal for e in self.working)


def _share_out(folder: _Entry, manifest: Manifest, notebooks_only: bool) -> None:
    for entry in folder.entries:
        if notebooks_only and not entry.notebooks:
            _disown(entry, manifest)
        elif entry.is_wrapper(alone=len(folder.working) == 1):
            manifest.wrappers.append(entry.part + "/" * (entry.part == entry.stem))
            _share_out(entry, manifest, notebooks_only)
        else:
            _give(entry, manifest)


def _give(entry: _Entry, manifest: Manifest) -> None:
    # Within a class's folder, even "A" or "17" stands for somebody, if it holds a notebook.
    if entry.is_personal or (entry.depth and entry.name and entry.notebooks):
        who, depth = Who(entry.name, former=(entry.part, entry.stem)), entry.depth + 1
        manifest.claims += [Claim(i, who, "/".join(i.parts[depth:])) for i in entry.items]
    else:
        _disown(entry, manifest)


def _disown(entry: _Entry, manifest: Manifest) -> None:
    manifest.strays += [item for item in entry.items if item.read and not item.opened]
