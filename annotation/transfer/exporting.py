"""Write a lexicon's gold, and on request its other entries, in any format."""

from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

from django.db.models import Q
from django.utils.translation import gettext as _

from annotation.access import hides_proposal
from annotation.grammar.editing import analyzer_class_of, base_pack, current_pack
from annotation.inventory.headword_records import HeadwordRecords, deleted_lift_ids
from annotation.learning import deep_roots
from annotation.models import Standing, Status
from annotation.models.bulk import batches
from annotation.review.standings import first_answer
from annotation.transfer import morpheme_table, proposal_codes
from lexicon.formats.originals import from_stored
from lexicon.formats.records import EDITABLE, About, Record, Writer
from lexicon.formats.writing import WRITERS
from lexicon.messages import UserError
from lexicon.models import Lexicon


def writers(lexicon: Lexicon) -> dict[str, Writer]:
    """The formats that suit the lexicon: marked text has no morphs to write."""
    if analyzer_class_of(lexicon).has_morphs:
        return WRITERS | {"morphemes": morpheme_table.writer(lexicon)}
    suited = ("tsv", "jsonl", "csv", "xlsx", "lift", "lift-folder", "lift-changes", "toolbox")
    return {name: WRITERS[name] for name in suited} | analyzer_class_of(lexicon).writers(current_pack(lexicon))


def writer_named(lexicon: Lexicon, name: str) -> Writer:
    offered = writers(lexicon)
    if name not in offered:
        message = _("This lexicon has no format “%(name)s”. Its formats are: %(names)s.")
        raise UserError(message % {"name": name, "names": ", ".join(offered)})
    return offered[name]


def export(lexicon: Lexicon, file: BinaryIO, format_name: str = "tsv", *, everything: bool = False) -> None:
    writer = writer_named(lexicon, format_name)
    found, described = records(lexicon, writer, everything=everything), about(lexicon, writer.gives_back)
    if everything and format_name in proposal_codes.CODED_FORMATS:
        found = map(proposal_codes.with_code, found)
        described = replace(described, extra_columns=(*described.extra_columns, proposal_codes.COLUMN))
    if format_name == "tsv" and (column := deep_roots.column_name(lexicon)):
        found = deep_roots.with_column(lexicon, found)
        described = replace(described, extra_columns=(*described.extra_columns, column))
    writer.write(found, described, file)


def about(lexicon: Lexicon, source_format: str = "") -> About:
    entries = lexicon.entries.filter(deleted=False)
    has_sentences = entries.filter(is_sentence=True).exists()
    return About(
        name=lexicon.name,
        language_code=base_pack(lexicon).code,
        frame=lexicon.frames.filter(format=source_format).values_list("text", flat=True).first() or "",
        extra_columns=tuple(lexicon.extra_columns),
        has_words=not has_sentences or entries.filter(is_sentence=False).exists(),
        has_sentences=has_sentences,
        writing_system=lexicon.writing_system,
        deleted_ids=deleted_lift_ids(lexicon) if source_format == "lift" else frozenset(),
    )


def records(lexicon: Lexicon, writer: Writer = WRITERS["tsv"], *, everything: bool = False) -> Iterator[Record]:
    """One record for each gold analysis; with `everything`, also one for each other entry, with its first proposal.

    Without it, a dictionary has all the headwords and no word forms.
    """
    standings = lexicon.standings.order_by("pk").select_related("entry__proposal" if everything else "entry")
    standings = standings.exclude(status=Status.DELETED)
    if not everything:
        standings = standings.filter(Q(entry__is_headword=True) if writer.is_dictionary else Q(status=Status.GOLD))
    headwords = HeadwordRecords(lexicon, writer.gives_back)
    for batch in batches(standings.iterator(chunk_size=1000)):
        found = {standing.pk: record_of(standing, writer.gives_back) for standing in batch}
        found = headwords.completed(found) if writer.is_dictionary else found
        for standing in batch:
            entry, record = standing.entry, found[standing.pk]
            for choice in standing.gold:
                yield replace(record, **choice | {"root": choice["root"] or entry.root})
            if not standing.gold:
                # The root stays the dictionary's, so that a guess cannot be loaded back as a fact.
                first = first_answer(entry) if everything and not hides_proposal(lexicon, standing) else {}
                yield replace(record, analysis=first.get("analysis", ""), morph_gloss=first.get("morph_gloss", ""))


def record_of(standing: Standing, source_format: str = "") -> Record:
    """The entry with its status, and no analysis yet."""
    entry = standing.entry
    return Record(
        id=entry.uid,
        is_sentence=entry.is_sentence,
        status=standing.status,
        extra=entry.extra,
        dictionary_root=entry.root,
        original=from_stored(entry.original).get(source_format) if source_format else None,
        **{name: getattr(entry, name) for name in EDITABLE},
    )
