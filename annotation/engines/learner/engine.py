"""The learner as an engine: alone for a language with no pack, and behind the rules of any other."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import ClassVar, Self

from annotation.engines.base import Candidate, Cell, Engine, Features, Gold, Item, Json, Step, Table
from annotation.engines.grammar import Pack
from annotation.engines.learner.alignment import MAX_LETTERS, Example, Piece, align
from annotation.engines.learner.allomorphs import Allomorphs, plain_form
from annotation.engines.learner.boundaries import Boundaries
from annotation.engines.learner.features import SCALE, Describer
from annotation.engines.learner.guessing import guessed_examples
from annotation.engines.learner.morphs import COPY_AFTER, COPY_BEFORE, EDGE, ROOT, Morphs
from annotation.engines.learner.search import Effort, Reading, Search
from lexicon.messages import gettext_noop
from lexicon.notation import Analysis, escape
from lexicon.spelling import fold, graphemes

LEADING = Effort(readings=10, margin=8.5, doubt=6, other_roots=True)
ASSISTING = Effort(readings=3, margin=3, doubt=3.5, other_roots=False)
MAX_WORDS = 50_000
_BOUNDARY = re.compile(r"(?<!\\)[-~=]")
_INFIX = re.compile(r"(?<!\\)<[^>]*>")
_ESCAPED = re.compile(r"\\(.)")
_GUESSING = Step(gettext_noop("there is no gold yet, so this is a guess from the word list (Morfessor)"))
_TOO_LONG = Step(gettext_noop("too long to analyse"))
_MAX_CHANGES_SHOWN = 200


class Model:
    """All that is counted from aligned examples."""

    def __init__(self, learner: "Learner", examples: Sequence[Example], boundaries: Boundaries | None = None) -> None:
        self.examples = examples
        self.boundaries = boundaries or Boundaries.train(examples)
        self.morphs = Morphs(examples, learner.stems, learner.pack)
        self.allomorphs = Allomorphs(piece for example in examples for piece in example.pieces)
        self.search = Search(self.morphs, self.allomorphs, LEADING if learner.leads else ASSISTING)
        self.describer = (
            Describer(examples, self.morphs, self.allomorphs, learner.words, self.boundaries.vowels)
            if learner.leads
            else None
        )


@dataclass
class Learner(Engine):
    uses_root: ClassVar[bool] = True

    pack: Pack
    # Shared by the copies that `fit` makes, since every fold needs the same.
    aligned: dict[Gold, Example | None] = field(default_factory=dict)
    stems: frozenset[str] = frozenset()
    words: Sequence[str] = ()
    guessing: bool = True

    @property
    def leads(self) -> bool:
        return self.pack.engines[0] == "learner"

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        learner = cls(pack)
        # A bare word is only something to analyse; a headword that has a meaning and no other root is a stem.
        roots = {item.root for item in dictionary} | {
            item.text for item in dictionary if (item.gloss or item.pos) and not item.root
        }
        learner.stems = frozenset(escape(fold(root).strip("-")) for root in roots) - {""}
        if learner.leads:
            commonest = sorted(dictionary, key=lambda item: (-item.frequency, item.text))[:MAX_WORDS]
            learner.words = sorted({fold(item.text) for item in commonest} - {""})
        return learner

    def fit(self, gold: Sequence[Gold]) -> Self:
        for each in gold:
            if each not in self.aligned:
                self.aligned[each] = align(fold(each.item.text), fold(each.analysis), fold(each.root))
        # Sorted, so that the order of the decisions does not change the model.
        examples = sorted(
            {example for each in gold if (example := self.aligned[each])},
            key=lambda each: (each[:3], -1 if each.root is None else each.root),
        )
        fitted = replace(self, guessing=not examples)
        if examples:
            fitted.model = Model(fitted, examples)
        return fitted

    @cached_property
    def model(self) -> Model | None:
        """Until `fit` sets it, Morfessor's guess; made on first use, since with gold it is never needed."""
        return Model(self, guessed_examples(self.words)) if self.leads else None

    def state(self) -> Json:
        if not self.model:
            return {}
        examples = [
            [each.word, [list(piece) for piece in each.pieces], each.signs, each.root] for each in self.model.examples
        ]
        return {
            "examples": examples,
            "boundaries": self.model.boundaries.state(),
            "stems": sorted(self.stems),
            "words": list(self.words),
            "guessing": self.guessing,
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        if not state:
            return cls(pack)
        learner = cls(pack, stems=frozenset(state["stems"]), words=state["words"], guessing=state["guessing"])
        examples = [
            Example(word, tuple(Piece(*piece) for piece in pieces), signs, root)
            for word, pieces, signs, root in state["examples"]
        ]
        learner.model = Model(learner, examples, Boundaries.restore(state["boundaries"]))
        return learner

    def candidates(self, item: Item) -> list[Candidate]:
        word, model = fold(item.text), self.model
        if not model or not word:
            return []
        if len(word) > MAX_LETTERS:
            whole = Candidate(escape(item.text), item.text, (_TOO_LONG,), {"learner:guess": 1})
            return [whole] if self.leads else []
        odds = model.boundaries.odds(word)
        if self.pack.digraphs or not word.isalpha():
            gaps = {0, *accumulate(map(len, graphemes(word, self.pack.digraphs)))}
            odds = [value if position in gaps else -50 for position, value in enumerate(odds)]
        readings = model.search.readings(word, odds, fold(item.root).strip("-"))
        if item.root and not self.leads:
            # The given root alone, in place of a word that it does not spell, explains nothing: dmahur is not huur.
            readings = [each for each in readings if not _replaces_the_word(each)]
        features: Sequence[Features]
        if not model.describer:
            features = [
                {"learner:listed": 1, "learner:behind": (readings[0].score - each.score) / 3} for each in readings
            ]
        elif self.guessing:
            features = [
                {"learner:guess": 1, "learner:search": SCALE * (each.score - readings[0].score)} for each in readings
            ]
        else:
            features = model.describer.features(word, odds, readings)
        return [self._candidate(model.morphs, item.text, *pair) for pair in zip(readings, features, strict=True)]

    def describe(self, item: Item, candidates: Sequence[Candidate]) -> list[Features] | None:
        if self.leads or not self.model:
            return None
        return [_order_features(self.model.morphs, candidate) for candidate in candidates]

    def spells(self, item: Item, analysis: Analysis) -> bool:
        example = None if self.guessing else align(fold(item.text), fold(str(analysis)))
        if not example or not self.model:
            return False
        attested = self.model.allomorphs.is_attested
        return all(attested(piece.form, piece.spelling, by_analogy=self.leads) for piece in example.pieces)

    def tables(self) -> list[Table]:
        if not self.leads or not self.model or not self.model.allomorphs.changes:
            return []
        commonest = sorted(self.model.allomorphs.changes.items(), key=lambda each: -len(each[1]))
        rows: list[tuple[Cell, ...]] = [
            (
                _at_edge(old, is_at_end),
                _at_edge(new, is_at_end),
                len(pairs),
                ", ".join(f"{form} → {spelling or '∅'}" for form, spelling in pairs[:3]),
            )
            for (is_at_end, old, new), pairs in commonest[:_MAX_CHANGES_SHOWN]
        ]
        columns = (
            gettext_noop("In the morph"),
            gettext_noop("In the word"),
            gettext_noop("Morphs"),
            gettext_noop("Examples"),
        )
        return [Table("learned-changes", gettext_noop("Sound changes seen in the gold"), columns, rows)]

    def _candidate(self, morphs: Morphs, text: str, reading: Reading, features: Features) -> Candidate:
        pieces, slots = _in_case_of(text, reading.pieces), reading.slots
        analysis = pieces[0].printed
        for index in range(1, len(pieces)):
            analysis += morphs.sign(slots[index - 1], slots[index]) + pieces[index].printed
        root = pieces[slots.index(ROOT)].form
        if not root.isalpha():
            root = _ESCAPED.sub(r"\1", max(_BOUNDARY.split(_INFIX.sub("", root)), key=len))
        steps = (_GUESSING,) if self.guessing else _derivation(morphs, reading)
        return Candidate(analysis, root, steps, features)


def _at_edge(letters: str, is_at_end: bool) -> str:
    return f"…{letters or '∅'}" if is_at_end else f"{letters or '∅'}…"


def _replaces_the_word(reading: Reading) -> bool:
    piece, *others = reading.pieces
    return not others and not piece.infix and piece.form != plain_form(piece.letters)


def _in_case_of(text: str, pieces: Sequence[Piece]) -> Sequence[Piece]:
    """Give the morphs the capitals that the word has."""
    if text == text.lower() or len(text) != len(text.lower()):
        return pieces
    cased, start = [], 0
    for piece in pieces:
        letters = text[start : start + len(piece.letters)]
        start += len(letters)
        if piece.form == plain_form(letters.lower()):
            piece = piece._replace(form=plain_form(letters))
        elif letters[:1].lower() == piece.form[0]:
            piece = piece._replace(form=letters[0] + piece.form[1:])
        cased.append(piece)
    return cased


def _derivation(morphs: Morphs, reading: Reading) -> tuple[Step, ...]:
    steps = []
    for piece, slot in zip(reading.pieces, reading.slots, strict=True):
        if slot in (COPY_BEFORE, COPY_AFTER):
            rule = gettext_noop("a copy")
        elif slot != ROOT:
            rule = gettext_noop("a known affix") if slot in morphs.slots else gettext_noop("a new morph")
        elif piece.form in morphs.forms:
            rule = gettext_noop("a root seen in the gold")
        else:
            rule = (
                gettext_noop("a root in the dictionary") if piece.form in morphs.stems else gettext_noop("a new root")
            )
        steps.append(Step(rule, piece.form if piece.form == piece.spelling else f"{piece.form} → {piece.spelling}"))
        if piece.infix:
            steps.append(Step(gettext_noop("a known infix"), piece.infix))
    return tuple(steps)


def _order_features(morphs: Morphs, candidate: Candidate) -> Features:
    """How well any engine's analysis agrees with the gold's morphs. Small values, so that little gold does little."""
    text, root = candidate.analysis.lower(), candidate.root.lower()
    forms = _BOUNDARY.split(_INFIX.sub("", text) if "<" in text else text)
    centre = forms.index(root) if root in forms else forms.index(max(forms, key=len))
    order, previous, new = 0.0, EDGE, 0
    for index, form in enumerate(forms):
        slot = ROOT if index == centre else form + "-" if index < centre else "-" + form
        order += morphs.steps[slot][previous]
        new += slot not in morphs.slots
        previous = slot
    return {
        "learner:order": (order + morphs.steps[EDGE][previous]) / 10,
        "learner:new affixes": new / 2,
        "learner:gold root": math.log1p(morphs.roots.get(forms[centre], 0)) / 2,
    }
