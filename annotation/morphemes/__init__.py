"""Change a morpheme once, for every word that has it. Start at `changes.py`."""
