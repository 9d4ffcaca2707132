"""What a course knows: its folder, its students, their versions and their marks."""
