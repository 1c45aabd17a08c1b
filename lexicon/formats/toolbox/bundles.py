"""A Toolbox text's line of words with the lines under it, as columns that can be changed and printed again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from lexicon.formats.interlinear.cells import UNDECIDED, gloss_in_notation, unspaced
from lexicon.formats.interlinear.further_lines import GLOSS, POS
from lexicon.formats.interlinear.glossed_lines import grouped, word_over, words_over
from lexicon.formats.interlinear.parts import FORM, Cell, with_morph_lines
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.formats.toolbox.columns import Width, in_bytes, is_padded, starts_in, under, width_of
from lexicon.formats.toolbox.layout import Layout
from lexicon.formats.toolbox.sfm import Field
from lexicon.writing_systems import WritingSystem


@dataclass(eq=False)
class Column:
    """A token of the line of words. Morphs that stand under no token have a column with no text."""

    text: str
    cells: list[Cell] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # on the lines that are about whole words
    is_paired: bool = True  # the cells are known to be this token's
    widths: Sequence[int] = ()  # that the cells had in the file

    def word(self, writing: WritingSystem) -> TokenRecord | None:
        word = word_in(self.text, self.cells if self.is_paired else (), writing)
        if not word:
            return None
        if lines := {line: value for line, value in self.values.items() if value.strip("*")}:
            word = replace(word, gloss=lines.pop(GLOSS, ""), pos=lines.pop(POS, ""), lines=lines)
        return with_morph_lines(word, self.cells)


def word_in(text: str, cells: Sequence[Cell], writing: WritingSystem) -> TokenRecord | None:
    word = word_over(text, tuple((cell[FORM], cell[GLOSS]) for cell in cells), writing)
    if word and (gloss := gloss_in_notation(word.analysis, word.morph_gloss)) != word.morph_gloss:
        return replace(word, morph_gloss=gloss)
    return word


class Bundle:
    def __init__(self, fields: Mapping[str, Field], layout: Layout, writing: WritingSystem) -> None:
        self.fields, self.layout = fields, layout
        markers = [layout.text, layout.morphs, *layout.of_morphs.values(), *layout.of_words.values()]
        self._lines = _lines([fields[marker] for marker in markers if marker in fields], markers[:3])
        self.has_words_in_columns = True  # some files pad only the morphs and the lines under those
        self.unmatched: set[str] = set()  # the markers of lines that do not line up, and so are in no column
        text, morphs = self._line(layout.text), self._line(layout.morphs)
        cells = [{FORM: form} for form in morphs.split()]
        for line, marker in layout.of_morphs.items():
            for cell, value in zip(cells, self._under(morphs, marker), strict=False):
                cell[line] = value
        self.columns = [Column(token) for token in text.split()]
        for line, marker in layout.of_words.items():
            for column, value in zip(self.columns, self._under(text, marker), strict=False):
                column.values[line] = value
        self.lines_up = self._deal([Cell(cell) for cell in cells], writing)

    def _line(self, marker: str) -> str:
        return self._lines.get(marker, ("", ""))[1]

    def _under(self, upper: str, marker: str) -> list[str]:
        """A value for each token of the upper line. Punctuation need not have one."""
        lower = self._line(marker)
        above, below = upper.split(), lower.split()
        if below and (len(below) != len(above) or is_padded(upper + lower)) and (cells := under(upper, lower)):
            return [" ".join(cell) for cell in cells]
        if len(below) == len(above):
            return below
        if below and len(below) == sum(map(is_word, above)):
            remaining = iter(below)
            return [next(remaining) if is_word(token) else "" for token in above]
        if below:
            self.unmatched.add(marker)
        return []

    def _deal(self, cells: Sequence[Cell], writing: WritingSystem) -> bool:
        """Give each column its cells. Answers whether the morphs line up with the words."""
        text, line = self._line(self.layout.text), self._line(self.layout.morphs)
        tokens, morphs, counts = text.split(), [(cell[FORM], cell[GLOSS]) for cell in cells], []
        if morphs and (is_padded(text + line) or len(grouped(morphs)) != len(tokens)):
            counts = [len(found) for found in under(text, line)]
        groups, lines_up = words_over(tokens, morphs, writing, counts)
        columns, waiting, reached = [], list[Column](), 0
        for column, group in [*zip(self.columns, groups, strict=True), (None, [len(cells)])]:
            if column and not group:
                waiting.append(column)
                continue
            columns += _with_strays(waiting, cells[reached : group[0]])
            if column:
                column.cells = list(cells[group[0] : (reached := group[-1] + 1)])
                columns.append(column)
            waiting = []
        self.columns = columns
        return lines_up

    def measure(self) -> Width | None:
        """How the lines are padded, if they stand in columns. Call it before any change."""
        text, morphs = self._line(self.layout.text), self._line(self.layout.morphs)
        if not morphs.strip():
            return in_bytes
        lower = [self._line(marker) for marker in self.layout.of_morphs.values() if marker not in self.unmatched]
        pairs = [(morphs, each) for each in lower if each.strip()]
        width = width_of([(text, morphs), *pairs])
        if not width and pairs and is_padded(morphs + "".join(lower)):
            width, self.has_words_in_columns = width_of(pairs), False
        if width:
            starts = starts_in(morphs, width)
            widths = iter(following - start for start, following in zip(starts, [*starts[1:], starts[-1]], strict=True))
            for column in self.columns:
                column.widths = [next(widths) for _cell in column.cells]
        return width

    def printed(self, width: Width | None) -> dict[str, str]:
        """By its marker, each line that is in the columns, and has a value or had one."""
        layout, columns = self.layout, self.columns
        of_cells = {FORM: layout.morphs, **layout.of_morphs} if layout.morphs else {}
        rows: dict[str, list[list[str]]] = {layout.text: [[column.text] for column in columns]}
        for line, marker in of_cells.items():
            rows[marker] = [[cell[line] for cell in column.cells] for column in columns]
        for line, marker in layout.of_words.items():
            rows[marker] = [[column.values.get(line, "")] for column in columns]
        rows = {
            marker: row
            for marker, row in rows.items()
            if marker not in self.unmatched and (self._line(marker).strip() or any(map(any, row)))
        }
        padded = {key: row for key, row in rows.items() if self.has_words_in_columns or key in of_cells.values()}
        lines = {marker: self._parted(marker, row) for marker, row in rows.items()}
        lines |= _padded(padded, columns, set(of_cells.values()), width) if width else {}
        extra = self._lines.get(layout.text, ("", ""))[0][len(layout.text) + 2 :]
        return {marker: (self._start(marker, extra) + line).rstrip() for marker, line in lines.items()}

    def _start(self, marker: str, extra: str) -> str:
        start = self._lines.get(marker, ("", ""))[0]
        return start if self._line(marker).strip() else f"\\{marker} {extra}"

    def _parted(self, marker: str, row: Sequence[Sequence[str]]) -> str:
        """With no columns to go by, every place needs a token."""
        spelled = [bool(column.text) for column in self.columns]
        is_of_words = marker == self.layout.text or marker in self.layout.of_words.values()
        values = [value for at, found in enumerate(row) for value in found if spelled[at] or not is_of_words]
        old = self._line(marker)
        if "\t" in old.strip():
            return "\t".join(values)
        if len([value for value in values if value]) == len(old.split()) < len(values):  # none under punctuation
            values = [value for value in values if value]
        tokens = [unspaced(value) or UNDECIDED for value in values]
        return old if tokens == old.split() else " ".join(tokens)


def _with_strays(waiting: list[Column], cells: Sequence[Cell]) -> list[Column]:
    """Tokens that have no morphs, with the morphs between the same neighbours that have no token."""
    groups = grouped((cell[FORM], "") for cell in cells)
    if len(groups) != len(waiting):
        return [*waiting, Column("", list(cells), is_paired=False)] if cells else waiting
    remaining = iter(cells)
    for column, group in zip(waiting, groups, strict=True):
        column.cells, column.is_paired = [next(remaining) for _morph in group], False
    return waiting


def _lines(fields: Sequence[Field], main: Sequence[str]) -> dict[str, tuple[str, str]]:
    """By marker, what stands before each line, and the line.

    Toolbox counts columns from the marker's end, but a person who pads by eye also pads the shorter markers.
    """
    starts = {
        len(each.lines[0]) - len(each.first_line.lstrip()) for each in fields if each.value and each.marker in main
    }
    found = {}
    for each in fields:
        first = each.first_line.lstrip() if len(starts) == 1 else each.first_line
        is_same_start = len(each.lines[0]) - len(first) in starts or each.marker in main
        first = first if is_same_start else each.first_line
        found[each.marker] = (
            each.lines[0][: len(each.lines[0]) - len(first)],
            " ".join([first, *each.lines[1:]]).rstrip(),
        )
    return found


def _padded(
    rows: Mapping[str, Sequence[Sequence[str]]], columns: Sequence[Column], of_cells: set[str], width: Width
) -> dict[str, str]:
    """A cell keeps its width, unless a value has outgrown it."""
    lines = dict.fromkeys(rows, "")
    for at, column in enumerate(columns):
        old = column.widths if len(column.widths) == len(column.cells) else [0] * len(column.cells)
        widths = [
            max([least, *(width(rows[marker][at][index]) + 1 for marker in of_cells & rows.keys())])
            for index, least in enumerate(old)
        ]
        total = max([sum(widths), *(width(rows[marker][at][0]) + 1 for marker in rows.keys() - of_cells)])
        for marker, row in rows.items():
            sizes = widths if marker in of_cells else [0]
            part = "".join(value + " " * (size - width(value)) for value, size in zip(row[at], sizes, strict=True))
            lines[marker] += part + " " * (total - width(part))
    return lines
