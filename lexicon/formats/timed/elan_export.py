"""ELAN's tab-delimited export: a tier, its speaker, the times in one notation or several, and the annotation."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lexicon.formats.elan.reader import ElanSource
from lexicon.formats.files import DecodedFile
from lexicon.formats.interlinear.sources import milliseconds
from lexicon.formats.records import ReadOptions
from lexicon.formats.tables.delimited import Dialect
from lexicon.formats.timed.tiers import Interval, as_elan
from lexicon.messages import gettext as _

_TIME = re.compile(r"(\d\d:\d\d:)?\d{1,9}([.,]\d+)?([eE][-+]\d+)?")


class _Layout(NamedTuple):
    """The delimiter, which a spreadsheet may have changed, and the places of the cells."""

    delimiter: str
    start: int
    end: int
    text: int


def looks_like_elan_export(lines: Sequence[str]) -> bool:
    """In a word list with columns of numbers, the first cell does not repeat."""
    layout = _usual_layout(lines)
    found = [each for line in lines if layout and (each := _interval(Dialect(layout.delimiter).cells(line), 0, layout))]
    return len(found) > 0.6 * len(lines) and len({each.tier for each in found}) * 2 <= len(found)


class ElanExportSource(ElanSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        layout = _usual_layout([line for _number, line in text.sample()]) or _Layout("\t", 2, 3, 4)
        # ELAN quotes nothing, so a sentence keeps its quotation marks unless the tiers' names have some too.
        is_quoted = layout.delimiter != "\t" or text.start().lstrip().startswith('"')
        rows = Dialect(layout.delimiter, layout.text + 2, is_quoted).rows(text.lines())
        found = {number: _interval(cells, number, layout) for number, cells in rows if "".join(cells).strip()}
        super().__init__(text, options, "elan-tab", as_elan(filter(None, found.values())))
        for number, interval in found.items():
            if not interval:
                self.warn_at(number, _("The line needs a tier, two times and an annotation, and is left out."))


def _usual_layout(lines: Sequence[str]) -> _Layout | None:
    found = Counter(layout for line in lines for delimiter in "\t;," if (layout := _layout(line, delimiter)))
    return found.most_common(1)[0][0] if found else None


def _layout(line: str, delimiter: str) -> _Layout | None:
    """The start comes in every notation, then the end, and perhaps the duration."""
    cells = [cell.strip() for cell in Dialect(delimiter).cells(line)]
    times = [at for at, cell in enumerate(cells) if at and _TIME.fullmatch(cell)]
    notations = len({(":" in cells[at], cells[at].isdecimal()) for at in times})
    if len(times) not in (2 * notations, 3 * notations) or not times or times[0] > 3:
        return None
    text = next((at for at in range(times[-1] + 1, len(cells)) if cells[at]), 0)
    return _Layout(delimiter, times[0], times[notations], text) if text else None


def _interval(cells: Sequence[str], number: int, layout: _Layout) -> Interval | None:
    if len(cells) <= layout.text:
        return None
    times = (cells[layout.start].strip(), cells[layout.end].strip())
    start, end = (int(time[:12]) if time.isdecimal() else milliseconds(time) for time in times)
    tier, speaker = [*(cell.strip() for cell in cells[: layout.start] if cell.strip()), "", ""][:2]
    if not tier or start is None or end is None or end <= start:
        return None
    return Interval(tier, speaker, start, end, cells[layout.text].strip(), number)
