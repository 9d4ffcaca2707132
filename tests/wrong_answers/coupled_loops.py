"""Wrong answers to the assignment `coupled-loops`."""

from wrong_answers.slip import ALL, GUESS, LAW, LAWS, SLIP, SMALL, UNITS, Slip, problem

# fmt: off
SLIPS = [
    *problem(
        "coupled-loops", 1,  # of 8
        Slip("half the load", SLIP, 7, "### END", "best_load /= 2\n### END"),
        Slip("loops exchanged", LAW, 5, ALL, "best_load = sp.sqrt(R_1**2 + X**2 * R_1 / R_2)",
             "Loop 1", earns=6),
        Slip("strong coupling only", LAW, 4, ALL, "best_load = X * sp.sqrt(R_2 / R_1)", earns=3.5),
        Slip("most power", LAW, 3.5, ALL, "best_load = R_2 + X**2 / R_1", "most power", earns=3),
        Slip("the loop's own resistance", GUESS, 0, ALL, "best_load = R_2"),
    ),
    *problem(
        "coupled-loops", 2,  # of 10
        Slip("no 4 pi", SLIP, 8.5, " / (4 * np.pi)", ""),
        Slip("diameters for radii", UNITS, 8.5, "angles, step = ",
             "radius_1, radius_2 = 2 * radius_1, 2 * radius_2\n    angles, step = ", "diameters"),
        Slip("both ends of the circle counted", SMALL, 8.5, ", endpoint=False", ""),
        Slip("no radii in the elements", LAW, 5, "step**2", "step**2 / (radius_1 * radius_2)",
             "radius times", earns=4),
        Slip("no offset", LAW, 4.5, " - offset", "", "offset matters"),
        Slip("no dot product", LAWS, 2, "(first * second.conj()).real", "radius_1 * radius_2",
             earns=0),
        Slip("mu times a radius", GUESS, 0, ALL, "return lk.SI.mu * np.sqrt(radius_1 * radius_2)"),
    ),
    *problem(
        "coupled-loops", 3,  # of 8
        Slip("f for omega", UNITS, 7, "2 * np.pi * frequency", "frequency", "ωM"),
        Slip("MHz for Hz", UNITS, 7, "* frequency", "* frequency * 1e6", "MHz"),
        Slip("per cent", UNITS, 7, "return merit", "return 100 * merit"),
        Slip("load equal to the loop's resistance", LAW, 4, "(1 + np.sqrt(1 + merit)) ** 2",
             "(4 + 2 * merit)"),
        Slip("weak coupling only", LAW, 3.5, "(1 + np.sqrt(1 + merit)) ** 2", "4", earns=4),
        Slip("reactance not squared", LAW, 3, "mutual) ** 2", "mutual)", earns=2),
        Slip("a divider", GUESS, 0, ALL, "return resistance_2 / (resistance_1 + resistance_2)"),
    ),
]
# fmt: on
