"""Running notebooks, and entering what they earn."""
