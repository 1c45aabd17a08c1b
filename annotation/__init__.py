"""What models and people say about a lexicon."""
