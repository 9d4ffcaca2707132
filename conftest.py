"""Has nbval hold each figure to the fingerprint of its data that the notebook stores."""

pytest_plugins = ["loopkit.book._nbval"]
