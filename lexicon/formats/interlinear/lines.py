"""Facts about the lines of a glossed sentence, by which they are told apart."""

import re

from lexicon.analysis import BOUNDARIES
from lexicon.analysis.belonging import likeness

_SIGN = re.compile(f"[{BOUNDARIES}<]")
_SPACED_SIGN = re.compile(rf"\s*([{BOUNDARIES}])\s*")
_LABEL = re.compile(r"(?<![A-Za-z])(?:[A-Z]{2,}|[123](?:[sp]g?|pl|du|[SP]))(?![a-z])")
_SAME_WORDS = 0.7
_MAX_COMPARED = 500  # letters


def spells(one: str, other: str) -> bool:
    """Whether the two are the same speech, though they may be cut or spelled a little otherwise."""
    return likeness(one[:_MAX_COMPARED], other[:_MAX_COMPARED]) > _SAME_WORDS


def sign_count(line: str) -> int:
    return len(_SIGN.findall(line))


def has_any_label(line: str) -> bool:
    """Such as PST or 3sg."""
    return bool(_LABEL.search(line))


def words_of(line: str) -> list[str]:
    """`temi -ko` is one word. Punctuation that stands alone is none."""
    return [word for word in _SPACED_SIGN.sub(r"\1", line).split() if word.strip('.,;:!?…—–“”«»"')]


def is_in_step(morphs: str, glosses: str) -> bool:
    """Whether the second line has a token for each of the first, and is not the same speech again."""
    is_as_long = len(morphs.split()) == len(glosses.split()) or len(words_of(morphs)) == len(words_of(glosses))
    return is_as_long and not spells(morphs, glosses)


def is_cut_alike(morphs: str, glosses: str) -> bool:
    """By the Leipzig rules, a word and its gloss have as many hyphens. Typists slip, so most words must do."""
    pairs = [
        (sign_count(word), sign_count(gloss)) for word, gloss in zip(words_of(morphs), words_of(glosses), strict=False)
    ]
    cut = [above == below for above, below in pairs if above or below]
    return sum(cut) * 2 > len(cut) and is_in_step(morphs, glosses)
