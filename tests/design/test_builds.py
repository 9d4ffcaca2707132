"""What people build: other shapes, metals and straps, and real capacitors."""

import copy
import dataclasses
import inspect
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

import loopkit as lk
from loopkit import design
from loopkit.design._antenna import Antenna
from loopkit.design._description import Conductor, Description, Form, Joint, Site
from tests.references import design_nec
from tests.support import realistic_designs
from tests.support.designs import SIZE, SOIL, make

FIGURES = ["capacitance", "efficiency", "unloaded_q", "current_rms", "conductor_share"]


def figures(band):
    return [getattr(band, name) for name in FIGURES]


@pytest.mark.parametrize("position", ["top", "bottom"])
def test_the_capacitors_position_over_soil(position):
    """nec2c's figures are for a lone loop. A feed loop adds a little loss."""
    stored = json.loads(design_nec.PATH.read_text("utf-8"))[position]
    for hertz, expected in zip(design_nec.FREQUENCIES, stored, strict=True):
        (band,) = make([hertz], capacitor_position=position, capacitor_q=1e9, **SOIL).bands
        assert_allclose(band.efficiency, expected, rtol=0.01)
        main, feed = band.loops
        gap = main._shape.points(np.array([main.gaps[0].angle]))[0, 2]
        assert gap == pytest.approx({"top": 2, "bottom": 1}[position])
        assert (feed.center[2] - 1.5) * (gap - 1.5) < 0


def test_a_bandwidth_is_judged_with_the_capacitor_where_it_is():
    given = {"frequency": 28.5e6, "bandwidth": 161_677, "swr": 2, **SIZE, **SOIL}
    found = [design.from_bandwidth(**given, capacitor_position=p) for p in ("bottom", "top")]
    assert_allclose([one.efficiency for one in found], [0.521, 0.135], rtol=0.005)


def test_a_true_reading_through_a_large_feed_loop_is_not_refused():
    build = {"capacitor_position": "bottom", **SOIL}
    (band,) = make([28.5e6], **build).bands
    reading = {"frequency": 28.5e6, "bandwidth": band.swr_2_bandwidth, "swr": 2}
    with pytest.warns(lk.ValidityWarning, match="too small to measure"):
        found = design.from_bandwidth(**reading, **SIZE, **build)
    assert 1.05 < found.unloaded_q / band.unloaded_q < 1.06


@pytest.mark.parametrize(("sides", "k"), [(3, -1.40547), (4, -0.77401), (8, 0.21198)])
def test_a_polygon_has_the_inductance_of_the_closed_form(sides, k):
    result = make([1e6], diameter=None, perimeter=4, sides=sides, conductor_diameter=0.002)
    henries = lk.SI.mu * 4 / (2 * np.pi) * (np.log(4 / sides / 0.001) + k)
    assert_allclose(result.inductance, henries, rtol=1e-3)
    # The metal's own inductance adds 0.5 %.
    assert_allclose(result.bands[0].capacitance * henries * (2e6 * np.pi) ** 2, 1, rtol=0.01)


@pytest.mark.parametrize("sides", [3, 4, 5, None])
@pytest.mark.parametrize("turns", [1, 2])
@pytest.mark.parametrize("position", ["top", "bottom"])
def test_every_outline_puts_its_parts_where_it_says(sides, turns, position):
    main = Description(
        Form(1, None, None, sides, turns, None),
        Conductor(0.022, None, None, None, None, None),
        Joint(0, position, None),
        Site(lk.PerfectGround(), 1.5, "upright", lk.SI),
    ).checked()
    shape, up = main.bare._shape, 1 if position == "top" else -1
    gap = shape.points(np.array([main.bare.gaps[0].angle]))[0]
    assert_allclose(gap, [0, 0, 1.5 + up * (0.5 + main.outline.pitch)], atol=1e-12)
    winding = main.bare._winding
    if winding:  # each point of the second turn lies one pitch along the axis from the first's
        first, second = shape.points(np.linspace(winding.start, winding.stop, 15)[:-1]).reshape(
            2, 7, 3
        )
        assert_allclose(second - first, np.tile([0, main.outline.pitch, 0], (7, 1)), atol=1e-9)
    feed = Antenna.checked(main, 2000, None, 0.05, 50).feed_loop(0.1)
    assert up * (feed.center[2] - 1.5) < 0
    nearest = shape.distance(feed._shape.points(np.linspace(0, 2 * np.pi, 3601))).min()
    assert 0.05 - 1e-9 <= nearest <= np.hypot(0.05, main.outline.pitch / 2) + 1e-6


