"""Tone sandhi by rules (Iunn, Lau, Tan-Tenn, Lee and Kao 2007), and a tagger that learns where they err."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Self

from annotation.engines.base import (
    Analyzer,
    Answer,
    Check,
    Figures,
    Gold,
    Item,
    Json,
    Progress,
    Step,
    Table,
    no_progress,
)
from annotation.engines.folds import folds
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.tone_sandhi import tables
from annotation.engines.tone_sandhi.display import BY_MODEL, BY_PERSON, Choice, Voice, detail
from annotation.engines.tone_sandhi.features import describe
from annotation.engines.tone_sandhi.measures import Judged, RuleCounts, Tally, measure_tables
from annotation.engines.tone_sandhi.rules import Rules, Verdict, read_rule
from annotation.engines.tone_sandhi.sentences import Sentence, read_sentence
from annotation.engines.tone_sandhi.tagger import Example, Tagger
from annotation.engines.tone_sandhi.tones import MARKS, NORMAL, UNDECIDED
from annotation.engines.tone_sandhi.word_classes import WordClasses, study_dictionary
from lexicon.marks import excerpt, parse_marks, print_marks
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.notation import NotationError
from lexicon.spelling import normal

FOLDS = 5
# Past this many held-out syllables, more folds cost time and barely move the figure.
ENOUGH_HELD_OUT = 40_000
DECIDED_CONFIDENCE = 0.999
# How many standard errors the tagger must be ahead of the rules before it is used.
LEAD_NEEDED = 1.65
Lessons = dict[Gold, tuple[Judged, list[Example]]]


class SandhiAnalyzer(Analyzer):
    settings = tables.SETTINGS
    grammar_tables = (tables.RULES, tables.LISTS, tables.WORDS, tables.TAGS, tables.TONES)

    def __init__(self, pack: Pack, dictionary: Mapping[str, str]) -> None:
        self.pack = pack
        self.classes = WordClasses(pack, dictionary)
        self.rules = Rules(pack, self.classes, tables.BEST)
        self.voice = Voice(pack)
        self.tagger = Tagger({})
        self.decided: dict[str, str] = {}  # a gold text, in whatever spelling → its marks, with commas between
        self.knows_words = False
        self.figures = Figures()

    @cached_property
    def paper_rules(self) -> Rules:
        return Rules(self.pack, self.classes, tables.PAPER)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        for row in pack.tables["rules"]:
            read_rule(row, pack)
        if unknown := {row["list"] for row in pack.tables["tags"]} - {
            "",
            *(row["name"] for row in pack.tables["lists"]),
        }:
            raise GrammarError(_("There is no word list “%(name)s”.") % {"name": min(unknown)})
        cls(pack, {})

    @classmethod
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        model = cls(pack, study_dictionary(pack, dictionary))
        progress(0.1)
        lessons = model._lessons(gold)
        tally, tagger_is_better = _cross_validate(lessons, progress)
        model.figures = tally.figures()
        if tagger_is_better:
            model.tagger = _learn(lessons, list(lessons))
        model.knows_words = any(not each.item.is_sentence for each in gold)
        model.decided = {_identity(judged.sentence): ",".join(judged.marks) for judged, _examples in lessons.values()}
        return model

    def state(self) -> Json:
        return {
            "dictionary": self.classes.dictionary,
            "weights": self.tagger.weights,
            "decided": self.decided,
            "knows_words": self.knows_words,
            "figures": asdict(self.figures),
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        model = cls(pack, state["dictionary"])
        model.tagger, model.decided = Tagger(state["weights"]), state["decided"]
        model.knows_words, model.figures = state["knows_words"], Figures(**state["figures"])
        return model

    @classmethod
    def read(cls, analysis: str, text: str, root: str = "") -> str:
        text = normal(text)
        marks = parse_marks(analysis, text)
        # A person may mark a word that passes through: they know it better than the reader does.
        if misplaced := marks.keys() - {piece.end for piece in read_sentence(text).pieces if piece.word is not None}:
            offset = min(misplaced)
            message = _("The mark %(mark)s in “%(place)s” does not stand at the end of a syllable.")
            place = excerpt(text[:offset] + marks[offset] + text[offset:], offset)
            raise NotationError(message % {"mark": marks[offset], "place": place})
        return print_marks(text, marks)

    def propose(self, item: Item, top: int = 5) -> list[Answer]:
        """One answer: a sentence is mended syllable by syllable, and not chosen from a list."""
        sentence = read_sentence(item.text)
        return [self._answer(sentence, self._choose(sentence, item))][:top]

    def paper(self, item: Item) -> list[Answer]:
        sentence = read_sentence(item.text)
        return [self._answer(sentence, _by_rule(_verdicts(self.paper_rules, sentence)))]

    def explain(self, item: Item, analysis: str) -> Json:
        """The `detail` of any analysis of the item. A mark that the model would not propose is put down to a person."""
        sentence = read_sentence(normal(item.text))
        return self._detail(sentence, self._choose(sentence, item), parse_marks(analysis, item.text))

    def check(self, item: Item, analysis: str) -> Check:
        try:
            self.read(analysis, item.text)
        except NotationError:
            return Check(spells=False)
        return Check(spells=True)

    def score(self, test: Sequence[Gold], *, paper: bool = False) -> Figures:
        judged = [self._judged(each) for each in test]
        return (RuleCounts(self.paper_rules, judged).total if paper else self._tally(judged)).figures()

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        judged = [self._judged(each) for each in test or gold]
        model = self._tally(judged) if test else _cross_validate(self._lessons(gold), no_progress)[0]
        return measure_tables(RuleCounts(self.paper_rules, judged), RuleCounts(self.rules, judged), model)

    def _choose(self, sentence: Sentence, item: Item) -> list[Choice]:
        verdicts = _verdicts(self.rules, sentence)
        # A headword is cited alone, so the habits of running speech apply to it only once headwords are gold.
        cited = not item.is_sentence and " " not in item.text
        if verdicts and self.tagger.weights and (self.knows_words or not cited):
            choices = _by_model(self.tagger, describe(sentence, self.classes, verdicts), verdicts)
        else:
            choices = _by_rule(verdicts)
        if choices and self.decided and (marks := self.decided.get(_identity(sentence))) is not None:
            return [
                choice
                if mark == UNDECIDED
                else Choice(mark, choice.rule if mark == choice.mark else BY_PERSON, DECIDED_CONFIDENCE)
                for choice, mark in zip(choices, marks.split(","), strict=True)
            ]
        return choices

    def _answer(self, sentence: Sentence, choices: Sequence[Choice]) -> Answer:
        marks = {piece.end: choices[piece.slot].mark for piece in sentence.pieces if piece.slot is not None}
        return Answer(
            print_marks(sentence.text, marks),
            confidence=math.prod(choice.confidence for choice in choices) if choices else 0,
            derivation=() if choices else (Step(gettext_noop("the text has no romanised syllable")),),
            detail=self._detail(sentence, choices, marks),
        )

    def _detail(self, sentence: Sentence, choices: Sequence[Choice], marks: Mapping[int, str]) -> Json:
        classes = [";".join(self.classes.tags(word.key).classes) for word in sentence.words]
        return detail(self.voice, sentence, classes, choices, marks)

    def _judged(self, gold: Gold) -> Judged:
        sentence = read_sentence(normal(gold.item.text))
        marks = parse_marks(gold.analysis, sentence.text)
        given = [marks.get(piece.end, NORMAL) for piece in sentence.syllables]
        return Judged(gold.item, sentence, given, self.voice.alike(sentence, marks))

    def _tally(self, test: Sequence[Judged]) -> Tally:
        tally = Tally()
        for judged in test:
            tally.add_sentence(judged, (choice.mark for choice in self._choose(judged.sentence, judged.item)))
        return tally

    def _lessons(self, gold: Sequence[Gold]) -> Lessons:
        """In an order of their own, so that the same gold gives the same model."""
        lessons = {}
        for each in sorted(gold, key=lambda each: (each.item.text, each.analysis)):
            judged = self._judged(each)
            if verdicts := _verdicts(self.rules, judged.sentence):
                features = describe(judged.sentence, self.classes, verdicts)
                lessons[each] = judged, list(map(Example, features, verdicts, judged.marks))
        return lessons


def _learn(lessons: Lessons, gold: Sequence[Gold]) -> Tagger:
    return Tagger.train([example for each in gold for example in lessons[each][1] if example.mark != UNDECIDED])


def _cross_validate(lessons: Lessons, progress: Progress) -> tuple[Tally, bool]:
    """The held-out score of the method to use, and whether that is the tagger. A sign test decides."""
    tally, by_rules = Tally(), Tally()
    disputed = 0
    for number, (training, held_out) in enumerate(folds(list(lessons), FOLDS)):
        if tally.counted >= ENOUGH_HELD_OUT:
            break
        tagger = _learn(lessons, training)
        for judged, examples in map(lessons.__getitem__, held_out):
            choices = _by_model(tagger, [each.features for each in examples], [each.verdict for each in examples])
            tally.add_sentence(judged, (choice.mark for choice in choices))
            by_rules.add_sentence(judged, (each.verdict.mark for each in examples))
            for choice, each, alike in zip(choices, examples, judged.alike, strict=True):
                disputed += (choice.mark in alike) != (each.verdict.mark in alike)
        progress(0.2 + 0.7 * (number + 1) / FOLDS)
    tagger_is_better = tally.right - by_rules.right > LEAD_NEEDED * math.sqrt(disputed)
    return tally if tagger_is_better else by_rules, tagger_is_better


def _verdicts(rules: Rules, sentence: Sentence) -> list[Verdict]:
    return [trail[-1] for trail in rules.apply(sentence)]


def _by_rule(verdicts: Sequence[Verdict]) -> list[Choice]:
    return [Choice(mark, rule.number, rule.confidence) for rule, mark in verdicts]


def _by_model(tagger: Tagger, features: Sequence[Sequence[str]], verdicts: Sequence[Verdict]) -> list[Choice]:
    choices = []
    for chances, verdict in zip(tagger.chances(features, verdicts).tolist(), verdicts, strict=True):
        confidence = max(chances)
        mark = MARKS[chances.index(confidence)]
        choices.append(Choice(mark, verdict.rule.number if mark == verdict.mark else BY_MODEL, confidence))
    return choices


def _identity(sentence: Sentence) -> str:
    return " ".join(f"{'--' * word.neutral}{word.key}{word.pause}" for word in sentence.words)
