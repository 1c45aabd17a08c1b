"""Choose the entries that a person sees next."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import chain, starmap, takewhile
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import BooleanField, Count, Exists, OuterRef, Q, QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.access import hides_proposal
from annotation.learning.indexing import family_key
from annotation.learning.proposing import corrected_away
from annotation.models import Decision, Job, Proposal, Standing, Status
from annotation.models.locks import locked_lightly
from annotation.models.plain_sql import select, stored_time, update
from annotation.review.searching import LARGE_LEXICON, matching
from annotation.review.standings import with_entries
from lexicon.analysis import affix_letters
from lexicon.models import Entry, Lexicon, Policy, Role
from lexicon.spelling import fold

SURE = 0.9
PAGE = 12
TABLE = 25
MAX_FAMILY_SIZE = 80
HOLD = timedelta(minutes=10)
QUEUES = ("undecided", "assigned", "skipped")  # the statuses whose entries wait for a decision
_PROPOSING_JOBS = (Job.Kind.LOAD, Job.Kind.TRAIN, Job.Kind.PROPOSE)
_ORDERS = {"family": ("-priority", "pk"), "teaching": ("-priority", "pk"), "unsure": ("confidence", "pk")}
_CONFIDENCE = {
    "low": Q(confidence__lt=0.5),
    "middle": Q(confidence__gte=0.5, confidence__lt=SURE),
    "high": Q(confidence__gte=SURE),
}
_NOT_HELD = "held_until IS NULL OR held_until < %s OR held_by_id = %s"
_HOLD = f"""
    UPDATE annotation_standing SET held_by_id = %s, held_until = %s WHERE entry_id IN %s AND is_open AND ({_NOT_HELD})
"""
_GOLD_OF_FAMILIES = """
    SELECT entry_id, family, is_open, status FROM annotation_standing
    WHERE lexicon_id = %s AND family IN %s AND status = 'gold' LIMIT %s
"""


@dataclass(frozen=True)
class Filters:
    status: str = "all"
    confidence: str = ""
    affix: str = ""
    root: str = ""
    search: str = ""
    kind: str = ""
    entry: int | None = None
    shape: str = ""
    listed: str = ""  # only "headwords", or only word "forms"


@dataclass(frozen=True)
class Group:
    standings: list[Standing]
    family: str = ""
    shapes: Mapping[str, int] = field(default_factory=dict)  # in a table, with how many of each are left


@dataclass(frozen=True)
class Page:
    groups: list[Group]
    after: int = 0  # where the next page starts, in the orders that follow the file
    is_coming: bool = False  # it is empty only because its proposals are still being made


class _Pick(NamedTuple):
    pk: int
    family: str  # once chosen, the group that it is shown in
    is_open: bool
    status: str


def filtered(lexicon: Lexicon, user: User, filters: Filters) -> QuerySet[Standing]:
    """All of a lexicon's entries that pass the filters, in no order."""
    standings = Standing.objects.filter(_by_status(user, filters.status), lexicon=lexicon.pk)
    if filters.confidence in _CONFIDENCE:
        standings = standings.filter(_CONFIDENCE[filters.confidence])
    if filters.entry:
        standings = standings.filter(pk=filters.entry)
    if filters.kind:
        standings = standings.filter(entry__is_sentence=filters.kind == "sentence")
    if filters.listed:
        standings = standings.filter(entry__is_headword=filters.listed == "headwords")
    if filters.shape:
        standings = standings.filter(shape=filters.shape, is_open=True)
    if filters.root:
        standings = standings.filter(family=family_key(filters.root))
    for affix in fold(filters.affix).split():
        forms = [affix] if affix != affix_letters(affix) else [f"{affix}-", f"-{affix}", f"<{affix}>", f"={affix}"]
        standings = standings.filter(Q(*(("morphs__contains", f" {form} ") for form in forms), _connector=Q.OR))
    if lexicon.blind_hides_proposal and (filters.affix or filters.confidence or filters.shape):
        # Passing the filter would give a hidden proposal away.
        standings = standings.filter(is_open=False)
    if lexicon.blind_hides_proposal and filters.root:
        standings = standings.exclude(is_open=True, entry__root="")
    return standings.filter(matching(lexicon, filters.search)) if filters.search else standings


