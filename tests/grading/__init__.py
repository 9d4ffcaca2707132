"""The command ``loopkit course``."""
