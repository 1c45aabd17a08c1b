"""The formats that a lexicon can be exported in."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import BinaryIO

from lexicon.formats.records import About, Record
from lexicon.formats.table_writers import write_csv, write_jsonl, write_tsv
from lexicon.messages import gettext_noop


@dataclass(frozen=True)
class Writer:
    title: str  # translated when it is shown
    extension: str  # with no dot
    media_type: str
    write: Callable[[Iterable[Record], About, BinaryIO], None]
    whole: bool = False  # wants every entry, and not only the gold


WRITERS: dict[str, Writer] = {
    "tsv": Writer(gettext_noop("TSV, for programs"), "tsv", "text/tab-separated-values; charset=utf-8", write_tsv),
    "jsonl": Writer(gettext_noop("JSON Lines, for programs"), "jsonl", "application/x-ndjson", write_jsonl),
    "csv": Writer(gettext_noop("CSV, for spreadsheets"), "csv", "text/csv; charset=utf-8", write_csv),
}
