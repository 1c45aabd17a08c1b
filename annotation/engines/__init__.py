"""The linguistics, with no Django and no language known by name. Start at `base.py`, then `words/`."""
