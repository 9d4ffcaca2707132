"""Siwiak's worksheet, against its printed values, the solver and the small loop."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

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


def test_the_worksheets_printed_values():
    c = 299_792_456  # as the worksheet has it
    sheet = lk.hf_loop.analyze(
        radius=35.7 * 0.0254 / 2,
        wire_radius=0.32 * 0.0254 / 2,
        frequency=14.1e6,
        power=5,
        conductivity=34e6,
        matching_q=2400,
        feed_mutual_inductance=5.73045e-8 - 2.06145e-11j,
        constants=lk.Constants(c=c, eta=4e-7 * np.pi * c),
    )
    printed = {
        "0.06357": sheet.low_frequency_impedance.real,
        "241.981": sheet.low_frequency_impedance.imag,
        "0.07458": sheet.lossless_impedance.real,
        "256.55361": sheet.lossless_impedance.imag,
        "0.217329": sheet.impedance.real,
        "256.69636": sheet.impedance.imag,
        "395.78706": sheet.loaded_q,
        "23.012": 100 * sheet.efficiency,
        "43.973": 1e12 * sheet.capacitance,
        "35.625": 1e-3 * sheet.bandwidth,
        "1007.954": sheet.capacitor_voltage_rms,  # which the worksheet calls the peak
        "3.787": sheet.loop_current_rms(0),
        "4.069": sheet.loop_current_rms(np.pi),
        "15528.122": abs(sheet.surface_e_rms(np.pi / 2)),
        "153.818": sheet.surface_h_rms(np.pi / 2),
    }
    rounded = [f"{value:.{len(text.split('.')[1])}f}" for text, value in printed.items()]
    assert rounded == list(printed)


def test_the_solver_finds_the_same_when_the_loop_is_built_with_that_capacitor():
    hf = analyze(frequency=3.5e6, added_resistance=0.03)
    gaps = [lk.Feed(0.2), lk.Capacitor(0, hf.capacitance, q=1500), lk.Load(np.pi, 0.03)]
    loop = lk.Loop(0.5, 5e-3, conductivity=58e6, gaps=gaps)

    def where_the_reactance_is(ohms):
        return optimize.brentq(lambda f: lk.solve(loop, f).input_impedance[0].imag - ohms, 3e6, 4e6)

    tuned = lk.solve(loop, where_the_reactance_is(0))
    drive = np.sqrt(10 / tuned.input_power)
    both = 2 * tuned.input_impedance[0].real  # the loop's resistance, and a matched source's
    bandwidth = where_the_reactance_is(both) - where_the_reactance_is(-both)
    assert_allclose(hf.frequency, tuned.frequency, rtol=0.005)
    assert_allclose(hf.efficiency, tuned.efficiency, rtol=0.015)
    assert_allclose(hf.bandwidth, bandwidth, rtol=0.015)
    assert_allclose(hf.capacitor_voltage_peak, drive * abs(tuned.load_voltage[0]), rtol=0.005)
    assert_allclose(hf.ring_current().current(2), drive * tuned.current(2), rtol=0.005)
    assert_allclose(hf.unloaded_q, tuned.frequency / (bandwidth / 2), rtol=0.015)
    capacitor = tuned.load_voltage[0] / tuned.load_current[0]
    assert_allclose(hf.matching_resistance, capacitor.real, rtol=0.005)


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


@pytest.mark.parametrize("wire", [5e-3, 5e-4])
def test_the_current_crowds_inward_roughly_as_on_a_thin_torus(wire):
    """The worksheet's profile is a rough fit. The torus has (a/b)(ln 8b/a − ½) of its mean."""
    inside, mean = analyze(wire_radius=wire).surface_h_rms(1, wire_angle=[np.pi, np.pi / 2])
    assert_allclose(inside / mean - 1, wire / 0.5 * (np.log(4 / wire) - 0.5), rtol=0.25)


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
