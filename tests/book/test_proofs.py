"""`book.written` and `book.prove` print only what sympy has proved, and print it as typed."""

import pytest
import sympy as sp

from loopkit import book

a, b, k, eta, theta = sp.symbols("a b k eta theta", positive=True)
n = sp.Symbol("n", integer=True)
K = sp.IndexedBase("K")
kb = k * b


@pytest.mark.parametrize(
    ("derived", "form", "text"),
    [
        (sp.sqrt(2) * sp.sqrt(a) * sp.sqrt(b), "sqrt(2*b*a)", r"\sqrt{2 b a}"),
        (a - b - k, "a - (b + k)", r"a - \left(b + k\right)"),
        (-a * b - a * k, "-a*(b + k)", r"-a \left(b + k\right)"),
        (a / b / k, "a/(b*k)", r"\frac{a}{b k}"),
        (a**2 * b**2, "(a*b)**2", r"\left(a b\right)^{2}"),
        (a * sp.sin(theta), "sin(theta)*a", r"\sin \theta\, a"),
        (sp.exp(-sp.I * a / b), "exp(-j*a/b)", r"e^{-j a/b}"),
        (K[n + 1] / 2, "1/2*K[n + 1]", r"\frac{1}{2} K_{n + 1}"),
        (1 + a, "1 + a + ...", r"1 + a + \dots"),
        (6 * a, "2*3*a", r"2 \times 3 a"),
        (b**2 / 2, "Integral(a, (a, 0, b))", r"\int_{0}^{b} a\, da"),
    ],
)
def test_a_form_is_typeset_as_typed(derived, form, text):
    assert book.written(derived, form).replace("{K}", "K") == text


@pytest.mark.parametrize(
    "form",
    [
        "pi*eta/6 * kb**3",
        "-pi*eta/6 * kb**4",
        "pi*eta*6 * kb**4",
        "j*pi*eta/6 * kb**4",
        "3.14159265358979*eta/6 * kb**4",
        "pi*eta/6 * kb**4 + 1e-30",
    ],
)
def test_a_wrong_form_is_refused(form):
    with pytest.raises(AssertionError, match="not proved"):
        book.written(sp.pi * b**4 * eta * k**4 / 6, form)


@pytest.mark.parametrize(
    ("form", "message"),
    [("a +", "Python expression"), ("a*nowhere", "'nowhere' is not"), ("a % b", "cannot typeset")],
)
def test_a_bad_form_is_named(form, message):
    with pytest.raises(ValueError, match=message):
        book.written(a, form)


def test_prove_ticks_an_identity(shown):
    book.prove("Half angles", 1 - sp.cos(theta), 2 * sp.sin(theta / 2) ** 2)
    assert shown == ["✓ **Half angles:** proved by sympy."]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sp.sqrt(n**2), n),  # true only for some n
        (sp.Matrix([a, b]), sp.Matrix([a, -b])),
        (sp.nan, sp.nan),
        (sp.oo, sp.oo),
    ],
)
def test_prove_refuses_anything_else(shown, left, right):
    with pytest.raises(AssertionError, match="not proved"):
        book.prove("It", left, right)
    assert shown == []
