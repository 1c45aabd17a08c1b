"""Choose the entries that a person sees next."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from annotation.access import hides_proposal
from annotation.models import Decision, Skip, Standing, Status
from annotation.proposing import SURE, corrected_away
from annotation.standings import family_key
from lexicon.models import Lexicon, Policy, Role, entry_key
from lexicon.spelling import fold, search_key

PAGE = 12
LARGEST_FAMILY = 80
HOLD = timedelta(minutes=10)
# Past this many entries a search uses the index, and so matches only the beginnings of words.
LARGE_LEXICON = 20_000
_ORDERS = {"family": ("-priority", "pk"), "teaching": ("-priority", "pk"), "unsure": ("confidence", "pk")}
_CONFIDENCE = {
    "low": Q(confidence__lt=0.5),
    "middle": Q(confidence__gte=0.5, confidence__lt=SURE),
    "high": Q(confidence__gte=SURE),
}


@dataclass(frozen=True)
class Filters:
    status: str = "all"
    confidence: str = ""
    affix: str = ""
    root: str = ""
    search: str = ""
    kind: str = ""
    entry: int | None = None


@dataclass(frozen=True)
class Group:
    standings: list[Standing]
    family: str = ""


@dataclass(frozen=True)
class Page:
    groups: list[Group]
    after: int = 0  # where the next page starts, in the orders that follow the file


def filtered(lexicon: Lexicon, user: User, filters: Filters) -> QuerySet[Standing]:
    """All of a lexicon's entries that pass the filters, in no order."""
    standings = lexicon.standings.filter(_by_status(user, filters.status), _CONFIDENCE.get(filters.confidence, Q()))
    if filters.entry:
        standings = standings.filter(pk=filters.entry)
    if filters.kind:
        standings = standings.filter(entry__is_sentence=filters.kind == "sentence")
    if filters.root:
        standings = standings.filter(family=family_key(filters.root))
    for affix in fold(filters.affix).split():
        forms = [affix] if affix != affix.strip("-=~<>") else [f"{affix}-", f"-{affix}", f"<{affix}>", f"={affix}"]
        standings = standings.filter(Q(*(("morphs__contains", f" {form} ") for form in forms), _connector=Q.OR))
    if lexicon.blind_hides_proposal and (filters.affix or filters.confidence):
        # Passing the filter would give a hidden proposal away.
        standings = standings.filter(is_open=False)
    if lexicon.blind_hides_proposal and filters.root:
        standings = standings.exclude(is_open=True, entry__root="")
    return standings.filter(_by_search(lexicon, filters.search))


def _by_status(user: User, status: str) -> Q:
    if status in Status.values:
        return Q(status=status)
    skipped = Exists(Skip.objects.filter(entry=OuterRef("pk"), user=user))
    return {
        "undecided": Q(is_open=True),
        "assigned": Q(is_open=True, assignee=user),
        "skipped": Q(skipped, is_open=True),
        "flagged": Q(flagged=True) & ~Q(status=Status.DELETED),
    }.get(status, ~Q(status=Status.DELETED))


def _by_search(lexicon: Lexicon, search: str) -> Q:
    if not search.strip("* "):
        return Q()
    if search.startswith("*") or lexicon.tally.entries <= LARGE_LEXICON:
        return Q(entry__search_text__contains=search_key(search.lstrip("*")))
    start = entry_key(search)
    if connection.vendor == "sqlite":
        # Its LIKE ignores case, and so uses no index. In PostgreSQL, a range would depend on the collation.
        return Q(entry__lexicon=lexicon, entry__key__gte=start, entry__key__lt=start + "\U0010ffff")
    return Q(entry__lexicon=lexicon, entry__key__startswith=start)


def waiting_for(lexicon: Lexicon, user: User, role: int, standings: QuerySet[Standing]) -> QuerySet[Standing]:
    """Leave out what this person has decided, and what is another's to decide."""
    own = Decision.objects.filter(entry=OuterRef("pk"), action__user=user, action__undone=False)
    standings = standings.exclude(Exists(own), status=Status.PENDING)
    if lexicon.policy == Policy.CURATOR and role < Role.CURATOR:
        standings = standings.exclude(status=Status.PENDING, blind=False)
    # Once the assignee has given an opinion, the second one is anybody's.
    given = Decision.objects.filter(entry=OuterRef("pk"), action__user=OuterRef("assignee"), action__undone=False)
    standings = standings.filter(Q(assignee=None) | Q(assignee=user) | Exists(given))
    return standings.filter(Q(held_until=None) | Q(held_until__lt=timezone.now()) | Q(held_by=user))


