import os

import pytest
from hypothesis import settings

from loopkit.book._show import figures, prose

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def shown(monkeypatch):
    """The Markdown that loopkit.book displays during a test."""
    texts = []

    def display(bundle, **options):
        texts.append(bundle.get("text/markdown", ""))

    monkeypatch.setattr(prose, "display", display)
    monkeypatch.setattr(figures, "display", display)
    return texts


@pytest.fixture(scope="module")
def chromium():
    from tools import browser  # which loads Playwright

    if not browser.find():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with browser.launch() as running:
        yield running
