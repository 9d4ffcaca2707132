"""``loopkit course``: students, the versions that they hand in, and their marks.

See the book's page "For instructors", and docs/course.md in the repository.
"""
