"""Messages carry data, and yet are plain strings in plain errors."""

import pickle

import pytest

import loopkit as lk
from loopkit._util.messages import Refusal
from tests.support.designs import make


def test_an_error_carries_its_argument_rule_and_value():
    with pytest.raises(ValueError, match=r"^radius must be positive and finite, got -1\.0$") as bad:
        lk.Loop(-1, 0.01)
    for error in bad.value, pickle.loads(pickle.dumps(bad.value)):
        assert type(error) is ValueError
        assert error.args[0].parts == (Refusal("radius", "positive and finite", -1),)


def test_an_error_pickles_even_if_its_value_does_not_and_braces_stay_text():
    with pytest.raises(TypeError, match=r"got \{'a': <function") as bad:
        lk.Loop({"a": lambda: 1}, 0.01)
    assert str(pickle.loads(pickle.dumps(bad.value))) == str(bad.value)


def test_a_warning_pickles():
    with pytest.warns(lk.ValidityWarning, match="^loop 0 has b/a = 5 ") as caught:
        lk.solve(lk.Loop(1, 0.2, gaps=[lk.Feed()]), 1e6)
    assert str(pickle.loads(pickle.dumps(caught[0].message))) == str(caught[0].message)


def test_a_design_warns_once_of_each_loop_by_its_name():
    build = {"conductor_diameter": 0.12, "feed_conductor_diameter": 0.03, "feed_diameter": 0.2}
    with pytest.warns(lk.ValidityWarning) as caught:
        make([7.1e6, 14.2e6], feed_clearance=0.1, conductivity=None, **build)
    assert [" ".join(str(one.message).split()[:7]) for one in caught] == [
        "the main loop has b/a = 8.33",
        "the feed loop has b/a = 6.67",
        "the main loop and the feed loop",
    ]
