"""Chapter 9: loops over ground."""

import numpy as np
from scipy import constants, optimize

import loopkit as lk
from loopkit.coursework import Question

_UPRIGHT, _LEVEL = (0, 1, 0), (0, 0, 1)


def _given(q: Question, name: str, value: float, unit: str = "", tex: str = "") -> float:
    """Hand the student a number that loopkit has computed, in the unit that is printed."""
    return q.pick(name, [float(f"{value:.3g}")], unit=unit, tex=tex)


def _uniform(
    b: float,
    h: float,
    axis: tuple[int, int, int],
    f: float,
    ground: lk.Earth | lk.PerfectGround | None,
) -> lk.Solution:
    """A loop of 22 mm copper tube, with a uniform current."""
    loop = lk.Loop(b, 0.011, (0, 0, h), axis, 58e6, [lk.Feed(width=0)])
    return lk.solve(loop, f, ground, modes=0)


def _waves(solution: lk.Solution, elevation: float) -> tuple[complex, complex]:
    """The direct wave and the whole wave, for one ampere, toward +x."""
    (ring,), theta = solution.ring_currents(), np.pi / 2 - elevation
    direct, whole = (sum(one.far_field(theta, 0)) / ring.modes[0] for one in (ring, solution))
    return direct, whole


def loop_on_a_steel_deck(q: Question) -> None:
    """A loop over a steel deck."""
    f = q.pick("f", [6.3, 8.4, 12.5], unit="MHz")
    b = q.draw("b", 35, 50, step=5, unit="cm")
    h = q.draw("h", 2, 4, step=0.25, unit="m")
    Delta = q.draw("Delta", 20, 60, step=5, unit="°")
    q.require(0.9 < 2 * lk.SI.wavenumber(f) * h < 2)
    free = _uniform(b, h, _UPRIGHT, f, None)
    ohms = 1e3 * free.input_impedance[0].real
    _given(q, "R_r", ohms * free.efficiency, "mΩ")
    _given(q, "R_loss", ohms * (1 - free.efficiency), "mΩ")
    upright, level = (_uniform(b, h, axis, f, lk.PerfectGround()) for axis in (_UPRIGHT, _LEVEL))
    q.say(
        "A ship's small loop works at [f], with its centre $h$ = [h] above a deck that you may "
        "take as an endless perfect conductor. Its current is uniform. In free space its radiation "
        r"resistance $R_r$ is [R_r], and its loss resistance is [R_loss]. With $\zeta = 2kh$, the "
        r"deck adds the impedance $\frac32R_r(j/\zeta + 1/\zeta^2 - j/\zeta^3)e^{-j\zeta}$ to an "
        r"upright loop, and $3R_r(1/\zeta^2 - j/\zeta^3)e^{-j\zeta}$ to a level one."
    )

    q.ask("Find the loop's efficiency when it stands upright.", marks=4)
    q.work("In radians, the trip to the deck and back is", "zeta", "4 * pi * f * h / c", digits=5)
    q.work(
        r"Put $e^{-j\zeta} = \cos\zeta - j\sin\zeta$ into Eq. (9.2), and take the real part:",
        "R_g",
        "3 / 2 * R_r * (sin(zeta) / zeta + cos(zeta) / zeta**2 - sin(zeta) / zeta**3)",
        unit="mΩ",
    )
    q.work("The whole resistance is", "R_in", "R_r + R_g + R_loss", unit="mΩ")
    q.work(
        "A perfect ground takes no power, so $R_g$ is radiation:",
        "e",
        "(R_r + R_g) / R_in",
        unit="%",
    )
    q.answer(upright.efficiency, between=(2, 80))

    q.ask(
        "Find its efficiency when it lies level, at the same height. Keep five figures in your "
        "working.",
        marks=3,
    )
    q.work(
        "In the same way, by Eq. (9.3), the radiation resistance becomes",
        "R_level",
        "R_r * (1 + 3 * (cos(zeta) / zeta**2 - sin(zeta) / zeta**3))",
        unit="mΩ",
    )
    q.work("The loss is unchanged, so", "e_level", "R_level / (R_level + R_loss)", unit="%")
    q.answer(level.efficiency, within=0.03, between=(0.1, 50))

    q.ask("Find the upright loop's gain in its own plane, at an elevation of [Delta].", marks=3)
    q.work(
        r"The echo has $\Gamma_v = 1$, and lags by $\zeta\sin\Delta$. The ground reflection factor "
        "is",
        "F",
        "2 * cos(zeta * sin(Delta) / 2)",
    )
    q.work("By Eq. (9.7),", "G", "10 * log10(3 * R_r / (2 * R_in) * F**2)", unit="dBi")
    q.answer(10 * np.log10(upright.gain(np.pi / 2 - Delta, 0)), between=(-12, 6))

    q.discuss(
        "Explain the difference between the two efficiencies, with the loop's image.",
        "A vertical current's image flows the same way, and a horizontal one's the opposite way. "
        "So an upright loop's image circulates with it, and their fields add. A level loop's image "
        "opposes it, and when it is low their fields nearly cancel. The metal's loss is the same "
        "in both.",
        marks=2,
    )


