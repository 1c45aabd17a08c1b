"""The analyzer of words: a pack's engines list candidates, and one ranker orders them."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple, Self

from annotation.engines.base import (
    Analyzer,
    Answer,
    Candidate,
    Check,
    Engine,
    Features,
    Figures,
    FoundAffix,
    Gold,
    Item,
    Json,
    Progress,
    Step,
    Suggestion,
    Table,
    no_progress,
)
from annotation.engines.evaluation.folds import by_item
from annotation.engines.glossing.words import WordGlosser
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.registry import engine_class
from annotation.engines.statistics.ranker import CrossFit, Ranker
from annotation.engines.words.confidence import Confidence, confidence_features
from annotation.engines.words.pooling import Limits, Pool
from annotation.engines.words.questions import QuestionBank, hits, starting_ranker, views_of
from lexicon.analysis import (
    UNKNOWN,
    Analysis,
    GlossedWord,
    affix_letters,
    affix_of,
    comparable,
    escape,
    root_key,
    split_at_signs,
)
from lexicon.analysis.typed import read_typed
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold

DECIDED_CONFIDENCE = 0.98


@contextmanager
def collector_paused() -> Iterator[None]:
    """Training makes many small objects and keeps nearly all, so searching them for garbage only takes time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Training(NamedTuple):
    """What a training leaves for the next. It is not stored with the model."""

    studied: list[Engine]
    bank: QuestionBank
    rankers: Mapping[int, Ranker]  # each without one part of the bank


