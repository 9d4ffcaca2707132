"""Wrong answers to the assignment `small-loop`."""

from wrong_answers.slip import ALL, GUESS, LAW, LAWS, SLIP, STEP, UNITS, Slip, problem

# fmt: off
SLIPS = [
    *problem(
        "small-loop", 1,  # of 8
        Slip("peak voltage taken as RMS", SLIP, 7, "(8 * res", "(4 * res", "peak values"),
        Slip("diameter for radius", UNITS, 7, "### END", "area = area.subs(b, 2 * b)\n### END"),
        Slip("N for N squared", LAW, 5, "N**2", "N", "N²"),
        Slip("voltage of one turn", LAW, 4, "eta * N * sp.pi", "eta * sp.pi"),
        Slip("no radiation resistance", LAW, 3, "(8 * resistance)", "(8 * R)"),
        Slip("no loss", LAWS, 2, " + R\n", "\n", earns=0),
        Slip("geometric area", GUESS, 0, ALL, "area = N * sp.pi * b**2"),
    ),
    *problem(
        "small-loop", 2,  # of 9
        Slip("diameter for radius", UNITS, 7.5, "c * radius", "c * 2 * radius", "diameter"),
        Slip("MHz for Hz", UNITS, 7.5, "* frequency /", "* frequency * 1e6 /", "MHz"),
        Slip("no eta", STEP, 6, " * lk.SI.eta", ""),
        Slip("N for N squared", LAW, 4.5, "turns**2", "turns", "N²"),
        Slip("core not squared", LAW, 4.5, "core**2", "core", "core multiplies"),
        Slip("the square law of a dipole", LAWS, 3, "kb**4", "kb**2"),
        Slip("product of the inputs", GUESS, 0, ALL, "return radius * frequency * turns * core"),
    ),
    *problem(
        "small-loop", 3,  # of 9
        Slip("peak for RMS", SLIP, 7.5, "peak / np.sqrt(2)", "peak", "RMS"),
        Slip("MHz for Hz", UNITS, 7.5, "* frequency /", "* frequency * 1e6 /", "MHz"),
        Slip("no constants", STEP, 6, ALL,
             "return field_peak * distance / (radius**2 * frequency**2 * turns)"),
        Slip("N squared for N", LAW, 5, "* turns", "* turns**2", "goes as N"),
        Slip("inverse square field", LAW, 5, "* distance", "* distance**2", earns=5.5),
        Slip("no field or frequency", LAWS, 2.5, ALL, "return distance / (radius**2 * turns)",
             earns=3),
        Slip("Ohm's law on the field", GUESS, 0, ALL, "return field_peak / lk.SI.eta"),
    ),
]
# fmt: on
