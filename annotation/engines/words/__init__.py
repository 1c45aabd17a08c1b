"""The analyzer of words: engines list candidates, and one ranker orders them. Start at `analyzer.py`."""
