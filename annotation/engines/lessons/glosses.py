"""A gloss that a person typed for a morph goes to the other words that have the morph."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from annotation.engines.base import Answer, Gold, Item, Step
from annotation.engines.glossing.words import WordGlosser, taught_by
from annotation.engines.lessons.base import Correction
from lexicon.analysis import UNKNOWN, GlossedWord, Kind, gloss_line
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

# A morph's kind and form.
_Morph = tuple[Kind, str]


class GlossAnalogies:
    def __init__(self, corrections: Sequence[Correction], gold: Sequence[Gold]) -> None:
        self._gold = gold
        self._replacements = {
            (morph, _inflection(morph, each.gold.item), old): new
            for each in corrections
            for morph, old, new in _changes(each)
        }

    @cached_property
    def _glosser(self) -> WordGlosser:
        return WordGlosser(taught=taught_by(self._gold))

    def revise(self, item: Item, answer: Answer) -> Answer:
        """A gloss gives way to the one that replaced it, unless the gold has it more often."""
        if not self._replacements or not answer.analysis:
            return answer
        glossed = _glossed(answer.analysis, answer.root, answer.morph_gloss)
        glosses = []
        for morph, old in glossed:
            new = self._replacements.get((morph, _inflection(morph, item), old), old)
            votes = self._glosser.votes(*morph, item) if new != old else {}
            glosses.append(new if votes.get(new, 0) >= votes.get(old, 0) else old)
        if glosses == [gloss for _, gloss in glossed]:
            return answer
        word = GlossedWord.read(answer.analysis, answer.root, answer.morph_gloss)
        # A line of another shape than its analysis cannot be mended morph by morph.
        return replace(answer, morph_gloss=word.with_glosses(glosses).morph_gloss) if word.glosses_match else answer

    def line(self, item: Item, analysis: str, root: str, answers: Sequence[Answer]) -> str:
        """For a new analysis: each morph's gloss in the word's other answers, or else the one that the gold gives."""
        known = {
            morph: gloss
            for each in reversed(answers)
            if each.morph_gloss
            for morph, gloss in _glossed(each.analysis, each.root, each.morph_gloss)
            if gloss != UNKNOWN
        }
        pairs = zip(_glossed(analysis, root, ""), self._glosser.glosses(analysis, root), strict=True)
        return gloss_line(analysis, root, [known.get(morph, usual) for (morph, _), usual in pairs])

    def clues(self, correction: Correction) -> set[str]:
        return {form for (_kind, form), _, _ in _changes(correction)}

    def describe(self, correction: Correction) -> list[Step]:
        return [Step(gettext_noop("a gloss"), f"{form} “{new}”") for (_kind, form), _, new in _changes(correction)]


def _inflection(morph: _Morph, item: Item) -> str:
    """What a prefix means in one noun class says nothing of another class."""
    return "" if morph[0] == Kind.ROOT else item.inflection


@lru_cache(maxsize=5000)
def _glossed(analysis: str, root: str, morph_gloss: str) -> list[tuple[_Morph, str]]:
    morphs = GlossedWord.read(analysis, root, morph_gloss).morphs
    return [((morph.kind, fold(morph.form)), morph.gloss or UNKNOWN) for morph in morphs]


def _changes(correction: Correction) -> list[tuple[_Morph, str, str]]:
    """Each morph that got a gloss, with the one shown and the one decided."""
    shown, gold = correction.shown, correction.gold
    if not gold.morph_gloss:
        return []
    before = dict(_glossed(shown.analysis, shown.root, shown.morph_gloss)) if shown.analysis else {}
    return [
        (morph, before.get(morph, UNKNOWN), new)
        for morph, new in _glossed(gold.analysis, gold.root, gold.morph_gloss)
        if new not in (UNKNOWN, before.get(morph))
    ]
