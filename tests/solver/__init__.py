"""The currents and fields of rings and bent wires, in free space and over a ground."""
