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
from annotation.engines.evaluation.folds import folds
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.tone_sandhi import declarations
from annotation.engines.tone_sandhi.display import (
    BY_MODEL,
    BY_PERSON,
    ProposedMark,
    Voice,
    detail,
    han_readings,
    legend,
    without_opinion,
)
from annotation.engines.tone_sandhi.exports import sentence_writers
from annotation.engines.tone_sandhi.features import describe
from annotation.engines.tone_sandhi.han_words import romanised, study_han
from annotation.engines.tone_sandhi.measures import Judged, RuleCounts, SyllableCounts, measure_tables
from annotation.engines.tone_sandhi.rules import Firing, Rules, read_rule
from annotation.engines.tone_sandhi.sentences import Sentence, read_sentence, unread_syllables
from annotation.engines.tone_sandhi.tagger import Example, Tagger
from annotation.engines.tone_sandhi.tones import MARKS, NORMAL, UNDECIDED
from annotation.engines.tone_sandhi.word_classes import WordClasses, study_dictionary
from lexicon.analysis import NotationError
from lexicon.formats.records import Writer
from lexicon.marks import excerpt, parse_marks, print_marks
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import normal

FOLDS = 5
# Past this many held-out syllables, more folds cost time and barely move the figure.
ENOUGH_HELD_OUT = 40_000
DECIDED_CONFIDENCE = 0.999
# The chance that a syllable which cannot be read is right to have no mark: about the share of normal sandhi.
UNREAD_CONFIDENCE = 0.7
# How many standard errors the tagger must be ahead of the rules before it is used.
LEAD_NEEDED = 1.65
Lessons = dict[Gold, tuple[Judged, list[Example]]]


