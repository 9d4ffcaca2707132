"""What a given current does: its fields, and its loss in the metal."""
