import functools

import pytest
import sympy


@pytest.fixture(autouse=True, scope="package")
def each_derivation_once():
    """Most changes to a master leave its algebra alone, and one integral takes over a second."""
    with pytest.MonkeyPatch.context() as patch:
        for name in "cancel", "integrate", "simplify", "solve":
            patch.setattr(sympy, name, functools.cache(getattr(sympy, name)))
        yield
