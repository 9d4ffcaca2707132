"""What comes in: a download, a roster, or a course that an earlier release made."""
