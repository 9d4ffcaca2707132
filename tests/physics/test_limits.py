"""Every ValidityWarning about a model's accuracy starts before the model is 10 % out."""

import numpy as np
import pytest

import loopkit as lk
from tests.references import limits, torus


@pytest.mark.parametrize("name", limits.LIMITS)
def test_the_model_holds_up_to_its_limit_and_warns_past_it(name):
    limit = limits.LIMITS[name]
    assert limit.error(limit.inside) <= 0.1
    with pytest.warns(lk.ValidityWarning):
        limit.error(limit.outside)


@pytest.mark.parametrize("name", [name for name in limits.LIMITS if "hf_loop: kb" in name])
def test_hf_loop_does_not_warn_early(name):
    limit = limits.LIMITS[name]
    with pytest.warns(lk.ValidityWarning, match="capacitance is 10 % too high"):
        assert limit.error(limit.outside) > 0.1


def test_the_torus_tends_to_the_thin_ring():
    thin, frequency = torus.solve(1e-3, 0.01), 0.01 * lk.SI.c / (2 * np.pi)
    impedance = 1 / thin.admittance
    radiation = lk.small_loop.uniform_radiation_resistance(1, frequency)
    assert impedance.real == pytest.approx(radiation, rel=1e-4)
    assert thin.crowding == pytest.approx(1, rel=1e-4)
