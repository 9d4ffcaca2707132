"""The commands ``loopkit design`` and ``loopkit measure``."""
