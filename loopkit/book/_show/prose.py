"""Computed prose, equations and tables."""

import contextlib
import inspect
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import sympy
from IPython.display import display

from loopkit import ValidityWarning

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def say(text: str) -> None:
    """Show Markdown. Pass an f-string, so that the numbers in a sentence are computed ones."""
    display({"text/markdown": inspect.cleandoc(text)}, raw=True)


def latex(*parts: Any) -> str:
    """Write sympy expressions and LaTeX strings side by side, in the book's notation."""
    style = {"imaginary_unit": "j", "ln_notation": True}
    return " ".join(p if isinstance(p, str) else sympy.latex(p, **style) for p in parts)


def equation(*sides: Any, number: str | None = None) -> None:
    """Show sympy expressions, or LaTeX strings, joined by equals signs.

    With a `number` such as ``"2.3"``, the words "Eq. (2.3)" link to it from any page.
    """
    tag = rf" \tag{{{number}}}" if number else ""
    say(f"$$\n{' = '.join(map(latex, sides))}{tag}\n$$")


def typeset(text: str) -> str:
    """Turn a formatted number such as ``-1.5e-07`` into −1.5×10⁻⁷."""
    text = re.sub(r"e([+-]?\d+)", lambda m: "×10" + str(int(m[1])).translate(_SUPERSCRIPTS), text)
    return text.replace("-", "−")


def significant(value: complex, digits: int, negligible: float = 1e-9) -> str:
    """Format a real or complex number, leaving out a part that is a `negligible` share of it."""
    value = complex(value)
    real, imag = (x if abs(x) > negligible * abs(value) else 0.0 for x in (value.real, value.imag))
    parts = [typeset(re.sub(r"\.(?!\d)", "", f"{x:#.{digits}g}")) for x in (real, abs(imag))]
    if not imag:
        return parts[0] if real else "0"
    if not real:
        return f"{'−' if imag < 0 else ''}j{parts[1]}"
    return f"{parts[0]} {'−' if imag < 0 else '+'} j{parts[1]}"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay out a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |" for line in lines
    )


def table(columns: Mapping[str, Iterable[Any]], digits: int = 4) -> None:
    """Show a table, given its columns by heading. Floats get `digits` significant digits."""

    def cell(value: Any) -> str:
        if isinstance(value, str):
            return value
        return (
            typeset(str(value))
            if isinstance(value, int | np.integer)
            else significant(value, digits)
        )

    rows = zip(*columns.values(), strict=True)
    say(markdown_table(list(columns), ([cell(value) for value in row] for row in rows)))


def agree(what: str, *, unit: str = "", rtol: float = 1e-9, **values: Any) -> None:
    """Show values found in different ways, and raise AssertionError unless they agree.

    Each keyword names a way, as in ``agree("Directivity", sympy=..., loopkit=...)``. Arrays
    agree when they differ by no more than `rtol` times the largest element of the first.
    """
    if len(values) < 2:
        raise TypeError(f"agree needs at least two values to compare, got {list(values)}")
    names = [name.replace("_", " ") for name in values]
    arrays = [np.asarray(value, dtype=complex) for value in values.values()]
    first, *others = np.broadcast_arrays(*arrays)
    for name, other in zip(names[1:], others, strict=True):
        difference, size = np.max(abs(other - first)), np.max(abs(first))
        if not (np.isfinite(size) and difference <= rtol * size):
            raise AssertionError(
                f"{what}: {names[0]} and {name} differ by {difference:.3g} in {size:.6g}, "
                f"more than rtol = {rtol:g} allows"
            )
    within = f"{100 * rtol:g} %" if rtol >= 1e-4 else typeset(f"{rtol:.0e}").removeprefix("1×")
    if first.ndim:
        say(f"✓ **{what}:** {' and '.join(names)} agree within {within} on {first.size} values.")
    else:
        # Digits far beyond the tolerance say nothing, and may differ between processors.
        digits = next((d for d in (3, 4, 5) if rtol >= 10.0 ** (1 - d)), 6)
        shown = (
            f"{name} {significant(complex(value), digits, max(rtol / 10, 1e-9))} {unit}".rstrip()
            for name, value in zip(names, arrays, strict=True)
        )
        say(f"✓ **{what}:** {', '.join(shown)} (within {within}).")


@contextlib.contextmanager
def expect_warning(*, show: bool = True) -> Iterator[None]:
    """Show the ValidityWarning that a block gives, and raise AssertionError if it gives none.

    With ``show=False`` the warning is still required, for a text that has already explained it.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", ValidityWarning)
        yield
    if not caught:
        raise AssertionError("expected a ValidityWarning, but none was given")
    for message in dict.fromkeys(str(warning.message) for warning in caught if show):
        say(f"> **loopkit warns:** {message}.")
