"""Open a file of any format that is read."""

from pathlib import Path

from lexicon.formats.encoding import ENCODINGS
from lexicon.formats.files import File, Text
from lexicon.formats.limits import MAX_FILE_BYTES
from lexicon.formats.records import ReadOptions, Source
from lexicon.formats.tables import TableSource

__all__ = ["ENCODINGS", "FORMATS", "MAX_FILE_BYTES", "WORD_FILTERS", "open_source", "open_text"]

FORMATS = {"tsv": "TSV", "csv": "CSV"}
WORD_FILTERS: dict[str, str] = {}
_GUESS_ALL = ReadOptions()


def open_source(path: Path, options: ReadOptions = _GUESS_ALL, name: str = "") -> Source:
    return TableSource(Text.of(File.on_disk(path, name), options.encoding), options)


def open_text(text: str, options: ReadOptions = _GUESS_ALL) -> Source:
    return TableSource(Text(File.in_memory("text", text.encode()), "utf-8"), options)
