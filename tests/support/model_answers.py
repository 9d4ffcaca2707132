"""A master's own answers and hidden tests, run in this process."""

import functools
import re
from types import SimpleNamespace
from unittest import mock

import numpy as np

from tests.support import notebooks
from tests.support.classroom import cell, master


def alone(notebook, number):
    """The notebook, cut down to its imports and one problem."""
    notebook.cells = [c for c in notebook.cells if re.search(rf"-(imports|{number}-\w+)$", c.id)]
    return notebook


@functools.cache
def before_marking(name, number):
    """Run one problem as far as its marking. Return what it defined, and the call that marks."""
    space = {}
    *others, last = (each.source for each in notebooks.code_cells(alone(master(name), number)))
    setup, call, rest = last.partition("marker.grade(")
    exec("\n".join([*others, setup]), space)
    return space, call + rest


def marker(name, number):
    return before_marking(name, number)[0]["marker"]


def reference(name, number):
    """The formula that a problem's hidden tests mark against."""
    return marker(name, number).reference


@functools.cache
def worked(name):
    """All that a master defines, when it is run with nothing drawn."""
    space = {}
    for each in notebooks.code_cells(master(name)):
        if each.id.endswith(("imports", "answer", "plot")):
            exec(each.source, space)
            space["plt"] = mock.Mock()
    return SimpleNamespace(**space)


def db(ratio):
    return 10 * np.log10(ratio)


def unsaid(name, role, *phrases):
    """Return those phrases that a cell of the master lacks."""
    text = cell(master(name), role).source.replace("−", "-")
    return [phrase for phrase in phrases if phrase not in text]
