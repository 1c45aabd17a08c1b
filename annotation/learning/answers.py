"""A model's answers in the form in which they are stored. Helper processes import this, and no Django."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from annotation.engines.base import Analyzer, Answer, Item, Json, Step
from annotation.engines.lessons.at_once import ALTERNATIVES
from annotation.engines.lessons.teaching import Teacher
from annotation.engines.shapes import shape_of
from annotation.learning.indexing import family_and_morphs

Batch = Mapping[int, Item]


class Answered(NamedTuple):
    """All that is stored of one entry's proposals, made ready before the lexicon is locked."""

    entry_id: int
    answers: str  # JSON
    is_proposed: bool
    family: str
    morphs: str
    shape: str
    confidence: float
    priority: float


class Answerer:
    def __init__(self, analyzer: Analyzer, teacher: Teacher) -> None:
        self._analyzer, self.teacher = analyzer, teacher

    def answer(self, batch: Batch) -> list[Answered]:
        return [self._answered(entry_id, item) for entry_id, item in batch.items()]

    def _answered(self, entry_id: int, item: Item) -> Answered:
        model = self._analyzer
        answers = model.propose(item, ALTERNATIVES)
        priority = float(self.teacher.priority(item, answers))
        return answered(entry_id, item, answers, priority, model, has_morphs=model.has_morphs)


def answered(
    entry_id: int, item: Item, answers: Sequence[Answer], priority: float, model: Analyzer | None, *, has_morphs: bool
) -> Answered:
    """`model` gives the note on the root, so that the queue can head a family without restoring it."""
    stored = [_stored(answer) for answer in answers]
    first = stored[0] if stored and stored[0]["analysis"] else {}
    family = morphs = shape = ""
    if has_morphs:
        family, morphs = family_and_morphs(item.text, item.root, [], first)
        shape = shape_of(first["analysis"], first["root"]) if first else ""
    if first and family and model and (note := model.root_note(family)):
        first["root_note"] = note
    text = json.dumps(stored, separators=(",", ":"))
    return Answered(entry_id, text, bool(first), family, morphs, shape, first.get("confidence", 0.0), priority)


def answers_in(stored: Sequence[Json]) -> list[Answer]:
    return [
        Answer(
            each["analysis"],
            each["root"],
            each["confidence"],
            tuple(Step(*step) for step in each["derivation"]),
            each["morph_gloss"],
            each["detail"],
        )
        for each in stored
    ]


def _stored(answer: Answer) -> Json:
    fields = {name: getattr(answer, name) for name in Answer.__slots__}
    return fields | {"confidence": round(float(answer.confidence), 3)}
