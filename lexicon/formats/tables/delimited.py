"""Cut lines into cells with `csv`, but never let a stray quotation mark swallow rows."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from lexicon.formats.limits import MAX_LINE_LETTERS

_NEEDS_QUOTES = re.compile('["\t\n,]')  # Excel quotes a cell with a comma even in a TSV
_MAX_LINES_IN_A_CELL = 200
_MAX_PARTS_IN_A_CELL = 30
csv.field_size_limit(MAX_LINE_LETTERS)


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    width: int = 0  # the number of columns, once it is known
    # In a TSV that quotes only where it must, or never, the marks of "Ruqa" are part of the text.
    quotes_freely: bool = True
    is_exact: bool = False  # a program wrote it, so no quotation mark is a stray

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
        source = iter(lines)
        ahead: list[tuple[int, str]] = []
        while numbered := ahead.pop(0) if ahead else next(source, None):
            number, line = numbered
            if '"' in line and self.width > 1 and not self._quoted([line])[0]:
                ahead += islice(source, _MAX_LINES_IN_A_CELL * (50 if self.is_exact else 1) - len(ahead))
                cells, taken = self._quoted(chain([line], (text for _number, text in ahead)))
                if taken > 1 and self._is_one_row(cells, [line, *(text for _number, text in ahead[: taken - 1])]):
                    del ahead[: taken - 1]
                    yield number, cells
                    continue
            yield number, self.cells(line)

    def cells(self, line: str) -> list[str]:
        """Quotation marks that `csv` cannot make sense of are text."""
        plain = line.split(self.delimiter)
        if '"' not in line:
            return plain
        cells = self._quoted([line])[0] or self._around_strays(plain)
        is_quoted = self.quotes_freely or any(map(_NEEDS_QUOTES.search, cells))
        has_lost_columns = self.delimiter == "\t" and len(cells) < self.width == len(plain)
        return cells if is_quoted and not has_lost_columns else plain

    def _around_strays(self, parts: Sequence[str]) -> list[str]:
        """A stray in one cell leaves the quoting of the others as it is."""
        cells, start = [], 0
        while start < len(parts):
            ends = range(start + 1, min(len(parts), start + _MAX_PARTS_IN_A_CELL) + 1) if '"' in parts[start] else ()
            rows = ((self._quoted([self.delimiter.join(parts[start:end]).strip(" ")])[0], end) for end in ends)
            cell, start = next(((row[0], end) for row, end in rows if len(row) == 1), (parts[start], start + 1))
            cells.append(cell)
        return cells

    def _quoted(self, lines: Iterable[str]) -> tuple[list[str], int]:
        """The first row, and how many lines it takes; nothing if its quotation marks break the rules."""
        reader = csv.reader(
            (f"{line}\n" for line in lines), delimiter=self.delimiter, skipinitialspace=True, strict=True
        )
        try:
            return next(reader), reader.line_num
        except csv.Error:
            return [], 0

    def _is_one_row(self, cells: Sequence[str], lines: Sequence[str]) -> bool:
        """Two strays, some rows apart, look like one cell, but the lines between them are whole rows."""
        if self.is_exact or len(cells) > self.width:
            return len(cells) <= self.width
        if self.delimiter == "\t":
            return not any("\t" in cell and "\n" in cell for cell in cells)
        first, *rest = (len(self.cells(line)) for line in lines if line.strip())
        return first != self.width or rest.count(self.width) * 2 <= len(rest)
