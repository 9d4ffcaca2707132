"""Reading a sweep from an analyser's file."""
