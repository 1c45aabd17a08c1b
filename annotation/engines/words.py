"""The analyzer of words: a pack's engines list candidates, and one ranker orders them."""

from collections.abc import Iterable, Sequence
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
from annotation.engines.glossing import Glosser, parted
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.ranker import Question, Ranker
from annotation.engines.registry import engine_class
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.notation import Analysis, comparable
from lexicon.spelling import fold

FOLDS = 5
# The ranker is tested on each of this many parts of the held-out words, having learned from the others.
PARTS = 4
# Past this many held-out words, more folds cost time and teach the ranker little.
ENOUGH_HELD_OUT = 4000
GIVEN_ROOT = "given root"
# A candidate that only a later engine lists starts from the score of the first engine's best, and well behind it.
UNLISTED, BEST_LISTED = "unlisted", "unlisted:best listed"
DEFAULT_WEIGHTS = {GIVEN_ROOT: 3.0, UNLISTED: -6.0, BEST_LISTED: 10.0}
DECIDED_CONFIDENCE = 0.98


@dataclass
class WordAnalyzer(Analyzer):
    pack: Pack
    engines: list[Engine]
    ranker: Ranker
    glosser: Glosser
    decided: dict[str, list[list[str]]]  # word → [analysis, root, morph gloss] for each of its gold analyses
    figures: Figures

    @classmethod
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        studied = [engine.study(pack, dictionary) for engine in _engine_classes(pack)]
        progress(0.1)
        ranker, figures = _train_ranker(pack, studied, gold, progress)
        decided: dict[str, list[list[str]]] = {}
        for each in gold:
            root = each.root or Analysis.parse(each.analysis).root()
            decided.setdefault(fold(each.item.text), []).append([each.analysis, root, each.morph_gloss])
        engines = [engine.fit(gold) for engine in studied] if gold else studied
        return cls(pack, engines, ranker, Glosser.train(pack, dictionary, gold), decided, figures)

    def state(self) -> Json:
        return {
            "engines": [engine.state() for engine in self.engines],
            "weights": dict(self.ranker.weights),
            "glosses": self.glosser.glosses,
            "decided": self.decided,
            "figures": asdict(self.figures),
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        pairs = zip(_engine_classes(pack), state["engines"], strict=True)
        engines = [engine.restore(pack, stored) for engine, stored in pairs]
        ranker, glosser = Ranker(state["weights"]), Glosser(state["glosses"])
        return cls(pack, engines, ranker, glosser, state["decided"], Figures(**state["figures"]))

    @classmethod
    def read(cls, analysis: str, text: str, root: str = "") -> str:
        return str(Analysis.parse(analysis, text, root))

    def propose(self, item: Item, top: int = 5) -> list[Answer]:
        answers = self._already_decided(item)
        taken = {comparable(answer.analysis) for answer in answers}
        share = 1 - DECIDED_CONFIDENCE if answers else 1
        candidates = _candidates(self.pack, self.engines, item)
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
        morphs = parted(parsed, item.root).morphs(item.root)
        new = tuple(morph.form for morph in morphs if not self.glosser.knows(morph))
        return Check(spells, new, self.glosser.line(parsed, item.root))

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
        if answer.morph_gloss:
            return answer
        return replace(answer, morph_gloss=self.glosser.line(Analysis.parse(answer.analysis), answer.root))


def _engine_classes(pack: Pack) -> list[type[Engine]]:
    classes = [engine for engine in map(engine_class, pack.engines) if issubclass(engine, Engine)]
    if len(classes) < len(pack.engines):
        raise GrammarError(_("A pack cannot mix engines for words with an engine for sentences."))
    return classes


def _candidates(pack: Pack, engines: Sequence[Engine], item: Item) -> list[Candidate]:
    """Each analysis once, with the features of every engine and the derivation of the first that listed it."""
    first: dict[str, Candidate] = {}
    pooled: dict[str, dict[str, float]] = {}
    by_first_engine = 0
    for engine in engines:
        listed = set()
        for candidate in engine.candidates(item):
            key = comparable(candidate.analysis)
            if key not in listed:
                listed.add(key)
                first.setdefault(key, candidate)
                pooled.setdefault(key, {}).update(candidate.features)
        if engine is engines[0]:
            by_first_engine = len(pooled)
    candidates = [replace(first[key], features=features) for key, features in pooled.items()]
    for engine in engines:
        for features, more in zip(pooled.values(), engine.describe(item, candidates) or (), strict=False):
            features.update(more)
    if len(pooled) > by_first_engine:
        scores = Ranker(pack.weights).scores([candidate.features for candidate in candidates])
        best = max(scores[:by_first_engine], default=0.0)
        for features, score in list(zip(pooled.values(), scores, strict=True))[by_first_engine:]:
            features.update({UNLISTED: 1.0, BEST_LISTED: (best - score) / DEFAULT_WEIGHTS[BEST_LISTED]})
    if root := fold(item.root).strip("-"):
        for candidate, features in zip(candidates, pooled.values(), strict=True):
            if fold(candidate.root) == root:
                features[GIVEN_ROOT] = 1.0
    return candidates


def _views(engines: Sequence[Engine], item: Item) -> list[Item]:
    """The ways in which a gold word may be asked, the usual one first."""
    bare = replace(item, root="")
    return [item, bare] if item.root and engines[0].uses_root else [bare]


def _train_ranker(
    pack: Pack, studied: Sequence[Engine], gold: Sequence[Gold], progress: Progress
) -> tuple[Ranker, Figures]:
    """Learn from out-of-fold candidates, so that the ranker sees the mistakes made on unseen words."""
    prior = Ranker({**DEFAULT_WEIGHTS, **pack.weights})
    words: list[list[Question]] = []
    for number, (training, held_out) in enumerate(folds(gold, FOLDS)):
        if len(words) >= ENOUGH_HELD_OUT:
            break
        engines = [engine.fit(training) for engine in studied]
        for item, right in by_item(held_out).items():
            listed = [_candidates(pack, engines, view) for view in _views(engines, item)]
            words.append([Question([each.features for each in found], _hits(found, right)) for found in listed])
        progress(0.1 + 0.7 * (number + 1) / FOLDS)
    questions = [question for word in words for question in word]
    ranker, held_out_scores = prior.cross_trained(
        questions, [index % PARTS for index, word in enumerate(words) for _ in word]
    )
    progress(0.9)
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