def desert_station(q: Question) -> None:
    """A station in the desert."""
    f = q.pick("f", [14.2, 18.1, 21.2], unit="MHz")
    e_r = q.draw("e_r", 3, 6, step=0.5, tex=r"\varepsilon_r")
    h = q.draw("h", 6, 14, step=1, unit="m")
    Delta = q.draw("Delta", 6, 15, step=1, unit="°")
    lag = 2 * lk.SI.wavenumber(f) * h * np.sin(Delta)
    q.require(1.2 < lag < 3)
    (flat, level), (_, upright) = (
        _waves(_uniform(0.25, h, axis, f, lk.Earth(e_r, 0)), Delta) for axis in (_LEVEL, _UPRIGHT)
    )
    q.say(
        "A small loop with a uniform current works at [f], with its centre [h] above dry sand. The "
        r"sand has a relative permittivity $\varepsilon_r$ of [e_r], and no conductivity. A "
        r"distant station needs the ray at an elevation $\Delta$ of [Delta]. With "
        r"$u = \sin\Delta$ and "
        r"$v = \sqrt{\varepsilon_r - 1 + u^2}$, Fresnel's coefficients are "
        r"$\Gamma_h = (u - v)/(u + v)$ and $\Gamma_v = (\varepsilon_ru - v)/(\varepsilon_ru + v)$."
    )

    q.ask(
        "The loop lies level. Find the reflection coefficient that applies to this ray, with its "
        "sign.",
        marks=2,
    )
    q.work("For this ray,", "u", "sin(Delta)")
    q.work("By Eq. (9.4),", "v", "sqrt(e_r - 1 + u**2)")
    q.work(
        "A level loop's wave is horizontally polarised, so by Eq. (9.5)",
        "Gamma_h",
        "(u - v) / (u + v)",
    )
    q.answer(((level / flat - 1) * np.exp(1j * lag)).real, between=(-1, -0.5))

    q.ask(
        "Find the level loop's ground reflection factor: the size of the whole field, over that of "
        "the direct wave.",
        marks=3,
    )
    q.work(
        r"The echo goes $2h\sin\Delta$ further, so in radians it lags by",
        "lag",
        "4 * pi * f * h * u / c",
        tex=r"\zeta u",
    )
    q.work(
        r"The size of $1 + \Gamma_he^{-j\zeta u}$ is",
        "F_h",
        "sqrt(1 + Gamma_h**2 + 2 * Gamma_h * cos(lag))",
    )
    q.answer(abs(level / flat), between=(0.8, 2))

    q.ask(
        "The loop is now stood upright, with its plane pointing at the station, and carries the "
        "same current. By how many decibels is the ray weaker than it was?",
        marks=4,
    )
    q.work(
        "Its wave is vertically polarised, so by Eq. (9.6)",
        "Gamma_v",
        "(e_r * u - v) / (e_r * u + v)",
    )
    q.work("The lag is the same, so", "F_v", "sqrt(1 + Gamma_v**2 + 2 * Gamma_v * cos(lag))")
    q.work(
        r"By Eq. (9.7), only the level loop's direct wave has the factor $\cos\Delta$:",
        "loss",
        "20 * log10(F_h * cos(Delta) / F_v)",
        unit="dB",
        tex=r"\text{loss}",
    )
    q.answer(20 * np.log10(abs(level / upright)), between=(0, 6))

    q.discuss(
        "Over a perfect ground an upright loop is strongest at the horizon. What does it send "
        "along the horizon here, and why?",
        r"Nothing, in the far field. As $u \to 0$, $\Gamma_v \to -1$ for any real ground, and the "
        "echo's extra path vanishes, so the echo cancels the direct wave. A perfect ground has "
        r"$\Gamma_v = +1$ at every angle; the sand's is positive only above Brewster's angle.",
        marks=2,
    )


