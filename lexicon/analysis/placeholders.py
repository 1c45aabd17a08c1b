"""What people write where there is no analysis or root yet: `?`, `TODO`, `n/a`."""

import re

from lexicon.analysis.belonging import DOUBTFUL, has_letters_of, likeness, without_silent
from lexicon.spelling import fold

_ONLY_PUNCTUATION = re.compile(r"[-?？¿!*_./#…‐‑‒–—―−✓✔✗✘×∅\s]+|0")
_NOTE = re.compile(
    r"[(\[<#]?(?:to[ -]?do|tb[acd]|fixme|n[/.]?a\.?|nan|null|nil|none|unknown|unk|unsure|unclear|check|x+"
    r"|待查|待補|不明|未知|無|无)[)\]>]?[?!]*",
    re.IGNORECASE,
)


def is_placeholder(value: str, word: str) -> bool:
    """A value that looks like one is real if the word looks like it too: `NA` is an analysis of *na*."""
    if _ONLY_PUNCTUATION.fullmatch(value):
        return without_silent(value) != without_silent(word)
    if not _NOTE.fullmatch(value.strip()):
        return False
    if value.isalpha() and value.islower():
        # It may be just one of the word's morphs, as todo is of Spanish *todos*.
        return likeness(word, value) < DOUBTFUL
    return not has_letters_of(word, value)


def is_placeholder_root(root: str, word: str) -> bool:
    """A root is only a part of its word, and sound rules may hide it: *na* is a likely root of *mnaun* or *nun*."""
    may_be_real = root.isalpha() and (root.islower() or fold(root) in fold(word))
    return not may_be_real and is_placeholder(root, word)
