"""Find where in a text there is still work for a person."""

from django.contrib.auth.models import User
from django.db.models import Exists, Min, OuterRef, Q

from annotation.access import role_in
from annotation.models import Decision, Status
from annotation.models.bulk import batches
from annotation.models.tokens import TokenStanding
from lexicon.models import Role
from lexicon.text_models import Text, Token

# A search starts at the oldest token of so many sentences, of which one is likely to be as it was loaded.
NEAR_SENTENCES = 20


def next_waiting(text: Text, user: User, first: int = 1) -> int | None:
    """The number of a sentence, from `first` on, with a word that waits for this person."""
    own = Exists(Decision.on_tokens.filter(token=OuterRef("pk"), action__user=user, action__undone=False))
    theirs = Q() if role_in(text.lexicon, user) >= Role.CURATOR else Q(blind=False)
    waiting = [Q(status=Status.NONE), Q(theirs, status=Status.DISPUTED), Q(~own, status=Status.PENDING)]
    numbers = [*_first_as_loaded(text, waiting, first), *_in_reworded(text, waiting, first)]
    return min(numbers, default=None)


def next_disputed(text: Text, first: int) -> Token | None:
    """From the sentence `first` on, or else from the start."""
    disputed = text.token_standings.filter(status=Status.DISPUTED).select_related("token__sentence")
    disputed = disputed.order_by("token__sentence__number", "token__position")
    found = disputed.filter(token__sentence__number__gte=first).first() or disputed.first()
    return found.token if found else None


def _first_as_loaded(text: Text, conditions: list[Q], first: int) -> list[int]:
    """A load numbers tokens in the order of the text, so an index finds the first of each kind."""
    standings = text.token_standings.filter(token__sentence__number__gte=first).order_by("pk")
    near = text.sentences.filter(number__gte=first, number__lt=first + NEAR_SENTENCES)
    start = Token.objects.filter(sentence__in=near).aggregate(least=Min("pk"))["least"]
    for least in (start or 0, 0):
        found = [
            standings.filter(each, pk__gte=least).values_list("token__sentence__number", flat=True).first()
            for each in conditions
        ]
        if any(found):
            return [number for number in found if number]
    return []


def _in_reworded(text: Text, conditions: list[Q], first: int) -> list[int]:
    """Tokens that an edit added are out of that order."""
    edits = text.edits.filter(after__has_key="tokens", sentence__number__gte=first)
    numbers = []
    for batch in batches(set(edits.values_list("sentence", flat=True))):
        standings = TokenStanding.objects.filter(Q(*conditions, _connector=Q.OR), token__sentence__in=batch)
        numbers.append(standings.aggregate(least=Min("token__sentence__number"))["least"])
    return [number for number in numbers if number]
