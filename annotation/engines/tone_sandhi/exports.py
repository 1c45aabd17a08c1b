"""Three ways to write marked sentences: as they are, in spoken tones, and a syllable a row."""

import csv
import io
from collections.abc import Callable, Iterable
from functools import partial
from typing import BinaryIO

from annotation.engines.grammar import Pack
from annotation.engines.tone_sandhi.display import SyllableRow, spoken_text, syllable_rows
from lexicon.formats.records import About, Record, Writer
from lexicon.messages import gettext_noop

_TEXT = "text/plain; charset=utf-8"


def sentence_writers(pack: Pack) -> dict[str, Writer]:
    spoken = partial(_write_lines, partial(spoken_text, pack))
    table = partial(_write_syllables, pack)
    return {
        "marked": Writer(gettext_noop("Marked text, a sentence a line"), "txt", _TEXT, partial(_write_lines, str)),
        "spoken": Writer(gettext_noop("Text in spoken tones"), "txt", _TEXT, spoken),
        "syllables": Writer(gettext_noop("TSV, a syllable a row"), "tsv", "text/tab-separated-values", table),
    }


def _write_lines(line: Callable[[str], str], records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """A line of text has no column for its status, so one that is not gold starts by saying so."""
    for record in records:
        if record.analysis:
            label = "" if record.is_gold else "[proposed] "
            file.write(f"{label}{line(record.analysis)}\n".encode())


def _write_syllables(pack: Pack, records: Iterable[Record], about: About, file: BinaryIO) -> None:
    def write(rows: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
        file.write(text.getvalue().encode())

    write([("id", "status", *SyllableRow._fields)])
    for record in records:
        write((record.id, record.status, *row) for row in syllable_rows(pack, record.analysis))
