"""Keep each entry's standing, and the lexicon's tally, in step with decisions and proposals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db.models import QuerySet

from annotation.engines.shapes import shape_of
from annotation.grammar.editing import analyzer_class_of
from annotation.inventory.links import ChoiceLinks, bring_up_to_date, link, strings_of
from annotation.inventory.uses import UseRow, rows_for, set_uses_of_entries
from annotation.learning.indexing import family_and_morphs
from annotation.models import Decision, Standing, Status, Tally
from annotation.models.bulk import batches, update_rows
from annotation.review.attested import attestations_of, with_attested
from annotation.review.gold import Choice, entry_verdict
from lexicon.models import Entry, Lexicon

_COUNTED = (Status.GOLD, Status.PENDING, Status.DISPUTED)
_DERIVED = (
    "status", "is_open", "gold", "origin", "blind", "second_look", "version", "held_until", "family", "morphs", "shape",
)  # fmt: skip
_WITH_ENTRIES = Standing.objects.select_related("entry__proposal").defer(
    "entry__original", "entry__extra", "entry__search_text"
)
_LIVE_DECISIONS = (
    Decision.objects.filter(action__undone=False).select_related("action", "links").defer("action__data").order_by("pk")
)
_WITH_USERS = _LIVE_DECISIONS.select_related("action__user")


def first_answer(entry: Entry) -> Mapping[str, Any]:
    answers = entry.proposal.answers if hasattr(entry, "proposal") else []
    return answers[0] if answers and answers[0]["analysis"] else {}


def index(standing: Standing, proposed: Mapping[str, Any], has_morphs: bool) -> None:
    """Set the status, family and morphs of an entry from its gold, or else from its first proposal."""
    entry = standing.entry
    if standing.status in (Status.NONE, Status.PROPOSED):
        standing.status = Status.PROPOSED if proposed else Status.NONE
    if has_morphs:
        standing.family, standing.morphs = family_and_morphs(entry.text, entry.root, standing.gold, proposed)
        standing.shape = shape_of(proposed.get("analysis", ""), proposed.get("root", "")) if standing.is_open else ""


def with_entries(entry_ids: Iterable[int]) -> list[Standing]:
    """These entries' standings, each with its entry and its proposal, in no order."""
    return [each for batch in batches(entry_ids) for each in _WITH_ENTRIES.filter(pk__in=batch)]


def live_decisions(entry_ids: Iterable[int]) -> dict[int, list[Decision]]:
    """Those that are not undone, oldest first, with their morphs as those are now."""
    found = _by_entry(_WITH_USERS, entry_ids)
    bring_up_to_date([decision for each in found.values() for decision in each])
    return found


def _by_entry(decisions: QuerySet[Decision], entry_ids: Iterable[int]) -> dict[int, list[Decision]]:
    found: dict[int, list[Decision]] = defaultdict(list)
    for batch in batches(entry_ids):
        for decision in decisions.filter(entry__in=batch):
            found[decision.entry_id].append(decision)
    return found


def refresh(lexicon: Lexicon, tally: Tally, entry_ids: Iterable[int], *, is_news: bool = True) -> list[int]:
    """Derive these entries' standings again, and return those whose gold changed. Call it inside `locked`.

    What is not news, such as a morpheme's new gloss, is no conflict for somebody who is deciding the entry.
    """
    return [pk for batch in batches(entry_ids) for pk in derive(lexicon, tally, with_entries(batch), is_news=is_news)]


def derive(lexicon: Lexicon, tally: Tally, standings: Sequence[Standing], *, is_news: bool = True) -> list[int]:
    """As `refresh`, for one batch that was read under the same lock."""
    has_morphs, entry_ids = analyzer_class_of(lexicon).has_morphs, [standing.pk for standing in standings]
    decisions, attestations = _by_entry(_LIVE_DECISIONS, entry_ids), attestations_of(tally, entry_ids)
    roots = {standing.pk: standing.entry.root for standing in standings}
    links = link(lexicon, (each for pk in entry_ids for each in decisions[pk]), roots) if has_morphs else {}
    uses: dict[int, list[UseRow]] = {}
    had_gold = [standing.pk for standing in standings if standing.gold]
    change: Counter[str] = Counter()
    gold_changed = []
    for standing in standings:
        found = entry_verdict(decisions[standing.pk], lexicon, standing.entry.text)
        if has_morphs and (standing.gold or found.gold):
            own_links = [links.get(each.pk, {}) for each in decisions[standing.pk]]
            uses[standing.pk] = _uses(standing.entry, found.gold, own_links)
        found = with_attested(found, standing.entry.text, attestations[standing.pk])
        gold = [] if standing.entry.deleted else found.gold
        if gold != standing.gold:
            gold_changed.append(standing.pk)
        change[standing.status] -= 1
        standing.status = Status.DELETED if standing.entry.deleted else found.status or Status.NONE
        standing.is_open = standing.status in (Status.NONE, Status.PENDING)
        standing.gold, standing.origin, standing.blind = gold, found.origin, found.blind
        standing.second_look = bool(found.offers) and not standing.entry.deleted
        if is_news:
            standing.version += 1
            standing.held_until = None
        index(standing, first_answer(standing.entry), has_morphs)
        change[standing.status] += 1
    update_rows(standings, _DERIVED)
    if uses:
        set_uses_of_entries(uses, had_gold)
    tally.untrained += len(gold_changed)
    tally.entries -= change[Status.DELETED]
    for status in _COUNTED:
        setattr(tally, status, getattr(tally, status) + change[status])
    return gold_changed


def _uses(entry: Entry, gold: Sequence[Choice], links: Sequence[ChoiceLinks]) -> list[UseRow]:
    """`links` are those of the entry's decisions, oldest first."""
    newest = {strings: found for each in links for strings, found in each.items()}
    return [
        row
        for number, strings in enumerate(map(strings_of, [] if entry.deleted else gold))
        for row in rows_for(entry.text, strings, newest[strings], entry.pk, choice=number)
    ]
