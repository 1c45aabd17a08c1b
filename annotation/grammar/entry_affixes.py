"""The dictionary's affixes as rows of the grammar. They are not stored there, so they are always as their entries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from annotation.engines.grammar import Row
from lexicon.analysis import Kind, is_copy_pattern, is_zero
from lexicon.models import Lexicon
from lexicon.morpheme_models import Allomorph, Sense

# The table's name for each kind that it has.
AFFIX_TYPES = {
    Kind.PREFIX: "prefix", Kind.SUFFIX: "suffix", Kind.INFIX: "infix", Kind.CIRCUMFIX: "circumfix",
    Kind.PROCLITIC: "proclitic", Kind.ENCLITIC: "clitic",
}  # fmt: skip


def dictionary_rows(lexicon: Lexicon, edited_away: Sequence[Row]) -> Iterator[Row]:
    """One for each allomorph in each sense, but for those that an expert has changed or removed in the grammar."""
    affixes = lexicon.morphemes.filter(kind__in=AFFIX_TYPES, in_dictionary=True)
    glosses = defaultdict(list)
    senses = Sense.objects.filter(morpheme__in=affixes, in_dictionary=True).order_by("position", "pk")
    for morpheme_id, gloss in senses.values_list("morpheme", "gloss"):
        glosses[morpheme_id].append(gloss)
    allomorphs = Allomorph.objects.filter(morpheme__in=affixes, is_listed=True).order_by("morpheme", "pk")
    for morpheme_id, kind, form in allomorphs.values_list("morpheme", "morpheme__kind", "form"):
        affix_type, own = AFFIX_TYPES[Kind(kind)], glosses[morpheme_id] or [""]
        gone = {row["gloss"] for row in edited_away if (row["form"], row["type"]) == (form, affix_type)}
        # If the entry's gloss has changed since, the expert's row still stands in its place.
        is_replaced = bool(gone) and gone.isdisjoint(own)
        if not (is_replaced or is_zero(form) or is_copy_pattern(form)):
            yield from ({"form": form, "type": affix_type, "gloss": gloss} for gloss in own if gloss not in gone)
