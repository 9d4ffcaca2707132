"""What the chapters use to show their work and to check it. Needs the ``notebook`` extra.

Everything is shown as Markdown, which reads the same in the book and in JupyterLab, and which
nbval compares with the stored output.
"""

from loopkit._util.smith import smith_chart
from loopkit.book._cases import nec_residuals
from loopkit.book._figures import figure, polar, subplots
from loopkit.book._pattern import pattern_3d
from loopkit.book._proof import prove, written
from loopkit.book._published import check, errata, published_answers, published_count
from loopkit.book._sketch import Sketch
from loopkit.book._sliders import Panel, slider
from loopkit.book._sweeps import sweep_file
from loopkit.book._text import agree, equation, expect_warning, latex, say, table

__all__ = [
    "Panel",
    "Sketch",
    "agree",
    "check",
    "equation",
    "errata",
    "expect_warning",
    "figure",
    "latex",
    "nec_residuals",
    "pattern_3d",
    "polar",
    "prove",
    "published_answers",
    "published_count",
    "say",
    "slider",
    "smith_chart",
    "subplots",
    "sweep_file",
    "table",
    "written",
]
