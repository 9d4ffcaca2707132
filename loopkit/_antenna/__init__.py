"""What the user describes: the loops, what goes in their gaps, and the ground."""
