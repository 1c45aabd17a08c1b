"""Draw a random sample, hand it out for review, and tell from it how good the rest is."""

import math
import random
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass

from django.contrib.auth.models import User
from django.db.models import Exists, Max, OuterRef, QuerySet
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.models import Decision, Draw, Skip, SpotCheck, Standing, Status
from annotation.models.bulk import batches
from annotation.models.locks import locked
from annotation.review import queue
from annotation.review.gold import answer_of
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

MAX_DRAWN = 1000
# 95% of a normal distribution lies within this many standard deviations.
_Z = 1.959964
_ONE_BY_ONE = (Decision.Kind.ACCEPTED, Decision.Kind.CORRECTED, Decision.Kind.SETTLED)


@dataclass(frozen=True)
class Result:
    """With 91 `right` of 100 `checked`, the `share` is 0.91, and the truth lies from 0.84 (`low`) to 0.95 (`high`)."""

    spot_check: SpotCheck
    right: int
    checked: int
    skipped: int  # also those in dispute
    left: int

    @property
    def size(self) -> int:
        return self.checked + self.skipped + self.left

    @property
    def share(self) -> float | None:
        return self.right / self.checked if self.checked else None

    @property
    def low(self) -> float:
        return interval(self.right, self.checked)[0]

    @property
    def high(self) -> float:
        return interval(self.right, self.checked)[1]


def interval(right: int, checked: int) -> tuple[float, float]:
    """Wilson's 95% interval, which holds up for shares near 1 too."""
    if not checked:
        return 0, 1
    centre = right + _Z**2 / 2
    spread = _Z * math.sqrt(right * (checked - right) / checked + _Z**2 / 4)
    return max(0, (centre - spread) / (checked + _Z**2)), min(1, (centre + spread) / (checked + _Z**2))


def draw(lexicon: Lexicon, user: User, of: str, filters: queue.Filters, size: int, seed: int) -> SpotCheck:
    """The same seed draws the same sample from the same entries."""
    require(lexicon, user, Role.ANNOTATOR)
    among = queue.filtered(lexicon, user, filters)
    if of == SpotCheck.Of.BULK:
        among, tested = among.filter(status=Status.GOLD, origin=Decision.Kind.BULK), "gold"
    else:
        among, tested = among.filter(status=Status.PROPOSED), "entry__proposal__answers"
    with locked(lexicon) as tally:
        population = list(among.order_by("pk").values_list("pk", flat=True))
        if not population:
            raise UserError(_("There is no such entry to draw."))
        drawn = random.Random(seed).sample(population, min(size, MAX_DRAWN, len(population)))
        spot_check = SpotCheck.objects.create(
            lexicon=lexicon,
            user=user,
            of=of,
            filters={name: value for name, value in asdict(filters).items() if value and name != "status"},
            seed=seed,
            population=len(population),
            model_number=tally.model_number,
            last_action=lexicon.actions.aggregate(last=Max("pk"))["last"] or 0,
        )
        for batch in batches(drawn):
            frozen = dict(Standing.objects.filter(pk__in=batch).values_list("pk", tested))
            Draw.objects.bulk_create(Draw(spot_check=spot_check, entry_id=pk, frozen=frozen[pk]) for pk in batch)
            # A skip from before the draw says nothing of this sample.
            Skip.objects.filter(entry__in=batch, user=user).delete()
    return spot_check


def _draws(spot_check: SpotCheck) -> QuerySet[Draw]:
    return spot_check.draws.filter(entry__deleted=False).order_by("pk")


def _looks(spot_check: SpotCheck) -> QuerySet[Decision]:
    """Only a decision on the one entry is a check of it. Accepting it in bulk, or loading it, is not."""
    return Decision.objects.filter(action__gt=spot_check.last_action, action__undone=False, kind__in=_ONE_BY_ONE)


def to_check(spot_check: SpotCheck, user: User, on_screen: Collection[int]) -> list[Draw]:
    """In the order drawn, so that those checked so far are a random sample too. What was skipped comes last."""
    looks = _looks(spot_check).filter(entry=OuterRef("entry"))
    is_sealed_from_user = Exists(Standing.objects.filter(pk=OuterRef("entry"), blind=True, status=Status.PENDING))
    waiting = _draws(spot_check).filter(
        ~Exists(looks) | (is_sealed_from_user & ~Exists(looks.filter(action__user=user)))
    )
    waiting = waiting.alias(is_skipped=Exists(Skip.objects.filter(entry=OuterRef("entry"), user=user)))
    return list(waiting.exclude(entry__in=on_screen).order_by("is_skipped", "pk")[: queue.PAGE])


def result_of(spot_check: SpotCheck) -> Result:
    """What was frozen is right if its analyses are among those that the reviewer holds. Glosses are not counted."""
    sample = _draws(spot_check).values("entry")
    looks = dict(_looks(spot_check).filter(entry__in=sample).order_by("pk").values_list("entry", "choices"))
    skips = set(Skip.objects.filter(entry__in=sample).values_list("entry", flat=True))
    columns = ("entry", "frozen", "entry__standing__status", "entry__standing__blind")
    outcomes: list[bool] = []
    skipped = left = 0
    for entry_id, frozen, status, is_blind in _draws(spot_check).values_list(*columns):
        if status == Status.DISPUTED or (entry_id in skips and entry_id not in looks):
            skipped += 1
        elif entry_id not in looks or (is_blind and status == Status.PENDING):
            left += 1  # A count that moved would give a blind opinion away.
        else:
            outcomes.append(answer_of(frozen[:1]) <= answer_of(looks[entry_id]))
    return Result(spot_check, sum(outcomes), len(outcomes), skipped, left)


def results(lexicon: Lexicon, most: int) -> Sequence[Result]:
    return [result_of(each) for each in lexicon.spot_checks.select_related("user").order_by("-pk")[:most]]


def latest_result(lexicon: Lexicon, of_all_proposals: bool = False) -> Result | None:
    """The newest that has been checked at all; or the newest finished one that speaks for every undecided entry."""
    for spot_check in lexicon.spot_checks.order_by("-pk"):
        if of_all_proposals and (spot_check.of != SpotCheck.Of.PROPOSALS or spot_check.filters):
            continue
        result = result_of(spot_check)
        if result.checked and not (of_all_proposals and result.left):
            return result
    return None
