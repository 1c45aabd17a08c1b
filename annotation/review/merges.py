"""What becomes of an entry that is merged into another, and of its gold, its tokens and its notes.

The action's `data` has what an undo needs. Once entry 7 has gone into 3, with two tokens and a note, that is:

    {"entry": 7, "into": 3, "moved": {"tokens": [41, 96], "notes": [5]}}
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from annotation.inventory.changing import edit_entry
from annotation.models import Action, Decision, Note, Standing, Status, Tally
from annotation.models.bulk import batches
from annotation.review.attested import is_among
from annotation.review.gold import MAX_CHOICES
from annotation.review.token_standings import refresh_tokens, surviving_entry
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.text_models import Token


def retire(action: Action, entry_id: int, into_id: int) -> None:
    """Delete the entry, unless that would lose work: it then stays as a word form. Call `follow_merges` afterwards.

    A decision is about one spelling, so gold and tokens go along only if both are spelt alike.
    """
    gone, kept = (Standing.objects.select_related("entry").get(pk=pk) for pk in (entry_id, into_id))
    entry, fold = gone.entry, action.lexicon.writing_system.fold
    is_unsettled = gone.status in (Status.PENDING, Status.DISPUTED)
    can_move = fold(entry.text) == fold(kept.entry.text) and kept.status not in (Status.PENDING, Status.DISPUTED)
    action.data |= {"entry": entry_id, "into": into_id}
    if is_unsettled or (not can_move and (gone.gold or entry.tokens.filter(deleted=False).exists())):
        edit_entry(action, entry, is_headword=False)
    else:
        edit_entry(action, entry, deleted=True)
        _join_gold(action, gone, kept)
        tokens = entry.tokens.values_list("pk", flat=True) if can_move else ()
        action.data["moved"] = {"tokens": list(tokens), "notes": list(entry.notes.values_list("pk", flat=True))}
    action.save(update_fields=["data"])


def _join_gold(action: Action, gone: Standing, kept: Standing) -> None:
    if new := [choice for choice in gone.gold if not is_among(choice, kept.gold)]:
        choices = [*(choice for choice in kept.gold if not is_among(choice, new)), *new]
        if len(choices) > MAX_CHOICES:
            raise UserError(_("Together they have more than %(most)d analyses.") % {"most": MAX_CHOICES})
        values = {"kind": Decision.Kind.SETTLED, "by_curator": True, "policy": action.lexicon.policy}
        action.decisions.create(entry=kept.entry, choices=choices, spelling=kept.entry.normal, **values)


def follow_merges(lexicon: Lexicon, tally: Tally, action_ids: Sequence[int], undone: bool = False) -> set[int]:
    """Move the tokens and notes, or move them back. Call it inside `locked`, and refresh the entries returned."""
    merges = Action.objects.filter(data__has_key="moved")
    chosen = [merge for batch in batches(action_ids) for merge in merges.filter(pk__in=batch)]
    entry_ids = set()
    for merge in sorted(chosen, key=lambda each: each.pk, reverse=undone):
        moved, gone, kept = merge.data["moved"], merge.data["entry"], surviving_entry(merge.data["into"])
        source, target = (kept, gone) if undone else (gone, kept)
        Note.objects.filter(pk__in=moved["notes"], entry=source).update(entry=target)
        for batch in batches(moved["tokens"]):
            Token.objects.filter(pk__in=batch, entry=source).update(entry=target)
        decided = Decision.on_tokens.filter(entry=gone).values_list("token", flat=True)
        entry_ids |= {gone, kept, *refresh_tokens(lexicon, tally, sorted({*moved["tokens"], *decided}), is_news=False)}
    return entry_ids