def affix_counts(lexicon: Lexicon, affixes: Sequence[str]) -> dict[str, int]:
    """How many entries `filtered` finds for each affix, which is written with its side. It reads the lexicon once."""
    standings = lexicon.standings.exclude(status=Status.DELETED)
    if lexicon.blind_hides_proposal:
        standings = standings.filter(is_open=False)
    counts = Counter(morph for morphs in standings.values_list("morphs", flat=True) for morph in set(morphs.split()))
    return {affix: counts[fold(affix)] for affix in affixes}


def _by_status(user: User, status: str) -> Q:
    if status == Status.PROPOSED:
        # Most entries are, so the index of statuses would only be in the way.
        return ~Q(status__in=[other for other in Status.values if other != status])
    if status in Status.values:
        return Q(status=status)
    if status == "assigned":
        return Q(is_open=True, assignee=user) & ~_has_opinion_of(user)
    return {
        "undecided": Q(is_open=True),
        "skipped": Q(_skipped_by(user), is_open=True),
        "second_look": Q(second_look=True),
        "flagged": Q(flagged=True) & ~Q(status=Status.DELETED),
    }.get(status, ~Q(status=Status.DELETED))


def _skipped_by(user: User) -> Q:
    return Q(pk__in=RawSQL("SELECT entry_id FROM annotation_skip WHERE user_id = %s", [user.pk]))


def waiting_for(
    lexicon: Lexicon, user: User, role: int, standings: QuerySet[Standing], now: datetime
) -> QuerySet[Standing]:
    """Leave out what this person has decided, and what is another's to decide."""
    # With OR in place of COALESCE, SQLite reads every unassigned entry by the index of assignees, and sorts them all.
    is_theirs = Q(RawSQL("COALESCE(assignee_id, %s) = %s", [user.pk, user.pk], BooleanField()))
    # Only a pending entry has an opinion on it, and opinions are slow to ask for.
    if select("SELECT pending FROM annotation_tally WHERE lexicon_id = %s AND pending > 0", lexicon.pk):
        standings = still_to_decide(lexicon, user, role, standings)
        is_theirs |= _has_opinion_of(OuterRef("assignee"))
    return standings.filter(is_theirs, RawSQL(_NOT_HELD, [stored_time(now), user.pk], BooleanField()))


def still_to_decide(lexicon: Lexicon, user: User, role: int, standings: QuerySet[Standing]) -> QuerySet[Standing]:
    """Leave out what this person's opinion would take no further."""
    if lexicon.policy == Policy.CURATOR and role < Role.CURATOR:
        standings = standings.exclude(status=Status.PENDING, blind=False)
    return standings.exclude(_has_opinion_of(user))


def is_unassigned() -> Q:
    """Once the assignee has given an opinion, the second one is anybody's."""
    return Q(assignee=None) | _has_opinion_of(OuterRef("assignee"))


def _has_opinion_of(user: User | OuterRef) -> Q:
    own = Decision.objects.filter(entry=OuterRef("pk"), action__user=user, action__undone=False)
    return Q(Exists(own), status=Status.PENDING)


def next_page(
    lexicon: Lexicon,
    user: User,
    role: int,
    filters: Filters,
    order: str,
    on_screen: Collection[int] = (),
    after: int = 0,
    last_shape: str = "",
) -> Page:
    """`on_screen` are undecided entries that the person already has. What is handed out is held for them a while."""
    wanted = filtered(lexicon, user, filters)
    if on_screen:
        wanted = wanted.exclude(pk__in=on_screen)
    if filters.status not in QUEUES:
        return _page(_in_file_order(lexicon, wanted, after, with_neighbours=False), after)
    wanted = waiting_for(lexicon, user, role, wanted, timezone.now())
    if filters.status != "skipped":
        wanted = wanted.exclude(_skipped_by(user))
    shapes = shape_counts(lexicon, user, filters) if order == "pattern" else {}

    def choose() -> list[_Pick]:
        if order == "pattern":
            return _table(lexicon, wanted, shapes, last_shape)
        if order not in _ORDERS:
            return _in_file_order(lexicon, wanted, after, with_neighbours=order == "text")
        first = _picks(wanted.order_by(*_ORDERS[order]), PAGE)
        if order == "family" and first:
            return _families(lexicon, wanted, first)
        return [each._replace(family="") for each in first]

    chosen = choose()
    picks = _ready(lexicon, chosen, order)
    if role >= Role.ANNOTATOR and picks:
        with locked_lightly(lexicon):
            if not _hold(user, picks):
                # Someone was a moment quicker. Choosing again under the lock keeps a crowd from colliding for ever.
                chosen = choose()
                picks = _ready(lexicon, chosen, order)
                _hold(user, picks)
    if not picks:
        return Page([], after, is_coming=bool(chosen))
    if order == "pattern":
        return Page([_as_table(picks, shapes)])
    page = _page(picks, after)
    return Page(page.groups) if order in _ORDERS else page


