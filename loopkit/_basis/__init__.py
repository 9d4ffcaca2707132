"""The functions in which the current on a wire is expanded."""
