import numpy as np
import pytest
from numpy.testing import assert_allclose

import loopkit as lk

LOOP = {
    "radius": 0.5,
    "wire_radius": 5e-3,
    "frequency": 14e6,
    "power": 10,
    "conductivity": 58e6,
    "matching_q": 1500,
}


def analyze(**changes):
    return lk.hf_loop.analyze(**{**LOOP, **changes})


def test_at_low_frequency_it_is_the_small_loop():
    hf = analyze(frequency=1e5, wire_radius=5e-3)
    assert_allclose(
        hf.lossless_impedance.real, lk.small_loop.radiation_resistance(0.5, 1e5), rtol=2e-4
    )
    exact = lk.small_loop.loss_resistance(0.5, 14e6, wire_radius=5e-3, conductivity=58e6)
    assert_allclose(analyze().conductor_impedance.real, exact, rtol=3e-3)


def test_the_series_circuit_has_the_stated_bandwidth_and_voltage():
    hf = analyze(added_resistance=0.03)
    resistance, edge = hf.impedance.real + hf.matching_resistance, 14e6 + hf.bandwidth / 2
    reactance = hf.impedance.imag * edge / 14e6 - 1 / (2 * np.pi * edge * hf.capacitance)
    assert_allclose(abs(2 * resistance / (2 * resistance + 1j * reactance)) ** 2, 0.5, rtol=1e-3)
    peak_current = np.sqrt(2 * 10 / resistance)
    assert_allclose(hf.capacitor_voltage_peak, peak_current * hf.impedance.imag, rtol=1e-12)


def test_the_ground_factor_scales_the_current_but_not_the_capacitor_voltage():
    plain, grounded = analyze(), analyze(ground_factor=2.56)
    assert_allclose(grounded.current_rms, 1.6 * plain.current_rms)
    assert grounded.capacitor_voltage_rms == plain.capacitor_voltage_rms


def test_the_inner_conductor_is_in_parallel():
    both = analyze(inner_radius=2e-3, inner_conductivity=30e6).conductor_impedance
    inner = analyze(wire_radius=2e-3, conductivity=30e6).conductor_impedance
    assert_allclose(1 / both, 1 / inner + 1 / analyze().conductor_impedance)


def test_surface_fields_are_the_ring_currents_averaged_round_the_wire():
    hf, around = analyze(wire_radius=5e-4), np.arange(16) * np.pi / 8
    normal = np.stack([0 * around, np.cos(around), np.sin(around)], axis=-1)
    ring, points = hf.ring_current(), (0, 0.5, 0) + 5e-4 * normal
    e = np.vecdot(normal, ring.e_field(points)).mean()
    h = np.vecdot(np.cross((-1, 0, 0), normal), ring.h_field(points))
    assert_allclose(e / np.sqrt(2), hf.surface_e_rms(np.pi / 2), rtol=1e-4)
    assert_allclose(h.mean() / np.sqrt(2), hf.surface_h_rms(np.pi / 2), rtol=1e-4)
    assert abs(h[8]) > abs(h[0])
    assert hf.surface_h_rms(1, wire_angle=np.pi) > hf.surface_h_rms(1, wire_angle=0)


def test_everything_takes_the_broadcast_shape():
    hf = analyze(frequency=[7e6, 14e6, 18e6], power=[[5], [10]])
    assert hf.impedance.shape == hf.bandwidth.shape == hf.kb.shape == (2, 3)
    assert hf.current_rms[1, 1] == analyze().current_rms
    with pytest.raises(ValueError, match="one frequency"):
        hf.ring_current()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frequency": 40e6}, "limit of 0.20"),
        ({"frequency": 1e3}, "skin"),
        ({"wire_radius": 0.1}, "thin-wire"),
    ],
)
def test_warnings(changes, message):
    with pytest.warns(lk.ValidityWarning, match=message):
        analyze(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"wire_radius": 0.6},
        {"added_resistance": -1},
        {"feed_mutual_inductance": -1e-3},
        {"inner_radius": 1, "inner_conductivity": 1e7},
    ],
)
def test_impossible_loops(changes):
    with pytest.raises(ValueError, match=next(iter(changes))):
        analyze(**changes)
