"""The loop that the tests of `loopkit.design` start from."""

import loopkit as lk

SIZE = {"diameter": 1, "conductor_diameter": 0.022}
SOIL = {"ground": lk.Earth(13, 0.005), "height": 1.5}


def make(frequencies, **options):
    arguments = {**SIZE, "power": 100, "capacitor_q": 2000, "progress": False, **options}
    return lk.design.transmitting_loop(frequencies=frequencies, **arguments)
