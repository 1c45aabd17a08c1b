"""The cells of .xlsx, .ods and .xls files, each through its library."""

import datetime
import io
import re
import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Mapping
from contextlib import closing, contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils.cell import range_boundaries

from lexicon.formats.files import File
from lexicon.formats.limits import MAX_COLUMNS, MAX_FILE_BYTES
from lexicon.formats.records import FormatError
from lexicon.formats.tables.reader import Row
from lexicon.formats.xml_files import has_entities
from lexicon.messages import UserError
from lexicon.messages import gettext as _

MAX_ROWS = 1_048_576
_MAX_COMPRESSION = 100  # real sheets shrink about tenfold
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")

# openpyxl warns of each style or extension that it drops, and none of those is read here.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


class Merged(NamedTuple):
    """B2:B4 is `Merged(2, 4, 1, 1)`: rows count from 1, as a spreadsheet shows them, and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


class Book(ABC):
    format: str
    sheets: tuple[str, ...]
    hidden: frozenset[str] = frozenset()

    def __init__(self, file: File) -> None:
        self.file = file

    @abstractmethod
    def rows(self, sheet: str) -> Generator[Row, None, None]:
        """Empty ones may be left out."""

    @abstractmethod
    def merged(self, sheet: str) -> list[Merged]: ...

    @abstractmethod
    def length(self, sheet: str) -> int:
        """About how many rows it has."""

    @contextmanager
    def faults(self) -> Iterator[None]:
        try:
            yield
        except UserError:
            raise
        except Exception as error:  # the libraries have no one error class for a damaged file
            raise self.file.unreadable(error) from error

    def check_unpacked(self, members: Mapping[str, File], limit: int) -> None:
        unpacked = sum(member.size for member in members.values())
        if unpacked > min(limit, 10_000_000 + _MAX_COMPRESSION * self.file.size):
            message = _("%(name)s unpacks to %(size)d MB, which is past the limit for a workbook of its size.")
            raise FormatError(message % {"name": self.file.name, "size": unpacked >> 20})


class ExcelBook(Book):
    format = "xlsx"

    def __init__(self, file: File, members: Mapping[str, File]) -> None:
        super().__init__(file)
        self.check_unpacked(members, 5 * MAX_FILE_BYTES)
        self.members = members
        self.content = file.head(file.size)  # in memory, so that no file stays open between readings
        self.book = self._opened(results=False)
        self.sheets = tuple(sheet.title for sheet in self.book.worksheets)
        self.hidden = frozenset(sheet.title for sheet in self.book.worksheets if sheet.sheet_state != "visible")
        self.lengths = {sheet.title: sheet.max_row or MAX_ROWS for sheet in self.book.worksheets}

    def rows(self, sheet: str) -> Generator[Row, None, None]:
        with self.faults(), closing(self._results(sheet)) as results:
            for number, cells in _cells(self.book[sheet]):
                values = [cell.value for cell in cells]
                if any(cell.data_type == "f" for cell in cells):
                    saved = next(row for at, row in results if at == number)
                    # A formula with no saved result is text that a program wrote, such as the clitic =mi.
                    values = [
                        value if cell.value is None else cell.value for value, cell in zip(values, saved, strict=True)
                    ]
                yield number, [_text(value) for value in values]

    def merged(self, sheet: str) -> list[Merged]:
        """openpyxl lists them only if it holds the whole sheet in memory."""
        found, tail = set(), b""
        with self.faults(), self.members[self.book[sheet]._worksheet_path].open() as stream:
            while block := stream.read(1 << 20):
                found.update(_MERGED.findall(tail + block))
                tail = block[-100:]
            edges: Iterator[Any] = (range_boundaries(each.decode()) for each in found)
            return [Merged(top, bottom, left - 1, right - 1) for left, top, right, bottom in edges]

    def length(self, sheet: str) -> int:
        return self.lengths[sheet]

    def _results(self, sheet: str) -> Generator[tuple[int, Any], None, None]:
        yield from _cells(self._opened(results=True)[sheet])

    def _opened(self, results: bool) -> Any:
        with self.faults():
            stream = io.BytesIO(self.content)
            return openpyxl.load_workbook(stream, read_only=True, data_only=results, keep_links=False)


class OpenDocumentBook(Book):
    format = "ods"

    def __init__(self, file: File, members: Mapping[str, File]) -> None:
        import odfdo  # noqa: PLC0415 (slow to import, and seldom needed)

        super().__init__(file)
        self.check_unpacked(
            {path: each for path, each in members.items() if path.endswith(".xml")}, MAX_FILE_BYTES // 2
        )
        start = members["content.xml"].head(1 << 16)
        if b"<!DOCTYPE" in start or b"document-content" not in start:
            raise has_entities(file.name) if b"<!DOCTYPE" in start else file.unreadable(ValueError("content.xml"))
        with self.faults():
            tables = odfdo.Document(io.BytesIO(file.head(file.size))).body.tables
            self.tables = {str(table.name): table.get_elements("descendant::table:table-row") for table in tables}
        self.sheets = tuple(self.tables)

    def rows(self, sheet: str) -> Generator[Row, None, None]:
        with self.faults():
            for number, row in self._numbered(sheet):
                texts: list[str] = []
                for column, cell in _with_columns(row):
                    if text := _cell_text(cell):
                        texts += [""] * (column - len(texts)) + [text] * min(cell.repeated or 1, MAX_COLUMNS + 1)
                for repeat in range(min(row.repeated or 1, MAX_ROWS) if texts else 0):
                    yield _checked(number + repeat), list(texts)

    def merged(self, sheet: str) -> list[Merged]:
        found = []
        with self.faults():
            for number, row in self._numbered(sheet):
                if row.xpath("*[@table:number-rows-spanned]"):
                    for column, cell in _with_columns(row):
                        down, across = (
                            int(cell.get_attribute_string(f"table:number-{name}-spanned") or 1)
                            for name in ("rows", "columns")
                        )
                        if down > 1 or across > 1:
                            found.append(Merged(number, number + down - 1, column, column + across - 1))
        return found

    def length(self, sheet: str) -> int:
        return len(self.tables[sheet])

    def _numbered(self, sheet: str) -> Iterator[tuple[int, Any]]:
        number = 1
        rows: list[Any] = self.tables[sheet]
        for row in rows:
            yield number, row
            number += row.repeated or 1


class OldExcelBook(Book):
    format = "xls"

    def __init__(self, file: File) -> None:
        import xlrd  # type: ignore[import-untyped]  # noqa: PLC0415 (seldom needed)

        super().__init__(file)
        self.xlrd = xlrd
        try:
            content = file.head(file.size)
            self.book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except Exception as error:  # xlrd has no one error class for a damaged file
            message = _(
                "%(name)s cannot be read: it is a damaged or password-protected workbook, or an old Office file of "
                "another kind. Save it as .xlsx or as text."
            )
            raise FormatError(message % {"name": file.name}) from error
        self.sheets = tuple(self.book.sheet_names())
        self.hidden = frozenset(sheet.name for sheet in self.book.sheets() if sheet.visibility)

    def rows(self, sheet: str) -> Generator[Row, None, None]:
        with self.faults():
            for number, cells in enumerate(self.book.sheet_by_name(sheet).get_rows(), 1):
                yield number, [_text(self._value(cell)) for cell in cells]

    def merged(self, sheet: str) -> list[Merged]:
        ranges = self.book.sheet_by_name(sheet).merged_cells
        return [Merged(top + 1, bottom, left, right - 1) for top, bottom, left, right in ranges]

    def length(self, sheet: str) -> int:
        return int(self.book.sheet_by_name(sheet).nrows)

    def _value(self, cell: Any) -> object:
        if cell.ctype == self.xlrd.XL_CELL_DATE:
            return self.xlrd.xldate_as_datetime(cell.value, self.book.datemode)
        if cell.ctype == self.xlrd.XL_CELL_ERROR:
            return self.xlrd.error_text_from_code.get(cell.value, "#N/A")
        return bool(cell.value) if cell.ctype == self.xlrd.XL_CELL_BOOLEAN else cell.value


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs state a wrong size
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if _checked(number) and cells:
            yield number, cells


def _checked(row_number: int) -> int:
    if row_number > MAX_ROWS:
        raise ValueError(_("a sheet has more rows than Excel allows"))
    return row_number


def _with_columns(row: Any) -> Iterator[tuple[int, Any]]:
    """OpenDocument writes a run of like cells once."""
    column = 0
    for cell in row.children:
        if column > MAX_COLUMNS:
            return
        yield column, cell
        column += cell.repeated or 1


def _cell_text(cell: Any) -> str:
    """What a merged cell hides is not read, nor is a comment. An error such as #NAME? is in the text alone."""
    if cell.tag != "table:table-cell":
        return ""
    if cell.get_attribute_string("office:value-type") in ("float", "date", "boolean") and not cell.formula:
        return _text(cell.get_value())
    return "\n".join(_paragraph_text(each) for each in cell.children if each.tag == "text:p").strip()


def _paragraph_text(element: Any) -> str:
    """odfdo would print a link as Markdown."""
    parts = (
        (_paragraph_text(each) if each.tag in ("text:a", "text:span") else str(each)) + (each.tail or "")
        for each in element.children
    )
    return (element.text or "") + "".join(parts)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.replace("_x000D_", "").strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | Decimal) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return "" if value is None else str(getattr(value, "text", value))
