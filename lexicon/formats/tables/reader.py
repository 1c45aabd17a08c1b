"""CSV and TSV, and what they share with a workbook's sheet."""

import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import dropwhile, islice

from lexicon.formats.fields import (
    RecordMaker,
    choose_mapping,
    column_names,
    guess_mapping,
    is_sum,
    known_headers,
    parse_count,
    require_text,
)
from lexicon.formats.files import DecodedFile
from lexicon.formats.limits import MAX_COLUMNS
from lexicon.formats.records import FormatError, ReadOptions, Record, Refusal
from lexicon.formats.sources import FileSource
from lexicon.formats.tables.delimited import Dialect
from lexicon.messages import gettext as _

Row = tuple[int, list[str]]
# A line's number, with its filled cells by column, or with the reason why it is no row.
KeyedRow = tuple[int, dict[str, str] | str]
# A spreadsheet would run such a cell, so the CSV export puts an apostrophe before it.
FORMULA = re.compile(r"'*[-=+@]")
DELIMITERS = "\t,;|"
_ENDINGS = (".csv", ".tsv", ".tab")
_ROWS_ABOVE_HEADER = 20
_EXPORT_COLUMNS = {"id", "analysis", "morph_gloss", "status"}


def find_header(rows: Sequence[Row], chosen: Mapping[str, str]) -> tuple[int, Row]:
    """How many usual names the header has, and its row, which may stand under a title."""
    filled = [row for row in rows if any(cell.strip() for cell in row[1])]
    counts = [sum(bool(cell.strip()) for cell in cells) for _number, cells in filled]
    usual = Counter(counts).most_common(1)[0][0] if counts else 0
    best, is_past_titles = (0, (0, list[str]())), False
    for index, row in enumerate(filled[:_ROWS_ABOVE_HEADER]):
        known = known_headers(row[1], chosen)
        # Below a full row, a usual name is likelier to be a gloss, such as “name” or “root”.
        is_widest = counts[index] > max(counts[:index], default=0)
        is_under_title = usual == 1 and index < 4 and all(" " in "".join(cells) for _number, cells in filled[:index])
        if known > best[0] and (not is_past_titles or is_widest or is_under_title or known > 1):
            best = known, row
        if counts[index] >= usual:
            if best[0] > 1 or (best[0] and best[1] is row and usual > 1):
                break
            if not is_past_titles and not best[0]:
                best = 0, row
            is_past_titles = True
    return best if best[1][0] or not filled else (0, filled[0])


def find_dialect(lines: Sequence[tuple[int, str]], chosen: Mapping[str, str]) -> tuple[int, str, Row]:
    """The number of usual names in the header, the delimiter and the header."""
    hint = re.fullmatch(r'"?sep=(.)"?', lines[0][1]) if lines else None
    found = []
    for delimiter in hint[1] if hint else DELIMITERS:
        rows = [(number, Dialect(delimiter).cells(line)) for number, line in lines[bool(hint) :]]
        known, header = find_header(rows, chosen)
        width = len(header[1])
        regular = sum(len(cells) == width for _number, cells in rows) / len(rows) if width > 1 else 0
        found.append(((known, regular if known or regular > 0.5 else 0), delimiter, header))
    (known, _regular), delimiter, header = max(found, key=lambda each: each[0])
    return known, delimiter, header


def has_usual_header(sample: Sequence[tuple[int, str]], chosen: Mapping[str, str], ending: str) -> bool:
    known, delimiter, (line, names) = find_dialect(sample, chosen)
    if known > 1:
        return True
    if not known or not (chosen or guess_mapping(column_names(names)).keys() & {"word", "sentence"}):
        return False
    # One name proves little: a text may start with “Name, …”.
    below = [len(Dialect(delimiter).cells(text)) for number, text in sample if number > line]
    return len(names) == 1 or delimiter == "\t" or ending in _ENDINGS or below.count(len(names)) > 0.8 * len(below)


def wants_no_header(names: Sequence[str], chosen: Mapping[str, str]) -> bool:
    """A column that is chosen by its number, as in `--map word=1`, has no name."""
    column = chosen.get("word") or chosen.get("sentence", "")
    return column.isdecimal() and column not in column_names(names) and not known_headers(names, {})


def table_format(sample: Sequence[tuple[int, str]], chosen: Mapping[str, str], ending: str) -> str:
    """The kind of table that starts with these lines, if it is one."""
    _known, delimiter, (_line, names) = find_dialect(sample, chosen)
    rows = [Dialect(delimiter).cells(text) for _number, text in sample]
    is_wide = sum(sum(bool(cell.strip()) for cell in cells) > 1 for cells in rows) * 2 > len(rows)
    if wants_no_header(names, chosen):
        return "headerless"
    if has_usual_header(sample, chosen, ending):
        return "csv"
    if is_wide and (delimiter == "\t" or ending in _ENDINGS):
        return "headerless" if "frequency" in guess_by_content(rows) else "csv"
    return "headerless" if ending == ".csv" and any(text.startswith('"') for _number, text in sample) else ""


class KeyedSource(FileSource):
    """A table in any format."""

    @abstractmethod
    def keyed_rows(self) -> Iterator[KeyedRow]: ...


