"""Wrong answers to the assignment `monopole`."""

from tests.coursework.wrong_answers.slip import (
    ALL,
    GUESS,
    LAW,
    LAWS,
    SLIP,
    STEP,
    UNITS,
    Slip,
    problem,
)

# fmt: off
SLIPS = [
    *problem(
        "monopole", 1,  # of 8
        Slip("whole sphere", SLIP, 7, "sp.pi / 2))", "sp.pi))", "below the ground"),
        Slip("no image", SLIP, 7, "2 * sp.integrate(I0", "sp.integrate(I0", "image doubles"),
        Slip("current falls by alpha", LAW, 4, "(1 - alpha)", "alpha"),
        Slip("no hat", LAW, 4, "(1 - alpha)", "1"),
        Slip("no k in the field", LAW, 4, "(k * eta", "(eta"),
        Slip("half-wave value", GUESS, 0, ALL, "resistance = 36.5 * (1 + alpha)"),
    ),
    *problem(
        "monopole", 2,  # of 9
        Slip("peak for RMS", SLIP, 7.5, "eta * density", "eta * 2 * density", "peak"),
        Slip("MHz for Hz", UNITS, 7.5, "* frequency /", "* frequency * 1e6 /", "MHz"),
        Slip("resistance of the whole sphere", SLIP, 7.5, "(12 * np.pi)", "(6 * np.pi)"),
        Slip("no square root", STEP, 5.5, "np.sqrt(lk", "(lk", earns=6),
        Slip("no hat", LAW, 5, "(1 + alpha)", "1", earns=4.5),
        Slip("all the power radiated", LAWS, 3, " * radiation / (radiation + loss)", ""),
        Slip("power over distance", GUESS, 0, ALL, "return power / distance"),
    ),
    *problem(
        "monopole", 3,  # of 9
        Slip("MHz for Hz", UNITS, 7.5, "c / frequency", "c / frequency * 1e6", "MHz"),
        Slip("degrees for radians", UNITS, 7.5, "cos(tilt)", "cos(np.radians(tilt))"),
        Slip("20 log for 10 log", UNITS, 7.5, "/ 10)", "/ 20)", "10 log"),
        Slip("cosine not squared", LAW, 5, "cos(tilt) ** 2", "cos(tilt)", "tilt scales"),
        Slip("dBi taken as ratios", LAW, 4.5, "10 ** ((transmit_dbi + receive_dbi) / 10)",
             "transmit_dbi * receive_dbi", "Convert", earns=4),
        Slip("spreading alone", LAWS, 2, ALL, "return power / (4 * np.pi * distance**2)"),
        Slip("gains times power", GUESS, 0, ALL, "return power * transmit_dbi * receive_dbi"),
    ),
]
# fmt: on
