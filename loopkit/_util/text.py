"""How a text file is encoded, as far as its bytes can tell."""

import codecs

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, with which it begins
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def encoding(data: bytes, stated: str | None = None, *, latin: int) -> str | None:
    """Return the encoding that a byte-order mark gives, or else the stated one, or else UTF-16.

    UTF-16 without its mark shows by a zero in every other byte, but only in Latin letters. `latin`
    is the number of opening characters that should mostly be such. None means no sign of any.

    >>> encoding("Name".encode("utf-16-be"), latin=1), encoding(b"Name", latin=1)
    ('utf-16-be', None)
    >>> encoding("Name".encode("utf-8-sig"), "cp1252", latin=1)
    'utf-8-sig'
    """
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    start = data[: 2 * latin]
    lead = start[::2].count(0) - start[1::2].count(0)
    unmarked = ("utf-16-be" if lead > 0 else "utf-16-le") if abs(lead) > len(start) / 4 else None
    return marked or stated or unmarked
