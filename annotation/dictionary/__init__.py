"""Build and edit the dictionary: new headwords from gold, senses one by one, merges. Start at `adding.py`."""
