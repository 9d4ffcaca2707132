"""What goes out: the table of grades, the feedback, and what the instructor is told."""
