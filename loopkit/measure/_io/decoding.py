"""From a file's bytes to its lines, in any usual encoding. What is not text is refused."""

import re
import stat
from pathlib import Path

from loopkit._util.text import encoding

MOST_BYTES = 20_000_000
MOST_LINES = 1_000_000

_SAVE = "save the sweep as Touchstone (.s1p) or as CSV"
_NOT_TEXT = {
    rb"PK\x03\x04|PK\x05\x06": f"a zip archive or a workbook; unpack it, or {_SAVE}",
    rb"\xd0\xcf\x11\xe0": f"a workbook; {_SAVE}",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf": "compressed; unpack it first",
    rb"\x80[\x02-\x05]": f"a Python pickle, which could run code and is never loaded; {_SAVE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8|%PDF|BM....\0\0": f"a picture or a document; {_SAVE}",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def lines(path: Path) -> list[str]:
    """Return the file's lines. The last is empty if the file ends with a line break."""
    data = _bytes(path)
    for start, kind in _NOT_TEXT.items():
        if re.match(start, data, re.DOTALL):
            raise ValueError(f"it is {kind}")
    # A memory card pads a file with zeros, DOS ends it with ^Z, and joined files keep their marks.
    text = _decode(data).rstrip("\0\x1a").replace("\ufeff", "").replace("\u200b", "")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise ValueError("it is empty")
    if found := _CONTROL.search(text):
        number = text.count("\n", 0, found.start()) + 1
        raise ValueError(f"it is binary or damaged: line {number} is not text; {_SAVE}")
    if re.match(r"\s*<(\?xml|!doctype|html)", text, re.IGNORECASE):
        raise ValueError(f"it is a web page or XML; download the raw file, or {_SAVE}")
    if text.count("\n") > MOST_LINES:
        raise ValueError(f"it has over {MOST_LINES} lines, which is the limit; save fewer points")
    return text.split("\n")


def _bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISREG(status.st_mode) and status.st_size <= MOST_BYTES:
            with path.open("rb") as file:
                return file.read(status.st_size)
    except FileNotFoundError:
        raise FileNotFoundError(f"{path}: there is no such file") from None
    except OSError as error:
        raise type(error)(f"{path}: it cannot be read ({error.strerror})") from None
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(f"{path}: it is a folder; name the sweep's file")
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("it is a pipe or a device; save the sweep to a file first")
    raise ValueError(f"it is over {MOST_BYTES / 1e6:g} MB, which is the limit; save fewer points")


def _decode(data: bytes) -> str:
    found = encoding(data, latin=100) or "utf-8"
    try:
        return data.decode(found, "strict" if found.startswith("utf-8") else "replace")
    except UnicodeDecodeError as error:
        # Digits and separators are the same in every code page, so a wrong one spoils only words.
        return error.object.decode("cp1252", "replace")  # which is the data, less any mark
