"""Apply a pack's ordered rules to a sentence."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from annotation.engines.grammar import GrammarError, Pack, Row, Setting
from annotation.engines.tone_sandhi.declarations import BOTH
from annotation.engines.tone_sandhi.patterns import ANY, END, KEEP, SKIP, Masks, Pattern, read_pattern
from annotation.engines.tone_sandhi.sentences import Sentence, Stretch
from annotation.engines.tone_sandhi.tones import NORMAL
from annotation.engines.tone_sandhi.word_classes import WordClasses, checked_key, list_words
from lexicon.messages import gettext as _

DEFAULT_CONFIDENCE = 0.9
_CONFIDENCE = Setting("confidence", DEFAULT_CONFIDENCE, "", minimum=0.5, maximum=0.999)
_ONE_LIST = re.compile(r"\[([^\]\s]+)\]:\S+")


@dataclass(frozen=True, slots=True)
class Rule:
    number: str
    name: str
    patterns: tuple[Pattern, ...] = ()
    on_syllables: bool = False
    confidence: float = DEFAULT_CONFIDENCE


class Firing(NamedTuple):
    rule: Rule
    mark: str


# Where an expert has switched off even the first rule.
_NO_RULE = Firing(Rule("", "", confidence=0.5), NORMAL)


class _Units(NamedTuple):
    masks: Masks
    pieces: list[Sequence[Stretch]]


class Rules:
    """The rules that one method uses, with the word classes that they test."""

    def __init__(self, pack: Pack, classes: WordClasses, method: str) -> None:
        self.classes = classes
        rows = [row for row in pack.tables["rules"] if row["on"] == "yes" and row["method"] in ("", BOTH, method)]
        self.rules = [read_rule(row, pack) for row in rows]
        self._steps = [(rule, pattern) for rule in self.rules for pattern in rule.patterns]
        self._triggered: dict[str, list[int]] = {}
        for index, (_rule, pattern) in enumerate(self._steps):
            for fact in pattern.triggers():
                self._triggered.setdefault(fact, []).append(index)
        self._word_facts = lru_cache(maxsize=20_000)(self._facts_of)

    def apply(self, sentence: Sentence) -> list[list[Firing]]:
        """For each syllable, every rule that marked it, in order. The last one decides."""
        trails = [[_NO_RULE] for _piece in sentence.syllables]
        if not trails:
            return trails
        words, syllables = self._word_units(sentence), self._syllable_units(sentence)
        facts = (words.masks.keys() | syllables.masks.keys()) & self._triggered.keys()
        for index in sorted({index for fact in facts for index in self._triggered[fact]}):
            rule, pattern = self._steps[index]
            masks, pieces = syllables if rule.on_syllables else words
            for start in pattern.starts(masks):
                for place, marks in pattern.marks:
                    for slot, mark in _placed(marks, pieces[start + place]):
                        trails[slot].append(Firing(rule, trails[slot][-1].mark if mark == KEEP else mark))
        return trails

    def _word_units(self, sentence: Sentence) -> _Units:
        masks: dict[str, int] = defaultdict(int, {END: 1})
        pieces: list[Sequence[Stretch]] = [()]
        seen: dict[str, int] = {}
        for word in sentence.words:
            bit, key = 1 << len(pieces), word.key
            pieces.append(word.pieces)
            for fact in self._word_facts(key):
                masks[fact] |= bit
            flags = (("capital", word.pieces[0].text[0].isupper()), ("neutral", word.neutral), ("quoted", word.quoted))
            for fact, holds in flags:
                if holds:
                    masks[fact] |= bit
            if key in seen:
                masks["repeated"] |= seen[key]
            seen[key] = bit
            if word.pause:
                masks[END] |= bit << 1
                masks[word.pause] |= bit << 1
                pieces.append(())
                seen = {}
        return _Units(masks, pieces)

    def _syllable_units(self, sentence: Sentence) -> _Units:
        masks: dict[str, int] = defaultdict(int, {END: 1})
        pieces: list[Sequence[Stretch]] = [()]
        for word in sentence.words:
            for place, (piece, key) in enumerate(zip(word.pieces, word.keys, strict=True)):
                bit = 1 << len(pieces)
                pieces.append((piece,))
                for fact in self._word_facts(key):
                    masks[fact] |= bit
                if place:
                    masks["joined"] |= bit
                if word.neutral:
                    masks["neutral"] |= bit
            if word.pause:
                masks[END] |= 1 << len(pieces)
                masks[word.pause] |= 1 << len(pieces)
                pieces.append(())
        return _Units(masks, pieces)

    def _facts_of(self, key: str) -> tuple[str, ...]:
        tags, syllables = self.classes.tags(key), key.split("-")
        facts = [ANY, key, *tags.classes, f"first-{tags.classes[0]}", *(f"[{name}]" for name in tags.lists)]
        alike = len(set(syllables)) == 1 and "?" not in syllables
        properties = (
            (f"only-{tags.classes}", len(tags.classes) == 1),
            ("unknown", not tags.known),
            ("foreign", "?" in syllables),
            ("short", len(syllables) == 1 and key != "?"),
            ("doubled", alike and len(syllables) == 2),
            ("tripled", alike and len(syllables) == 3),
        )
        facts += (fact for fact, holds in properties if holds)
        for length in range(1, min(len(syllables), 3)):
            first, last = "-".join(syllables[:length]), "-".join(syllables[-length:])
            head = self.classes.tags(first)
            facts += (f"{first}-", f"-{last}", *(f"[{name}]-" for name in self.classes.lists.get(first, ())))
            facts += (f"-[{name}]" for name in self.classes.lists.get(last, ()))
            if head.known:
                facts.append(f"{head.classes[0]}-")
        return tuple(facts)


def read_rule(row: Row, pack: Pack) -> Rule:
    lists = {each["name"] for each in pack.tables["lists"]}
    try:
        patterns = tuple(read_pattern(text, lists) for text in row["pattern"].split(";"))
        confidence = float(_CONFIDENCE.read(row["confidence"] or DEFAULT_CONFIDENCE))
        if row["reading"] and checked_key(row["reading"]) and not _ONE_LIST.fullmatch(row["pattern"]):
            raise GrammarError(_("A rule with a reading must test one list and nothing else, as in “[what]:==”."))
    except GrammarError as error:
        raise GrammarError(_("Rule %(rule)s: %(reason)s") % {"rule": row["rule"], "reason": error}) from error
    return Rule(row["rule"], row["name"], patterns, row["unit"] == "syllable", confidence)


def readings(pack: Pack) -> dict[str, list[str]]:
    """The syllables that rule 15 reads in place of a word's own."""
    found = {}
    for rule in pack.tables["rules"]:
        if rule["reading"] and rule["on"] == "yes" and (named := _ONE_LIST.fullmatch(rule["pattern"])):
            for row in pack.tables["lists"]:
                if row["name"] == named[1]:
                    found.update({checked_key(word): rule["reading"].split("-") for word in list_words(row)})
    return found


def _placed(marks: str, pieces: Sequence[Stretch]) -> Iterator[tuple[int, str]]:
    if marks.endswith("+"):
        marks = marks[0] * len(pieces)
    for mark, piece in zip(reversed(marks), reversed(pieces), strict=False):
        if piece.slot is not None and mark != SKIP:
            yield piece.slot, NORMAL if mark == "n" else mark
