"""Bounds that the engines share."""

# A longer word is left whole: the ways to cut it grow much faster than its length.
MAX_WORD_LENGTH = 60
# Results in one cache. A model answers for any number of words, and lives as long as its process.
MAX_CACHED = 50_000
