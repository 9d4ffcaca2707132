"""Each assignment's typical wrong answers, and the marks that they deserve (model-labelled)."""

from importlib import import_module

from tests.support.classroom import NAMES

SLIPS = [
    slip for name in NAMES for slip in import_module(f"{__name__}.{name.replace('-', '_')}").SLIPS
]
