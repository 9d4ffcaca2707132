"""Taking in a download or a roster."""
