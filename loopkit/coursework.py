"""The checks that the assignments' notebooks make. nbgrader does the grading.

Answers are compared as numbers, within 1 %. So any equivalent formula passes, and so does any
usual choice of c and η.
"""

import contextlib
import io
import math
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import FrameType
from typing import Any

from loopkit._constants import SI

__all__ = ["Marker", "check", "formula", "total"]

_TOLERANCE = 0.01
_ALLOWED = {__name__, "loopkit._constants", "loopkit._checks"}
_CONSTANTS = {"eta": SI.eta, "mu": SI.mu, "c": SI.c}


def formula(expression: Any) -> Callable[..., complex]:
    """Turn a sympy expression into a function of its symbols, which are matched by name.

    The symbols ``eta``, ``mu`` and ``c`` take their SI values.
    """

    def evaluate(**values: float) -> complex:
        import sympy

        known, found = {**_CONSTANTS, **values}, sympy.sympify(expression, strict=True).doit()
        if strangers := sorted(s.name for s in found.free_symbols if s.name not in known):
            raise AssertionError(f"Write the answer in terms of {list(values)}, not {strangers}.")
        return complex(found.subs({s: known[s.name] for s in found.free_symbols}).evalf())

    return evaluate


def _own_answer(function: Callable[..., Any], arguments: Mapping[str, Any]) -> complex:
    """Call a student's function quietly, and refuse its result if loopkit did the work."""
    borrowed = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        module = str(frame.f_globals.get("__name__"))
        if event == "call" and module.startswith("loopkit.") and module not in _ALLOWED:
            borrowed.append(f"{module}.{frame.f_code.co_name}")

    before = sys.getprofile()
    # nbgrader gives no marks to a cell that writes a warning.
    with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(io.StringIO()):
        sys.setprofile(watch)
        try:
            result = function(**arguments)
        finally:
            sys.setprofile(before)
    if borrowed:
        raise AssertionError(
            f"Write this yourself: it calls {borrowed[0]}. Only lk.SI may be used."
        )
    try:
        return complex(result.item() if getattr(result, "size", 0) == 1 else result)
    except (TypeError, ValueError):
        raise AssertionError(f"Return one number, not {result!r}.") from None


def _close(found: complex, expected: complex) -> bool:
    return abs(found - expected) <= _TOLERANCE * abs(expected)


def check(
    function: Callable[..., Any],
    arguments: Mapping[str, Any],
    expected: complex,
    slips: Mapping[complex, str] | None = None,
) -> None:
    """Try an answer on one case, and raise AssertionError with a hint if it is wrong.

    `slips` maps the factor by which a common mistake multiplies the result to its hint.

    >>> check(lambda radius: 6.28 * radius, {"radius": 1}, 3.14, {2: "Diameter or radius?"})
    Traceback (most recent call last):
    AssertionError: Expected 3.14, got 6.28. Diameter or radius?
    """
    found = _own_answer(function, arguments)
    if _close(found, expected):
        print("This case is right. The marked tests use other inputs.")
        return
    hints = (hint for factor, hint in (slips or {}).items() if _close(found, factor * expected))
    hint = next(hints, "Check your units, then work this case by hand.")
    shown = found if found.imag else found.real
    raise AssertionError(f"Expected {expected:.4g}, got {shown:.4g}. {hint}")


@dataclass(frozen=True)
class Marker:
    """Compares a student's `function` with a `reference`, about the case given by `arguments`.

    >>> marker = Marker(lambda x: 2 * x**2, lambda x: x**2, {"x": 3})
    >>> total(marker.trend(2, x=5), marker.value(6))
    2 of 2: how it changes with x
    0 of 6: its value
    2.0
    """

    function: Callable[..., Any]
    reference: Callable[..., Any]
    arguments: Mapping[str, Any]

    def value(self, points: float, **changes: Any) -> float:
        """Give `points` if the result is right, with these changes to the arguments."""
        case = {**self.arguments, **changes}
        words = f"its value with another {' and '.join(changes)}" if changes else "its value"
        return self._award(points, words, lambda f: f(case))

    def trend(self, points: float, **changes: Any) -> float:
        """Give `points` if these changes multiply the result by the right factor."""
        case = {**self.arguments, **changes}
        if _close(self.reference(**case), self.reference(**self.arguments)):
            raise ValueError(f"{changes} must change the result, or a constant would earn points")
        words = f"how it changes with {' and '.join(changes)}"
        return self._award(points, words, lambda f: f(case) / f(self.arguments))

    def _award(self, points: float, words: str, measure: Callable[[Any], complex]) -> float:
        expected = measure(lambda case: self.reference(**case))
        try:
            right = _close(measure(lambda case: _own_answer(self.function, case)), expected)
        except Exception as error:  # whatever the student's code raises costs only these points
            right, words = False, f"{words} ({type(error).__name__}: {error})"
        print(f"{points * right:g} of {points:g}: {words}")
        return points * right


def total(*points: float) -> float:
    """Add up points. As the last line of a test cell, this is nbgrader's partial credit."""
    if not any(points):  # nbgrader gives full marks to a cell with no output, but none to an error
        raise AssertionError("No points for this answer.")
    return math.fsum(points)