class SandhiAnalyzer(Analyzer):
    settings = declarations.SETTINGS
    grammar_tables = (declarations.RULES, declarations.LISTS, declarations.WORDS, declarations.TAGS, declarations.TONES)

    def __init__(self, pack: Pack, dictionary: Mapping[str, str], han_words: Mapping[str, str]) -> None:
        self.pack = pack
        self.han_words = han_words
        self.classes = WordClasses(pack, dictionary)
        self.rules = Rules(pack, self.classes, declarations.BEST)
        self.voice = Voice(pack)
        self.tagger = Tagger({})
        self.decided: dict[str, str] = {}  # a gold text, in whatever spelling → its marks, with commas between
        self.knows_words = False
        self.figures = Figures()

    @cached_property
    def paper_rules(self) -> Rules:
        return Rules(self.pack, self.classes, declarations.PAPER)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        for row in pack.tables["rules"]:
            read_rule(row, pack)
        if unknown := {row["list"] for row in pack.tables["tags"]} - {
            "",
            *(row["name"] for row in pack.tables["lists"]),
        }:
            raise GrammarError(_("There is no word list “%(name)s”.") % {"name": min(unknown)})
        cls(pack, {}, {})

    @classmethod
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        model = cls(pack, study_dictionary(pack, dictionary), study_han(dictionary))
        progress(0.1)
        lessons = model._lessons(gold)
        counts, tagger_is_better = _cross_validate(lessons, progress)
        model.figures = counts.figures()
        if tagger_is_better:
            model.tagger = _learn(lessons, list(lessons))
        model.knows_words = any(not each.item.is_sentence for each in gold)
        model.decided = {_identity(judged.sentence): ",".join(judged.marks) for judged, _examples in lessons.values()}
        return model

    def state(self) -> Json:
        return {
            "dictionary": self.classes.dictionary,
            "han_words": self.han_words,
            "weights": self.tagger.weights,
            "decided": self.decided,
            "knows_words": self.knows_words,
            "figures": asdict(self.figures),
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        model = cls(pack, state["dictionary"], state["han_words"])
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
        return [self._answer(item, sentence, self._choose(sentence, item))][:top]

    def paper(self, item: Item) -> list[Answer]:
        sentence = read_sentence(item.text)
        return [self._answer(item, sentence, _by_rule(_firings(self.paper_rules, sentence)))]

    def explain(self, item: Item, analysis: str) -> Json:
        """The `detail` of any analysis of the item. A mark that the model would not propose is put down to a person."""
        sentence = read_sentence(normal(item.text))
        return self._detail(item, sentence, self._choose(sentence, item), parse_marks(analysis, item.text))

    def detail(self, item: Item, analysis: str) -> Json:
        return without_opinion(self.explain(item, analysis))

    def legend(self) -> Json:
        return legend(self.pack)

    @classmethod
    def load_notes(cls, pack: Pack, items: Sequence[Item]) -> list[str]:
        sentences = [read_sentence(item.text) for item in items]
        unread = sum(map(unread_syllables, sentences))
        if not unread:
            return []
        total = unread + sum(len(sentence.syllables) for sentence in sentences)
        message = _(
            "Syllables that get no mark, since they are Han characters, numerals or foreign words: %(unread)d of "
            "%(total)d (%(percent)d%%). Han words are shown with readings if the dictionary has them "
            "in a column “hanji”."
        )
        return [message % {"unread": unread, "total": total, "percent": round(100 * unread / total)}]

    @classmethod
    def writers(cls, pack: Pack) -> dict[str, Writer]:
        return sentence_writers(pack)

    def check(self, item: Item, analysis: str) -> Check:
        try:
            self.read(analysis, item.text)
        except NotationError:
            return Check(spells=False)
        return Check(spells=True)

    def score(self, test: Sequence[Gold], *, paper: bool = False) -> Figures:
        judged = [self._judged(each) for each in test]
        return (RuleCounts(self.paper_rules, judged).total if paper else self._counts(judged)).figures()

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        judged = [self._judged(each) for each in test or gold]
        model = self._counts(judged) if test else _cross_validate(self._lessons(gold), no_progress)[0]
        return measure_tables(RuleCounts(self.paper_rules, judged), RuleCounts(self.rules, judged), model)

    def _choose(self, sentence: Sentence, item: Item) -> list[ProposedMark]:
        whole = romanised(sentence, self.han_words)
        predicted = self._predicted(whole.sentence, item)
        choices = [predicted[slot] for slot in whole.own]
        if choices and self.decided and (marks := self.decided.get(_identity(sentence))) is not None:
            return [
                choice
                if mark == UNDECIDED
                else ProposedMark(mark, choice.rule if mark == choice.mark else BY_PERSON, DECIDED_CONFIDENCE)
                for choice, mark in zip(choices, marks.split(","), strict=True)
            ]
        return choices

    def _predicted(self, sentence: Sentence, item: Item) -> list[ProposedMark]:
        firings = _firings(self.rules, sentence)
        # A headword is cited alone, so the habits of running speech apply to it only once headwords are gold.
        cited = not item.is_sentence and " " not in item.text
        if firings and self.tagger.weights and (self.knows_words or not cited):
            return _by_model(self.tagger, describe(sentence, self.classes, firings), firings)
        return _by_rule(firings)

    def _answer(self, item: Item, sentence: Sentence, choices: Sequence[ProposedMark]) -> Answer:
        marks = {piece.end: choices[piece.slot].mark for piece in sentence.pieces if piece.slot is not None}
        confidence = math.prod(choice.confidence for choice in choices) if choices else 0
        unread = unread_syllables(sentence)
        why = Step(gettext_noop("syllables that are not romanised, and get no mark"), str(unread))
        if not choices:
            why = Step(gettext_noop("the text has no romanised syllable"))
        return Answer(
            print_marks(sentence.text, marks),
            confidence=confidence * UNREAD_CONFIDENCE**unread,
            derivation=(why,) if unread or not choices else (),
            detail=self._detail(item, sentence, choices, marks),
        )

    def _detail(
        self, item: Item, sentence: Sentence, choices: Sequence[ProposedMark], marks: Mapping[int, str]
    ) -> Json:
        whole = romanised(sentence, self.han_words)
        words = whole.sentence.words
        classes = [";".join(self.classes.tags(word.key).classes) for word in sentence.words]
        for piece, slot in zip(sentence.syllables, whole.own, strict=True) if whole.han else ():
            within = words[whole.sentence.syllables[slot].word or 0]
            classes[piece.word or 0] = ";".join(self.classes.tags(within.key).classes)
        found = detail(self.voice, sentence, classes, choices, marks)
        if whole.han:
            by_slot = [choice.mark for choice in self._predicted(whole.sentence, item)]
            for piece, slot in zip(sentence.syllables, whole.own, strict=True):
                by_slot[slot] = marks.get(piece.end, NORMAL)
            found["han"] = han_readings(self.voice, sentence, whole, by_slot)
        return found

    def _judged(self, gold: Gold) -> Judged:
        sentence = read_sentence(normal(gold.item.text))
        marks = parse_marks(gold.analysis, sentence.text)
        given = [marks.get(piece.end, NORMAL) for piece in sentence.syllables]
        return Judged(gold.item, sentence, given, self.voice.alike(sentence, marks))

    def _counts(self, test: Sequence[Judged]) -> SyllableCounts:
        counts = SyllableCounts()
        for judged in test:
            counts.add_sentence(judged, (choice.mark for choice in self._choose(judged.sentence, judged.item)))
        return counts

    def _lessons(self, gold: Sequence[Gold]) -> Lessons:
        """In an order of their own, so that the same gold gives the same model."""
        lessons = {}
        for each in sorted(gold, key=lambda each: (each.item.text, each.analysis)):
            judged = self._judged(each)
            whole = romanised(judged.sentence, self.han_words)
            if whole.own:
                firings = _firings(self.rules, whole.sentence)
                features = describe(whole.sentence, self.classes, firings)
                own = zip(whole.own, judged.marks, strict=True)
                lessons[each] = judged, [Example(features[slot], firings[slot], mark) for slot, mark in own]
        return lessons


def _learn(lessons: Lessons, gold: Sequence[Gold]) -> Tagger:
    return Tagger.train([example for each in gold for example in lessons[each][1] if example.mark != UNDECIDED])


def _cross_validate(lessons: Lessons, progress: Progress) -> tuple[SyllableCounts, bool]:
    """The held-out score of the method to use, and whether that is the tagger. A sign test decides."""
    counts, by_rules = SyllableCounts(), SyllableCounts()
    disputed = 0
    for number, (training, held_out) in enumerate(folds(list(lessons), FOLDS)):
        if counts.counted >= ENOUGH_HELD_OUT:
            break
        tagger = _learn(lessons, training)
        for judged, examples in map(lessons.__getitem__, held_out):
            choices = _by_model(tagger, [each.features for each in examples], [each.firing for each in examples])
            counts.add_sentence(judged, (choice.mark for choice in choices))
            by_rules.add_sentence(judged, (each.firing.mark for each in examples))
            for choice, each, alike in zip(choices, examples, judged.alike, strict=True):
                disputed += (choice.mark in alike) != (each.firing.mark in alike)
        progress(0.2 + 0.7 * (number + 1) / FOLDS)
    tagger_is_better = counts.right - by_rules.right > LEAD_NEEDED * math.sqrt(disputed)
    return counts if tagger_is_better else by_rules, tagger_is_better


def _firings(rules: Rules, sentence: Sentence) -> list[Firing]:
    return [trail[-1] for trail in rules.apply(sentence)]


def _by_rule(firings: Sequence[Firing]) -> list[ProposedMark]:
    return [ProposedMark(mark, rule.number, rule.confidence) for rule, mark in firings]


def _by_model(tagger: Tagger, features: Sequence[Sequence[str]], firings: Sequence[Firing]) -> list[ProposedMark]:
    choices = []
    for chances, firing in zip(tagger.chances(features, firings).tolist(), firings, strict=True):
        confidence = max(chances)
        mark = MARKS[chances.index(confidence)]
        choices.append(ProposedMark(mark, firing.rule.number if mark == firing.mark else BY_MODEL, confidence))
    return choices


def _identity(sentence: Sentence) -> str:
    """The same for every spelling of a sentence. What cannot be read counts as it is written."""
    words = []
    for word in sentence.words:
        key = "-".join(piece.syllable.key if piece.syllable else piece.text for piece in word.pieces)
        words.append(("--" if word.neutral else "") + key + word.pause)
    return " ".join(words)
