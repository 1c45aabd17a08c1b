"""ELAN's annotation files.

`document.py` holds the tiers and their annotations, `guessing.py` gives each tier its role, `reader.py` makes
sentences of them, and `writer.py` puts decisions back through `editing.py`.
"""
