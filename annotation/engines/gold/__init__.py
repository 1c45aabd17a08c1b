"""What the gold shows when it is read as a whole: its morphs, and its doubtful analyses. Start at `checks.py`."""
