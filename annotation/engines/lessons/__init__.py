"""What a correction teaches at once (`at_once.py`), and which words would teach most (`teaching.py`)."""
