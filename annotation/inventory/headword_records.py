"""What a dictionary's writer is told of a headword besides its fields: its senses, and its kind of affix."""

import uuid
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from annotation.inventory.naming import gloss_for
from annotation.models import MorphemeEdit
from annotation.models.bulk import batches
from lexicon.analysis import Affix, Kind
from lexicon.formats.entries import joined
from lexicon.formats.lift.surround import ids_in
from lexicon.formats.originals import from_stored
from lexicon.formats.records import Original, Record, SenseRecord
from lexicon.formats.xml_files import parse
from lexicon.models import Lexicon
from lexicon.morpheme_models import Morpheme, Sense
from lexicon.spelling import normal

# Where a dictionary's name for it is not the kind's. FLEx has no type for a reduplicant.
_AFFIX_TYPES = {Kind.ENCLITIC.value: "clitic", Kind.REDUPLICANT.value: "prefix"}


class HeadwordRecords:
    def __init__(self, lexicon: Lexicon, source_format: str) -> None:
        self.lexicon, self.source_format = lexicon, source_format
        self.merged = _merged_records(lexicon, source_format) if source_format else {}

    def completed(self, records: Mapping[int, Record]) -> dict[int, Record]:
        """For one batch of records, by their entries."""
        listed = Morpheme.objects.filter(entry__in=list(records), in_dictionary=True)
        kinds, senses = dict(listed.exclude(kind=Kind.ROOT).values_list("entry", "kind")), defaultdict(list)
        rows = Sense.objects.filter(morpheme__in=listed, in_dictionary=True, merged_into=None).order_by(
            "position", "pk"
        )
        for sense in rows.select_related("morpheme"):
            senses[sense.morpheme.entry_id or 0].append(sense)
        return {
            pk: replace(
                record,
                senses=self._senses(record, senses[pk]),
                affix=Affix(_AFFIX_TYPES.get(kinds[pk], kinds[pk]), ()) if pk in kinds else None,
                merged=tuple(self.merged.get(pk, ())),
            )
            for pk, record in records.items()
        }

    def _senses(self, record: Record, stored: list[Sense]) -> tuple[SenseRecord, ...]:
        if stored and normal(joined(each.meaning for each in stored)) == normal(record.gloss):
            return tuple(self._sense(record, each) for each in stored)
        if record.original or not (record.gloss or record.pos or record.example or record.translation):
            return ()
        # FLEx matches senses by their ids alone, so every export must give the same one.
        lasting = uuid.uuid5(uuid.NAMESPACE_OID, f"{self.lexicon.created.timestamp():.0f} {record.id}")
        return (SenseRecord(record.gloss, pos=record.pos, id=stored[0].uid if stored else str(lasting)),)

    def _sense(self, record: Record, sense: Sense) -> SenseRecord:
        """A meaning that is a definition gets the short gloss beside it, once a person has given one.

        A source's record is changed only for a gloss that was set in the dictionary, and not for one typed in a text.
        """
        is_chosen = sense.gloss != gloss_for(sense.meaning, sense.morpheme.kind)
        is_wanted = self.source_format and not (record.original and sense.is_provisional)
        meaning = sense.gloss if sense.meaning == sense.definition and is_chosen and is_wanted else sense.meaning
        return SenseRecord(meaning, sense.definition, sense.pos, sense.uid, sense.meaning_in_source)


def _merged_records(lexicon: Lexicon, source_format: str) -> dict[int, list[Original]]:
    """For each entry that has taken over another's senses, the other's record in the source."""
    edits = MorphemeEdit.objects.filter(action__lexicon=lexicon, action__undone=False, table="sense")
    moves = list(edits.filter(before__has_key="morpheme_id").order_by("pk").values_list("row", "before__morpheme_id"))
    senses = Sense.objects.select_related("morpheme").in_bulk({sense_id for sense_id, _morpheme_id in moves})
    earlier = Morpheme.objects.select_related("entry").in_bulk({morpheme_id for _sense_id, morpheme_id in moves})
    found = defaultdict(list)
    for into, entry in dict.fromkeys(
        (senses[sense].morpheme.entry_id, earlier[old].entry) for sense, old in moves if senses[sense].meaning_in_source
    ):
        if into and entry and entry.pk != into and (original := from_stored(entry.original).get(source_format)):
            found[into].append(original)
    return found


def deleted_lift_ids(lexicon: Lexicon) -> frozenset[str]:
    """Of the entries and senses that a LIFT file had, and an export has not."""
    gone = (
        lexicon.entries.exclude(original="").exclude(deleted=False, is_headword=True).values_list("original", flat=True)
    )
    originals = {each.id: each for text in gone.iterator() if (each := from_stored(text).get("lift"))}
    # After a reverted load, another entry may have taken over the id.
    for batch in batches(list(originals)):
        for uid in lexicon.entries.filter(uid__in=batch, deleted=False, is_headword=True).values_list("uid", flat=True):
            del originals[uid]
    ids = {each for original in originals.values() for each in ids_in(parse(original.text))}
    senses = Sense.objects.filter(morpheme__lexicon=lexicon)
    ids.update(
        senses.exclude(meaning_in_source="").exclude(in_dictionary=True, merged_into=None).values_list("uid", flat=True)
    )
    # A sense may have gone to the entry that its own was merged into.
    for batch in batches(list(ids)):
        ids -= set(senses.filter(uid__in=batch, in_dictionary=True, merged_into=None).values_list("uid", flat=True))
    return frozenset(ids)
