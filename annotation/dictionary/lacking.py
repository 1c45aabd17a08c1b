"""The stems, affixes and senses that gold uses and the dictionary lacks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, Min, Q, QuerySet, Sum

from annotation.inventory import listing
from annotation.inventory.lookup import form_key
from annotation.models import TokenStanding, Use
from annotation.texts.concordance import Occurrence, occurrences
from lexicon.models import Entry, Lexicon
from lexicon.morpheme_models import Allomorph, Morpheme, Sense
from lexicon.spelling import fold
from lexicon.text_models import Token

MAX_EXAMPLE_WORDS = 3
SAMPLED_ENTRIES = 5000


class Key(NamedTuple):
    morpheme_id: int
    sense_id: int | None  # None if gold never glosses the morpheme


@dataclass
class Lack:
    morpheme: Morpheme
    sense: Sense | None
    counts: listing.Counts
    words: list[str]
    sentence: Occurrence | None
    headwords: list[Morpheme]  # those that its sense may belong to

    @property
    def name(self) -> str:
        return f"{self.morpheme.pk}-{self.sense.pk if self.sense else ''}"


def uses_lacking(lexicon: Lexicon) -> QuerySet[Use]:
    is_lacking = Q(sense__in_dictionary=False) | Q(sense=None, morpheme__in_dictionary=False)
    return Use.objects.filter(is_lacking, morpheme__lexicon=lexicon, entry__is_sentence=False)


def lacking(lexicon: Lexicon) -> list[Key]:
    """The commonest first."""
    tokens, words = Sum("attestation__tokens", default=0), Count("entry", distinct=True)
    rows = uses_lacking(lexicon).values("morpheme", "sense").annotate(tokens=tokens, words=words)
    keys = [Key(row["morpheme"], row["sense"]) for row in rows.order_by("-tokens", "-words", "morpheme", "sense")]
    glossed = {key.morpheme_id for key in keys if key.sense_id}
    return [key for key in keys if key.sense_id or key.morpheme_id not in glossed]


def described(keys: Sequence[Key]) -> list[Lack]:
    """For one page of them."""
    morphemes = listing.with_details(Morpheme.objects.all()).in_bulk({key.morpheme_id for key in keys})
    senses = {sense.pk: sense for morpheme in morphemes.values() for sense in morpheme.senses.all()}
    of_morphemes, of_senses = listing.count_uses(morphemes)
    counts = {key: of_senses[key.sense_id] if key.sense_id else of_morphemes[key.morpheme_id] for key in keys}
    examples = {key: list(counts[key].entry_ids)[:MAX_EXAMPLE_WORDS] for key in keys}
    words = dict(
        Entry.objects.filter(pk__in={pk for each in examples.values() for pk in each}).values_list("pk", "text")
    )
    attested = {key: next(iter(counts[key].attestations), 0) for key in keys}
    sentences = _first_occurrences(set(attested.values()))
    alike = headwords_like(list(morphemes.values()))
    return [
        Lack(
            morphemes[key.morpheme_id],
            senses.get(key.sense_id or 0),
            counts[key],
            [words[pk] for pk in examples[key]],
            sentences.get(attested[key]),
            alike[key.morpheme_id] if key.sense_id else [],
        )
        for key in keys
    ]


def headwords_like(morphemes: Sequence[Morpheme]) -> dict[int, list[Morpheme]]:
    """For each, the dictionary's morphemes of its kind and form, with their senses. It is the first, if it is one."""
    lexicon_ids, keys = {each.lexicon_id for each in morphemes}, {form_key(each.form) for each in morphemes}
    forms = Allomorph.objects.filter(lexicon__in=lexicon_ids, key__in=keys)
    listed = Morpheme.objects.filter(pk__in=forms.values("morpheme"), in_dictionary=True).order_by("pk")
    by_form = defaultdict(list)
    for each in listing.with_details(listed.select_related("entry").defer("entry__original")):
        by_form[fold(each.form), each.kind].append(each)
    return {each.pk: sorted(by_form[fold(each.form), each.kind], key=lambda other: other != each) for each in morphemes}


def _first_occurrences(attestation_ids: set[int]) -> dict[int, Occurrence]:
    standings = TokenStanding.objects.filter(attestation__in=attestation_ids).values("attestation")
    firsts = dict(standings.annotate(first=Min("pk")).values_list("first", "attestation"))
    return {firsts[each.token_id]: each for each in occurrences(list(Token.objects.filter(pk__in=firsts)))}


def parts_of_speech(lexicon: Lexicon) -> list[str]:
    """Some that the dictionary has used lately, to offer as one types."""
    latest = lexicon.entries.order_by("-pk").values_list("pos", flat=True)[:SAMPLED_ENTRIES]
    return sorted({each.strip() for pos in latest for each in pos.split(";")} - {""})
