"""Workbooks: which sheet to read, and its merged cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, islice
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell

from lexicon.formats.fields import column_names, header_key
from lexicon.formats.files import some
from lexicon.formats.records import About, FormatError, ReadOptions, Record, Refusal
from lexicon.formats.tables.books import MAX_ROWS, Book, Merged
from lexicon.formats.tables.reader import (
    FORMULA,
    KeyedRow,
    Row,
    RowSource,
    find_header,
    guess_by_content,
    wants_no_header,
)
from lexicon.formats.tables.writers import header, rows
from lexicon.formats.xml_files import allowed
from lexicon.messages import gettext as _

_SAMPLE = 60  # rows of each sheet


class WorkbookSource(RowSource):
    def __init__(self, book: Book, options: ReadOptions) -> None:
        super().__init__(book.format, book.file, options)
        self.book, self.parts = book, book.sheets
        if options.part and options.part not in self.parts:
            message = _("%(name)s has no sheet “%(part)s”. It has: %(parts)s.")
            raise FormatError(message % {"name": self.name, "part": options.part, "parts": ", ".join(self.parts)})
        samples = {part: self._sample(part) for part in self.parts}
        headers = {part: find_header(sample, options.mapping) for part, sample in samples.items()}
        filled = [part for part, (_known, (line, _names)) in headers.items() if line]
        if not filled or (options.part and options.part not in filled):
            raise FormatError(_("%(name)s is empty.") % {"name": options.part or self.name})

        def promise(part: str) -> tuple[bool, bool, int]:
            """The first sheet may be a cover, notes, a blank form or a hidden draft."""
            known, (line, _names) = headers[part]
            has_rows = any(any(cells) for number, cells in samples[part] if number > line)
            return bool(known) and has_rows, part not in book.hidden, min(known, 2)

        self.part = options.part or max(filled, key=promise)
        known, (line, names) = headers[self.part]
        sample, width = [cells for _number, cells in samples[self.part]], _width(samples[self.part])
        if options.format == "headerless" or wants_no_header(names, options.mapping) or (width == 1 and not known):
            guessed = guess_by_content([(cells + [""] * width)[:width] for cells in sample if any(cells)])
            self.set_header((0, [""] * width), options.mapping, guessed)
            same = [part for part in filled if _width(samples[part]) == width and not headers[part][0]]
            self.headers: dict[str, Row] = dict.fromkeys([self.part, *same], (0, []))
        else:
            self.set_header((line, (names + [""] * width)[:width]), options.mapping)
            self.headers = {part: headers[part][1] for part in filled if _keys(headers[part][1][1]) == _keys(names)}
        self.same_parts = tuple(part for part in self.headers if part != self.part)
        self._warn_of_sheets([part for part in filled if part not in self.headers])

    def read(self) -> Iterator[Record | Refusal]:
        sheets = [
            part for part in self.parts if part == self.part or (self.options.all_sheets and part in self.headers)
        ]
        for index, sheet in enumerate(sheets):
            for record in self.records_of(self.keyed(self._rows(sheet, index, len(sheets)))):
                if isinstance(record, Refusal) and len(sheets) > 1:
                    reason = _("Sheet “%(sheet)s”: %(reason)s") % {"sheet": sheet, "reason": record.reason}
                    yield replace(record, reason=reason)
                else:
                    yield record

    def keyed_rows(self) -> Iterator[KeyedRow]:
        return self.keyed(self._rows(self.part, 0, 1))

    def _sample(self, sheet: str) -> list[Row]:
        with closing(self.book.rows(sheet)) as found:
            return list(islice(found, _SAMPLE))

    def _warn_of_sheets(self, other_shapes: list[str]) -> None:
        if self.same_parts and not self.options.all_sheets:
            message = _(
                "Only the sheet “%(part)s” is read. These have the same columns: %(sheets)s. "
                "To read them too, choose all sheets (--all-sheets on the command line)."
            )
            self.warn(message % {"part": self.part, "sheets": some(self.same_parts, 30)})
        if other_shapes:
            message = _(
                "These sheets have other columns, and are not read: %(sheets)s. "
                "To read one, load the file again and choose that sheet (--part on the command line)."
            )
            self.warn(message % {"sheets": some(other_shapes, 30)})

    def _rows(self, sheet: str, index: int, count: int) -> Iterator[Row]:
        header_line, names = self.headers[sheet]
        merged = [each for each in self.book.merged(sheet) if each.first_row > header_line]
        order = self._order(names)
        for number, cells in self._unmerged(self.book.rows(sheet), merged):
            self.advance((index + min(1, number / (self.book.length(sheet) or 1))) / count)
            if number > header_line:
                if sheet != self.part:
                    cells = ["".join(cells[at : at + 1]) for at in order] + cells[len(order) :]
                if any(cells[len(self.columns) :]):
                    self.widen(len(cells))
                yield number, cells

    def _order(self, names: list[str]) -> list[int]:
        """Where another sheet has each of this one's columns."""
        places = {header_key(name): at for at, name in enumerate(column_names(names))}
        return [places.get(header_key(column), at) for at, column in enumerate(self.columns)]

    def _unmerged(self, found: Iterable[Row], merged: Iterable[Merged]) -> Iterator[Row]:
        """A cell that is merged down holds for each of its rows. One merged across a whole row is a heading."""
        starting = defaultdict(list)
        for each in merged:
            starting[each.first_row].append(each)
        carried: dict[int, tuple[int, str]] = {}  # column → last row, value
        for number, cells in found:
            if not any(cells):
                continue
            for each in starting.get(number, ()):
                carried[each.first_column] = each.last_row, "".join(cells[each.first_column : each.first_column + 1])
            across = (each.last_column - each.first_column + 1 for each in starting.get(number, ()))
            if max(across, default=1) >= max(2, len(self.columns)) and sum(map(bool, cells)) == 1:
                message = _("Line %(line)d: “%(text)s” is merged across the row, and is left out as a heading.")
                self.warn(message % {"line": number, "text": "".join(cells)[:40]})
                carried.clear()
                continue
            carried = {column: cell for column, cell in carried.items() if cell[0] >= number and cell[1]}
            for column, (_last, value) in carried.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = value
            yield number, cells


def _width(sample: Iterable[Row]) -> int:
    return max((at for _number, cells in sample for at, cell in enumerate(cells, 1) if cell), default=0)


def _keys(names: Iterable[str]) -> list[str]:
    return sorted(header_key(name) for name in names if name)


def write_xlsx(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Entries")
    sheet.freeze_panes = "A2"

    def text_cell(text: str) -> Any:
        text = allowed(text)
        if not FORMULA.match(text) and not text.startswith("#"):
            return text or None
        cell = WriteOnlyCell(sheet, text)
        # The type keeps =mi from being a formula now, and the format when someone edits the cell.
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for number, row in enumerate(chain([header(about)], rows(records, about)), 1):
        if number > MAX_ROWS:
            sheet.close()
            raise FormatError(_("A workbook holds at most %(limit)s rows. Export CSV.") % {"limit": f"{MAX_ROWS:,}"})
        sheet.append([text_cell(text) for text in row])
    book.save(file)
