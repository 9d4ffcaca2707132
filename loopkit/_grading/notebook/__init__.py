"""A student's notebook: what was handed out, what they wrote in it, and what of that may act."""
