"""One row for each analysis, as TSV, CSV or JSON Lines."""

import csv
import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO

from lexicon.formats.records import FIELDS, About, Record
from lexicon.formats.tables.reader import FORMULA

_AFTER_TEXT = ("root", "analysis", "gloss", "morph_gloss", "status", "pos", "frequency", "homograph", "variant",
               "example", "translation")  # fmt: skip


class _Utf8:
    def __init__(self, file: BinaryIO) -> None:
        self.file = file

    def write(self, text: str) -> None:
        self.file.write(text.encode("utf-8"))


def header(about: About) -> list[str]:
    texts = ["word"]
    if about.has_sentences:
        texts = ["word", "sentence"] if about.has_words else ["sentence"]
    return ["id", *texts, *_AFTER_TEXT, *map(kept_column_name, about.extra_columns)]


def kept_column_name(name: str) -> str:
    """A kept column must not pass for one of ours when the file is loaded again."""
    return f"{name} (source)" if name.casefold() in FIELDS else name


def rows(records: Iterable[Record], about: About) -> Iterator[list[str]]:
    has_both = about.has_words and about.has_sentences
    for record in records:
        texts = [record.text] if not has_both else ["", record.text] if record.is_sentence else [record.text, ""]
        values = [getattr(record, field) for field in _AFTER_TEXT]
        extras = [record.extra.get(name, "") for name in about.extra_columns]
        yield [record.id, *texts, *("" if value is None else str(value) for value in values), *extras]


def write_tsv(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    writer = csv.writer(_Utf8(file), delimiter="\t", lineterminator="\n")
    writer.writerow(header(about))
    # Before Python 3.13, csv leaves a carriage return unquoted when lines end in a line feed.
    for row in rows(records, about):
        writer.writerow([cell.replace("\r\n", "\n").replace("\r", "\n") for cell in row])


def write_csv(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    write_csv_rows(chain([header(about)], rows(records, about)), file)


def write_csv_rows(table: Iterable[Iterable[str]], file: BinaryIO) -> None:
    """For spreadsheets: Excel needs the byte-order mark to read UTF-8."""
    file.write("\ufeff".encode())
    csv.writer(_Utf8(file)).writerows(map(_guarded, row) for row in table)


def write_jsonl(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    names = header(about)
    for row in rows(records, about):
        values: dict[str, str | int | None] = dict(zip(names, row, strict=True))
        values["frequency"] = int(values["frequency"]) if values["frequency"] else None
        line = json.dumps(values, ensure_ascii=False)
        # Some programs end a line at these too.
        for separator in "\x85\u2028\u2029":
            line = line.replace(separator, f"\\u{ord(separator):04x}")
        file.write(line.encode("utf-8") + b"\n")


def _guarded(cell: str) -> str:
    return "'" + cell.lstrip() if FORMULA.match(cell.lstrip()) else cell