@dataclass
class WordAnalyzer(Analyzer):
    has_morphs = True
    takes_sentences = False

    pack: Pack
    engines: list[Engine]
    ranker: Ranker
    glosser: WordGlosser
    decided: dict[str, list[list[str]]]  # word → for each gold analysis: it, its root, its gloss, and any meaning
    figures: Figures
    trusted_above: Limits = (None, None)
    confidences: Sequence[Confidence] = ()  # for words without a root, and with one
    training: _Training | None = field(default=None, compare=False, repr=False)

    @classmethod
    @collector_paused()
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        studied = [engine.study(pack, dictionary) for engine in engine_classes(pack)]
        progress(0.1)
        bank = QuestionBank.listed(pack, studied, gold, progress)
        gc.collect(0)  # The folds' models, whose caches refer back to them.
        progress(0.75)
        return cls._taught(pack, _Training(studied, bank, {}), dictionary, gold)

    @collector_paused()
    def retrain(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        """Only the new work is done, so the answers are nearly those of `train`, and not always the same."""
        if last := self.training:
            training = last._replace(bank=last.bank.updated(self.pack, last.studied, gold))
        else:
            studied = [engine.fit([]) for engine in self.engines]
            training = _Training(studied, QuestionBank.listed(self.pack, studied, gold), {})
        return self._taught(self.pack, training, dictionary, gold)

    @classmethod
    def _taught(cls, pack: Pack, training: _Training, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        studied, bank, starts = training
        # A bank that was listed afresh has other words in each part, which the earlier rankers may have learned.
        fit, confidences, figures = _train_ranker(starting_ranker(pack, studied), bank, starts if bank.changes else {})
        engines = [engine.fit(gold) for engine in studied] if gold else studied
        glosser, decided = WordGlosser.train(pack, dictionary, gold), _decided(pack, gold)
        kept = _Training(studied, bank, fit.without_part)
        return cls(pack, engines, fit.ranker, glosser, decided, figures, bank.limits, confidences, kept)

    @classmethod
    def train_for_paper(cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        studied = engine_classes(pack)[0].study(pack, dictionary)
        return cls(pack, [studied.fit(gold) if gold else studied], Ranker({}), WordGlosser(), {}, Figures())

    def refit(self, gold: Sequence[Gold]) -> Self:
        return replace(self, engines=[engine.fit(gold) for engine in self.engines], decided=_decided(self.pack, gold))

    def refit_for_paper(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        return replace(self, engines=[self.engines[0].fit(gold)])

    def state(self) -> Json:
        return {
            "engines": [engine.state() for engine in self.engines],
            "weights": dict(self.ranker.weights),
            **self.glosser.state(),
            "decided": self.decided,
            "figures": asdict(self.figures),
            "trusted_above": list(self.trusted_above),
            "confidences": [dict(each.weights) for each in self.confidences],
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        pairs = zip(engine_classes(pack), state["engines"], strict=True)
        engines = [engine.restore(pack, stored) for engine, stored in pairs]
        ranker, glosser = Ranker(state["weights"]), WordGlosser.restore(pack, state)
        figures, confidences = Figures(**state["figures"]), list(map(Confidence, state["confidences"]))
        return cls(pack, engines, ranker, glosser, state["decided"], figures, state["trusted_above"], confidences)

    @classmethod
    def read(cls, analysis: str, text: str, root: str = "") -> str:
        return str(read_typed(analysis, text, root))

    def propose(self, item: Item, top: int = 5) -> list[Answer]:
        answers = self._already_decided(item)
        taken = {comparable(answer.analysis) for answer in answers}
        share = 1 - DECIDED_CONFIDENCE if answers else 1
        if affix := _as_affix(item):
            return [self._glossed(answer, item) for answer in (answers or [affix])[:top]]
        candidates = Pool(self.pack, self.engines, self.trusted_above).candidates(item)
        if candidates:
            scores = self.ranker.scores([candidate.features for candidate in candidates])
            order = _best_first(scores)
            confidences = self._confidence(item).chances(sorted(scores, reverse=True), candidates[order[0]].features)
            for index, confidence in zip(order[:top], confidences, strict=False):
                each = candidates[index]
                if comparable(each.analysis) not in taken:
                    line = _engines_gloss(each, item)
                    answers.append(Answer(each.analysis, each.root, share * confidence, each.derivation, line))
        return [self._glossed(answer, item) for answer in answers[:top]]

    def paper(self, item: Item) -> list[Answer]:
        return self.engines[0].paper(item)

    def check(self, item: Item, analysis: str) -> Check:
        parsed = Analysis.parse(analysis)
        spells = parsed.spells(item.text) or any(engine.spells(item, parsed) for engine in self.engines)
        # An engine knows its affixes in every script and shape, and shows it by glossing them.
        listed = (
            each for each in self.engines[0].candidates(item) if comparable(each.analysis) == comparable(analysis)
        )
        line = next((_engines_gloss(each, item) for each in listed), "")
        morphs = GlossedWord.read(analysis, item.root, line).morphs
        new = tuple(each.form for each in morphs if not each.gloss and not self.glosser.knows(each.kind, each.form))
        line = self._glossed(Answer(analysis, item.root, morph_gloss=line), item).morph_gloss
        return Check(spells, new, line, self.glosser.choices(analysis, item.root, item))

    def score(self, test: Sequence[Gold], *, paper: bool = False) -> Figures:
        outcomes = []
        for item, right in by_item(test).items():
            asked = views_of(self.engines, item)[0]
            answers = self.paper(asked) if paper else self.propose(asked, 3)
            outcomes.append(hits(answers, right))
        return _figures(outcomes)

    def tables(self) -> list[Table]:
        return [table for engine in self.engines for table in engine.tables()]

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        return [table for engine in self.engines for table in engine.measures(gold, test)]

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return [suggestion for engine in self.engines for suggestion in engine.suggestions(dictionary, gold)]

    def news(self, gold: Gold) -> list[Step]:
        return self.engines[0].news(gold)

    def affixes_found(self) -> list[FoundAffix]:
        return [each if each.gloss else self._with_glosses(each) for each in self.engines[0].affixes_found()]

    def root_note(self, root: str) -> tuple[Step, ...]:
        return tuple(step for engine in self.engines for step in engine.root_note(root))

    def _with_glosses(self, found: FoundAffix) -> FoundAffix:
        """Confirming an affix rules on its gloss too, so one that has several is offered with none."""
        glosses = self.glosser.main_glosses(found.kind, affix_letters(found.affix))
        return replace(found, gloss=glosses[0]) if len(glosses) == 1 else replace(found, glosses=glosses)

    def _confidence(self, item: Item) -> Confidence:
        return self.confidences[bool(item.root) and self.engines[0].uses_root]

    def _already_decided(self, item: Item) -> list[Answer]:
        """A homograph with another root is another word. One with another meaning inherits the cuts, and no glosses."""
        same: dict[str, tuple[str, str, str]] = {}
        for analysis, root, gloss, *meaning in self.decided.get(self.pack.writing.fold(item.text), ()):
            if root_key(item.root) in ("", fold(root)):
                if item.gloss and meaning and meaning != [item.gloss]:
                    same.setdefault(comparable(analysis), (analysis, root, ""))
                elif not same.get(comparable(analysis), ("", "", ""))[2]:
                    same[comparable(analysis)] = analysis, root, gloss
        why = (Step(gettext_noop("this word is already gold")),)
        return [Answer(text, root, DECIDED_CONFIDENCE / len(same), why, gloss) for text, root, gloss in same.values()]

    def _glossed(self, answer: Answer, item: Item) -> Answer:
        """An engine may gloss some morphs and leave `?` for the others."""
        if answer.morph_gloss and UNKNOWN not in answer.morph_gloss:
            return answer
        if not answer.morph_gloss:
            return replace(answer, morph_gloss=self.glosser.line(answer.analysis, answer.root, item))
        word = GlossedWord.read(answer.analysis, answer.root, answer.morph_gloss)
        usual = self.glosser.glosses(answer.analysis, answer.root, item)
        glosses = [morph.gloss or gloss for morph, gloss in zip(word.morphs, usual, strict=True)]
        if not word.glosses_match:
            return answer
        return replace(answer, morph_gloss=word.with_glosses(glosses).morph_gloss if set(glosses) != {UNKNOWN} else "")


def _as_affix(item: Item) -> Answer | None:
    """An entry for an affix is one morph."""
    affix = affix_of(item.text, variant=item.variant, pos=item.pos, gloss=item.gloss)
    if not affix or not affix.forms or root_key(item.root) not in ("", root_key(item.text)):
        return None
    why = Step(gettext_noop("this entry is an affix, so it is not cut"))
    return Answer(escape(form), form, DECIDED_CONFIDENCE, (why,)) if (form := affix.forms[0].strip()) else None


def _engines_gloss(candidate: Candidate, item: Item) -> str:
    """An engine knows one meaning for each spelling, but an uncut word has its own entry's."""
    is_uncut = item.gloss and len(split_at_signs(candidate.analysis)) == 1
    return "" if is_uncut else candidate.morph_gloss


def engine_classes(pack: Pack) -> list[type[Engine]]:
    classes = [engine for engine in map(engine_class, pack.engines) if issubclass(engine, Engine)]
    if len(classes) < len(pack.engines):
        raise GrammarError(_("A pack cannot mix engines for words with an engine for sentences."))
    return classes


def _decided(pack: Pack, gold: Sequence[Gold]) -> dict[str, list[list[str]]]:
    decided: dict[str, list[list[str]]] = {}
    for each in gold:
        root = each.root or Analysis.parse(each.analysis).root()
        decision = [each.analysis, root, each.morph_gloss, *([each.item.gloss] if each.item.gloss else [])]
        decided.setdefault(pack.writing.fold(each.item.text), []).append(decision)
    return decided


def _train_ranker(
    prior: Ranker, bank: QuestionBank, starts: Mapping[int, Ranker]
) -> tuple[CrossFit, list[Confidence], Figures]:
    """The confidences and the figures come from each word's scores by a ranker that did not learn it."""
    asked = [(word, question) for word in bank.words.values() for question in word.questions]
    fit = prior.cross_fit([question for _, question in asked], bank.index, [word.part for word, _ in asked], starts)
    usual_hits: list[list[bool]] = []
    outcomes: tuple[list[tuple[Features, bool]], ...] = ([], [])
    for (word, question), scores in zip(asked, fit.held_out_scores, strict=True):
        order = _best_first(scores)
        if question is word.questions[0]:
            usual_hits.append([question.right[index] for index in order])
        if order:
            has_root = question is not word.questions[-1]
            features = confidence_features(sorted(scores, reverse=True), bank.index.features(question, order[0]))
            outcomes[has_root].append((features, question.right[order[0]]))
    return fit, [Confidence.among(prior.weights).fitted(each) for each in outcomes], _figures(usual_hits)


def _best_first(scores: Sequence[float]) -> list[int]:
    return sorted(range(len(scores)), key=scores.__getitem__, reverse=True)


def _figures(outcomes: Sequence[Sequence[bool]]) -> Figures:
    if not outcomes:
        return Figures()
    first, top_three = (sum(any(each[:top]) for each in outcomes) / len(outcomes) for top in (1, 3))
    return Figures(len(outcomes), first, top_three)
