"""A grammar sketch, read off the gold. Start at `whole.py`."""
