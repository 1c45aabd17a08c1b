"""The tables of a CLDF data set. Its metadata says which table and column is which."""

import csv
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from lexicon.formats.files import DecodedFile, File, Progress
from lexicon.formats.limits import MAX_LINE_LETTERS
from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"
ENTRIES, EXAMPLES = "entries", "examples"  # the parts that can be loaded


@dataclass(frozen=True)
class Table:
    url: str
    columns: tuple[str, ...]
    terms: dict[str, str]  # CLDF's name for a column → the table's own
    separators: dict[str, str]
    delimiter: str
    encoding: str

    def get(self, row: dict[str, str], term: str) -> str:
        return row.get(self.terms.get(term, ""), "")

    def items(self, row: dict[str, str], term: str) -> list[str]:
        """The values in a cell that holds a list."""
        return [each.strip() for each in self.get(row, term).split(self.separators.get(self.terms.get(term, "")))]


class DataSet:
    def __init__(self, metadata: File, beside: Callable[[str], File], encoding: str) -> None:
        self.name, self.beside, self.chosen_encoding = metadata.name, beside, encoding
        try:
            self.tables = _tables(json.loads("".join(DecodedFile.of(metadata).blocks())))
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise metadata.unreadable(error) from error
        needs = {ENTRIES: ("EntryTable", {"headword"}), EXAMPLES: ("ExampleTable", {"primaryText", "analyzedWord"})}
        self.parts = {
            part: table
            for part, (name, terms) in needs.items()
            if (table := self.tables.get(name)) and terms <= table.terms.keys()
        }

    def chosen_part(self, part: str) -> str:
        if not self.parts:
            message = _("%(name)s has no table of entries or of glossed examples. Load one of its CSV files.")
            raise FormatError(message % {"name": self.name})
        if part and part not in self.parts:
            message = _("%(name)s has no part “%(part)s”. It has: %(parts)s.")
            raise FormatError(message % {"name": self.name, "part": part, "parts": ", ".join(self.parts)})
        return part or next(iter(self.parts))

    def language_tag(self) -> str:
        """The ISO code of its first language. A data set is read without its table of languages too."""
        if table := self.tables.get("LanguageTable"):
            with suppress(FormatError):
                return next((table.get(row, "iso639P3code") for _line, row in self.rows(table)), "")
        return ""

    def text(self, table: Table) -> DecodedFile:
        # The metadata comes from elsewhere, so it may name only files of its own folder.
        if table.url.startswith(("/", "\\")) or ":" in table.url or ".." in table.url.replace("\\", "/").split("/"):
            message = _("%(name)s names a table outside its own folder: %(url)s.")
            raise FormatError(message % {"name": self.name, "url": table.url})
        declared = "" if table.encoding.lower().startswith("utf-8") else table.encoding
        return DecodedFile.of(self.beside(table.url), self.chosen_encoding or declared)

    def rows(self, table: Table, progress: Progress | None = None) -> Iterator[tuple[int, dict[str, str]]]:
        csv.field_size_limit(MAX_LINE_LETTERS)
        lines = (line + "\n" for _number, line in self.text(table).lines(progress))
        reader = csv.reader(lines, delimiter=table.delimiter, strict=True)
        try:
            names = [name.strip() for name in next(reader, [])]
            for cells in reader:
                if row := {name: value for name, cell in zip(names, cells, strict=False) if (value := cell.strip())}:
                    yield reader.line_num, row
        except csv.Error as error:
            message = _("%(name)s, line %(line)d: the CSV is damaged or cut off (%(cause)s).")
            raise FormatError(message % {"name": table.url, "line": reader.line_num, "cause": error}) from error


def _tables(metadata: Any) -> dict[str, Table]:
    """By component name, or else by file name."""
    tables = {}
    for table in metadata["tables"]:
        columns = [column for column in table["tableSchema"]["columns"] if not column.get("virtual")]
        dialect = table.get("dialect") or metadata.get("dialect") or {}
        url, delimiter = str(table["url"]), str(dialect.get("delimiter", ","))
        if len(delimiter) != 1 or delimiter in '"\r\n' or "\0" in url:
            raise ValueError(url)
        tables[table.get("dc:conformsTo", "").rpartition("#")[2] or url] = Table(
            url,
            tuple(str(column["name"]) for column in columns),
            {
                column["propertyUrl"].removeprefix(TERMS): str(column["name"])
                for column in columns
                if column.get("propertyUrl", "").startswith(TERMS)
            },
            {column["name"]: str(column["separator"]) for column in columns if column.get("separator")},
            delimiter,
            str(dialect.get("encoding", "utf-8")),
        )
    return tables
