"""A slip of units gets one message, which names the unit. Any stray warning fails these tests."""

import numpy as np
import pytest

import loopkit as lk
from loopkit import design
from tests.support.designs import SIZE, make

LOOP_SLIPS = [
    ({"conductivity": 2.65e-8}, "conductivity must be in S/m"),
    ({"conductivity": 35}, "conductivity must be in S/m"),
    ({"diameter": 39, "conductor_diameter": 0.875}, "in metres"),
    ({"diameter": 36, "conductor_diameter": 0.25}, "diameter must be in metres"),
    ({"diameter": 100, "conductor_diameter": 2.2}, "in metres"),
    ({"diameter": 1000, "conductor_diameter": 22}, "in metres"),
    ({"diameter": 100}, "diameter must be in metres, and a loop 100 m across"),
    ({"diameter": None, "perimeter": 314}, "perimeter must be in metres"),
    ({"conductor_diameter": 22}, "conductor_diameter must be in metres"),
    ({"conductor_diameter": None, "strap_width": 25}, "strap_width must be in metres"),
    ({"conductor_diameter": None, "strap_width": 0.02, "strap_thickness": 1}, "in metres"),
    ({"turns": 2, "pitch": 50}, "pitch must be in metres"),
    ({"gap_width": 3}, "gap_width must be in metres"),
    ({"gap_width": 25}, "gap_width must be in metres"),
    ({"gap_width": 1e-9}, "gap_width must be in metres"),
    ({"capacitor_q": 5e-4}, "not tan δ"),
]
IMPOSSIBLE = [
    ({"perimeter": 3}, "diameter or perimeter, got both"),
    ({"strap_width": 0.02}, "conductor_diameter or strap_width, got both"),
    ({"strap_thickness": 0.001}, "goes with strap_width"),
    ({"metal": "wood"}, "metal must be one of"),
    ({"metal": "brass", "conductivity": 58e6}, "not both"),
    ({"sides": 2}, "sides must be from 3"),
    ({"turns": 1.5}, "turns must be a whole number"),
    ({"turns": 20, "sides": 8}, "turns times sides"),
    ({"pitch": 0.05}, "pitch needs turns"),
    ({"turns": 2, "pitch": 0.02}, "centre to centre"),
    ({"extra_resistance": -1}, "extra_resistance must be"),
    ({"capacitor_position": "side"}, "capacitor_position must be one of"),
    ({"sides": 3, "ground": lk.PerfectGround(), "height": 0.9}, "above 1.011 m"),
]


@pytest.mark.parametrize(("options", "message"), LOOP_SLIPS + IMPOSSIBLE)
def test_both_functions_refuse_a_bad_loop(options, message):
    with pytest.raises(ValueError, match=message):
        make([7.1e6, 14.2e6], **options)
    with pytest.raises(ValueError, match=message):
        design.from_bandwidth(frequency=7.1e6, bandwidth=2e4, swr=2, **SIZE | options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frequencies": [7.1]}, "frequencies must be in hertz"),
        ({"frequencies": [7100, 28_500]}, "frequencies must be in hertz"),
        ({"frequencies": [7.1e6, 14.2]}, "frequencies must be in hertz.*got 14.2"),
        ({"capacitor_range": (10, 250)}, "in farads"),
        ({"capacitor_range": 250e-12}, "least and its greatest"),
        ({"capacitor_range": (250e-12, 10e-12)}, "least and its greatest"),
        ({"capacitor_rating": 5}, "in volts"),
        ({"feed_diameter": 20}, "feed_diameter must be in metres"),
        ({"feed_conductor_diameter": 4}, "feed_conductor_diameter must be in metres"),
        ({"feed_clearance": 4}, "feed_clearance must be in metres"),
        ({"duty_factor": 40}, "at most 1"),
        ({"ground": lk.Earth(13, 0.005), "height": 0.5}, "that of the centre, so above"),
    ],
)
def test_a_design_refuses(options, message):
    with pytest.raises(ValueError, match=message):
        make(**{"frequencies": [7.1e6], **options})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frequency": 14.2}, "frequency must be in hertz"),
        ({"frequency": 14.2, "bandwidth": 0.015}, "frequency must be in hertz"),
        ({"bandwidth": 15}, "bandwidth must be in hertz"),
        ({"diameter": 3.3}, "3.3 metres across"),
    ],
)
def test_a_measurement_refuses(options, message):
    with pytest.raises(ValueError, match=message):
        design.from_bandwidth(
            **{"frequency": 14.2e6, "bandwidth": 15e3, "swr": 2, **SIZE, **options}
        )


def test_a_q_too_high_to_be_true():
    with pytest.raises(ValueError, match=r"unloaded_q must be at most the 20\d\d that"):
        design.from_q(frequency=14.2e6, unloaded_q=3000, **SIZE)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"extra_resistance": 20}, "in ohms"),
        ({"frequencies": [145e3], "diameter": 0.2, "conductor_diameter": 0.004}, "in hertz"),
        ({"conductor_diameter": 0.12}, "^the main loop has b/a"),
    ],
)
def test_a_doubtful_value_gets_one_warning_at_the_callers_line(options, message):
    with pytest.warns(lk.ValidityWarning, match=message) as caught:
        make(**{"frequencies": [7.1e6, 10.1e6, 14.2e6], **options})
    assert [one.filename.endswith("designs.py") for one in caught] == [True]


def test_a_loop_too_large_for_every_band_is_offered_no_feed_loop():
    text = str(make([28.5e6], diameter=3, conductor_diameter=0.07))  # as if in feet
    assert "9.42 metres" in text
    assert "cm across." not in text


def test_a_ground_may_bring_the_self_resonance_below_a_band():
    loop = lk.Loop(0.5, 0.011, (0, 0, 0.55), (0, 1, 0), gaps=[lk.Feed(np.pi / 2)])
    assert lk.solve(loop, 42.5e6).input_impedance.imag > 0
    assert lk.solve(loop, 42.5e6, lk.PerfectGround()).input_impedance.imag < 0
    site = {"ground": lk.PerfectGround(), "height": 0.55, "capacitor_position": "bottom"}
    with pytest.raises(ValueError, match="resonates by itself"):
        design.from_q(frequency=42.5e6, unloaded_q=10, **SIZE, **site)


def test_a_wire_too_thin_to_resonate():
    (band,) = make([14.2e6], conductor_diameter=2e-8).bands
    assert "too lossy" in band.problem
    with pytest.raises(ValueError, match="no inductor"):
        design.from_q(frequency=14.2e6, unloaded_q=100, diameter=1, conductor_diameter=2e-8)


def test_the_loop_must_be_given():
    with pytest.raises(TypeError, match="diameter or perimeter, got neither"):
        make([7.1e6], diameter=None)
