"""The commands ``loopkit design`` and ``loopkit measure``, for builders without Python."""
