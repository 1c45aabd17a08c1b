"""One change to the dictionary: a curator's action, which the gold, the grammar and the model then follow."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.contrib.auth.models import User

from annotation.access import require
from annotation.engines.packs import check_pack
from annotation.grammar.editing import current_pack
from annotation.inventory.headwords import follow_headwords
from annotation.models import Action, Tally
from annotation.models.locks import locked
from annotation.review.follow_up import FollowUp
from annotation.review.following import follow_morphemes
from annotation.review.merges import follow_merges
from annotation.review.standings import refresh
from lexicon.models import Lexicon, Role


@dataclass
class Change:
    action: Action
    tally: Tally
    morphemes: set[int] = field(default_factory=set)  # whose uses must be derived again

    @property
    def recorded(self) -> Action | None:
        """Once it has ended: nothing, if all was as wanted before."""
        return self.action if self.action.pk else None


@contextmanager
def changing(lexicon: Lexicon, user: User, kind: Action.Kind, summary: str = "") -> Iterator[Change]:
    require(lexicon, user, Role.CURATOR)
    with locked(lexicon) as tally:
        action = Action.objects.create(lexicon=lexicon, user=user, kind=kind, summary=summary[:200])
        yield (change := Change(action, tally))
        edited = sorted(set(action.entry_edits.values_list("entry", flat=True)))
        if not edited and not action.morpheme_edits.exists():
            action.delete()
            return
        gold_changed = follow_morphemes(lexicon, tally, change.morphemes | follow_headwords(lexicon, edited))
        gold_changed += refresh(lexicon, tally, sorted({*edited, *follow_merges(lexicon, tally, [action.pk])}))
        check_pack(current_pack(lexicon))  # It has the dictionary's affixes.
    # Only a training gives the glosser a new sense.
    FollowUp(gold_changed, edited, must_train=True).run(lexicon, user)
