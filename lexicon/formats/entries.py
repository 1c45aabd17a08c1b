"""What the formats that hold an entry's analyses together have in common."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from lexicon.formats.records import Record, SenseRecord

SENSE_SEPARATOR = "; "


def entries(records: Iterable[Record]) -> Iterator[list[Record]]:
    """The records of each entry, which stand together and share an id."""
    entry: list[Record] = []
    for record in records:
        if entry and (not record.id or (record.id, record.text) != (entry[0].id, entry[0].text)):
            yield entry
            entry = []
        entry.append(record)
    if entry:
        yield entry


def with_analyses(record: Record, analyses: Sequence[Mapping[str, str]]) -> list[Record]:
    """One record for each analysis, or the bare entry if it has none."""
    return [
        replace(
            record,
            analysis=each["analysis"],
            morph_gloss=each.get("morph_gloss", ""),
            root=each.get("root") or record.root,
            dictionary_root=record.root,
            status=each.get("status", ""),
        )
        for each in analyses
        if each.get("analysis")
    ] or [record]


def senses_of(record: Record) -> Sequence[SenseRecord]:
    """For an entry that is written anew. Together they have its meaning and its part of speech."""
    senses = record.senses or ([SenseRecord(record.gloss)] if record.gloss or record.pos else [])
    return (
        senses
        if joined(each.pos for each in senses) == record.pos
        else [replace(each, pos=record.pos) for each in senses]
    )


def joined(values: Iterable[str]) -> str:
    return SENSE_SEPARATOR.join(dict.fromkeys(value for value in values if value))
