"""Scripts for maintainers and instructors. They run from the repository, and are not installed."""
