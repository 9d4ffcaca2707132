"""Timing a job from cold."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np


def forget() -> None:
    """Empty every table that loopkit keeps from one call to the next."""
    for name, module in list(sys.modules.items()):
        if name.startswith("loopkit."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def timed(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """Return the best time, and the result. Nothing is remembered from one repeat to the next."""
    best = np.inf
    for _ in range(repeats):
        forget()
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result
