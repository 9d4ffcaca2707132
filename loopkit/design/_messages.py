"""Passing on what the solver says, once, and in a builder's terms."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from loopkit._util import checks

_NAMES = {
    "loops 0 and 1": "the main loop and the feed loop",
    "loops 0 to 1": "the two loops",
    "loop 0": "the main loop",
    "loop 1": "the feed loop",
}


def _renamed(message: str) -> str:
    return re.sub("|".join(_NAMES), lambda found: _NAMES[found[0]], message)


@contextmanager
def naming_the_loops() -> Iterator[None]:
    """Give names to the loops that the solver's errors and warnings number."""
    try:
        with checks.held_warnings() as messages:
            yield
    except ValueError as error:
        raise ValueError(_renamed(str(error))) from None
    for message in messages:
        checks.warn(_renamed(message))


@contextmanager
def one_of_each_warning() -> Iterator[None]:
    """Of warnings that differ only in their figures, give the last. Give none beside an error."""
    with checks.held_warnings() as messages:
        yield
    for message in {re.sub(r"\d[-+\d.e]*", "", text): text for text in messages}.values():
        checks.warn(message)
