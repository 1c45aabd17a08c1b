"""The analyzer of words: a pack's engines list candidates, and one ranker orders them."""

import gc
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from itertools import accumulate
from typing import Self

from annotation.engines.base import (
    Analyzer,
    Answer,
    Candidate,
    Check,
    Engine,
    Figures,
    Gold,
    Item,
    Json,
    Progress,
    Step,
    Suggestion,
    Table,
    no_progress,
)
from annotation.engines.folds import by_item, folds
from annotation.engines.glossing import UNKNOWN, Glosser, parted
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.pooling import DEFAULT_WEIGHTS, Limits, Pool, best_score, trust_limits
from annotation.engines.ranker import Question, Ranker
from annotation.engines.registry import engine_class
from lexicon.glosses import aligned_glosses
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.notation import Analysis, comparable
from lexicon.spelling import fold

FOLDS = 5
# The ranker is tested on each of this many parts of the held-out words, having learned from the others.
PARTS = 4
# Folds stop once a third of the gold has been held out, within these limits: more would teach the ranker little.
MIN_HELD_OUT, MAX_HELD_OUT = 600, 6000
DECIDED_CONFIDENCE = 0.98
_GLOSS_SIGN = re.compile("([-~=<>])")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Training makes many small objects and keeps nearly all, so searching them for garbage only takes time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass
class WordAnalyzer(Analyzer):
    pack: Pack
    engines: list[Engine]
    ranker: Ranker
    glosser: Glosser
    decided: dict[str, list[list[str]]]  # word → [analysis, root, morph gloss] for each of its gold analyses
    figures: Figures
    trusted_above: Limits = (None, None)

    @classmethod
    @_collector_paused()
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        studied = [engine.study(pack, dictionary) for engine in _engine_classes(pack)]
        progress(0.1)
        words, trusted_above = _questions(pack, studied, gold, progress)
        progress(0.75)
        ranker, figures = _train_ranker(Ranker({**DEFAULT_WEIGHTS, **pack.weights}), words)
        progress(0.85)
        decided: dict[str, list[list[str]]] = {}
        for each in gold:
            root = each.root or Analysis.parse(each.analysis).root()
            decided.setdefault(fold(each.item.text), []).append([each.analysis, root, each.morph_gloss])
        engines = [engine.fit(gold) for engine in studied] if gold else studied
        return cls(pack, engines, ranker, Glosser.train(pack, dictionary, gold), decided, figures, trusted_above)

    @classmethod
    def train_for_paper(cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        studied = _engine_classes(pack)[0].study(pack, dictionary)
        return cls(pack, [studied.fit(gold) if gold else studied], Ranker({}), Glosser({}), {}, Figures())

    def refit_for_paper(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        return replace(self, engines=[self.engines[0].fit(gold)])

    def state(self) -> Json:
        return {
            "engines": [engine.state() for engine in self.engines],
            "weights": dict(self.ranker.weights),
            "glosses": self.glosser.glosses,
            "decided": self.decided,
            "figures": asdict(self.figures),
            "trusted_above": list(self.trusted_above),
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        pairs = zip(_engine_classes(pack), state["engines"], strict=True)
        engines = [engine.restore(pack, stored) for engine, stored in pairs]
        ranker, glosser = Ranker(state["weights"]), Glosser(state["glosses"])
        return cls(
            pack, engines, ranker, glosser, state["decided"], Figures(**state["figures"]), state["trusted_above"]
        )

    @classmethod
    def read(cls, analysis: str, text: str, root: str = "") -> str:
        return str(Analysis.parse(analysis, text, root))

    def propose(self, item: Item, top: int = 5) -> list[Answer]:
        answers = self._already_decided(item)
        taken = {comparable(answer.analysis) for answer in answers}
        share = 1 - DECIDED_CONFIDENCE if answers else 1
        candidates = Pool(self.pack, self.engines, self.trusted_above).candidates(item)
        if candidates:
            scores = self.ranker.scores([candidate.features for candidate in candidates])
            order = _best_first(scores)
            confidences = self.ranker.confidences([scores[index] for index in order])
            for index, confidence in zip(order[:top], confidences, strict=False):
                each = candidates[index]
                if comparable(each.analysis) not in taken:
                    answers.append(
                        Answer(each.analysis, each.root, share * confidence, each.derivation, each.morph_gloss)
                    )
        return [self._glossed(answer) for answer in answers[:top]]

    def paper(self, item: Item) -> list[Answer]:
        return self.engines[0].paper(item)

    def check(self, item: Item, analysis: str) -> Check:
        parsed = Analysis.parse(analysis)
        spells = parsed.spells(item.text) or any(engine.spells(item, parsed) for engine in self.engines)
        # An engine knows its affixes in every script and shape, and shows it by glossing them.
        listed = (
            each for each in self.engines[0].candidates(item) if comparable(each.analysis) == comparable(analysis)
        )
        line = next((each.morph_gloss for each in listed), "")
        pairs = zip(parsed.morphs(item.root), aligned_glosses(parsed, line) or (), strict=False)
        glossed = {morph for morph, gloss in pairs if gloss != UNKNOWN}
        morphs = parted(parsed, item.root).morphs(item.root)
        new = tuple(morph.form for morph in morphs if morph not in glossed and not self.glosser.knows(morph))
        return Check(spells, new, self._glossed(Answer(analysis, item.root, morph_gloss=line)).morph_gloss)

    def score(self, test: Sequence[Gold], *, paper: bool = False) -> Figures:
        outcomes = []
        for item, right in by_item(test).items():
            asked = _views(self.engines, item)[0]
            answers = self.paper(asked) if paper else self.propose(asked, 3)
            outcomes.append(_hits(answers, right))
        return _figures(outcomes)

    def tables(self) -> list[Table]:
        return [table for engine in self.engines for table in engine.tables()]

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        return [table for engine in self.engines for table in engine.measures(gold, test)]

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return [suggestion for engine in self.engines for suggestion in engine.suggestions(dictionary, gold)]

    def root_note(self, root: str) -> tuple[Step, ...]:
        return tuple(step for engine in self.engines for step in engine.root_note(root))

    def _already_decided(self, item: Item) -> list[Answer]:
        """A homograph with another root is another word, and does not inherit the decision."""
        same: dict[str, list[str]] = {}
        for decision in self.decided.get(fold(item.text), ()):
            if fold(item.root).strip("-") in ("", fold(decision[1])):
                same.setdefault(comparable(decision[0]), decision)
        why = (Step(gettext_noop("this word is already gold")),)
        return [Answer(text, root, DECIDED_CONFIDENCE / len(same), why, gloss) for text, root, gloss in same.values()]

    def _glossed(self, answer: Answer) -> Answer:
        """An engine may gloss some morphs and leave `?` for the others."""
        if answer.morph_gloss and UNKNOWN not in answer.morph_gloss:
            return answer
        line = self.glosser.line(Analysis.parse(answer.analysis), answer.root)
        own, usual = _GLOSS_SIGN.split(answer.morph_gloss), _GLOSS_SIGN.split(line)
        if answer.morph_gloss and len(own) == len(usual):
            line = "".join(other if each == UNKNOWN else each for each, other in zip(own, usual, strict=True))
        elif answer.morph_gloss:
            line = answer.morph_gloss
        return replace(answer, morph_gloss=line)


def _engine_classes(pack: Pack) -> list[type[Engine]]:
    classes = [engine for engine in map(engine_class, pack.engines) if issubclass(engine, Engine)]
    if len(classes) < len(pack.engines):
        raise GrammarError(_("A pack cannot mix engines for words with an engine for sentences."))
    return classes


def _views(engines: Sequence[Engine], item: Item) -> list[Item]:
    """The ways in which a gold word may be asked, the usual one first."""
    bare = replace(item, root="")
    return [item, bare] if item.root and engines[0].uses_root else [bare]


def _questions(
    pack: Pack, studied: Sequence[Engine], gold: Sequence[Gold], progress: Progress
) -> tuple[list[list[Question]], Limits]:
    """Out-of-fold candidates for each view of each word, so that the ranker sees the mistakes made on unseen words."""
    enough = min(MAX_HELD_OUT, max(MIN_HELD_OUT, len(by_item(gold)) // 3))
    asked: list[tuple[list[Engine], list[Gold], dict[Item, list[Candidate]]]] = []
    for training, held_out in folds(gold, FOLDS):
        if len(asked) >= enough:
            break
        engines = [engine.fit(training) for engine in studied]
        # The last fold is cut short, and must not keep only the start of the alphabet.
        shuffled = sorted(by_item(held_out).items(), key=lambda word: zlib.crc32(word[0].text.encode()))
        for item, right in shuffled[: enough - len(asked)]:
            asked.append((engines, right, {view: engines[0].candidates(view) for view in _views(engines, item)}))
        progress(0.1 + 0.6 * min(1, len(asked) / min(enough, len(gold))))
    lists = [(view, found, right) for _, right, views in asked for view, found in views.items() if len(studied) > 1]
    limits = trust_limits([(view, best_score(pack, found), any(_hits(found, right))) for view, found, right in lists])
    words = []
    for engines, right, views in asked:
        listed = [Pool(pack, engines, limits).candidates(view, leading) for view, leading in views.items()]
        words.append([Question([each.features for each in found], _hits(found, right)) for found in listed])
    return words, limits


def _train_ranker(prior: Ranker, words: Sequence[Sequence[Question]]) -> tuple[Ranker, Figures]:
    questions = [question for word in words for question in word]
    ranker, held_out_scores = prior.cross_trained(
        questions, [index % PARTS for index, word in enumerate(words) for _ in word]
    )
    hits = [
        [each.right[index] for index in _best_first(scores)]
        for each, scores in zip(questions, held_out_scores, strict=True)
    ]
    outcomes = [
        (sorted(scores, reverse=True), each[0]) for each, scores in zip(hits, held_out_scores, strict=True) if each
    ]
    usual_views = list(accumulate(map(len, words), initial=0))[:-1]
    return ranker.calibrated(outcomes), _figures([hits[index] for index in usual_views])


def _best_first(scores: Sequence[float]) -> list[int]:
    return sorted(range(len(scores)), key=scores.__getitem__, reverse=True)


def _hits(answers: Iterable[Candidate | Answer], right: Sequence[Gold]) -> list[bool]:
    accepted = {comparable(each.analysis) for each in right}
    return [comparable(answer.analysis) in accepted for answer in answers]


def _figures(outcomes: Sequence[Sequence[bool]]) -> Figures:
    if not outcomes:
        return Figures()
    first, top_three = (sum(any(hits[:top]) for hits in outcomes) / len(outcomes) for top in (1, 3))
    return Figures(len(outcomes), first, top_three)
