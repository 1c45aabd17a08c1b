"""The abbreviations in the gold's glosses, beside the standard ones of the Leipzig Glossing Rules."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from annotation.morphemes.sketch.evidence import Figure, Figures, GoldWord, grouped
from annotation.morphemes.sketch.leipzig import standard_meaning
from lexicon.analysis import glosses_in, grammatical_labels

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
    # `pl` is a word, unless the gold also has `PL`.
    plain = {gloss for gloss in uses if grammatical_labels(gloss) == [gloss] and not _WORD.fullmatch(gloss)}
    labels = [gloss for gloss in uses if gloss in plain or (len(gloss) > 1 and gloss.upper() in plain)]
    alike = grouped(labels, likeness)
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
    """The same for `3S`, `3SG` and `3sg`."""
    return _SHORT_NUMBER.sub(lambda found: _SHORT_NUMBERS[found[0]], label.upper())
