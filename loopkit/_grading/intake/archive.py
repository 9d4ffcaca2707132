"""Listing the files of a download, in folders and zips.

Nothing is unpacked to the disk, so no name in an archive is ever used as a path.
"""

import contextlib
import functools
import io
import re
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.wording import tidy
from loopkit._util.text import encoding

MB = 1_000_000
#: What a download may unpack to, with all the zips inside it.
MOST_BYTES, MOST_FILES = 2000 * MB, 50_000
#: What any one file may weigh, and what a student's own zip may unpack to.
MOST_FOR_ONE = 200 * MB
_DEEPEST = 3
_CLUTTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}
_LINK = "is a link, which was not followed"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)


@dataclass(frozen=True)
class Item:
    """A file in a download. A zip appears both as a file and as a folder of the same name."""

    parts: tuple[str, ...]
    #: Returns its contents, or raises ValueError with the reason. An empty folder has none.
    read: Callable[[], bytes] | None = None
    dated: float | None = None
    #: Where it is on the disk, unless it is inside a zip.
    path: Path | None = None
    problem: str = ""
    opened: bool = False

    @property
    def is_notebook(self) -> bool:
        return ".ipynb" in self.parts[-1].lower() and self.read is not None and not self.opened

    def text(self) -> str:
        """Read a file that a platform wrote, in Unicode or, at some servers, cp1252."""
        try:
            data = self.read() if self.read else b""
        except ValueError as error:
            raise CourseError(f"{'/'.join(self.parts)} {error}") from None
        try:
            text = data.decode(encoding(data, latin=0) or "utf-8")
        except UnicodeDecodeError:
            text = data.decode("cp1252", errors="replace")
        return re.sub(r"\r\n?", "\n", text)


@contextlib.contextmanager
def listing(path: Path | None) -> Iterator[list[Item]]:
    """List a folder, a zip or one file. Every item's first part is the name of that thing."""
    if path is None:
        yield []
        return
    if not path.exists():
        raise CourseError(f"submissions must be a folder, a zip or a notebook; there is no {path}")
    with contextlib.ExitStack() as archives:
        walk, parts = _Walk(path, archives), (tidy(path.resolve().name),)
        if path.is_dir():
            yield walk.expand(list(_folder(path, parts, path.resolve())))
        elif path.suffix.lower() == ".zip" or zipfile.is_zipfile(path):
            try:
                inside = walk.unzip(zipfile.ZipFile(path), parts, MOST_BYTES)
            except _DAMAGE as error:
                raise CourseError(f"{path} {_reason(error)}") from None
            yield walk.expand(inside)
        elif path.suffix.lower() in {".gz", ".tgz", ".tar", ".7z", ".rar"}:
            raise CourseError(f"{path} is not a zip; unpack it, and name the folder")
        else:
            yield [_file(path, parts)]


class _Refused(ValueError):
    pass


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, _Refused) else f"is a damaged zip ({error})"


def _visible(name: str) -> bool:
    return not name.startswith(".") and name not in _CLUTTER


def _folder(folder: Path, parts: tuple[str, ...], root: Path) -> Iterator[Item]:
    entries = sorted(entry for entry in folder.iterdir() if _visible(entry.name))
    if not entries and len(parts) > 1:
        yield Item(parts)
    for entry in entries:
        inner = (*parts, tidy(entry.name))
        if entry.is_symlink() and len(parts) > 1:  # a student's link, as git can bring
            inside = entry.is_file() and entry.resolve().is_relative_to(root)
            yield _file(entry, inner) if inside else Item(inner, problem=_LINK)
        elif entry.is_dir() and not (entry / "pyvenv.cfg").exists():
            yield from _folder(entry, inner, entry.resolve() if len(parts) == 1 else root)
        elif entry.is_file():
            yield _file(entry, inner)


def _file(path: Path, parts: tuple[str, ...]) -> Item:
    def read() -> bytes:
        _check_size(path.stat().st_size)
        try:
            return path.read_bytes()
        except OSError as error:
            raise ValueError(f"cannot be read ({error.strerror})") from None

    return Item(parts, read, path.stat().st_mtime, path)


def _check_size(size: int) -> None:
    if size > MOST_FOR_ONE:
        raise _Refused(f"is over the limit of {MOST_FOR_ONE // MB} MB, and was not kept")


@dataclass
class _Walk:
    """Opens the zips of one download, and keeps count of what they unpack to."""

    download: Path
    archives: contextlib.ExitStack
    size: int = 0
    files: int = 0

    def expand(self, items: list[Item], depth: int = 1) -> list[Item]:
        found = []
        for item in items:
            if not (item.read and item.parts[-1].lower().endswith(".zip")):
                found.append(item)
                continue
            try:
                if depth > _DEEPEST:
                    raise _Refused("lies inside too many other zips, and was not opened")
                # A zip that lies in the folder itself may be a whole class's.
                most = MOST_BYTES if item.path and len(item.parts) == 2 else MOST_FOR_ONE
                archive = zipfile.ZipFile(item.path or io.BytesIO(item.read()))
                inside = self.expand(self.unzip(archive, item.parts, most), depth + 1)
                found += [replace(item, opened=True), *inside]
            except _DAMAGE as error:
                found.append(replace(item, problem=_reason(error)))
        return found

    def unzip(self, archive: zipfile.ZipFile, parts: tuple[str, ...], most: int) -> list[Item]:
        """List a zip. zipfile never gives more of a file than the size that is checked here."""
        self.archives.enter_context(archive)
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        if size > most or len(members) > MOST_FILES:
            raise _Refused(_too_much(size, len(members), most))
        if any(member.flag_bits & 1 for member in members):
            raise _Refused("has a password, and was not opened")
        self.size, self.files = self.size + size, self.files + len(members)
        if self.size > MOST_BYTES or self.files > MOST_FILES:
            raise CourseError(f"{self.download} {_too_much(self.size, self.files, MOST_BYTES)}")
        return list(_members(archive, parts))


def _members(archive: zipfile.ZipFile, parts: tuple[str, ...]) -> Iterator[Item]:
    named = [(_parts(member), member) for member in archive.infolist()]
    folders = {names[:depth] for names, _ in named for depth in range(len(names))}
    for names, member in sorted(named, key=lambda pair: pair[0]):
        if not (names and all(map(_visible, names))):
            continue
        if not member.is_dir():
            yield Item((*parts, *names), functools.partial(_read, archive, member), _date(member))
        elif names not in folders:
            yield Item((*parts, *names))


def _too_much(size: int, files: int, most: int) -> str:
    return (
        f"would unpack to {size / MB:.0f} MB in {files} files, and was not opened: "
        f"the limit is {most // MB} MB in {MOST_FILES} files"
    )


def _parts(member: zipfile.ZipInfo) -> tuple[str, ...]:
    name = member.filename
    if not member.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return tuple(tidy(part) for part in name.replace("\\", "/").split("/") if part.strip(". "))


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    _check_size(member.file_size)
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _DAMAGE as error:
        raise ValueError(f"is damaged in its zip ({error})") from None


def _date(member: zipfile.ZipInfo) -> float | None:
    known = member.date_time[0] > 1980  # the first year of the format stands for no date
    return time.mktime((*member.date_time, 0, 0, -1)) if known else None