@pytest.mark.parametrize("turns", [1, 2])
def test_a_square_is_a_rectangle(turns):
    given = {"frequency": 3.65e6, "unloaded_q": 99, "conductor_diameter": 0.01, "turns": turns}
    assert design.from_q(**given, rectangle=(1, 1)) == design.from_q(**given, diameter=1, sides=4)


@pytest.mark.parametrize("turns", [1, 2])
@pytest.mark.parametrize("orientation", ["upright", "level"])
def test_a_rectangle_stands_as_it_is_told(turns, orientation):
    main = Description(
        Form(None, None, (0.6, 1.4), None, turns, None),
        Conductor(0.002, None, None, None, None, None),
        Joint(0, "top", None),
        Site(lk.PerfectGround(), 1.5, orientation, lk.SI),
    ).checked()
    shape, turn = main.bare._shape, np.linspace(0, 2 * np.pi, 3601)
    spans = np.ptp(shape.points(turn), axis=0)[[0, 2 if orientation == "upright" else 1]]
    assert_allclose(spans, [0.6, 1.4], atol=main.outline.pitch + 1e-9)
    feed = Antenna.checked(main, 2000, None, 0.05, 50).feed_loop(0.1)
    nearest = shape.distance(feed._shape.points(turn)).min()
    assert 0.05 - 1e-9 <= nearest <= np.hypot(0.05, main.outline.pitch / 2) + 1e-6


def test_a_rectangle_has_the_closed_forms_inductance_and_radiation():
    w, h, a, d = 1.2, 0.5, 0.001, 1.3
    found = design.from_q(frequency=1e6, unloaded_q=99, rectangle=(w, h), conductor_diameter=2 * a)
    logs = w * np.log(2 * w * h / (a * (w + d))) + h * np.log(2 * w * h / (a * (h + d)))
    assert_allclose(found.inductance, lk.SI.mu / np.pi * (logs + 2 * (d - w - h)), rtol=1e-3)
    assert_allclose(found.radiation_resistance, 31171 * (w * h / 299.79**2) ** 2, rtol=3e-3)
    assert "1.2 m wide and 0.5 m high" in found.assumptions[0]


def test_a_slim_rectangle_gets_a_feed_loop_of_over_half_its_height():
    slim = {"diameter": None, "rectangle": (2, 0.15)}
    assert make([14.2e6], **slim).bands[0].swr < 1.01


def test_many_sides_are_a_circle_of_the_same_area():
    (circle,) = make([14.2e6]).bands
    across = np.sqrt(np.pi / (24 * np.tan(np.pi / 24)))
    (polygon,) = make([14.2e6], sides=24, diameter=across).bands
    assert_allclose(figures(polygon), figures(circle), rtol=0.01)


def test_turns_are_the_solvers_coil_and_count_their_proximity():
    given = {"turns": 3, "pitch": 0.02, "conductor_diameter": 0.01, "gap_width": 0.02}
    coil = lk.Coil(0.5, 0.005, 3, 0.02, conductivity=58e6, gaps=[lk.Feed(width=0.02)])
    ohms = lk.solve(coil, 1e6).input_impedance[0]
    (band,) = make([1e6], **given, capacitor_q=1e9).bands
    assert_allclose(2e6 * np.pi * band.capacitance * ohms.imag, 1, rtol=0.01)
    # On a former with sides, the loss for each metre is that of a row of straight wires.
    square = design.from_q(frequency=0.2e6, unloaded_q=100, diameter=1, sides=4, **given)
    depth = 1 / np.sqrt(np.pi * 0.2e6 * lk.SI.mu * 58e6)
    alone = 1 / (58e6 * np.pi * (0.01 - depth) * depth)
    factor = lk.winding.proximity_factor(3, 0.02, 0.005, depth)
    assert factor > 1.15
    assert_allclose(square.conductor_resistance, alone * (12 * factor + 0.11), rtol=0.01)


