"""Glossed texts: load them, propose for each token, decide, mend and search.

Start at `deciding.py`. The tables are in `lexicon/text_models.py` and `annotation/models/tokens.py`. What an undo must
reach (`token_standings.py`, `text_edits.py`, `attested.py`) stands in `review/`.
"""