def withheld(lexicon: Lexicon, user: User, role: int, filters: Filters) -> list[str]:
    """Why entries that pass the filters are not offered to this person: a sentence for each reason."""
    if filters.status not in QUEUES:
        return []
    now, passing = timezone.now(), filtered(lexicon, user, filters)
    others = passing.exclude(pk__in=waiting_for(lexicon, user, role, passing, now).values("pk"))
    held = Q(held_until__gte=now) & ~Q(held_by=user)
    assigned = ~is_unassigned() & ~Q(assignee=user)
    by_person = {
        "held_by": (held, _("Entries on the screen of %(name)s: %(count)d. Those left are free within ten minutes.")),
        "assignee": (assigned & ~held, _("Entries assigned to %(name)s: %(count)d.")),
    }
    reasons = [
        message % {"name": name, "count": count}
        for person, (condition, message) in by_person.items()
        for name, count in sorted(others.filter(condition).values_list(f"{person}__username").annotate(Count("pk")))
    ]
    if count := others.exclude(held | assigned).count():
        reasons.append(_("Entries that wait for somebody else's decision: %(count)d.") % {"count": count})
    if filters.status != "skipped" and (count := passing.filter(entry__skips__user=user).count()):
        reasons.append(_("Entries that you have skipped: %(count)d.") % {"count": count})
    return reasons


def let_go(lexicon: Lexicon, user: User, entry_ids: Collection[int]) -> None:
    lexicon.standings.filter(pk__in=entry_ids, held_by=user).update(held_until=None)


def changed_like(
    lexicon: Lexicon, user: User, role: int, entry_id: int, changed: Collection[int] = ()
) -> list[Standing]:
    """Undecided entries whose proposal this person's correction has `changed`, or still has what it took away."""
    own = Decision.objects.filter(entry=entry_id, action__lexicon=lexicon, action__user=user, action__undone=False)
    decision = own.select_related("entry").order_by("pk").last()
    if not decision or lexicon.blind_hides_proposal:
        return []
    waiting = waiting_for(lexicon, user, role, lexicon.standings.filter(is_open=True), timezone.now())
    found = list(waiting.filter(pk__in=changed).order_by("family", "pk").values_list("pk", flat=True)[:TABLE])
    if len(found) < TABLE and (removed := corrected_away(decision)):
        alike = waiting.filter(*(Q(morphs__contains=f" {morph} ") for morph in removed)).exclude(pk__in=found)
        if lexicon.tally.entries > LARGE_LEXICON:
            ahead = lexicon.standings.filter(is_open=True).order_by("-priority", "pk").values_list("priority")
            # No index finds a morph, so a rare one is looked for only at the head of the queue.
            for (least,) in ahead[LARGE_LEXICON : LARGE_LEXICON + 1]:
                alike = alike.filter(priority__gte=least)
        found += alike.order_by("-priority", "pk").values_list("pk", flat=True)[: TABLE - len(found)]
    return sorted(with_entries(found), key=lambda each: found.index(each.pk))


def _picks(standings: QuerySet[Standing], limit: int | None = None) -> list[_Pick]:
    return [_Pick(*row) for row in standings.values_list(*_Pick._fields)[:limit]]


def _ready(lexicon: Lexicon, picks: list[_Pick], order: str) -> list[_Pick]:
    """What is on screen never changes, so an entry is kept back while its first proposal is on the way."""
    blank = [each.pk for each in picks if each.status == Status.NONE]
    if not blank or not lexicon.jobs.filter(kind__in=_PROPOSING_JOBS, state__in=Job.UNFINISHED).exists():
        return picks
    coming = set(blank).difference(Proposal.objects.filter(pk__in=blank).values_list("pk", flat=True))
    # A page in the order of the file may leave no gap, since the next one starts after it.
    keep = filter if order in (*_ORDERS, "pattern") else takewhile
    ready = list(keep(lambda each: each.pk not in coming, picks))
    return ready if any(each.is_open for each in ready) else []


