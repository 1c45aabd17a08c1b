"""Keep a lesson for each correction, for as long as its gold stands, and make a tutor of the lessons."""

import json
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Q

from annotation.engines.analyzers import item_from
from annotation.engines.base import Analyzer, Answer, Gold, Item, Json
from annotation.engines.lessons.at_once import ALTERNATIVES, MAX_CORRECTIONS, MAX_GOLD, Tutor, families
from annotation.engines.lessons.base import Analogies, Correction, is_corrected
from annotation.grammar.editing import analyzer_class_of
from annotation.learning.versions import ENTRY_FIELDS, gold_of
from annotation.models import Action, Decision, Lesson, Status
from annotation.models.bulk import batches
from annotation.models.locks import locked_lightly
from annotation.models.plain_sql import select
from lexicon.models import Lexicon

# Of an edit by pattern, say, so many corrections are enough to show what it teaches.
MAX_AT_ONE_TIME = 25
# Past `MAX_GOLD`, a tutor knows so many of the latest decisions, of the corrected families, and of the other gold.
SAMPLED = 200
_NOT_BY_EYE = ("", Decision.Kind.IMPORTED, Decision.Kind.BULK)
_NOTHING_SHOWN = {"analysis": "", "root": "", "morph_gloss": ""}
_GOLD_AND_LESSONS = """
    SELECT standing.entry_id, standing.origin, lesson.id, standing.gold, proposal.answers, lesson.gold
    FROM annotation_standing standing
    LEFT JOIN annotation_proposal proposal ON proposal.entry_id = standing.entry_id
    LEFT JOIN annotation_lesson lesson ON lesson.entry_id = standing.entry_id
    WHERE standing.entry_id IN %s
"""

Corrections = dict[int, Correction]  # by the ids of their lessons, oldest first


class News(NamedTuple):
    made: list[int]  # lessons
    withdrawn: Corrections


@dataclass(frozen=True)
class Taught:
    """A tutor, and the lessons that it was made of."""

    tutor: Tutor
    corrections: Corrections

    @property
    def last_lesson(self) -> int:
        return max(self.corrections, default=0)

    def still_stands(self) -> bool:
        """Whether none of its lessons has been withdrawn since."""
        return Lesson.objects.filter(pk__in=self.corrections).count() == len(self.corrections)


def follow_gold(lexicon: Lexicon, entry_ids: Collection[int]) -> News:
    """Make and withdraw lessons for entries whose gold has changed. An accepted proposal costs one query."""
    if not any(_due(entry_ids)):
        return News([], {})
    with locked_lightly(lexicon):
        new, outdated = _due(entry_ids)
        withdrawn: Corrections = {}
        for batch in batches(outdated):
            withdrawn |= _read(Lesson.objects.filter(pk__in=batch).values_list(*_LESSON_FIELDS))
            Lesson.objects.filter(pk__in=batch).delete()
        made = Lesson.objects.bulk_create(
            Lesson(lexicon=lexicon, entry_id=entry_id, shown=shown, gold=gold)
            for entry_id, shown, gold in new[-MAX_AT_ONE_TIME:]
        )
    return News([lesson.pk for lesson in made], withdrawn)


def _due(entry_ids: Collection[int]) -> tuple[list[tuple[int, Json, list[Json]]], list[int]]:
    new, outdated = [], []
    for batch in batches(entry_ids):
        for entry_id, origin, lesson, *as_json in select(_GOLD_AND_LESSONS, batch):
            gold, answers, taught_gold = (each and json.loads(each) for each in as_json)
            if lesson and taught_gold == gold:
                continue
            if lesson:
                outdated.append(lesson)
            if gold and origin not in _NOT_BY_EYE:
                first = answers[0] if answers else _overruled(entry_id)
                shown = {name: first.get(name, "") for name in _NOTHING_SHOWN}
                if is_corrected(Answer(**shown), [(each["analysis"], each["morph_gloss"]) for each in gold]):
                    new.append((entry_id, shown, gold))
    # Rows come in no set order, and the order decides which corrections are kept as lessons.
    return sorted(new, key=lambda each: each[0]), outdated


def _overruled(entry_id: int) -> Json:
    """An entry that came with gold has no proposal, so what a person corrects is that gold."""
    decisions = Decision.objects.filter(entry=entry_id, action__undone=False).order_by("-pk")
    earlier = decisions.values_list("choices", flat=True)[1:2]
    return next((choices[0] for choices in earlier), _NOTHING_SHOWN)


_LESSON_FIELDS = ("pk", "shown", "gold", *ENTRY_FIELDS)


def _read(rows: Iterable[Sequence[Any]]) -> Corrections:
    corrections = {}
    for pk, shown, (choice, *_), *fields in rows:
        gold = Gold(item_from(fields), choice["analysis"], choice["root"], choice["morph_gloss"])
        corrections[pk] = Correction(Answer(**shown), gold)
    return corrections


def standing_corrections(lexicon: Lexicon) -> Corrections:
    """The newest. A load or a respelling may have taken a lesson's gold away unnoticed."""
    newest = lexicon.lessons.order_by("-pk").values_list(*_LESSON_FIELDS, "entry__standing__gold")[:MAX_CORRECTIONS]
    return _read(row[:-1] for row in reversed(list(newest)) if row[2] == row[-1])


def with_lessons(
    lexicon: Lexicon, model: Analyzer, items: Iterable[Item], top: int = ALTERNATIVES
) -> list[list[Answer]]:
    """For texts that need not be entries: the model's answers, with the corrections carried over to them."""
    corrections = standing_corrections(lexicon)
    revise = taught(lexicon, lambda: model, corrections).tutor.revise if corrections else Analogies().revise
    return [revise(item, model.propose(item, top))[:top] for item in items]


def taught(
    lexicon: Lexicon, model: Callable[[], Analyzer], corrections: Corrections, news: Iterable[Correction] = ()
) -> Taught:
    """Reading it takes no longer for a large lexicon than for a small one."""
    has_all_gold = lexicon.tally.gold <= MAX_GOLD
    among = None if has_all_gold else _gold_that_matters(lexicon, corrections, news)
    gold = gold_of(lexicon, among)
    listed = list(corrections.values())
    return Taught(Tutor(analyzer_class_of(lexicon), model, listed, gold, has_all_gold=has_all_gold), corrections)


def _gold_that_matters(lexicon: Lexicon, corrections: Corrections, news: Iterable[Correction]) -> set[int]:
    gold = lexicon.standings.filter(status=Status.GOLD).values_list("pk", flat=True)
    actions = lexicon.actions.filter(kind=Action.Kind.DECIDE).order_by("-pk").values_list("pk", flat=True)[:SAMPLED]
    decided = Decision.objects.filter(action__in=list(actions)).order_by("-pk").values_list("entry", flat=True)
    of_families = lexicon.standings.filter(~Q(origin=""), family__in={root for each in news for root in families(each)})
    return {
        *Lesson.objects.filter(pk__in=corrections).values_list("entry", flat=True),
        *of_families.values_list("pk", flat=True)[:SAMPLED],
        *decided[:SAMPLED],
        *gold.order_by("pk")[:SAMPLED],
    }