def test_extra_resistance_is_a_resistor_beside_the_capacitor():
    (band,) = make([7.1e6], extra_resistance=0.05).bands
    main, feed = band.loops
    ohms = (1 / 2000 - 1j) / (2 * np.pi * 7.1e6 * band.capacitance)
    gap = main.gaps[0]
    again = dataclasses.replace(main, gaps=[lk.Load(gap.angle, ohms + 0.05, gap.width)])
    solution = lk.solve([again, feed], 7.1e6)
    assert_allclose(solution.input_impedance, 50, rtol=1e-3)
    heat = abs(solution.load_current[0]) ** 2 / 2 / solution.input_power
    assert_allclose([band.extra_share, band.capacitor_share], [0.05 * heat, ohms.real * heat])


@pytest.mark.parametrize(
    "build",
    [
        {"sides": 6, "metal": "brass", "capacitor_position": "bottom", **SOIL},
        {"turns": 2, "conductor_diameter": None, "strap_width": 0.02},
    ],
)
def test_a_measured_loop_gives_back_the_loss_that_was_put_in(build):
    (band,) = make([7.1e6], extra_resistance=0.1, **build).bands
    given = {**SIZE, **build, "frequency": 7.1e6, "capacitor_q": 2000}
    found = design.from_bandwidth(bandwidth=band.swr_2_bandwidth, swr=2, **given)
    assert_allclose(
        [found.unexplained_resistance, found.efficiency_db], [0.1, band.efficiency_db], rtol=0.02
    )
    known = design.from_q(unloaded_q=band.unloaded_q, extra_resistance=0.1, **given)
    assert_allclose(known.predicted_q, band.unloaded_q, rtol=0.002)
    assert "less loss than" not in str(known)
    assert "less loss than" in str(
        design.from_q(unloaded_q=1.2 * known.predicted_q, **given | {"extra_resistance": 0.1})
    )


def test_the_three_functions_describe_a_loop_alike():
    functions = design.transmitting_loop, design.from_bandwidth, design.from_q
    signatures = [inspect.signature(function).parameters for function in functions]
    names = list(signatures[-1])[list(signatures[-1]).index("diameter") :]
    first, *others = ([parameters[name] for name in names] for parameters in signatures)
    assert others == [first, first]

    loop = {"perimeter": 3, "strap_width": 0.03, "strap_thickness": 0.002, "metal": "silver"}
    loop |= {"extra_resistance": 0.04, "gap_width": 0.05, "capacitor_position": "bottom"}
    loop |= {"ground": lk.PerfectGround(), "height": 6, "capacitor_q": 700}
    said = [
        make([7.1e6], diameter=None, conductor_diameter=None, **loop).assumptions[:6],
        design.from_bandwidth(frequency=7.1e6, bandwidth=2e4, swr=2, **loop).assumptions[:6],
        design.from_q(frequency=7.1e6, unloaded_q=300, **loop).assumptions[:6],
    ]
    assert said[0] == said[1] == said[2]
    for words in ["3 m round", "30 mm by 2 mm", "silver", "40 mΩ", "bottom, in a gap of 50", "6 m"]:
        assert words in " ".join(said[0])


def test_the_default_conductivity_may_be_passed_on_beside_a_metal():
    default = copy.deepcopy(inspect.signature(design.from_q).parameters["conductivity"].default)
    found = design.from_q(frequency=7e6, unloaded_q=99, metal="brass", conductivity=default, **SIZE)
    assert "brass (15 MS/m)" in found.assumptions[1]


