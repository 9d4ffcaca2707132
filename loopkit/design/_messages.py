"""Passing on what the solver says, once, and in a builder's terms."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from loopkit import _checks

_NAMES = {
    "loops 0 and 1": "the main loop and the feed loop",
    "loops 0 to 1": "the two loops",
    "loop 0": "the main loop",
    "loop 1": "the feed loop",
}


def _renamed(message: str) -> str:
    return re.sub("|".join(_NAMES), lambda found: _NAMES[found[0]], message)


@contextmanager
def in_builders_terms() -> Iterator[None]:
    """Name the loops in any error or warning, and give one warning of each kind."""
    try:
        with _checks.held_warnings() as messages:
            yield
    except ValueError as error:
        if (renamed := _renamed(str(error))) == str(error):
            raise
        raise ValueError(renamed) from None
    kinds = {re.sub(r"[-+\d.e]*\d", "", text): text for text in map(_renamed, messages)}
    for message in kinds.values():
        _checks.warn(message)
