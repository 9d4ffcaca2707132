"""How loopkit reaches a reader: the book's sources, the wheel, and the cell that installs it."""
