"""Where a wire runs, and how it is cut into panels."""