class RowSource(KeyedSource):
    header_line = 0

    def set_header(self, header: Row, chosen: Mapping[str, str], guessed: Mapping[str, str] | None = None) -> None:
        self.header_line, cells = header
        if len(cells) > MAX_COLUMNS:
            message = _("%(name)s has more than the limit of %(limit)d columns.")
            raise FormatError(message % {"name": self.name, "limit": MAX_COLUMNS})
        self.columns = column_names(cells)
        guessed = guess_mapping(self.columns) if guessed is None else guessed
        self.mapping = choose_mapping(self.name, self.columns, guessed, chosen)

    def widen(self, width: int) -> None:
        self.columns = column_names([*self.columns, *[""] * (min(width, MAX_COLUMNS) - len(self.columns))])

    def keyed(self, rows: Iterable[Row]) -> Iterator[KeyedRow]:
        for line, cells in rows:
            columns = self.columns
            if len(cells) > len(columns) and any(cell.strip() for cell in cells[len(columns) :]):
                message = _("The row has %(cells)d cells, but the header has %(columns)d.")
                yield line, message % {"cells": len(cells), "columns": len(columns)}
            elif row := {name: value for name, cell in zip(columns, cells, strict=False) if (value := cell.strip())}:
                yield line, row

    def records_of(self, rows: Iterable[KeyedRow]) -> Iterator[Record | Refusal]:
        if not self.mapping.keys() & {"word", "sentence"}:  # the samples help to choose
            self.note_samples(row for _line, row in islice(rows, _ROWS_ABOVE_HEADER) if not isinstance(row, str))
        require_text(self.name, self.columns, self.mapping)
        make = RecordMaker(self.mapping, self.warn)
        last_line, last_row = 0, dict[str, str]()
        for line, row in rows:
            self.record_count += 1
            if isinstance(row, str):
                yield Refusal(line, row)
                continue
            if not last_line:
                self._point_out_title(line, row)
            last_line, last_row = line, row
            if is_sum(next(iter(row.values())), is_last=False):
                self.point_out_sum(line, row.values())
            yield make(line, row)
        if any(is_sum(value, is_last=True) for value in self._labels(last_row)):
            self.point_out_sum(last_line, last_row.values())

    def _point_out_title(self, line: int, first_row: Mapping[str, str]) -> None:
        """With no header below it, a title cannot be told from a phrase whose other cells are empty."""
        text, *others = first_row.values()
        if not self.header_line and "word" in self.mapping and len(self.columns) > 1 and not others and " " in text:
            message = _("Line %(line)d: “%(text)s” may be a title, but was read as an entry.")
            self.warn(message % {"line": line, "text": text[:80]})

    def _labels(self, row: Mapping[str, str]) -> list[str]:
        """Its first cell and its word: “total” elsewhere is a gloss."""
        return [*list(row.values())[:1], row.get(self.mapping.get("word") or self.mapping.get("sentence", ""), "")]


class TableSource(RowSource):
    def __init__(self, text: DecodedFile, options: ReadOptions, has_header: bool = True) -> None:
        sample = text.sample(60)
        _known, delimiter, header = find_dialect(sample, options.mapping)
        if options.format == "tsv" and any("\t" in line for _number, line in sample) and delimiter != "\t":
            delimiter, header = "\t", find_header([(n, Dialect("\t").cells(line)) for n, line in sample], {})[1]
        super().__init__("headerless" if not has_header else "tsv" if delimiter == "\t" else "csv", text, options)
        self.text = text
        if has_header:
            self.set_header(header, options.mapping)
        else:
            rows = [Dialect(delimiter).cells(line) for _number, line in sample]
            self.set_header((0, [""] * max(map(len, rows), default=1)), options.mapping, guess_by_content(rows))
        self.is_export = set(self.columns) >= _EXPORT_COLUMNS
        # With no header to go by, one word in quotation marks proves nothing.
        telling = [line for number, line in sample if number == self.header_line or (not has_header and line.strip())]
        is_quoted = all(line.lstrip().startswith('"') for line in telling)
        quotes_freely = delimiter != "\t" or is_quoted or text.file.ending == ".csv"
        self.dialect = Dialect(delimiter, len(self.columns), quotes_freely, self.is_export)

    def read(self) -> Iterator[Record | Refusal]:
        return self.records_of(self.keyed_rows())

    def keyed_rows(self) -> Iterator[KeyedRow]:
        lines = dropwhile(lambda line: line[0] <= self.header_line, self.text.lines(self.advance))
        rows = self.dialect.rows(lines)
        if self.is_export and self.dialect.delimiter != "\t":
            rows = ((line, [_unguarded(cell) for cell in cells]) for line, cells in rows)
        return self.keyed(rows)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def guess_by_content(rows: Sequence[list[str]]) -> dict[str, str]:
    """Words stand in the first column that is not numbers, and counts in the one that is."""
    width = min(map(len, rows), default=0)
    numeric = [all(parse_count(cells[index].strip()) is not None for cells in rows) for index in range(width)]
    texts = [str(index + 1) for index in range(width) if not numeric[index]] or ["1"]
    guessed = dict(zip(("word", "gloss"), texts, strict=False))
    if width == 2 and sum(numeric) == 1:
        guessed["frequency"] = str(numeric.index(True) + 1)
    return guessed
