"""Packing the loopkit that is running into a wheel.

A build tool would need a clone and the network. This needs neither, so the book and a course can
carry the very code that made them, however that was installed.
"""

import base64
import csv
import hashlib
import io
import zipfile
from importlib import metadata

from loopkit._bundle import sources

PATTERN = "loopkit-*-py3-none-any.whl"
_TAGS = "Wheel-Version: 1.0\nGenerator: loopkit\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def name() -> str:
    return PATTERN.replace("*", metadata.version("loopkit"))


def pack(*, with_book: bool) -> bytes:
    """Return the wheel, with what ``loopkit copy`` writes out or without.

    The same files always give the same bytes.
    """
    info = f"loopkit-{metadata.version('loopkit')}.dist-info"
    files = _package(with_book)
    files |= {f"{info}/{path}": text.encode() for path, text in _metadata().items()}
    files[f"{info}/RECORD"] = _record(files, f"{info}/RECORD")
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # dated 1980
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _package(with_book: bool) -> dict[str, bytes]:
    paths = sources.of_package()
    if with_book:
        paths |= {f"_book/{inside}": path for inside, path in sources.published().items()}
    return {f"loopkit/{inside}": paths[inside].read_bytes() for inside in sorted(paths)}


def _metadata() -> dict[str, str]:
    installed, texts = metadata.distribution("loopkit"), {"WHEEL": _TAGS}
    for path in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        if (text := installed.read_text(path)) is None:
            raise FileNotFoundError(f"loopkit's installation has no {path}; install it again")
        texts[path] = text
    return texts


def _record(files: dict[str, bytes], itself: str) -> bytes:
    """List each file with its digest and size, as the format of a wheel requires."""
    rows = csv.writer(text := io.StringIO(), lineterminator="\n")
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        rows.writerow([path, f"sha256={digest.decode()}", len(content)])
    rows.writerow([itself, "", ""])
    return text.getvalue().encode()
