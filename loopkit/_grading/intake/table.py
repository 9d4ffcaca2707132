"""Reading the rows of a table, as platforms and spreadsheets save one."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from loopkit._grading.util.errors import CourseError
from loopkit._grading.util.wording import tidy
from loopkit._util import text

_MOST_BYTES = 20_000_000
_SEPARATORS = ",;\t|"
#: Each row of a table, by the number of its line.
Rows = dict[int, list[str]]


def readings(path: Path, encoding: str | None) -> Iterator[Rows]:
    """Give each way to read a file: a workbook's sheets, or a text under each separator."""
    if not path.is_file():
        raise CourseError(f"there is no file {path}")
    if path.stat().st_size > _MOST_BYTES:
        raise CourseError(
            f"{path} is over {_MOST_BYTES / 1e6:g} MB, which is too large for a roster"
        )
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        yield from _sheets(path, data)
        return
    content = _decode(path, data, encoding).replace("\x1a", "")
    if content.count('"') % 2:
        number = next(n for n, line in enumerate(content.splitlines(), 1) if line.count('"') % 2)
        raise CourseError(f"{path}, line {number}, has a quotation mark that is never closed")
    for separator in _SEPARATORS:
        lines = csv.reader(
            io.StringIO(content, newline=""), delimiter=separator, skipinitialspace=True
        )
        try:
            yield dict((lines.line_num, list(map(_cell, line))) for line in lines)
        except csv.Error as error:
            raise CourseError(f"{path}, line {lines.line_num}: {error}") from None


def _cell(value: object) -> str:
    cell = tidy("" if value is None else str(value))
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell  # Excel's ="007"


def _decode(path: Path, data: bytes, encoding: str | None) -> str:
    # The header starts with a Latin letter, but the students' names may be in any script.
    encoding = text.encoding(data, encoding, latin=1) or "UTF-8"
    try:
        return data.decode(encoding)
    except LookupError:
        raise CourseError(f"there is no encoding {encoding!r}; try cp1252") from None
    except UnicodeDecodeError as error:
        number = len(data[: error.start + 1].splitlines())
        line = tidy(data.splitlines()[number - 1].decode("cp1252", errors="replace"))[:60]
        raise CourseError(
            f"{path}, line {number}, is not {encoding}. If it should read "
            f'"{line}", add --encoding cp1252; or else save it as "CSV UTF-8" or as .xlsx'
        ) from None


def _sheets(path: Path, data: bytes) -> Iterator[Rows]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > 10 * _MOST_BYTES:
                raise CourseError(f"{path} is too large for a roster")
        with warnings.catch_warnings(action="ignore"):  # of styles, which do not matter here
            workbook = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    except (zipfile.BadZipFile, KeyError, OSError, ValueError, SyntaxError):
        raise CourseError(f"{path} cannot be read; save it as CSV or as .xlsx") from None
    for sheet in workbook.worksheets:
        rows = enumerate(sheet.iter_rows(values_only=True), start=1)
        yield {number: [_cell(value) for value in row] for number, row in rows}
