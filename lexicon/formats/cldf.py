"""Read a CLDF Dictionary. Its metadata says which table and column is which."""

import csv
import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from lexicon.formats.entries import joined, with_analyses
from lexicon.formats.fields import RecordMaker, choose_mapping, guess_mapping
from lexicon.formats.files import File, FileSource, Progress, Text
from lexicon.formats.limits import MAX_LINE_LETTERS
from lexicon.formats.records import FormatError, ReadOptions, Record, Refusal
from lexicon.messages import gettext as _

TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"
ANALYSES = "analyses.csv"  # an export's own table, since an entry may have several analyses
SOURCE_ID = "Source_ID"  # an id that CLDF's pattern for ids does not allow
_JOINED = {"gloss": "Sense", "example": "Example", "translation": "Translation"}


@dataclass(frozen=True)
class _Table:
    url: str
    columns: tuple[str, ...]
    terms: dict[str, str]  # CLDF's name for a column → the table's own
    separators: dict[str, str]
    delimiter: str
    encoding: str

    def get(self, row: dict[str, str], term: str) -> str:
        return row.get(self.terms.get(term, ""), "")


class CldfSource(FileSource):
    def __init__(self, metadata: File, beside: Callable[[str], File], options: ReadOptions) -> None:
        super().__init__("cldf", metadata)
        self.beside, self.encoding, self.chosen_encoding = beside, "utf-8", options.encoding
        try:
            self.tables = _tables(json.loads("".join(Text.of(metadata).blocks())))
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise metadata.unreadable(error) from error
        entries = self.tables.get("EntryTable")
        if not entries or "headword" not in entries.terms:
            message = _("%(name)s is not a CLDF Dictionary: it has no table of entries. Load one of its CSV files.")
            raise FormatError(message % {"name": self.name})
        self.entries = entries
        text = self._text(entries)
        self.encoding, self.encoding_is_guess = text.encoding, text.is_guess
        unlinked = [name for name in entries.columns if name not in entries.terms.values() and name != SOURCE_ID]
        named = {"word": "headword", "pos": "partOfSpeech", "id": "id"}
        guessed = guess_mapping([entries.terms["headword"], *unlinked]) | _JOINED
        guessed |= {field: entries.terms[term] for field, term in named.items() if term in entries.terms}
        guessed.pop("sentence", None)
        self.columns = tuple(dict.fromkeys([*entries.columns, *_JOINED.values()]))
        self.mapping = choose_mapping(self.name, self.columns, guessed, options.mapping)

    def read(self) -> Iterator[Record | Refusal]:
        make = RecordMaker(self.mapping, self.warn)
        joined_columns, analyses = self._senses(), self._analyses()
        for line, row in self._rows(self.entries, self.advance):
            self.record_count += 1
            entry = self.entries.get(row, "id")
            row.pop(self.entries.terms.get("languageReference", ""), None)
            source_id = row.pop(SOURCE_ID, "")
            found = {column: joined(values) for column, values in joined_columns.get(entry, {}).items()}
            record = make(line, found | row)
            if isinstance(record, Refusal):
                yield record
            else:
                yield from with_analyses(replace(record, id=source_id or record.id), analyses.get(entry, []))
        if ANALYSES in self.tables and (examples := self.tables.get("ExampleTable")):
            for line, row in self._rows(examples):
                self.record_count += 1
                example, text = examples.get(row, "id"), examples.get(row, "primaryText")
                translation = examples.get(row, "translatedText")
                record = Record(text, True, line, row.get(SOURCE_ID, example), translation=translation)
                yield from with_analyses(record, analyses.get(example, [])) if text else ()

    def _senses(self) -> dict[str, dict[str, list[str]]]:
        """For each entry, what its senses say, and the first example of any of them."""
        found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        entry_of = {}
        if senses := self.tables.get("SenseTable"):
            links = {senses.terms.get(term) for term in ("id", "entryReference")}
            for _line, row in self._rows(senses):
                entry = entry_of[senses.get(row, "id")] = senses.get(row, "entryReference")
                for column in (name for name in row if name not in links):
                    name = "Sense" if column == senses.terms.get("description") else f"Sense {column}"
                    found[entry][name].append(row[column])
        if (examples := self.tables.get("ExampleTable")) and "Sense_IDs" in examples.columns:
            for _line, row in self._rows(examples):
                for sense in row.get("Sense_IDs", "").split(examples.separators.get("Sense_IDs", ";")):
                    columns = found[entry_of.get(sense.strip(), "")]
                    for column, term in (("Example", "primaryText"), ("Translation", "translatedText")):
                        if column not in columns and (value := examples.get(row, term)):
                            columns[column].append(value)
        return found

    def _analyses(self) -> dict[str, list[dict[str, str]]]:
        found = defaultdict(list)
        if table := self.tables.get(ANALYSES):
            for _line, row in self._rows(table):
                found[row.get("Entry_ID") or row.get("Example_ID", "")].append({key.lower(): row[key] for key in row})
        return found

    def _text(self, table: _Table) -> Text:
        # The metadata comes from elsewhere, so it may name only files of its own folder.
        if table.url.startswith(("/", "\\")) or ":" in table.url or ".." in table.url.replace("\\", "/").split("/"):
            message = _("%(name)s names a table outside its own folder: %(url)s.")
            raise FormatError(message % {"name": self.name, "url": table.url})
        declared = "" if table.encoding.lower().startswith("utf-8") else table.encoding
        return Text.of(self.beside(table.url), self.chosen_encoding or declared)

    def _rows(self, table: _Table, progress: Progress | None = None) -> Iterator[tuple[int, dict[str, str]]]:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LETTERS))
        lines = (line + "\n" for _number, line in self._text(table).lines(progress))
        reader = csv.reader(lines, delimiter=table.delimiter, strict=True)
        try:
            names = [name.strip() for name in next(reader, [])]
            for cells in reader:
                if row := {name: value for name, cell in zip(names, cells, strict=False) if (value := cell.strip())}:
                    yield reader.line_num, row
        except csv.Error as error:
            message = _("%(name)s, line %(line)d: the CSV is damaged or cut off (%(cause)s).")
            raise FormatError(message % {"name": table.url, "line": reader.line_num, "cause": error}) from error


def _tables(metadata: Any) -> dict[str, _Table]:
    """By component name, or else by file name."""
    tables = {}
    for table in metadata["tables"]:
        columns = [column for column in table["tableSchema"]["columns"] if not column.get("virtual")]
        dialect = table.get("dialect") or metadata.get("dialect") or {}
        url, delimiter = str(table["url"]), str(dialect.get("delimiter", ","))
        if len(delimiter) != 1 or delimiter in '"\r\n' or "\0" in url:
            raise ValueError(url)
        tables[table.get("dc:conformsTo", "").rpartition("#")[2] or url] = _Table(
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
