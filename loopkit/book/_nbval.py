"""A pytest plugin that has nbval compare figures by their data. The book's conftest loads it."""

from typing import Any

import pytest

from loopkit.book._show import fingerprints

# An interactive figure's full data is drawn anew, like a picture, and is not stored.
_NOT_STORED = ("application/vnd.plotly.v1+json", "text/html")


def pytest_collectstart(collector: pytest.Collector) -> None:
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += _NOT_STORED


def pytest_itemcollected(item: Any) -> None:
    if not hasattr(item, "compare_outputs"):
        return
    compare_text = item.compare_outputs

    def compare_outputs(found: list[Any], stored: list[Any]) -> bool:
        if not compare_text(found, stored):
            return False
        item.comparison_traceback = [
            f"The figure's data has changed ({'; '.join(parts)}). If that is meant, refresh it."
            for old, new in zip(_figures(stored), _figures(found), strict=True)
            if (parts := fingerprints.changes(old, new))
        ]
        return not item.comparison_traceback

    item.compare_outputs = compare_outputs


def _figures(outputs: list[Any]) -> list[fingerprints.Fingerprint]:
    displays = (output for output in outputs if output["output_type"] == "display_data")
    return [output["metadata"].get(fingerprints.KEY, {}) for output in displays]