def _page(picks: Sequence[_Pick], after: int) -> Page:
    """Only now are the entries and their proposals read."""
    standings = {each.pk: each for each in with_entries([pick.pk for pick in picks])}
    groups: dict[str, list[Standing]] = defaultdict(list)
    for pick in picks:
        groups[pick.family].append(standings[pick.pk])
    for name in filter(None, groups):
        groups[name].sort(key=lambda each: (each.is_open, each.entry.key != each.family, each.entry.key))
    return Page([Group(members, name) for name, members in groups.items()], max(standings, default=after))


def _families(lexicon: Lexicon, wanted: QuerySet[Standing], first: Sequence[_Pick]) -> list[_Pick]:
    """The whole families of the first entries, with their decided words as context. Lone words come together."""
    members: dict[str, list[_Pick]] = {each.family: [] for each in first}
    most = PAGE * MAX_FAMILY_SIZE
    decided = starmap(_Pick, select(_GOLD_OF_FAMILIES, lexicon.pk, members.keys(), most))
    for pick in chain(_picks(wanted.filter(family__in=list(members)), most), decided):
        members[pick.family].append(pick)
    hidden = _with_hidden_roots(lexicon, chain(first, *members.values()))
    picks = [seed._replace(family="") for seed in first if seed.pk in hidden]
    for seed in first:
        if len(picks) < PAGE and seed.pk not in hidden and seed.family in members:
            others = [each for each in members.pop(seed.family) if each.pk != seed.pk and each.pk not in hidden]
            picks += [seed, *others][:MAX_FAMILY_SIZE] if others else [seed._replace(family="")]
    return list({each.pk: each for each in picks}.values())


def _with_hidden_roots(lexicon: Lexicon, picks: Iterable[_Pick]) -> set[int]:
    """Where the dictionary gives no root, the family is the proposal's, and would give a hidden one away."""
    if not lexicon.blind_hides_proposal:
        return set()
    rootless = Standing.objects.filter(pk__in=[each.pk for each in picks], entry__root="").select_related("entry")
    return {each.pk for each in rootless if hides_proposal(lexicon, each)}


def shape_counts(lexicon: Lexicon, user: User, filters: Filters) -> dict[str, int]:
    """How many undecided entries have each shape of proposal. The commonest come first, and no proposal last."""
    counts = filtered(lexicon, user, filters).filter(is_open=True).values_list("shape").annotate(count=Count("pk"))
    return dict(sorted(counts, key=lambda each: (not each[0], -each[1], each[0])))


def _table(lexicon: Lexicon, wanted: QuerySet[Standing], counts: Mapping[str, int], last_shape: str) -> list[_Pick]:
    """A shape goes on until it is done, its surest words first. Rare shapes share a table, if they fit in it whole."""
    order = ("pk",) if lexicon.tally.entries > LARGE_LEXICON else ("-confidence", "pk")
    picks: list[_Pick] = []
    for shape in sorted(counts, key=lambda each: not each or each != last_shape):
        if picks and (len(picks) + counts[shape] > TABLE or not shape):
            break
        picks += _picks(wanted.filter(shape=shape).order_by(*order), TABLE)
    return picks


def _as_table(picks: Sequence[_Pick], counts: Mapping[str, int]) -> Group:
    standings = with_entries([pick.pk for pick in picks])
    standings.sort(key=lambda each: (-counts.get(each.shape, 0), each.shape, each.family, each.entry.key))
    return Group(standings, shapes={each.shape: counts.get(each.shape, 1) for each in standings})


def _in_file_order(lexicon: Lexicon, wanted: QuerySet[Standing], after: int, with_neighbours: bool) -> list[_Pick]:
    """With neighbours, a sentence is read with the decided ones on either side of it."""
    picks = _picks(wanted.filter(pk__gt=after).order_by("pk"), PAGE)
    if with_neighbours:
        sentences = Entry.objects.filter(pk__in=[each.pk for each in picks], is_sentence=True)
        beside = {pk + step for pk in sentences.values_list("pk", flat=True) for step in (-1, 1)}
        picks += _picks(lexicon.standings.filter(pk__in=beside, pk__gt=after, status=Status.GOLD))
    return sorted({each.pk: each._replace(family="") for each in picks}.values())


def _hold(user: User, picks: Sequence[_Pick]) -> bool:
    """Claim all the undecided ones, or none if someone else holds or has decided any. Call it inside `locked`."""
    entry_ids, now = [each.pk for each in picks if each.is_open], timezone.now()
    with transaction.atomic():
        has_all = update(_HOLD, user.pk, now + HOLD, entry_ids, now, user.pk) == len(entry_ids)
        transaction.set_rollback(not has_all)
    return has_all
