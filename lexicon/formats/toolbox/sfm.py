"""Toolbox's standard format: each field starts a line with a backslash and its marker."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from lexicon.formats.files import DecodedFile, Progress
from lexicon.formats.limits import MAX_COLUMNS, MAX_LINE_LETTERS
from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

_MARKER = re.compile(r"\\([^\s\\]+)\s?")
_MARKER_AND_VALUE = re.compile(r"^\\([^\s\\_][^\s\\]*)[ \t]*(\S?)", re.MULTILINE)


@dataclass(slots=True, eq=False)
class Field:
    marker: str  # empty for what stands before the first marker
    line: int
    lines: list[str]  # verbatim, with the marker and any blank lines that follow

    @property
    def value(self) -> str:
        return " ".join(filter(None, map(str.strip, [self.first_line, *self.lines[1:]])))

    @property
    def first_line(self) -> str:
        """With the spaces that line up an interlinear text."""
        return self.lines[0][len(self.marker) + 2 :]


def new_field(marker: str, value: str) -> Field:
    # On a line of its own, a backslash would start another field.
    return Field(marker, 0, [f"\\{marker} {' '.join(value.splitlines())}".rstrip()])


def set_value(field: Field, value: str) -> None:
    field.lines = new_field(field.marker, value).lines + [line for line in field.lines[1:] if not line.strip()]


def fields_of(lines: Iterable[tuple[int, str]]) -> Iterator[Field]:
    field = None
    for number, line in lines:
        marker = _MARKER.match(line)
        if field and not marker:
            field.lines.append(line)
            continue
        if field:
            yield field
        field = Field(marker[1] if marker else "", number, [line])
    if field:
        yield field


def records_of(text: DecodedFile, marker: str, progress: Progress) -> Iterator[list[Field]]:
    """What stands before the first record, which may be nothing, and then each record."""
    record: list[Field] = []
    size = 0
    for field in fields_of(text.lines(progress)):
        if field.marker == marker:
            yield record
            record, size = [], 0
        record.append(field)
        size += len(field.lines[0]) + len(field.lines)
        if size > 10 * MAX_LINE_LETTERS:
            message = _("%(name)s, line %(line)d: the record is too long. Each should start with \\%(marker)s.")
            raise FormatError(message % {"name": text.file.name, "line": record[0].line, "marker": marker})
    yield record


def marker_counts(text: DecodedFile) -> Counter[str]:
    """How many fields of each marker have a value, in order of first use, in the first 20 MB or so."""
    counts: Counter[str] = Counter()
    for block in islice(text.blocks(), 300):
        for marker, value in _MARKER_AND_VALUE.findall(block):
            counts[marker] += 1 if value else 0
    return Counter(dict(islice(counts.items(), MAX_COLUMNS)))


def base_of(marker: str) -> str:
    """Without the language or speaker that FLEx, ELAN and people add: `g_en`, `ge-fr`, `geEng` and `tx@A`."""
    return re.split("(?<=.)[-_@.]|(?<=^[a-z]{2})(?=[A-Z][a-z]{1,2}$)", marker, maxsplit=1)[0]


def usual_markers(usual: Sequence[str], markers: Iterable[str]) -> list[str]:
    """Those of a file's markers that have one of the usual names, the likeliest first."""
    found = [marker for marker in markers if base_of(marker) in usual]
    return sorted(found, key=lambda marker: (usual.index(base_of(marker)), marker != base_of(marker)))


def verbatim(fields: Iterable[Field]) -> str:
    return "".join(f"{line}\n" for field in fields for line in field.lines)


def looks_like_sfm(lines: list[str]) -> bool:
    marked = [bool(re.match(r"\\[\w@-]+(\s|$)", line)) for line in lines]
    return (marked[0] or sum(marked[:8]) > 2) and sum(marked) * 4 >= len(lines)