def next_page(
    lexicon: Lexicon,
    user: User,
    role: int,
    filters: Filters,
    order: str,
    on_screen: Collection[int] = (),
    after: int = 0,
) -> Page:
    """`on_screen` are undecided entries that the person already has. What is handed out is held for them a while."""
    is_queue = filters.status in ("undecided", "assigned", "skipped")
    wanted = filtered(lexicon, user, filters)
    if is_queue:
        wanted = waiting_for(lexicon, user, role, wanted)
        if filters.status != "skipped":
            wanted = wanted.exclude(Exists(Skip.objects.filter(entry=OuterRef("pk"), user=user)))
    wanted = wanted.exclude(pk__in=on_screen)
    if is_queue and order in _ORDERS:
        first = list(_with_entries(wanted).order_by(*_ORDERS[order])[:PAGE])
        page = Page(_families(lexicon, wanted, first) if order == "family" else [Group(first)])
    else:
        first = list(_with_entries(wanted).filter(pk__gt=after).order_by("pk")[:PAGE])
        shown = _with_neighbours(lexicon, first, after) if is_queue and order == "text" else first
        page = Page([Group(shown)], max((each.pk for each in shown), default=after))
    if not first:
        return Page([], after)
    if is_queue and role >= Role.ANNOTATOR:
        handed_out = [each.pk for group in page.groups for each in group.standings if each.is_open]
        if taken := _hold(user, handed_out):
            kept = [
                Group([each for each in group.standings if each.pk not in taken], group.family) for group in page.groups
            ]
            kept = [group for group in kept if group.standings]
            if not kept:
                return next_page(lexicon, user, role, filters, order, on_screen, page.after)
            return Page(kept, page.after)
    return page


def release(lexicon: Lexicon, user: User, entry_ids: Collection[int]) -> None:
    lexicon.standings.filter(pk__in=entry_ids, held_by=user).update(held_until=None)


def changed_like(lexicon: Lexicon, user: User, role: int, entry_id: int) -> list[Standing]:
    """Undecided entries whose proposal has what this person's last correction of an entry took away."""
    own = Decision.objects.filter(entry=entry_id, action__lexicon=lexicon, action__user=user, action__undone=False)
    decision = own.select_related("entry").order_by("pk").last()
    removed = corrected_away(decision) if decision else set()
    if not removed or lexicon.blind_hides_proposal:
        return []
    alike = lexicon.standings.filter(*(Q(morphs__contains=f" {morph} ") for morph in removed), is_open=True)
    return list(_with_entries(waiting_for(lexicon, user, role, alike)).order_by("-priority", "pk")[: 2 * PAGE])


def _with_entries(standings: QuerySet[Standing]) -> QuerySet[Standing]:
    return standings.select_related("entry__proposal").defer("entry__original", "entry__extra", "entry__search_text")


def _families(lexicon: Lexicon, wanted: QuerySet[Standing], first: Sequence[Standing]) -> list[Group]:
    """The whole families of the first entries, with their decided words as context. Lone words come together."""
    groups: list[Group] = []
    # Where the dictionary gives no root, the family is the proposal's, and would give a hidden one away.
    alone = Group([each for each in first if _hides_root(lexicon, each)])
    groups += [alone] * bool(alone.standings)
    first = [each for each in first if not _hides_root(lexicon, each)]
    names = list(dict.fromkeys(each.family for each in first))
    members: dict[str, list[int]] = {name: [] for name in names}
    for among in (wanted, lexicon.standings.filter(status=Status.GOLD)):
        for pk, name in among.filter(family__in=names).values_list("pk", "family")[: PAGE * LARGEST_FAMILY]:
            members[name].append(pk)
    chosen: dict[str, list[int]] = {}
    for seed in first:
        if sum(map(len, chosen.values())) < PAGE and seed.family not in chosen:
            chosen[seed.family] = list(dict.fromkeys([seed.pk, *members[seed.family]]))[:LARGEST_FAMILY]
    standings = _with_entries(lexicon.standings.all()).in_bulk([pk for pks in chosen.values() for pk in pks])
    for name, pks in chosen.items():
        family = sorted(
            (standings[pk] for pk in pks if not _hides_root(lexicon, standings[pk])),
            key=lambda each: (each.is_open, each.entry.key != name, each.entry.key),
        )
        if len(family) > 1:
            groups.append(Group(family, name))
        else:
            groups += [alone] * (not alone.standings)
            alone.standings.extend(family)
    return groups


def _hides_root(lexicon: Lexicon, standing: Standing) -> bool:
    return not standing.entry.root and hides_proposal(lexicon, standing)


def _with_neighbours(lexicon: Lexicon, first: Sequence[Standing], after: int) -> list[Standing]:
    """A sentence is read with the decided ones on either side of it."""
    beside = {each.pk + step for each in first if each.entry.is_sentence for step in (-1, 1)}
    context = _with_entries(lexicon.standings.filter(pk__in=beside, pk__gt=after, status=Status.GOLD))
    return sorted([*first, *context], key=lambda each: each.pk)


def _hold(user: User, entry_ids: Sequence[int]) -> set[int]:
    """Claim entries by a conditional update. Returns those that someone else claimed a moment sooner."""
    now, standings = timezone.now(), Standing.objects.filter(pk__in=entry_ids)
    free = standings.filter(Q(held_until=None) | Q(held_until__lt=now) | Q(held_by=user))
    if free.update(held_by=user, held_until=now + HOLD) == len(entry_ids):
        return set()
    return set(standings.exclude(held_by=user).values_list("pk", flat=True))
