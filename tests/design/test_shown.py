import pytest
from IPython.core.formatters import DisplayFormatter

import loopkit as lk

LOOP = {"diameter": 1, "conductor_diameter": 0.022}


@pytest.fixture(scope="module")
def results():
    design = lk.design.transmitting_loop(**LOOP, frequencies=7.1e6, power=100, capacitor_q=2000)
    measured = lk.design.from_q(**LOOP, frequency=7.1e6, unloaded_q=800)
    return design, measured, lk.design.Comparison({"Tube": design})


def test_a_notebook_stores_the_table_and_no_digits_that_another_machine_would_change(results):
    for result in results:
        stored = DisplayFormatter().format(result)[0]
        assert stored == {"text/markdown": str(result), "text/plain": str(result)}
