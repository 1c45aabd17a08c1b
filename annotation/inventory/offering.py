"""What the inventory offers to somebody who is typing an analysis. Nothing here is saved."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, Sum

from annotation.inventory import listing
from annotation.inventory.finding import find_morphs, forms_to_read
from annotation.inventory.lookup import Inventory, form_key
from annotation.inventory.naming import sense_named_by
from annotation.models.lookups import starts_with
from annotation.models.morphs import Use
from lexicon.analysis import GlossedWord, Kind, Morph, grammatical_labels, has_label
from lexicon.models import Lexicon
from lexicon.morpheme_models import Allomorph, Morpheme, Sense

MAX_SENSES = 30
MAX_COMPLETIONS = 8
MAX_CONSIDERED = 60
MAX_MORPH_LETTERS = 12


@dataclass(frozen=True)
class Offer:
    """A form in one of its senses, and how often gold has that. A morpheme that has no sense is offered with none."""

    form: str
    morpheme: Morpheme
    sense: Sense | None
    uses: int


@dataclass(frozen=True)
class Outlook:
    """For one morph: what it could be, and what saving it with its present gloss would make of it."""

    offers: list[Offer]
    sense: Sense | None  # None if it has no gloss, or a new one
    is_new_morpheme: bool
    names: Sense | None  # the dictionary's sense that the new gloss would become the short gloss of


def outlooks(lexicon: Lexicon, word: GlossedWord, entry_id: int, picked: Collection[int] = ()) -> list[Outlook]:
    """Each morph is offered the senses of its homographs of the same kind, the most used first."""
    inventory = Inventory(lexicon)
    inventory.read(forms_to_read(word))
    homographs = [
        [each for each in inventory.spelt(morph.form) if _may_be(morph, each.morpheme, entry_id, len(word.morphs))]
        for morph in word.morphs
    ]
    found = find_morphs(inventory, word, entry_id, picked)
    offers = _offers(lexicon, [*(each for row in homographs for each in row), *(each for each, _sense in found)])
    result = []
    for alike, (allomorph, sense) in zip(homographs, found, strict=True):
        # A circumfix, or the second root of a compound, is found though it is written as an affix.
        morpheme_ids = {each.morpheme_id for each in (*alike, allomorph)}
        own = {each.sense.pk: each for each in offers if each.sense and each.morpheme.pk in morpheme_ids}
        new = sense if sense and inventory.survivor(sense).pk not in own else None
        used = {pk for pk, each in own.items() if each.uses}
        result.append(
            Outlook(
                offers=sorted(own.values(), key=lambda each: -each.uses)[:MAX_SENSES],
                sense=inventory.survivor(sense) if sense and not new else None,
                is_new_morpheme=all(each.morpheme.pk not in morpheme_ids for each in offers),
                names=sense_named_by(new, inventory.senses_of(new.morpheme), used) if new else None,
            )
        )
    return result


def _may_be(morph: Morph, morpheme: Morpheme, entry_id: int, morph_count: int) -> bool:
    """The entry `-an` is the suffix itself, though its analysis has no hyphen."""
    return morpheme.kind == morph.kind or (morph_count == 1 and morpheme.entry_id == entry_id)


def _offers(lexicon: Lexicon, allomorphs: Iterable[Allomorph]) -> list[Offer]:
    """Of those that people can see: what was undone, or what only a blind opinion has, is left out."""
    saved = list(dict.fromkeys(each for each in allomorphs if each.pk))
    ids = {each.morpheme_id for each in saved}
    # A derived headword is no morpheme until gold uses it as one, but its senses are on offer.
    has_senses = Exists(Sense.objects.filter(morpheme=OuterRef("pk"), in_dictionary=True))
    shown = (listing.morphemes(lexicon) | lexicon.morphemes.filter(has_senses)).filter(pk__in=ids)
    morphemes = {each.pk: each for each in listing.with_details(shown)}
    # A decided entry counts once, and an analysis in the texts as often as tokens have it.
    uses = Use.objects.filter(morpheme__in=morphemes).values_list("sense")
    counted = uses.annotate(words=Count("pk", filter=Q(attestation=None)), tokens=Sum("attestation__tokens", default=0))
    counts = {sense_id: words + tokens for sense_id, words, tokens in counted if sense_id}
    return [
        Offer(allomorph.form, morpheme, sense, counts.get(sense.pk, 0) if sense else 0)
        for allomorph in saved
        if (morpheme := morphemes.get(allomorph.morpheme_id))
        for sense in tuple(morpheme.senses.all()) or (None,)
    ]


def completions(lexicon: Lexicon, word: str, before: str, typed: str, kinds: Collection[Kind]) -> list[Offer]:
    """The morphemes that begin as `typed` does. `before` is the word's letters in the morphs before this one.

    Those that go on spelling the word come first, then those that stand anywhere in it; of each, those
    that gold has used, and the longest.
    """
    word, before, typed = form_key(word), form_key(before) if before else "", form_key(typed) if typed else ""
    rest = word.removeprefix(before)
    # With nothing typed yet, only what is left of the word is a clue.
    clue = word if typed else rest
    runs = {clue[start:end] for start in range(len(clue)) for end in range(start + 1, start + MAX_MORPH_LETTERS + 1)}
    allomorphs = lexicon.allomorphs.filter(is_listed=True, morpheme__kind__in=kinds).order_by("key", "pk")
    found = list(allomorphs.filter(key__in=sorted(run for run in runs if run.startswith(typed))[:900]))
    if typed:
        found += allomorphs.filter(starts_with("key", typed), morpheme__is_complex=False)[:MAX_CONSIDERED]

    def fit(offer: Offer) -> tuple[int, ...]:
        key = form_key(offer.form)
        goes_on = rest.startswith(key)
        is_ending = key == rest and offer.morpheme.kind in (Kind.SUFFIX, Kind.ENCLITIC)
        return key == typed, is_ending, goes_on, key in word, offer.uses > 0, len(key) * goes_on, offer.uses

    return sorted(_offers(lexicon, found), key=fit, reverse=True)[:MAX_COMPLETIONS]


def new_labels(lexicon: Lexicon, glosses: Sequence[str]) -> list[str]:
    """Those of their grammatical labels that no sense has yet. `3sg` beside `3SG` is probably a slip."""
    known = listing.senses().filter(morpheme__lexicon=lexicon).order_by().values_list("gloss", flat=True).distinct()
    labels = dict.fromkeys(label for gloss in glosses for label in grammatical_labels(gloss))
    return [
        label for label in labels if not any(has_label(each, label) for each in known.filter(gloss__contains=label))
    ]
