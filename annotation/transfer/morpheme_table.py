"""Write the inventory as a table."""

import codecs
import csv
from collections.abc import Iterator
from typing import BinaryIO

from annotation.inventory import listing
from annotation.inventory.rows import listed
from lexicon.formats.records import Writer
from lexicon.messages import gettext_noop
from lexicon.models import Lexicon
from lexicon.morpheme_models import Sense

COLUMNS = ("form", "kind", "gloss", "pos", "allomorphs", "words", "tokens", "in_dictionary")


def writer(lexicon: Lexicon) -> Writer:
    """It has no use for the entries' records."""
    title = gettext_noop("Morphemes (TSV, one row for each sense)")
    return Writer(
        title, "morphemes.tsv", "text/tab-separated-values", lambda _records, _about, file: write(lexicon, file)
    )


def write(lexicon: Lexicon, file: BinaryIO) -> None:
    table = csv.writer(codecs.getwriter("utf-8")(file), delimiter="\t", lineterminator="\n")
    table.writerow(COLUMNS)
    table.writerows(_rows(lexicon))


def _rows(lexicon: Lexicon) -> Iterator[tuple[str | int, ...]]:
    """One for each sense. A morpheme that has none has one row, with no gloss."""
    morphemes = listing.with_details(listing.morphemes(lexicon).order_by("pk"))
    for each in listed(morphemes.iterator(chunk_size=500)):
        morpheme = each.morpheme
        senses = each.senses or [(Sense(in_dictionary=morpheme.in_dictionary), each.counts)]
        for sense, counts in senses:
            described = (morpheme.form, morpheme.kind, sense.gloss, sense.pos, "; ".join(each.allomorphs))
            yield (*described, counts.words, counts.tokens, "true" if sense.in_dictionary else "false")
