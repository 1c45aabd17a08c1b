"""Keep the morphemes in step with the dictionary, the grammar and the gold. Start at `links.py`.

All that writes here is called inside `locked`.
"""
