"""Find neighbouring words by a pattern, such as `PFV RL-*`.

Spaces part the terms. Each matches a word's whole spelling, or its gold's whole analysis or gloss line.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext as _

from annotation.models.bulk import BATCH
from annotation.models.lookups import Glob
from annotation.models.tokens import Attestation
from lexicon.messages import UserError
from lexicon.models import Lexicon, entry_key
from lexicon.spelling import normal
from lexicon.text_models import Token

WILDCARD = "*"
MAX_TERMS = 6
MAX_WILDCARDS = 4  # in one term
# The tokens of a term are counted only this far, to choose the rarest.
_COMMON = 5000

_Ids = Collection[int] | QuerySet[Any, int]


@dataclass(frozen=True)
class _Term:
    """The entries that it spells, and the attested analyses that it matches, with their entries."""

    spelt: _Ids
    attestations: _Ids
    attested: _Ids

    def condition(self) -> Q:
        # The first half is implied by the second, and lets the index of tokens by entry do the work.
        of_its_entries = Q(entry__in=self.spelt) | Q(entry__in=self.attested)
        return of_its_entries & (Q(entry__in=self.spelt) | Q(standing__attestation__in=self.attestations))


def terms_in(pattern: str) -> list[str]:
    terms = normal(pattern).split()
    if not 0 < len(terms) <= MAX_TERMS:
        raise UserError(_("A pattern has from 1 to %(most)d words.") % {"most": MAX_TERMS})
    if any(term.count(WILDCARD) > MAX_WILDCARDS for term in terms):
        raise UserError(_("A word of a pattern has at most %(most)d stars.") % {"most": MAX_WILDCARDS})
    return terms


def tokens_starting(lexicon: Lexicon, pattern: str) -> QuerySet[Token]:
    """The first word of each place that matches. Punctuation between two words does not part them."""
    words = Token.objects.filter(entry__isnull=False, deleted=False)
    terms = terms_in(pattern)
    conditions = {at: _term(lexicon, term).condition() for at, term in enumerate(terms) if term.strip(WILDCARD)}
    # The search starts from the rarest term, and looks only at its neighbours.
    start = next(iter(conditions), 0)
    if len(conditions) > 1:
        start = min(conditions, key=lambda at: words.filter(conditions[at])[:_COMMON].count())
    found = words.filter(conditions.get(start, Q(entry__lexicon=lexicon)))
    for at in set(range(len(terms))) - {start}:
        neighbour = word_beside(at - start, OuterRef(OuterRef("sentence")), OuterRef(OuterRef("position")), "pk")
        found = found.filter(Exists(Token.objects.filter(conditions.get(at, Q()), pk=neighbour)))
    if start:
        first = word_beside(-start, OuterRef("sentence"), OuterRef("position"), "pk")
        found = Token.objects.filter(pk__in=found.values(first=first))
    return found.order_by("pk")


def word_beside(distance: int, sentence: OuterRef, position: OuterRef, field: str) -> Subquery:
    """A field of the word that stands `distance` words later in the sentence, or earlier if that is negative."""
    words = Token.objects.filter(sentence=sentence).exclude(entry=None)
    if distance > 0:
        words = words.filter(position__gt=position).order_by("position")
    else:
        words = words.filter(position__lt=position).order_by("-position")
    return Subquery(words.values(field)[abs(distance) - 1 : abs(distance)])


def _term(lexicon: Lexicon, term: str) -> _Term:
    # No spelling starts with a sign, so `-an` is not the word *an*.
    entries = lexicon.entries.none() if term[0] in "-=" else lexicon.entries.filter(Glob(F("key"), entry_key(term)))
    attestations = lexicon.attestations.filter(Glob(F("analysis"), term) | Glob(F("morph_gloss"), term), tokens__gt=0)
    attestation_ids = _ids(attestations, "pk")
    attested = _ids(Attestation.objects.filter(pk__in=attestation_ids), "entry")
    return _Term(_ids(entries, "pk"), attestation_ids, attested)


def _ids(rows: QuerySet[Any], field: str) -> _Ids:
    """A few are read now, so that each later query need not search the lexicon for them again."""
    ids = rows.order_by().values_list(field, flat=True)
    few = list(ids[: BATCH + 1])
    return few if len(few) <= BATCH else ids
