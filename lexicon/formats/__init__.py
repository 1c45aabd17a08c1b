"""A folder for each file format, and what they share.

For dictionaries start at `records.py`, `reading.py` and `writing.py`; for texts at `interlinear/records.py`,
`text_reading.py` and `text_writing.py`.
"""
