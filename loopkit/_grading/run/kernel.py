"""The program of a notebook's kernel: IPython's own, without the work that grading has no use for.

It is run by its path, in a new process for each notebook, and loads nothing of loopkit.
"""

import atexit
import gc
import sys
from typing import Any


def _serve() -> None:
    if not sys.flags.safe_path:
        del sys.path[0]  # this file's folder; IPython adds the notebook's
    # Most of what a kernel makes is its libraries, which last until it ends. So it looks for
    # garbage less often, and not at all on the way out.
    gc.set_threshold(50_000)

    sys.modules["debugpy"] = None  # type: ignore[assignment]  # it starts with no debugger
    from ipykernel.kernelapp import IPKernelApp

    app: Any = IPKernelApp.instance()
    app.initialize()
    del sys.modules["debugpy"]
    atexit.register(gc.freeze)  # last in, so that it runs before IPython's own
    app.start()


if __name__ == "__main__":
    _serve()