def edge_of_the_skip_zone(q: Question) -> None:
    """The nearest station that can hear you."""
    f = q.pick("f", [10.1, 14.2, 18.1], unit="MHz")
    n_e = q.pick("n_e", [step * 5e10 for step in range(6, 21)])
    h_v = q.draw("h_v", 260, 360, step=10, unit="km", tex="h'")
    r_E = q.pick("r_E", [6371], unit="km")
    plasma = constants.e * np.sqrt(n_e / (constants.epsilon_0 * constants.m_e)) / (2 * np.pi)
    q.require(1.3 < f / plasma < 2.4)

    def apex(elevation: float) -> complex:
        """Where a straight ray meets the layer, as x + jy from the earth's centre."""
        heading = np.exp(1j * elevation)
        way = optimize.brentq(lambda s: abs(1j * r_E + s * heading) - r_E - h_v, 0, r_E)
        return complex(1j * r_E + way * heading)

    # The ray turns back if its wavenumber along the layer is one that the plasma can match.
    index = np.sqrt(1 - (plasma / f) ** 2)
    steepest = optimize.brentq(lambda x: np.sin(np.angle(apex(x)) - x) - index, 0, np.pi / 2)
    q.say(
        "You transmit at [f]. The F layer's peak holds $n_e$ = [n_e] electrons in a cubic metre, "
        r"and its plasma frequency is $8.98\sqrt{n_e}$ hertz. Treat the layer as a mirror at a "
        "fixed virtual height of [h_v], round an earth of radius [r_E]."
    )

    q.ask("Find the elevation of the steepest ray that the layer returns.", marks=4)
    q.work("The critical frequency is", "f_c", "8.98 * sqrt(n_e)", unit="MHz")
    q.work(
        "For the steepest ray $f$ is the MUF. By Eq. (9.9), it meets the layer at this angle from "
        "the vertical:",
        "i",
        "acos(f_c / f)",
        unit="°",
    )
    q.work(
        r"Join the earth's centre to you and to the point of reflection. That triangle has the "
        r"angle $90° + \Delta$ at your station, so by the sine rule",
        "Delta",
        "acos((r_E + h_v) / r_E * sin(i))",
        unit="°",
    )
    q.answer(steepest, within=0.5, between=(10, 55))

    q.ask("Find the skip distance, along the ground.", marks=3)
    q.work(
        "The triangle's angles add to 180°, so the one at the earth's centre is",
        "chi",
        "pi / 2 - Delta - i",
        unit="°",
    )
    q.work("That is half of the hop. With the angle in radians,", "d", "2 * r_E * chi", unit="km")
    q.answer(2 * r_E * (np.pi / 2 - np.angle(apex(steepest))), within=0.03, between=(300, 2500))

    q.ask(
        "A small level loop is to send as much field as it can along that ray, for a given "
        "current. Taking the ground as a perfect conductor, find the lowest height that does so.",
        marks=3,
    )
    q.work("The wavelength is", "lambda_", "c / f", unit="m")
    q.work(
        r"The echo is reversed, so its extra path, $2h\sin\Delta$, must be half a wavelength. That "
        "is Eq. (9.8):",
        "h",
        "lambda_ / (4 * sin(Delta))",
        unit="m",
    )
    # The echo's phase turns in proportion to the height, so one trial finds where it is in step.
    direct, whole = _waves(_uniform(0.25, 2, _LEVEL, f, lk.PerfectGround()), steepest)
    q.answer(2 * np.pi / -np.angle(1 - whole / direct), between=(4, 30))

    q.discuss(
        "A friend lives at half the skip distance, beyond the reach of your ground wave. Would "
        "more power help? What would?",
        "No: the ray that would land there is too steep, and passes through the layer however "
        "strong it is. Go to a lower frequency, below the MUF for that hop; below $f_c$ every ray "
        "returns. Go no lower than you must, since the D layer's absorption grows as $1/f^2$.",
        marks=2,
    )


