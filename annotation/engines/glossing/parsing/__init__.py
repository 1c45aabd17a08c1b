"""Read a word as known morphemes. Start at `parser.py`.

It scores by the counts of `morphology.py`, which `unglossed.py` estimates before there is gold. `readings.py` writes
the results as the linguist would.
"""
