"""What Jupyter's programs need in order to run."""

import os
import sysconfig


def environment() -> dict[str, str]:
    """Return the environment for Jupyter, which calls other programs installed beside it."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    return {**os.environ, "PATH": path, "PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}
