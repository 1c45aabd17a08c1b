"""Propose morphs and glosses for the words of a sentence. Start at `texts.py`.

`memory.py` counts the decided tokens, `options.py` lists what a word may be, `features.py` sets each option against its
sentence, and `training.py` fits the weights.
"""
