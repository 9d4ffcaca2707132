"""The Smith chart's labels."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from loopkit import book


def test_each_label_is_beside_the_reflection_of_its_ohms():
    ax = Figure().subplots()
    book.smith_chart(ax, reference=28)
    assert len(ax.texts) == 15
    for label in ax.texts:
        text = label.get_text().replace("−", "-")
        ohms = float(text.replace("j", "")) * (1j if "j" in text else 1)
        assert len(text) <= 5
        place = np.dot(label.get_position(), (1, 1j))
        assert place == pytest.approx((ohms - 28) / (ohms + 28), abs=0.14)
