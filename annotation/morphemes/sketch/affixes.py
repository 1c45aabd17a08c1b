"""Each affix and clitic: its counts, the stems that take it, and where each of its allomorphs stands."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from annotation.inventory.finding import AFTER_ROOT, BEFORE_ROOT
from annotation.morphemes.sketch.evidence import AffixKey, Figure, Figures, GoldWord, affix_key, grouped
from lexicon.analysis import ZERO, Kind, Morph, is_zero
from lexicon.spelling import graphemes

# The letters that are vowels in the IPA, and in most spellings in Latin, Cyrillic, Greek and Uyghur script.
VOWELS = frozenset("aeiouæøœɐɑɒɔəɛɜɤɨɪɯɵʉʊʌʏı" "аеиоуыэюяіәөү" "αεηιουω" "اەوۇۆۈېى")  # fmt: skip
# An allomorph is said to go with vowels, or with consonants, if this share of its words agree.
MIN_AGREEMENT = 0.75
KINDS = (Kind.PROCLITIC, Kind.PREFIX, Kind.REDUPLICANT, Kind.INFIX, Kind.SUFFIX, Kind.ENCLITIC)


@dataclass(frozen=True)
class Allomorph:
    """`-ka` after a vowel, 41 of 43, has `condition="vowel"`, 41 words in `agreeing` and 43 in `figure`."""

    form: str
    figure: Figure
    neighbours: dict[str, Figure]  # by the letter beside it, on the root's side
    condition: str = ""  # vowel or consonant, if that sets it apart from the other allomorphs
    agreeing: Figure | None = None


@dataclass(frozen=True)
class Affix:
    key: AffixKey
    form: str  # the commonest, with its sign
    figure: Figure
    stem_classes: dict[str, Figure]
    allomorphs: list[Allomorph]  # none, if it has only one shape

    @property
    def kind(self) -> Kind:
        return self.key[0]

    @property
    def gloss(self) -> str:
        return self.key[1]

    @property
    def follows(self) -> bool:
        """Whether it stands after the letters that its allomorphs go with."""
        return self.kind in AFTER_ROOT


class _Use(NamedTuple):
    gold: GoldWord
    morph: Morph
    neighbour: str


def affixes_in(words: Sequence[GoldWord], figures: Figures, digraphs: Sequence[str] = ()) -> list[Affix]:
    """By kind, and the commonest first. Those of one form stand together, but for those that a single word has."""
    affixes = []
    for key, uses in grouped(_uses(words, digraphs), lambda use: affix_key(use.morph)).items():
        form = next(iter(grouped(uses, lambda use: use.morph.form.lower())))
        by_class = grouped((use.gold for use in uses), lambda gold: gold.stem_class)
        affixes.append(
            Affix(
                key,
                key[0].cite(form),
                figures.count((use.gold for use in uses), "affix", key),
                {name: figures.count(found, "stems", key, name) for name, found in by_class.items() if name},
                _allomorphs(key, uses, figures) if key[0] in BEFORE_ROOT + AFTER_ROOT else [],
            )
        )
    rank = {form: place for place, form in enumerate(dict.fromkeys(affix.form for affix in affixes))}
    return sorted(affixes, key=lambda affix: (KINDS.index(affix.kind), len(affix.figure.words) == 1, rank[affix.form]))


def _uses(words: Sequence[GoldWord], digraphs: Sequence[str]) -> Iterator[_Use]:
    for gold in words:
        morphs = gold.word.morphs
        for place, morph in enumerate(morphs):
            if morph.kind != Kind.ROOT:
                yield _Use(gold, morph, _neighbour(morphs, place, digraphs))


def _neighbour(morphs: Sequence[Morph], place: int, digraphs: Sequence[str]) -> str:
    """The nearest letter on the root's side, as the analysis writes it: the u of `ziru-a`, spelt *zira*."""
    follows = morphs[place].kind in AFTER_ROOT
    others = morphs[:place][::-1] if follows else morphs[place + 1 :]
    form = next((each.form for each in others if each.kind != Kind.INFIX and not is_zero(each.form)), "")
    letters = graphemes(form.lower(), digraphs) or [""]
    return letters[-1] if follows else letters[0]


def _allomorphs(key: AffixKey, uses: Sequence[_Use], figures: Figures) -> list[Allomorph]:
    shapes = grouped(uses, lambda use: use.morph.letters or ZERO)
    if len(shapes) < 2:
        return []
    allomorphs = []
    for shape, own in shapes.items():
        by_letter = grouped(own, lambda use: use.neighbour)
        neighbours = {
            letter: figures.count((use.gold for use in found), "beside", key, shape, letter)
            for letter, found in by_letter.items()
            if letter
        }
        condition = _condition(own, [use for other, found in shapes.items() if other != shape for use in found])
        agreeing = (use.gold for use in own if letter_class(use.neighbour) == condition)
        allomorphs.append(
            Allomorph(
                key[0].cite(shape),
                figures.count((use.gold for use in own), "allomorph", key, shape),
                neighbours,
                condition,
                figures.count(agreeing, "condition", key, shape) if condition else None,
            )
        )
    return allomorphs


def _condition(own: Sequence[_Use], others: Sequence[_Use]) -> str:
    """A class of letters that it mostly stands beside, and that the other allomorphs mostly do not."""

    def share(uses: Sequence[_Use], name: str) -> float:
        return sum(letter_class(use.neighbour) == name for use in uses) / len(uses)

    fitting = (name for name in ("vowel", "consonant") if share(own, name) >= MIN_AGREEMENT > share(others, name))
    return next(fitting, "") if len(own) > 1 else ""


def letter_class(letter: str) -> str:
    """Empty for a letter of a syllabic script, and for a tone number or a sign."""
    base = "j" if letter == "й" else unicodedata.normalize("NFD", letter)[:1]
    if base in VOWELS:
        return "vowel"
    is_alphabetic = base and unicodedata.name(base, "").startswith(("LATIN", "CYRILLIC", "GREEK", "ARABIC LETTER"))
    return "consonant" if is_alphabetic else ""
