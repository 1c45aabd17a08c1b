"""The learner as an engine: alone for a language with no pack, and behind the rules of any other."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

from annotation.engines.base import Candidate, Engine, Features, FoundAffix, Gold, Item, Json, Step, Table
from annotation.engines.grammar import Pack
from annotation.engines.learner import declarations
from annotation.engines.learner.alignment import Example, Piece, example_of, parted_at_infix
from annotation.engines.learner.boundaries import Boundaries
from annotation.engines.learner.dictionary import affix_list, explaining, weighing
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.study import Study, gaps_of
from annotation.engines.learner.from_gold import gold_candidates
from annotation.engines.learner.gold_model import GoldModel
from annotation.engines.learner.mixture import Mixture
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import BOUNDARIES, Analysis, escape, unbound, unescape
from lexicon.messages import gettext_noop

MAX_WORDS = 50_000
# Beside a dictionary, the gold has half of its full mixture weight at this many words.
_HALF_WEIGHT_AT = 60
_MIN_DICTIONARY_WEIGHT = 0.3
# With more gold than this, the guesses from a bare list do more harm than good.
_MAX_GOLD_WITH_A_LIST = 20
_TOO_LONG = Step(gettext_noop("too long to analyse"))


@dataclass
class Learner(Engine):
    uses_root: ClassVar[bool] = True
    grammar_tables = (declarations.RULINGS,)
    weights = weighing.WEIGHTS

    pack: Pack
    dictionary: Study | None = None  # only where it leads
    stems: frozenset[str] = frozenset()
    words: Sequence[str] = ()
    # Shared by the copies that `fit` makes, since every fold needs the same.
    aligned: dict[Gold, Example | None] = field(default_factory=dict)
    model: GoldModel | None = None

    @property
    def leads(self) -> bool:
        return declarations.learner_leads(self.pack)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        declarations.check(pack)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        learner, fold = cls(pack), pack.writing.fold
        roots = {item.root or item.text for item in dictionary if item.root or item.gloss or item.pos}
        learner.stems = frozenset(escape(unbound(fold(root))) for root in roots) - {""}
        if learner.leads:
            commonest = sorted(dictionary, key=lambda item: (-item.frequency, item.text))[:MAX_WORDS]
            learner.words = sorted({fold(item.text) for item in commonest} - {""})
            learner.dictionary = Study(pack, dictionary)
        return learner

    def fit(self, gold: Sequence[Gold]) -> Self:
        for each in gold:
            if each not in self.aligned:
                self.aligned[each] = self._aligned(each)
        # Sorted, so that the order of the decisions does not change the model.
        examples = sorted(
            {example for each in gold if (example := self.aligned[each])},
            key=lambda each: (each[:3], -1 if each.root is None else each.root),
        )
        model = GoldModel(self.pack, examples, self.stems, self.words) if examples else None
        return replace(self, model=model)

    def _aligned(self, gold: Gold) -> Example | None:
        fold = self.pack.writing.fold
        example = example_of(fold(gold.item.text), fold(gold.analysis), fold(gold.root))
        if not example or not self.dictionary or not self.dictionary.has_headwords:
            return example
        example = parted_at_infix(example, self.dictionary.findings.classes)
        if example.root is None:
            return example._replace(root=self.dictionary.formation.likeliest_root(example.pieces))
        return example

    @cached_property
    def mixture(self) -> Mixture | None:
        """None where the gold alone decides."""
        study, model = self.dictionary, self.model
        if not study or not model:
            return Mixture(study.formation, None, 1, 0) if study else None
        size = len(model.examples)
        if not study.has_headwords and size > _MAX_GOLD_WITH_A_LIST and not self.pack.tables[declarations.RULINGS.name]:
            return None
        share = size / (size + _HALF_WEIGHT_AT) if study.has_headwords else min(1, size / _MAX_GOLD_WITH_A_LIST)
        formation = Formation(study.findings, study.tallies, model.rooted)
        return Mixture(formation, model, 1 - (1 - _MIN_DICTIONARY_WEIGHT) * share, share)

    @cached_property
    def _formation(self) -> Formation | None:
        """What is known of affixes, even where the gold alone decides."""
        if self.mixture:
            return self.mixture.formation
        if not self.model or not self.leads:
            return None
        nothing = Study(self.pack)
        return Formation(nothing.findings, nothing.tallies, self.model.rooted)

    def state(self) -> Json:
        state: Json = self.dictionary.state() if self.dictionary and self.mixture else {}
        if not self.model and not self.leads:
            return state
        state |= {"stems": sorted(self.stems), "words": list(self.words)}
        if self.model:
            state["boundaries"] = self.model.boundaries.state()
            state["examples"] = [
                [each.word, [list(piece) for piece in each.pieces], each.signs, each.root]
                for each in self.model.examples
            ]
        return state

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        if not state:
            return cls(pack)
        learner = cls(pack, stems=frozenset(state["stems"]), words=state["words"])
        if "findings" in state:
            learner.dictionary = Study.restore(pack, state)
        if "examples" in state:
            examples = [
                Example(word, tuple(Piece(*piece) for piece in pieces), signs, root)
                for word, pieces, signs, root in state["examples"]
            ]
            boundaries = Boundaries.restore(state["boundaries"])
            learner.model = GoldModel(pack, examples, learner.stems, learner.words, boundaries)
        return learner

    def candidates(self, item: Item) -> list[Candidate]:
        word, root = self.pack.writing.fold(item.text), unbound(self.pack.writing.fold(item.root))
        if len(word) > MAX_WORD_LENGTH:
            whole = Candidate(escape(item.text), item.text, (_TOO_LONG,), {"learner:guess": 1})
            return [whole] if self.leads else []
        if word and self.mixture:
            if word.strip(BOUNDARIES + " "):
                word, item = word.strip(BOUNDARIES + " "), replace(item, text=item.text.strip(BOUNDARIES + " "))
            return self.mixture.candidates(item, word, root.strip(BOUNDARIES), gaps_of(word, self.pack))
        if not word or not self.model:
            return []
        return gold_candidates(self.model, item.text, word, root, gaps_of(word, self.pack))

    def describe(self, item: Item, candidates: Sequence[Candidate]) -> list[Features] | None:
        if self.leads or not self.model:
            return None
        return [self.model.agreement(candidate) for candidate in candidates]

    def spells(self, item: Item, analysis: Analysis) -> bool:
        fold = self.pack.writing.fold
        example = example_of(fold(item.text), fold(str(analysis)))
        return example is not None and all(map(self._is_attested, example.pieces))

    def _is_attested(self, piece: Piece) -> bool:
        if self.model and self.model.allomorphs.is_attested(piece.form, piece.spelling, by_analogy=self.leads):
            return True
        return bool(
            self.mixture and self.mixture.formation.findings.changes.chance(unescape(piece.form), piece.spelling)
        )

    def news(self, gold: Gold) -> list[Step]:
        example, formation = self._aligned(gold), self._formation
        if not example or not formation:
            return []
        if example.root is None:
            example = example._replace(root=formation.likeliest_root(example.pieces))
        return explaining.Explainer(formation).news(formation.gold_cut(example))

    def affixes_found(self) -> list[FoundAffix]:
        return affix_list.affixes_found(self._formation, self.pack) if self._formation else []

    def tables(self) -> list[Table]:
        return self.model.tables() if self.leads and self.model else []
