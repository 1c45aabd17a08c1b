"""Compare what people made of the same entries and tokens."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from django.db.models import Count, F, QuerySet

from annotation.engines.evaluation.agreement import Coding, coding, syllable_marks
from annotation.grammar.editing import analyzer_class_of
from annotation.inventory.links import bring_up_to_date
from annotation.learning.indexing import labels
from annotation.models import Action, Decision, Standing, Status, TokenStanding
from annotation.models.bulk import batches
from annotation.review.gold import Choice
from annotation.review.token_standings import token_answer
from lexicon.models import Lexicon
from lexicon.spelling import fold

SUBJECTS = ("entry", "token")
MAX_DISPUTES = 20
_OWN_JUDGEMENTS = (Decision.Kind.ACCEPTED, Decision.Kind.BULK, Decision.Kind.CORRECTED)


@dataclass(frozen=True)
class Opinion:
    entry_id: int
    text: str
    choices: list[Choice]
    coding: Coding
    parts: frozenset[tuple[int, str, str]]  # morphs; or syllables, each with its place and its mark


@dataclass(frozen=True)
class Dispute:
    part: str
    disputed: int
    seen: int
    examples: list[Opinion]


class _Row(NamedTuple):
    text: str
    entry_id: int
    name: str
    choices: list[Choice]
    action: int
    undone: bool
    blind: bool


Pair = tuple[Opinion, Opinion]


def shared_opinions(
    lexicon: Lexicon, among: QuerySet[Standing], blind_only: bool = False, subjects: Collection[str] = SUBJECTS
) -> list[dict[str, Opinion]]:
    """For each entry or token that several people decided, their opinions by name."""
    has_morphs = analyzer_class_of(lexicon).has_morphs
    undos = lexicon.actions.filter(kind=Action.Kind.UNDO, undone=False).values_list("pk", "user__username", "data")
    undone_at = {(action, name): pk for pk, name, data in undos for action in data["actions"]}
    found = []
    for subject in subjects:
        for rows in _shared_rows(lexicon, among, blind_only, subject):
            counted = _unswayed([row for row in rows if not row.undone or _was_taken_back_late(row, rows, undone_at)])
            # A third person has seen the first two.
            names = sorted(list(counted)[: 2 if blind_only else None])
            if len(names) > 1:
                found.append({name: _opinion(counted[name], has_morphs, subject) for name in names})
    return found


def _shared_rows(lexicon: Lexicon, among: QuerySet[Standing], blind_only: bool, subject: str) -> Iterable[list[_Row]]:
    manager, text = (Decision.on_tokens, "token__form") if subject == "token" else (Decision.objects, "entry__text")
    decisions = manager.filter(action__lexicon=lexicon, kind__in=_OWN_JUDGEMENTS)
    decisions = decisions.filter(blind=True) if blind_only else decisions
    shared = decisions.values(subject).annotate(people=Count("action__user", distinct=True)).filter(people__gt=1)
    standings = TokenStanding.objects.filter(token__entry__in=among.values("pk")) if subject == "token" else among
    visible = standings.exclude(status=Status.DELETED).exclude(status=Status.PENDING, blind=True)
    decisions = decisions.filter(**{f"{subject}__in": visible.filter(pk__in=shared.values(subject)).values("pk")})
    by_subject = defaultdict(list)
    for batch in batches(decisions.select_related("links", "action__user").annotate(word=F(text)).order_by("pk")):
        bring_up_to_date(batch)  # A gloss that was renamed between two opinions is no disagreement.
        for each in batch:
            action = each.action
            row = _Row(each.word, each.entry_id, str(action.user), each.choices, action.pk, action.undone, each.blind)
            by_subject[each.token_id or each.entry_id].append(row)
    return by_subject.values()


def _unswayed(rows: Sequence[_Row]) -> dict[str, _Row]:
    """Once two people have decided, a change of mind may follow the colleague's. Until then it mends a slip."""
    counted: dict[str, _Row] = {}
    for row in rows:
        if row.name not in counted or len(counted) == 1:
            counted[row.name] = row
    return counted


def _was_taken_back_late(row: _Row, rows: Sequence[_Row], undone_at: Mapping[tuple[int, str], int]) -> bool:
    """To decide, look at the other opinion, undo and copy it must not raise the figures."""
    moment = undone_at.get((row.action, row.name), 0)
    return row.blind and any(other.name != row.name and not other.undone and other.action < moment for other in rows)


def _opinion(row: _Row, has_morphs: bool, subject: str) -> Opinion:
    held = coding(row.text, [choice["analysis"] for choice in row.choices], has_morphs)
    if subject == "token":
        held = replace(held, answer=token_answer(row.choices))
    return Opinion(row.entry_id, row.text, row.choices, held, frozenset(_parts(row.text, row.choices, has_morphs)))


def _parts(text: str, choices: Sequence[Choice], has_morphs: bool) -> Iterator[tuple[int, str, str]]:
    for choice in choices:
        if has_morphs:
            yield from ((0, label, "") for label in labels(choice["analysis"], choice["root"]))
        else:
            for place, (syllable, mark) in enumerate(syllable_marks(text, choice["analysis"])):
                yield place, fold(syllable), mark


def by_pair(entries: Sequence[dict[str, Opinion]]) -> dict[tuple[str, str], list[Pair]]:
    """The pairs who share the most come first."""
    pairs = defaultdict(list)
    for opinions in entries:
        for one, other in combinations(opinions, 2):
            pairs[one, other].append((opinions[one], opinions[other]))
    return dict(sorted(pairs.items(), key=lambda item: (-len(item[1]), item[0])))


def most_disputed(pairs: Sequence[Pair]) -> list[Dispute]:
    """The morphs that only one of two people saw in a word, or the syllables that they marked differently."""
    seen: Counter[str] = Counter()
    disputed = defaultdict(list)
    for one, other in pairs:
        seen.update({part for _, part, _ in one.parts | other.parts})
        if one.coding.answer != other.coding.answer:
            for part in {part for _, part, _ in one.parts ^ other.parts}:
                disputed[part].append(one)
    ranked = sorted(disputed, key=lambda part: (-len(disputed[part]), part))[:MAX_DISPUTES]
    return [Dispute(part, len(disputed[part]), seen[part], disputed[part][:3]) for part in ranked]
