"""Which sense a morph has, in a word or in a sentence.

Start at `glosser.py`, which learns from decisions. `inventory.py` and `listed.py` hold what the dictionary says.
`words.py` glosses an entry, and `sentences/` the tokens of a text, whose new words `parsing/` reads.
"""
