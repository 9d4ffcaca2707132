"""Steps that sympy proves: an identity, or that a result equals its handwritten form."""

import ast
import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy

from loopkit.book._show import formula
from loopkit.book._show.prose import latex, say

_CONSTANTS = {"j": sympy.I, "pi": sympy.pi, "oo": sympy.oo, "gamma_E": sympy.EulerGamma}
# These always mean sympy's function in a written form, whatever the notebook has imported.
_FUNCTIONS = {"abs": sympy.Abs} | {
    name: getattr(sympy, name)
    for names in (
        "sin cos tan cot sinh cosh tanh atan asinh exp log sqrt re im conjugate factorial",
        "besselj besseli besselk Si Ci Matrix Integral Sum diff",
    )
    for name in names.split()
}
# Cheapest first: most differences vanish long before `simplify` is needed.
_TACTICS: tuple[Callable[[Any], Any], ...] = (
    sympy.expand,
    lambda e: sympy.expand(sympy.numer(sympy.together(e))),
    lambda e: sympy.expand(sympy.numer(sympy.together(sympy.expand(e.rewrite(sympy.exp))))),
    lambda e: sympy.expand(e.doit()),
    sympy.simplify,
)


def prove(what: str, left: Any, right: Any) -> None:
    """Show a ✓ if sympy can prove two expressions or matrices equal; else raise AssertionError.

    Use it for a step that sympy had to be given, such as an identity or an antiderivative.
    """
    _require_equal(what, left, right)
    say(f"✓ **{what}:** proved by sympy.")


def written(derived: Any, form: str, /, **symbols: str) -> str:
    r"""Return the LaTeX of `form`, once sympy has proved it equal to `derived`.

    Parameters
    ----------
    derived
        What sympy found: an expression or a matrix.
    form
        The same result as a person would write it, in Python's syntax. It is typeset in the order
        typed. Its names are the caller's variables, with ``j``, ``pi``, ``oo``, ``gamma_E`` and
        sympy's usual functions, ``Integral``, ``Sum``, ``diff`` and ``Matrix`` among them. A name
        that stands for a longer expression is printed as that name. A closing ``+ ...`` is printed
        and counts as zero. A new line before ``+``, ``-`` or ``*`` breaks the equation there.
    symbols
        The LaTeX for any name that would not print as wanted.

    Examples
    --------
    >>> import sympy as sp
    >>> k, b, eta = sp.symbols("k b eta", positive=True)
    >>> kb = k * b
    >>> print(written(sp.pi * b**4 * eta * k**4 / 6, "pi*eta/6 * kb**4"))
    \frac{\pi \eta}{6} \left(kb\right)^{4}
    """
    caller = inspect.currentframe().f_back  # type: ignore[union-attr]
    names = {**caller.f_globals, **caller.f_locals, **_FUNCTIONS, **_CONSTANTS}  # type: ignore[union-attr]
    try:
        tree = ast.parse(f"({form})", mode="eval").body
    except SyntaxError as error:
        raise ValueError(f"form must be a Python expression, got {form!r}") from error
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id not in names:
            raise ValueError(f"{node.id!r} is not defined, in the form {form!r}")
    text = formula.typeset(tree, lambda name: symbols.get(name) or _symbol(name, names[name]))
    _require_equal(f"The form {' '.join(form.split())!r}", derived, _evaluate(tree, names))
    return text


def _symbol(name: str, value: Any) -> str:
    if isinstance(value, sympy.Symbol | sympy.IndexedBase) or name in _CONSTANTS:
        return latex(value)
    if name in ("Si", "Ci"):
        return rf"\operatorname{{{name}}}"
    return latex(sympy.Symbol(name))


class _Exact(ast.NodeTransformer):
    """Makes each number sympy's, so that 1/2 is a half and not 0.5."""

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        digits = "0" if node.value is ... else repr(node.value)
        return ast.Call(ast.Name("_rational", ast.Load()), [ast.Constant(digits)], [])


def _evaluate(tree: ast.expr, names: Mapping[str, Any]) -> Any:
    exact = ast.fix_missing_locations(ast.Expression(_Exact().visit(tree)))
    return eval(compile(exact, "<form>", "eval"), {**names, "_rational": sympy.Rational})


def _differences(left: Any, right: Any) -> Iterator[Any]:
    sides = [sympy.Matrix(s) if isinstance(s, list | tuple) else s for s in (left, right)]
    difference = sympy.sympify(sides[0] - sides[1], strict=True)
    yield from difference if difference.is_Matrix else [difference]


def _require_equal(what: str, left: Any, right: Any) -> None:
    for difference in _differences(left, right):
        if difference != 0 and not any(tactic(difference) == 0 for tactic in _TACTICS):
            raise AssertionError(f"{what} is not proved: the two sides differ by {difference}")
