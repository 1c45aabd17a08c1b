"""The glosser of texts: it proposes for each word of a sentence, and learns from each decision at once."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Self

from annotation.engines.base import Analyzer, Answer, Gold, Json, Progress, no_progress
from annotation.engines.glossing.glossed import Glossed, Line, glossed, line_of
from annotation.engines.glossing.inventory import ListedMorpheme, ListedSense
from annotation.engines.glossing.parsing.morphology import Morphology
from annotation.engines.glossing.parsing.unglossed import Study
from annotation.engines.glossing.sentences.associations import Associations
from annotation.engines.glossing.sentences.confidence import TokenConfidence, Traits, ranked
from annotation.engines.glossing.sentences.draft import Draft
from annotation.engines.glossing.sentences.features import DEFAULT_WEIGHTS, WEIGHTS_WITH_A_PACK
from annotation.engines.glossing.sentences.memory import TextMemory
from annotation.engines.glossing.sentences.options import Lister, Lookup
from annotation.engines.glossing.sentences.training import fitted, held_out_stretches, in_stretches
from annotation.engines.grammar import Pack
from annotation.engines.statistics.ranker import Ranker
from annotation.engines.words.analyzer import collector_paused
from lexicon.analysis import AFFIX_SIGN, Kind, affix_letters, is_complete
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.messages import UserError
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

FORMAT_VERSION = 2
REFIT_SHARE = 0.15  # of new tokens, at which the weights are fitted again


@dataclass
class TextGlosser:
    writing: WritingSystem
    has_pack: bool  # whether the word model was written for the language
    study: Study
    studied: list[Line]
    entries: list[tuple[str, Glossed]]  # the words that were glossed as entries, and in no text
    ranker: Ranker
    associations: Associations = field(default_factory=Associations)
    confidence: TokenConfidence = field(default_factory=TokenConfidence)
    fitted_on: int = 0  # how many tokens the weights were fitted on

    @classmethod
    @collector_paused()
    def train(
        cls,
        pack: Pack,
        study: Study,
        sentences: Iterable[SentenceRecord],
        progress: Progress = no_progress,
        analyzer: Analyzer | None = None,
        entries: Iterable[Gold] = (),
        last: Json | None = None,
    ) -> Self:
        """`analyzer` is the model that will cut new words. Without it, the glosser cannot learn how far to trust it.

        Given the `last` training's state, its weights are kept while little is new. The counts are always new.
        """
        lines = [line for sentence in sentences if any((line := line_of(sentence, pack.writing.fold)).decided)]
        met = {word for line in lines for word, decided in zip(line.words, line.decided, strict=True) if decided}
        words = [word for word in _glossed_words(entries, pack.writing) if word[0] not in met]
        has_pack = pack.engines[0] != "learner"
        prior = Ranker(DEFAULT_WEIGHTS | (WEIGHTS_WITH_A_PACK if has_pack else {}))
        glosser = cls(pack.writing, has_pack, study, lines, words, prior)
        fitted_on, tokens = last.get("fitted_on", 0) if last else 0, glosser.token_count
        if last and abs(tokens - fitted_on) < REFIT_SHARE * fitted_on:
            weights = _weights_in(last)
        else:
            stretches = held_out_stretches(lines, analyzer, progress)
            fitted_on, weights = tokens, fitted(glosser.lister, prior, stretches, progress)
        glosser.fitted_on, (glosser.ranker, glosser.associations, glosser.confidence) = fitted_on, weights
        return glosser

    @cached_property
    def token_count(self) -> int:
        return sum(bool(decided) for line in self.studied for decided in line.decided)

    @cached_property
    def lister(self) -> Lister:
        """It holds all the counts. A training that keeps its weights never needs them."""
        memory = TextMemory(Morphology(self.study.listed, self.study.expected))
        for word, decided in self.entries:
            memory.add_word(word, decided, 1)
        for number, stretch in enumerate(in_stretches(self.studied)):
            memory.add_all(stretch, number, 1)
        return Lister(memory, self.study.corpus, self.has_pack)

    def count_gold(self) -> Lister:
        """Now, and not at the first proposal."""
        return self.lister

    def state(self) -> Json:
        """Plain JSON of the glosser as it was trained, without what it has learned since."""
        return {
            "format": FORMAT_VERSION,
            "writing": asdict(self.writing),
            "has_pack": self.has_pack,
            "study": self.study.state(),
            "lines": [
                [line.spellings, line.stops, [each and each[:3] for each in line.decided], line.translation]
                for line in self.studied
            ],
            "entries": [[word, *decided[:3]] for word, decided in self.entries],
            "fitted_on": self.fitted_on,
            "weights": self.ranker.weights,
            "associations": self.associations.weights,
            "confidence": self.confidence.weights,
        }

    @classmethod
    def restore(cls, state: Json) -> Self:
        if state["format"] > FORMAT_VERSION:
            raise UserError(_("This model was made by a later version of morphapp. Retrain, or upgrade."))
        state = _from_format_1(state) if state["format"] == 1 else state
        writing, lines = WritingSystem.from_json(state["writing"]), []
        for spellings, stops, decided, said in state["lines"]:
            words, analyses = list(map(writing.fold, spellings)), [each and glossed(*each) for each in decided]
            lines.append(Line(list(range(len(words))), spellings, words, stops, analyses, tuple(said)))
        entries = [(word, glossed(*decided)) for word, *decided in state["entries"]]
        study, fitted_on = Study.restore(writing, state["study"]), state.get("fitted_on", 0)
        return cls(writing, state["has_pack"], study, lines, entries, *_weights_in(state), fitted_on)

    def learn_entries(self, gold: Iterable[Gold], step: int = 1) -> None:
        """These have been decided as entries; or, with a step of -1, taken back."""
        for word, decided in _glossed_words(gold, self.writing):
            self.lister.memory.add_word(word, decided, step)

    def learn(self, sentence: SentenceRecord, places: Iterable[int]) -> None:
        """The tokens at these places have been decided."""
        self._count(sentence, set(places), 1)

    def forget(self, sentence: SentenceRecord, places: Iterable[int]) -> None:
        """Take back a call of `learn`, given the same arguments."""
        self._count(sentence, set(places), -1)

    def propose(self, sentence: SentenceRecord, cuts: Lookup, gold: Lookup, top: int = 5) -> list[list[Answer]]:
        """For each token, the best first; none for punctuation. A token with an analysis and no glosses keeps its cut.

        For a word's spelling, `cuts` gives the proposals of the lexicon's model, and `gold` the gold of its entries.
        """
        line = line_of(sentence, self.writing.fold)
        draft = Draft(self.lister, line, line.decided, cuts, gold)
        answers: list[list[Answer]] = [[] for _token in sentence.tokens]
        for index, (place, options, given) in enumerate(zip(line.places, draft.options, line.decided, strict=True)):
            scores = self.ranker.scores(draft.describer.features(index, options))
            scores = self.associations.added_to(scores, draft.describer.context(index, options))
            order = ranked([each.glossed.morph_gloss for each in options], scores)
            scored = [(options[at], score) for at, score in order]
            if not given or not is_complete(given.morph_gloss):
                draft.taken[index] = scored[0][0].glossed
            best = Traits.of(scored[0][0], draft.describer.is_supported(scored[0][0]))
            confidences = self.confidence.of(best, [score for _at, score in order])
            answers[place] = [
                Answer(
                    _in_case_of(line.spellings[index], option.analysis),
                    option.root,
                    confidence,
                    morph_gloss=option.glossed.morph_gloss,
                )
                for (option, _score), confidence in zip(scored[:top], confidences, strict=False)
            ]
        return answers

    def _count(self, sentence: SentenceRecord, places: set[int], step: int) -> None:
        line = line_of(sentence, self.writing.fold)
        self.lister.memory.add(line, [index for index, place in enumerate(line.places) if place in places], step)


def _weights_in(state: Json) -> tuple[Ranker, Associations, TokenConfidence]:
    return Ranker(state["weights"]), Associations(state["associations"]), TokenConfidence(state["confidence"])


def _in_case_of(spelling: str, analysis: str) -> str:
    """A word may have been decided where it began a sentence."""
    is_capital_of_it = analysis[:1] != spelling[:1] == analysis[:1].lower()
    return spelling[0] + analysis[1:] if is_capital_of_it else analysis


def _glossed_words(gold: Iterable[Gold], writing: WritingSystem) -> list[tuple[str, Glossed]]:
    glossed_gold = (each for each in gold if each.morph_gloss)
    return [
        (writing.fold(each.item.text), glossed(each.analysis, each.morph_gloss, each.root)) for each in glossed_gold
    ]


def _from_format_1(state: Json) -> Json:
    """It had a list of glosses for each stem, and with a hyphen before it for each affix, on whichever side."""
    morphemes = [
        ListedMorpheme(affix_letters(form), kind, tuple(map(ListedSense, glosses)))
        for form, glosses in state["meanings"].items()
        for kind in (
            [Kind.ROOT] if form == affix_letters(form) or form.endswith(AFFIX_SIGN) else [Kind.PREFIX, Kind.SUFFIX]
        )
    ]
    study = Study.of(WritingSystem.from_json(state["writing"]), morphemes)
    return state | {
        "has_pack": False,
        "study": study.state(),
        "entries": [],
        "weights": DEFAULT_WEIGHTS | state["weights"],
    }
