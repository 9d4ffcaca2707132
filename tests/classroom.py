"""Made-up answers to the assignments."""

from dataclasses import dataclass

import nbformat
import notebooks

from tools.course import folder

NAMES = folder.assignments()


def master(name):
    return notebooks.read(folder.MASTERS / f"{name}.ipynb")


def handout(name):
    return notebooks.read(notebooks.ROOT / f"handouts/{name}.ipynb")


def as_a_student(notebook):
    """The same answers, in a notebook that has never seen the hidden tests."""
    notebook = nbformat.from_dict(notebook)
    for cell in notebook.cells:
        cell.source = cell.source.partition("\n### BEGIN HIDDEN")[0]
    return notebook


def answered(name, old, new):
    """The master, with the first answer that holds `old` changed."""
    notebook = master(name)
    cell = next(c for c in notebook.cells if c.id.endswith("answer") and old in c.source)
    cell.source = cell.source.replace(old, new)
    return notebook


@dataclass(frozen=True)
class Slip:
    assignment: str
    name: str
    old: str
    new: str
    loses: int
    hint: str

    def notebook(self):
        return answered(self.assignment, self.old, self.new)


# A wrong factor loses the 4 points for the value. A wrong law loses those for its trend too.
SLIPS = [
    Slip(
        "small-loop",
        "diameter for radius",
        "lk.SI.c * radius",
        "lk.SI.c * 2 * radius",
        4,
        "diameter",
    ),
    Slip("small-loop", "MHz for Hz", "* frequency /", "* frequency * 1e6 /", 4, "MHz"),
    Slip("small-loop", "N for N squared", "turns**2 * core", "turns * core", 4 + 2, "N²"),
    Slip("small-loop", "peak for RMS", "peak / np.sqrt(2)", "peak", 4, "RMS"),
    Slip("monopole", "whole sphere", "sp.pi / 2))", "sp.pi))", 4, "below the ground"),
    Slip("monopole", "MHz for Hz", "lk.SI.c / frequency", "lk.SI.c / frequency * 1e6", 4, "MHz"),
    Slip("polarisation", "peak for RMS", "peak / np.sqrt(2)", "peak", 4, "RMS"),
    Slip("hf-loop", "unloaded for loaded Q", "(unloaded_q / 2)", "unloaded_q", 4, "unloaded"),
    Slip("hf-loop", "RMS for peak", "voltage_peak / np.sqrt(2)", "voltage_peak", 4, "peak"),
    Slip("coupled-loops", "f for omega", "2 * np.pi * frequency", "frequency", 8, "ωM"),
]
