"""Results as text that reads well in a terminal, and is also valid Markdown."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from loopkit._util import markdown

_COLUMNS = 79


class Row(NamedTuple):
    """One field of the results. An `optional` row is left out if it has nothing to say.

    A small value keeps two figures, unless its decimals are `fixed`.
    """

    label: str
    field: str
    scale: float = 1
    decimals: int = 0
    optional: bool = False
    round_up: bool = False
    fixed: bool = False

    def values(self, results: Sequence[object]) -> list[Any]:
        found = (getattr(result, self.field) for result in results)
        return [x if x is None or isinstance(x, bool) else self.scale * x for x in found]

    def text(self, value: Any) -> str:
        if value is None or isinstance(value, bool):
            return {None: "–", True: "yes", False: "no"}[value]
        if self.round_up:
            value = math.ceil(value * 10**self.decimals) / 10**self.decimals
        elif not self.fixed and 0 < abs(value) < 10 ** (1 - self.decimals):  # under two figures
            return f"{value:.2g}".replace("e-0", "e-")
        return f"{value:z.{self.decimals}f}"


def _shown(rows: Sequence[Row], results: Sequence[object]) -> list[Row]:
    return [
        row for row in rows if not row.optional or any(x or x is False for x in row.values(results))
    ]


def values(rows: Sequence[Row], results: Sequence[object]) -> list[tuple[str, list[Any]]]:
    """Return each row's label, and its unrounded values in that label's unit."""
    return [(row.label, row.values(results)) for row in _shown(rows, results)]


def table(header: list[str], rows: Sequence[Row], results: Sequence[object]) -> str:
    body = [[row.label, *map(row.text, row.values(results))] for row in _shown(rows, results)]
    return markdown.table([header, *body])


def listed(title: str, items: Sequence[str]) -> str:
    lines = [textwrap.fill(f"- {one}", _COLUMNS, subsequent_indent="  ") for one in items]
    return "\n".join([title, "", *lines]) if items else ""


def page(table: str, notes: Sequence[str], assumptions: Sequence[str]) -> str:
    return "\n\n".join(filter(None, [table, *notes, listed("Assumed:", assumptions)]))


class Shown:
    """A result that IPython shows as it prints, and not as its fields to sixteen digits."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return dict.fromkeys(("text/markdown", "text/plain"), str(self))
