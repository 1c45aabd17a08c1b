"""Compare what people made of the same entries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from django.db.models import Count, QuerySet

from annotation.engines.agreement import Reading, reading, syllable_marks
from annotation.engines.analyzers import marks_sentences
from annotation.grammars import base_pack
from annotation.models import Decision, Standing, Status
from annotation.standings import labels
from annotation.verdicts import Choice
from lexicon.models import Lexicon
from lexicon.spelling import fold

_OWN_JUDGEMENTS = (Decision.Kind.ACCEPTED, Decision.Kind.BULK, Decision.Kind.CORRECTED)


@dataclass(frozen=True)
class Opinion:
    entry_id: int
    text: str
    choices: list[Choice]
    reading: Reading
    parts: frozenset[tuple[int, str, str]]  # morphs; or syllables, each with its place and its mark


@dataclass(frozen=True)
class Dispute:
    part: str
    disputed: int
    seen: int
    examples: list[Opinion]


Pair = tuple[Opinion, Opinion]


def shared_opinions(lexicon: Lexicon, among: QuerySet[Standing], blind_only: bool = False) -> list[dict[str, Opinion]]:
    """For each entry that several people decided, their opinions by name.

    A person's first decision counts, since a later one may follow a colleague's.
    """
    has_morphs = not marks_sentences(base_pack(lexicon))
    visible = among.exclude(status=Status.DELETED).exclude(status=Status.PENDING, blind=True)
    decisions = Decision.objects.filter(action__lexicon=lexicon, action__undone=False, kind__in=_OWN_JUDGEMENTS)
    decisions = decisions.filter(blind=True) if blind_only else decisions
    shared = decisions.values("entry").annotate(people=Count("action__user", distinct=True)).filter(people__gt=1)
    decisions = decisions.filter(entry__in=visible.filter(pk__in=shared.values("entry")).values("pk")).order_by("pk")
    found: dict[int, dict[str, Opinion]] = defaultdict(dict)
    for entry_id, text, name, choices in decisions.values_list(
        "entry", "entry__text", "action__user__username", "choices"
    ):
        # A third person has seen the first two.
        if name not in found[entry_id] and not (blind_only and len(found[entry_id]) == 2):
            analyses = [choice["analysis"] for choice in choices]
            parts = frozenset(_parts(text, choices, has_morphs))
            found[entry_id][name] = Opinion(entry_id, text, choices, reading(text, analyses, has_morphs), parts)
    return [dict(sorted(opinions.items())) for opinions in found.values()]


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


def most_disputed(pairs: Sequence[Pair], most: int = 20) -> list[Dispute]:
    """The morphs that only one of two people saw in a word, or the syllables that they marked differently."""
    seen: Counter[str] = Counter()
    disputed = defaultdict(list)
    for one, other in pairs:
        seen.update({part for _, part, _ in one.parts | other.parts})
        if one.reading.answer != other.reading.answer:
            for part in {part for _, part, _ in one.parts ^ other.parts}:
                disputed[part].append(one)
    ranked = sorted(disputed, key=lambda part: (-len(disputed[part]), part))[:most]
    return [Dispute(part, len(disputed[part]), seen[part], disputed[part][:3]) for part in ranked]