def test_a_real_capacitors_bands_and_power():
    capacitor = {"capacitor_range": (10e-12, 150e-12), "capacitor_rating": 5000}
    result = make([7.1e6, 14.2e6, 28.5e6, 50e6], **capacitor)
    low, middle, high, _ = result.bands
    assert [band.in_range for band in result.bands] == [False, True, False, False]
    assert f"{1e12 * low.capacitance - 150:.3g} pF in parallel" in low.problem
    assert "below 10 pF" in high.problem
    assert "past its voltage rating" in middle.problem
    limit = make([14.2e6], power=middle.max_power, feed_diameter=result.feed_diameter)
    assert_allclose(limit.bands[0].capacitor_voltage_peak, 5000)
    assert str(result).split("\n")[3].replace("|", "").split()[-4:] == ["no", "yes", "no", "no"]
    assert "range" not in str(limit)


def test_the_shared_feed_loop_makes_the_worst_swr_least():
    def worst(feed):
        result = make([7.1e6, 14.1e6, 28.5e6], conductor_diameter=0.05, conductivity=35e6, **feed)
        return result.feed_diameter, max(band.swr for band in result.bands)

    size, swr = worst({})
    assert swr < 2.5
    assert size == pytest.approx(0.203, abs=0.002)
    assert all(worst({"feed_diameter": size * scale})[1] > swr for scale in (0.995, 1.005, 2))


def test_a_hopeless_band_does_not_spoil_the_others():
    hopeless, good = make([100e3, 14.2e6], capacitor_q=500, standard="icnirp").bands
    assert "no match" in hopeless.problem
    assert good.swr < 1.001


def test_a_near_match_is_not_called_none():
    (band,) = make([7.1e6], diameter=0.8, capacitor_q=50, conductivity=35e6).bands
    assert "no match" not in band.problem
    assert f"SWR {band.swr:.2f}," in band.problem
    # A feed loop that the user chose is among those tried, however large.
    (band,) = make([7.1e6], diameter=0.8, capacitor_q=40, feed_diameter=0.6).bands
    assert band.problem is None
    assert 0.4 < band.matched_feed_diameter < 0.6


def test_the_bandwidth_of_a_lossy_loop_is_the_solvers():
    (band,) = make([7.1e6], capacitor_q=12, feed_conductor_diameter=0.03, feed_diameter=0.7).bands
    assert band.swr_2_bandwidth > 0.04 * 7.1e6
    edges = [optimize.brentq(lambda f: band.swr_at(f) - 2, 7.1e6, f, xtol=10) for f in (6e6, 8e6)]
    assert_allclose(np.ptp(edges), band.swr_2_bandwidth, rtol=1e-3)


@pytest.mark.parametrize(
    ("hertz", "height", "power", "metres"), [(14.2e6, 0.7, 100, 3.29), (28.5e6, 1.5, 1000, 14.8)]
)
def test_the_compliance_distance_over_a_perfect_ground(hertz, height, power, metres):
    result = make([hertz], ground=lk.PerfectGround(), height=height, power=power)
    assert_allclose(result.bands[0].compliance_distance, metres, rtol=0.005)
    assert "exact fields, their reflection included" in result.assumptions[-1]


def test_a_uhf_loop_has_a_compliance_distance():
    (band,) = make([435e6], diameter=0.05, conductor_diameter=0.003).bands
    gain = band.solve().gain(*np.mgrid[0:3.2:0.05, 0:6.3:0.05]).max()
    far = np.sqrt(100 * gain / (4 * np.pi * 435 / 150))  # the FCC allows f/150 W/m²
    assert_allclose(band.compliance_distance, far, rtol=0.01)


def test_the_table_hides_nothing():
    result = make([137e3, 7.1e6], standard="icnirp", **SOIL)
    text = " ".join(str(result).split())
    assert f"{100 * result.bands[0].efficiency:.1e}".replace("e-0", "e-") in text
    assert f"{10 * np.log10(result.bands[0].efficiency):.1f}" in text
    for said in [
        "2.45 µH",
        "wire 4 mm",
        "40 mm between",
        "gap of 25 mm",
        "on top",
        "their reflection included",
        "2000",
    ]:
        assert said in text
    printed = str(result).split("Compliance distance (m)")[1].split("|")[1:3]
    assert all(
        float(x) >= b.compliance_distance for x, b in zip(printed, result.bands, strict=True)
    )


@pytest.mark.parametrize("seed", range(14, 30))
def test_realistic_designs(seed):
    realistic_designs.check(realistic_designs.arguments(seed))