def capacitor_up_or_down(q: Question) -> None:
    """A loop for a regional net."""
    f = q.pick("f", [5.36, 7.1], unit="MHz")
    b = q.draw("b", 40, 55, step=5, unit="cm")
    h = q.draw("h", 3, 7, step=0.5, unit="m")
    soil = lk.Earth(q.pick("e_r", [10, 13, 15, 20]), q.pick("sigma", [3, 5, 10, 20], unit="mS/m"))
    top, bottom = (
        lk.solve(lk.Loop(b, 0.011, (0, 0, h), _UPRIGHT, 58e6, [lk.Feed(angle)]), f, soil)
        for angle in (-np.pi / 2, np.pi / 2)
    )
    per_watt = 2e3 / abs(bottom.ring_currents()[0].modes[0]) ** 2
    _given(q, "R_sky", per_watt * bottom.radiated_power, "mΩ")
    _given(q, "R_metal", per_watt * bottom.conductor_loss, "mΩ")
    _given(q, "R_earth", per_watt * bottom.ground_loss, "mΩ")
    _given(q, "R_r", 1e3 * lk.small_loop.radiation_resistance(b, f), "mΩ")
    index = np.sqrt(soil.permittivity - 1j * soil.conductivity / (2 * np.pi * f * lk.SI.epsilon))
    gamma = (index - 1) / (index + 1)
    _given(q, "rho", abs(gamma))
    _given(q, "phi", -np.degrees(np.angle(gamma)), "°")
    q.say(
        "An upright loop of radius [b] works at [f], with its centre [h] above soil, and its "
        "lossless capacitor at the bottom. Referred to its mean current, its resistance has three "
        "parts: [R_sky] for the sky, [R_metal] for the metal, and [R_earth] for the earth. In free "
        "space its radiation resistance would be [R_r]. The soil reflects the magnetic field of a "
        r"ray that goes straight down with $\Gamma_v = \rho e^{-j\phi}$, where $\rho = [rho]$ and "
        r"$\phi = [phi]$."
    )

    q.ask("Find the loop's efficiency.", marks=2)
    q.work("The whole resistance is", "R_in", "R_sky + R_metal + R_earth", unit="mΩ")
    q.work("Only what reaches the sky counts:", "e", "R_sky / R_in", unit="%")
    q.answer(bottom.efficiency, between=(0.5, 20))

    q.ask(
        "For steep rays, the loop seems to be one diameter from its centre, on the capacitor's "
        "side. Find its gain straight up.",
        marks=4,
    )
    q.work("The wavenumber is", "k", "2 * pi * f / c", unit="rad/m")
    q.work(
        "Turned from radians into degrees, the trip from that height to the ground and back is",
        "zeta",
        "2 * k * (h - 2 * b)",
        unit="°",
    )
    q.work("With the soil's own lag, the echo is behind by", "alpha", "zeta + phi", unit="°")
    q.work("The ground reflection factor is", "F", "sqrt(1 + rho**2 + 2 * rho * cos(alpha))")
    q.work(
        "In Eq. (9.7) the direct wave goes with the $R_r$ of free space:",
        "G",
        "10 * log10(3 * R_r / (2 * R_in) * F**2)",
        unit="dBi",
    )
    up, down = (_waves(one, np.pi / 2)[1] for one in (top, bottom))
    q.answer(10 * np.log10(bottom.gain(0, 0)), within=0.4, between=(-15, 0))

    q.ask(
        "The loop is turned over, to put the capacitor on top. For the same mean current, by how "
        "many decibels does the field straight up fall?",
        marks=3,
    )
    q.work("The loop now seems higher. In degrees,", "zeta_top", "2 * k * (h + 2 * b)", unit="°")
    q.work(
        "The echo is further out of step:",
        "F_top",
        "sqrt(1 + rho**2 + 2 * rho * cos(zeta_top + phi))",
    )
    q.work("The field falls by", "fall", "20 * log10(F / F_top)", unit="dB", tex=r"\text{fall}")
    q.answer(20 * np.log10(abs(down / up)), between=(0.3, 6))

    q.discuss(
        "The net's stations are all within 200 km. To escape the earth's loss, a member suggests "
        "raising the loop to a quarter of a wavelength. What do you say?",
        "Do not. So short a hop needs steep rays, and at that height their echo lags by about half "
        "a cycle, and opposes them. That costs far more than the earth's loss did. Choose a height "
        "by the gain at the angle that you need.",
        marks=2,
    )


