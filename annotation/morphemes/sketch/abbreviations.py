"""The abbreviations in the gold's glosses, beside the standard ones of the Leipzig Glossing Rules."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from annotation.morphemes.sketch.evidence import Figure, Figures, GoldWord, grouped
from annotation.morphemes.sketch.leipzig import standard_meaning
from lexicon.analysis import Kind, glosses_in, grammatical_labels

_WORD = re.compile(r"I|[05-9]|\d\d+")  # the English pronoun, and a number that is no person
_SHORT_NUMBERS = {"S": "SG", "D": "DU", "P": "PL"}
_SHORT_NUMBER = re.compile(r"(?<=^[1-4])[SDP]$")


@dataclass(frozen=True)
class Abbreviation:
    label: str
    figure: Figure
    meaning: str  # a person's, or else the standard's
    is_standard: bool
    variants: list[str]  # others in use that may be the same label: 3S and 3sg, beside 3SG


def abbreviations_in(words: Sequence[GoldWord], figures: Figures, meanings: Mapping[str, str]) -> list[Abbreviation]:
    """In alphabetical order."""
    glosses = ((gloss, gold) for gold in words for gloss in glosses_in(gold.word.morph_gloss))
    uses = grouped(glosses, lambda use: use[0])
    plain = {gloss for gloss in uses if grammatical_labels(gloss) == [gloss] and not _WORD.fullmatch(gloss)}
    # `pl` is a word, unless the gold also has `PL`. The root `hand` stays one, even beside the classifier `HAND`.
    affixes = {morph.gloss for gold in words for morph in gold.word.morphs if morph.kind != Kind.ROOT}
    of_affixes = {label for gloss in affixes for label in glosses_in(gloss)}
    slips = {gloss for gloss in uses if len(gloss) > 1 and gloss.upper() in plain}
    labels = plain | {gloss for gloss in slips if gloss in of_affixes or standard_meaning(gloss.upper())}
    alike = grouped(sorted(labels), likeness)
    return [
        Abbreviation(
            label,
            figures.count((gold for _, gold in uses[label]), "label", label),
            meanings.get(label) or standard_meaning(label),
            bool(standard_meaning(label)),
            [other for other in alike[likeness(label)] if other != label],
        )
        for label in sorted(labels, key=lambda label: (label.upper(), label))
    ]


def likeness(label: str) -> str:
    """The same for `3S`, `3SG`, `3sg` and `3ꜱɢ`."""
    capitals = "".join(map(_capital, label))
    return _SHORT_NUMBER.sub(lambda found: _SHORT_NUMBERS[found[0]], capitals)


def _capital(letter: str) -> str:
    """Unicode ties a small capital to its letter by name only."""
    return unicodedata.name(letter, "").partition("LATIN LETTER SMALL CAPITAL ")[2] or letter.upper()
