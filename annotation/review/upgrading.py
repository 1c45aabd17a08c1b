"""Fill the inventory of a lexicon that was stored before there was one. Each step is saved, so it can be resumed."""

from annotation.grammar.editing import analyzer_class_of
from annotation.inventory.grammar_affixes import follow_grammar
from annotation.inventory.headwords import follow_headwords
from annotation.inventory.links import link
from annotation.models import Decision, Status, Tally
from annotation.models.bulk import BATCH, batches
from annotation.models.locks import locked
from annotation.models.tokens import Attestation, TokenStanding
from annotation.review.following import tokens_of
from annotation.review.standings import refresh
from annotation.review.token_standings import refresh_tokens
from lexicon.models import Entry, Lexicon


def has_unlinked_lexicons() -> bool:
    return Tally.objects.exclude(linked_up_to=None).exists()


def link_lexicons() -> None:
    for lexicon in Lexicon.objects.exclude(tally__linked_up_to=None).select_related("tally").order_by("pk"):
        if not lexicon.tally.linked_up_to:
            _list_morphemes(lexicon)
        while _link_some(lexicon):
            pass


def _list_morphemes(lexicon: Lexicon) -> None:
    """What was listed before an interruption is passed over."""
    for batch in batches(list(lexicon.entries.order_by("pk").values_list("pk", flat=True)), 10 * BATCH):
        with locked(lexicon):
            follow_headwords(lexicon, batch)
    with locked(lexicon):
        follow_grammar(lexicon)


def _link_some(lexicon: Lexicon) -> bool:
    """The next entries, with their tokens. Returns whether there were any."""
    with locked(lexicon) as tally:
        remaining = lexicon.standings.filter(pk__gt=tally.linked_up_to or 0).order_by("pk")
        statuses = dict(remaining.values_list("pk", "status")[:BATCH])
        untrained = tally.untrained
        attested = Attestation.objects.filter(entry__in=statuses, tokens__gt=0).order_by("pk")
        undecided = (Status.PENDING, Status.DISPUTED)
        waiting = TokenStanding.objects.filter(token__entry__in=statuses, status__in=undecided)
        token_ids = [*tokens_of(attested.values_list("pk", flat=True)), *waiting.values_list("pk", flat=True)]
        # All are made anew, or one whose root is filled would come after the others in its entry's gold.
        TokenStanding.objects.filter(attestation__entry__in=statuses).update(attestation=None)
        Attestation.objects.filter(entry__in=statuses).delete()
        refresh_tokens(lexicon, tally, token_ids, is_news=False)
        decided = [pk for pk, status in statuses.items() if status not in (Status.NONE, Status.PROPOSED)]
        refresh(lexicon, tally, decided, is_news=False)
        _link_others(lexicon, list(statuses))
        tally.untrained, tally.linked_up_to = untrained, max(statuses, default=None)
    return bool(statuses)


def _link_others(lexicon: Lexicon, entry_ids: list[int]) -> None:
    """A decision that is undone, or on a deleted token, may count again one day."""
    if analyzer_class_of(lexicon).has_morphs:
        roots = dict(Entry.objects.filter(pk__in=entry_ids).values_list("pk", "root"))
        for decisions, known in ((Decision.objects, roots), (Decision.on_tokens, {})):
            for batch in batches(list(decisions.filter(entry__in=entry_ids, links=None).select_related("links"))):
                link(lexicon, batch, known)
