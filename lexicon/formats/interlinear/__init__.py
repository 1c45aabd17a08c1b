"""What the formats of texts share. Start at `records.py`."""
