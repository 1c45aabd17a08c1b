"""Derive gold again after a change to the morphemes that it uses. That is nobody's decision on the words."""

from collections.abc import Collection, Iterable

from annotation.inventory.headwords import follow_headwords
from annotation.models import Status, Tally
from annotation.models.bulk import batches
from annotation.models.morphs import Use
from annotation.models.tokens import TokenStanding
from annotation.review.standings import refresh
from annotation.review.token_standings import refresh_tokens
from lexicon.models import Lexicon


def follow_dictionary(lexicon: Lexicon, tally: Tally, entry_ids: Iterable[int]) -> list[int]:
    """After entries were added, changed or deleted, and before they are refreshed. As `follow_morphemes`."""
    return follow_morphemes(lexicon, tally, follow_headwords(lexicon, entry_ids))


def follow_morphemes(lexicon: Lexicon, tally: Tally, morpheme_ids: Collection[int]) -> list[int]:
    """Call it inside `locked`. Returns the entries whose gold changed."""
    if not morpheme_ids:
        return []
    uses = {
        row
        for batch in batches(morpheme_ids)
        for row in Use.objects.filter(morpheme__in=batch).values_list("entry", "attestation")
    }
    entry_ids = {entry_id for entry_id, _attestation_id in uses}
    token_ids = tokens_of(sorted({attestation_id for _entry_id, attestation_id in uses if attestation_id}))
    # Two opinions that differed only in what is now one sense agree.
    entry_ids.update(lexicon.standings.filter(status=Status.DISPUTED).values_list("pk", flat=True))
    disputed = TokenStanding.objects.filter(text__in=lexicon.texts.all(), status=Status.DISPUTED)
    token_ids += disputed.values_list("pk", flat=True)
    entry_ids |= refresh_tokens(lexicon, tally, token_ids, is_news=False)
    return refresh(lexicon, tally, sorted(entry_ids), is_news=False)


def tokens_of(attestation_ids: Iterable[int]) -> list[int]:
    """In the order of their attestations, which those that take their place then keep."""
    standings = TokenStanding.objects.order_by("attestation", "pk").values_list("pk", flat=True)
    return [pk for batch in batches(attestation_ids) for pk in standings.filter(attestation__in=batch)]
