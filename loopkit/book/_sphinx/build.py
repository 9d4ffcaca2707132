"""How Sphinx runs the chapters, and the library that their sliders need. `_sphinx` loads this."""

import functools
import os
import sys
from importlib import resources
from pathlib import Path

from jupyter_cache.executors.utils import single_nb_execution
from myst_nb.core.execute import direct
from sphinx.application import Sphinx
from traitlets.config import Config

# Without this, every kernel warns that its messages could be overheard.
ENCRYPTED_KERNEL = Config(KernelManager={"transport_encryption": "auto"})


def connect(app: Sphinx) -> None:
    # myst-nb has no setting that reaches the kernel's manager.
    execute = functools.partial(single_nb_execution, config=ENCRYPTED_KERNEL)
    direct.single_nb_execution = execute
    app.connect("build-finished", _add_plotly)
    if sys.platform == "linux":  # elsewhere Sphinx cannot fork, or cannot do so safely
        app.connect("env-before-read-docs", _run_chapters_in_parallel)


def _run_chapters_in_parallel(app: Sphinx, env: object, pages: list[str]) -> None:
    """Do what Sphinx's --jobs does, which jupyter-book has no option for."""
    app.parallel = jobs = os.cpu_count() or 1
    # These keep no state while pages are read, but do not say that they are safe.
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
        app.extensions[name].parallel_read_safe = True
    # Each process gets a run of neighbouring pages, so deal the slow chapters round.
    pages[:] = [page for job in range(jobs) for page in pages[job::jobs]]


def _add_plotly(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        site = Path(app.outdir)
        (site / "_plotly").mkdir(exist_ok=True)  # a script in _static would load on every page
        library = resources.files("plotly") / "package_data" / "plotly.min.js"
        (site / "_plotly" / "plotly.min.js").write_bytes(library.read_bytes())
