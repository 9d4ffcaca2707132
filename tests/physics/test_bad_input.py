"""Every size and frequency is checked, and every model warns outside its range."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import loopkit as lk

LOOP = {"radius": 0.1, "frequency": 1e6}
ROD = {"length": 0.2, "diameter": 0.01}
GAINS = {"transmit_gain": 1, "receive_gain": 1}

# Each function, its arguments that must be positive, and any others that it needs.
CALLS = [
    (lk.Constants, {"c": 3e8, "eta": 377}, {}),
    (lk.SI.wavenumber, {"frequency": 1e6}, {}),
    (lk.RingCurrent, LOOP, {"modes": {0: 1}}),
    (lk.monopole.radiation_resistance, {"electrical_height": 1}, {}),
    (lk.monopole.radiated_power, {"electrical_height": 1}, {"current": 1}),
    (lk.monopole.directivity, {"electrical_height": 1}, {}),
    (lk.monopole.far_field, {"electrical_height": 1}, {"theta": 1}),
    (lk.dipole.radiation_resistance, {"electrical_length": 1}, {}),
    (lk.dipole.radiated_power, {"electrical_length": 1}, {"current": 1}),
    (lk.dipole.directivity, {"electrical_length": 1}, {}),
    (lk.dipole.far_field, {"electrical_length": 1}, {"theta": 1}),
    (lk.dipole.short_radiation_resistance, {"length": 1, "frequency": 1e6}, {}),
    (lk.dipole.short_effective_length, {"length": 1}, {}),
    (lk.dipole.hertzian_fields, {"frequency": 1e6, "distance": 1}, {"moment": 1, "theta": 1}),
    (lk.small_loop.radiation_resistance, {**LOOP, "turns": 2}, {}),
    (lk.small_loop.radiated_power, {**LOOP, "turns": 2}, {"current": 1}),
    (lk.small_loop.far_field, {**LOOP, "turns": 2}, {"current": 1}),
    (lk.small_loop.fields, {**LOOP, "distance": 9}, {"current": 1}),
    (lk.small_loop.efficiency, {**LOOP, "turns": 2}, {"loss_per_turn": 1}),
    (lk.small_loop.loss_resistance, {**LOOP, "wire_radius": 1e-3, "conductivity": 1e7}, {}),
    (lk.small_loop.uniform_radiation_resistance, LOOP, {}),
    (
        lk.hf_loop.analyze,
        {
            **LOOP,
            "wire_radius": 5e-3,
            "power": 1,
            "conductivity": 58e6,
            "matching_q": 9,
            "ground_factor": 1,
        },
        {},
    ),
    (lk.exposure.limits_rms, {"frequency": 1e7, "duty_factor": 1}, {}),
    (lk.exposure.far_field_distance, {"power": 1, "frequency": 1e7}, {"gain": 1}),
    (lk.Loop, {"radius": 1, "wire_radius": 0.01, "conductivity": 1e7}, {}),
    (
        lk.Polygon.regular,
        {"sides": 4, "perimeter": 4, "wire_radius": 0.01, "conductivity": 1e7},
        {},
    ),
    (lk.Polygon.rectangle, {"width": 1, "height": 2, "wire_radius": 0.01}, {}),
    (lk.Coil, {"radius": 1, "wire_radius": 0.01, "turns": 3, "pitch": 0.1, "lead": 0.1}, {}),
    (lk.winding.proximity_factor, {"turns": 3, "pitch": 3, "wire_radius": 1}, {"skin_depth": 0}),
    (lk.Capacitor, {"capacitance": 1e-12, "q": 100}, {"angle": 0}),
    (lk.solve, {"frequency": 1e6}, {"loops": [lk.Loop(1, 0.01, gaps=[lk.Feed()])]}),
    (lk.staggered.Pair, {"half_spacing": 1, "kb": 1, "omega": 12}, {"inclination": 0}),
    (lk.Earth, {"permittivity": 13}, {"conductivity": 0}),
    (
        lk.design.from_bandwidth,
        {
            "frequency": 14e6,
            "bandwidth": 3e4,
            "swr": 2,
            "diameter": 1,
            "conductor_diameter": 0.02,
            "coupling": 1,
        },
        {},
    ),
    (
        lk.design.from_q,
        {"frequency": 7e6, "unloaded_q": 300, "perimeter": 3, "strap_width": 0.02, "coupling": 1},
        {},
    ),
    (
        lk.design.transmitting_loop,
        {
            "diameter": 1,
            "conductor_diameter": 0.02,
            "frequencies": 14e6,
            "power": 5,
            "capacitor_q": 900,
            "conductivity": 1e7,
            "feed_diameter": 0.2,
            "gap_width": 0.02,
            "line_impedance": 50,
            "duty_factor": 1,
            "capacitor_rating": 5e3,
        },
        {},
    ),
    (lk.receiving.external_noise_db, {"frequency": 1e6}, {"site": "city"}),
    (lk.receiving.spheroid_demagnetizing_factor, ROD, {}),
    (lk.receiving.rod_permeability, ROD, {"permeability": 9}),
    (lk.receiving.rod_inductance, {**ROD, "winding_length": 0.1, "turns": 9}, {"permeability": 9}),
    (lk.link.efficiency, {"radiation_resistance": 1}, {"loss_resistance": 0}),
    (lk.link.effective_area, {"frequency": 1e6}, {"gain": 1}),
    (lk.link.received_power, {"power": 1, "frequency": 1e9, "distance": 9}, GAINS),
    (lk.link.max_distance, {"power": 1, "frequency": 1e9, "sensitivity": 1e-9}, GAINS),
]
every_call = pytest.mark.parametrize(
    ("function", "sizes", "others"),
    CALLS,
    ids=[f"{c[0].__module__}.{c[0].__name__}" for c in CALLS],
)


@every_call
def test_impossible_values_name_the_argument_the_rule_and_the_value(function, sizes, others):
    for name in sizes:
        for bad in (-1.0, 0.0, np.nan, np.inf):
            with pytest.raises(ValueError, match=rf"\b{name} must be .*, got {bad}"):
                function(**{**sizes, name: bad}, **others)


@every_call
def test_wrong_types_name_the_argument(function, sizes, others):
    for name in sizes:
        for bad in ("1", True, 1j, [1, None], [[1], [1, 2]], {}, sympy.Symbol("x")):
            with pytest.raises(TypeError, match=rf"\b{name} must be "):
                function(**{**sizes, name: bad}, **others)


@every_call
def test_scalars_give_scalars(function, sizes, others):
    result = function(**sizes, **others)
    assert not any(
        isinstance(r, np.ndarray) for r in (result if type(result) is tuple else [result])
    )


def test_exact_numbers_are_numbers():
    expected = lk.small_loop.radiation_resistance(0.5, 1e6)
    assert lk.small_loop.radiation_resistance(Fraction(1, 2), sympy.Integer(10) ** 6) == expected


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: lk.small_loop.radiation_resistance([1, -2], 1e6), ValueError, "radius.*got -2.0"),
        (lambda: lk.small_loop.radiation_resistance(None, 1e6), TypeError, "radius.*None"),
        (lambda: lk.small_loop.radiation_resistance(1, 1e6, 1.5), ValueError, "turns.*whole"),
        (lambda: lk.small_loop.radiated_power(1, 1e6, np.nan), ValueError, "current.*finite"),
        (lambda: lk.monopole.radiation_resistance(constants="SI"), TypeError, "constants"),
        (
            lambda: lk.small_loop.loss_resistance(1, 1, wire_radius=2, conductivity=1),
            ValueError,
            "smaller",
        ),
        (lambda: lk.RingCurrent(1, 1e6, {}), ValueError, "at least one"),
        (lambda: lk.RingCurrent(1, 1e6, [1]), TypeError, "modes must map"),
        (lambda: lk.RingCurrent(1, 1e6, {0.5: 1}), TypeError, "integer"),
        (lambda: lk.RingCurrent(1, [1e6, 2e6], {0: 1}), TypeError, "one number"),
        (lambda: lk.RingCurrent(1, 1e6, {0: 1}, axis=(0, 0, 0)), ValueError, "axis.*zero"),
        (lambda: lk.RingCurrent(1, 1e6, {0: 0}).directivity(1, 1), ValueError, "must radiate"),
        (lambda: lk.polarization.axial_ratio(0, 0), ValueError, "non-zero"),
        (lambda: lk.polarization.match((1, 0), (0, 0)), ValueError, "antenna"),
    ],
)
def test_other_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: lk.small_loop.radiation_resistance(1, 100e6),
        lambda: lk.small_loop.far_field(0.5, 10e6, 1, turns=20),
        lambda: lk.small_loop.efficiency(1, 100e6, loss_per_turn=1),
        lambda: lk.small_loop.fields(1, 1e6, 1, distance=2),
        lambda: lk.dipole.short_radiation_resistance(1, 100e6),
        lambda: lk.dipole.radiation_resistance(electrical_length=2 * np.pi),
        lambda: lk.link.received_power(1, 1e6, 10, **GAINS),
    ],
)
def test_outside_its_range_a_model_warns_and_still_computes(call):
    with pytest.warns(lk.ValidityWarning, match="; (for .*)?use "):
        assert np.isfinite(call()).all()