def loop_on_the_lawn(q: Question) -> None:
    """A listener's loop on the ground."""
    f = q.pick("f", [1.85, 2.5, 3.3], unit="MHz")
    side = q.draw("side", 3, 4.5, step=0.5, unit="m")
    e_r = q.pick("e_r", [10, 13, 15, 20], tex=r"\varepsilon_r")
    soil = lk.Earth(e_r, q.pick("sigma", [3, 5, 10], unit="mS/m"))
    figure = q.draw("NF", 6, 14, step=1, unit="dB")
    site = "quiet rural"
    square = lk.Polygon.regular(4, 4 * side, 0.001, (0, 0, 0.005), _LEVEL, 58e6, [lk.Feed()])
    lying = lk.solve(square, f, soil)
    ohms = lying.input_impedance[0]
    _given(q, "R_in", ohms.real, "Ω")
    _given(q, "R_sky", 1e3 * ohms.real * lying.efficiency, "mΩ")
    _given(q, "N_out", lk.receiving.external_noise_db(f, site), "dB", tex=r"N_\text{out}")
    q.say(
        "A square of wire, [side] on a side, lies on a lawn at a quiet site and receives at [f]. "
        r"The soil has a relative permittivity $\varepsilon_r$ of [e_r], and a conductivity of "
        "[sigma]. The resistance at the feed is [R_in], of which [R_sky] is for the sky."
    )

    q.ask(
        "A vertically polarised wave travels along the ground. Its field along the surface is "
        r"$\sqrt{\varepsilon_c - 1}/\varepsilon_c$ times its vertical field. Find the size of that "
        "ratio.",
        marks=3,
    )
    q.work(
        r"The imaginary part of $\varepsilon_c$ has the size",
        "loss",
        "sigma / (2 * pi * f * epsilon)",
        tex=r"\varepsilon''",
    )
    q.work(
        "Take the size of the top and of the bottom. The wave tilt is",
        "tilt",
        "sqrt(sqrt((e_r - 1)**2 + loss**2) / (e_r**2 + loss**2))",
        tex=r"|E_\parallel/E_z|",
    )
    along, _, up = _uniform(0.5, 2, _UPRIGHT, f, soil).e_field((4e3, 0, 0))
    q.answer(abs(along / up), within=0.03, between=(0.08, 0.3))

    q.ask("Find the loop's efficiency, in decibels.", marks=2)
    q.work("Only what reaches the sky counts:", "e", "R_sky / R_in")
    q.work("That is", "e_dB", "10 * log10(e)", unit="dB", tex=r"e_\text{dB}")
    q.answer(10 * np.log10(lying.efficiency), between=(-55, -28))

    q.ask(
        "Call a warm resistor's noise power 1. From outside, a lossless antenna would deliver "
        "[N_out] more than that. The soil and the wire make a noise of 1, and a matched receiver "
        "adds $F - 1$, where $F$ is its noise figure, [NF], as a ratio. Find the noise margin: the "
        "noise from outside over all the rest, in decibels, with its sign.",
        marks=3,
    )
    q.work(
        "The loop weakens the outside noise by its efficiency, and the rest adds up to $F$:",
        "M",
        "N_out + e_dB - NF",
        unit="dB",
        tex=r"\mathcal{M}",
    )
    q.answer(
        lk.receiving.noise_margin_db(lying, site, noise_figure_db=figure, load=ohms.conjugate()),
        within=0.3,
        between=(-22, 8),
    )

    q.discuss(
        "In a town, the outside noise has a hundred times the power. Where would a more efficient "
        "antenna of the same pattern help more, there or at the quiet site, and why?",
        "At the quiet site. A loss weakens the signal and the outside noise alike, so it does harm "
        "only when the outside noise sinks toward that of the soil and the receiver. In the town "
        "the margin is 20 dB higher, so a better antenna would make everything louder, and win "
        "less in clarity.",
        marks=2,
    )
