"""Write the words of one sentence into the columns of a Toolbox record."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from lexicon.formats.interlinear.cells import UNDECIDED, columns_of, space_parted, unspaced
from lexicon.formats.interlinear.changes import same_words
from lexicon.formats.interlinear.corrections import changed_lines, corrected, is_changed, is_cut_anew
from lexicon.formats.interlinear.further_lines import (
    GLOSS,
    NOTE,
    POS,
    cut_away,
    kind_of,
    label_of,
    listed_values,
    morphs_of,
    word_lines,
)
from lexicon.formats.interlinear.habits import Habits
from lexicon.formats.interlinear.parts import FORM, Cell
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.formats.interlinear.tokens import is_word
from lexicon.formats.toolbox.bundles import Bundle, Column, word_in
from lexicon.formats.toolbox.columns import in_bytes
from lexicon.formats.toolbox.layout import Layout
from lexicon.writing_systems import WritingSystem

_WRAP_AT = 100  # bytes
_OF_MORPHS = {GLOSS: ("ge", "gn", "gr"), POS: ("ps",)}
_OF_WORDS = {GLOSS: ("wg",), POS: ("wps",)}


class WordWriter:
    def __init__(
        self,
        layout: Layout,
        writing: WritingSystem,
        habits: Callable[[], Habits],
        free_marker: Callable[[Sequence[str], str], str],
    ) -> None:
        self.layout, self.writing, self.habits, self.free_marker = layout, writing, habits, free_marker
        self.dropped: list[tuple[str, str]] = []  # a word, and the values that went with the change to it
        self.overwritten: set[str] = set()  # the markers of lines that did not line up, and had to give way

    def new_bundles(self, sentence: SentenceRecord) -> Iterator[dict[str, str]]:
        bundle, length = Bundle({}, self.layout, self.writing), 0
        for spelled, word in columns_of(sentence, self.writing):
            if length > _WRAP_AT:
                yield self._printed_anew(bundle)
                bundle, length = Bundle({}, self.layout, self.writing), 0
            bundle.columns.append(column := Column(spelled))
            if word:
                self._write(column, word, TokenRecord(word.text))
            cells = sum(max(map(in_bytes, cell.values.values())) + 1 for cell in column.cells)
            length += max(cells, in_bytes(spelled) + 1)
        yield self._printed_anew(bundle)

    def _printed_anew(self, bundle: Bundle) -> dict[str, str]:
        self._fill(bundle)
        for column in bundle.columns:
            column.cells = [Cell({**each.values, GLOSS: each[GLOSS] or UNDECIDED}) for each in column.cells]
        return bundle.printed(in_bytes)

    def write(self, sentence: SentenceRecord, bundles: Sequence[Bundle]) -> list[tuple[Bundle, dict[str, str]]]:
        """The bundles that have changed, each with its lines."""
        old = [(bundle, column) for bundle in bundles for column in bundle.columns if column.text]
        new = list(self._columns(sentence))
        kept, regrouped = same_words([column.text for _bundle, column in old], [text for text, _word in new])
        before = {bundle: (bundle.measure(), _state(bundle)) for bundle in bundles}
        bundle, place = bundles[0], 0
        for at, (text, word) in enumerate(new):
            if at in kept:
                bundle, column = old[kept[at]]
            else:
                bundle.columns.insert(place, column := Column(text))
            place, read = bundle.columns.index(column) + 1, column.word(self.writing) or TokenRecord(text)
            column.text = text
            if at in regrouped and not (word and word.analysis) and column.cells:
                self._drop(read, TokenRecord(text))
                column.cells = []
            if word:
                self._write(column, word, read)
        for bundle, column in (pair for at, pair in enumerate(old) if at not in kept.values()):
            bundle.columns.remove(column)
            if gone := column.word(self.writing):
                self.dropped.append((gone.text, listed_values([word_lines(gone), *(m.lines for m in morphs_of(gone))])))
        changed = [bundle for bundle in bundles if _state(bundle) != before[bundle][1]]
        for bundle in changed:
            self._make_room(bundle, is_padded=bool(before[bundle][0]) and bundle.has_words_in_columns)
        return [(bundle, bundle.printed(before[bundle][0])) for bundle in changed]

    def _columns(self, sentence: SentenceRecord) -> Iterator[tuple[str, TokenRecord | None]]:
        """Words that touch are parted only if one of them has something to stand under it."""
        for run in space_parted(sentence):
            words, text = [token for token in run if token.is_word], "".join(token.text for token in run)
            if len(words) > 1 and any(word.analysis for word in words):
                yield from ((unspaced(token.text), token if token.is_word else None) for token in run)
            elif len(words) == 1 and words[0].analysis:
                yield unspaced(text), words[0]
            else:
                yield from ((part, words[0] if len(words) == 1 else None) for part in text.split())

    def _write(self, column: Column, word: TokenRecord, read: TokenRecord) -> None:
        for line, value in changed_lines(word, word_lines(read)).items():
            if kind_of(line) != NOTE:
                column.values[line] = value
                self._need(self.layout.of_words, line, _OF_WORDS)
        if not is_changed(word, read):
            return
        if not column.is_paired and any(cell[FORM].strip("*") for cell in column.cells):
            self.dropped.append((word.text, f"“{' '.join(cell[FORM] for cell in column.cells)}”"))
        self._drop(read, word)

        def reader(cells: Sequence[Cell]) -> TokenRecord:
            return word_in(column.text, cells, self.writing) or TokenRecord("")

        cells = corrected(column.cells, read, word, self.habits(), reader)
        column.cells, column.is_paired = [Cell({**each.values, FORM: unspaced(each[FORM])}) for each in cells], True
        self.layout.morphs = self.layout.morphs or self.free_marker(("mb",), "mb")
        for line in dict.fromkeys(line for cell in cells for line in cell.values if line != FORM and cell[line]):
            self._need(self.layout.of_morphs, line, _OF_MORPHS)

    def _drop(self, read: TokenRecord, word: TokenRecord) -> None:
        if not word.analysis or is_cut_anew(word, read):
            self.dropped.append((read.text, listed_values(morph.lines for morph in cut_away(read, word))))

    def _need(self, known: dict[str, str], line: str, usual: Mapping[str, tuple[str, ...]]) -> None:
        if line not in known:
            names = usual.get(kind_of(line), ())
            known[line] = self.free_marker(names[line != kind_of(line) :], names[0] if names else label_of(line))

    def _make_room(self, bundle: Bundle, *, is_padded: bool) -> None:
        """A line that did not line up stays as it is, until it has to hold a value."""
        cells = [cell for column in bundle.columns for cell in column.cells]
        filled = {marker for line, marker in self.layout.of_morphs.items() if any(cell[line] for cell in cells)}
        filled |= {
            marker for line, marker in self.layout.of_words.items() if any(c.values.get(line) for c in bundle.columns)
        }
        self.overwritten |= bundle.unmatched & filled
        bundle.unmatched -= filled
        had_morphs = self.layout.morphs in bundle.fields and bundle.fields[self.layout.morphs].value
        if any(column.cells for column in bundle.columns) and (not had_morphs or (not is_padded and bundle.lines_up)):
            self._fill(bundle, only_words=bool(had_morphs))

    def _fill(self, bundle: Bundle, *, only_words: bool = False) -> None:
        for column in bundle.columns:
            if not column.cells and (is_word(column.text) or not only_words):
                mark = "" if is_word(column.text) else column.text
                column.cells = [Cell({FORM: mark or UNDECIDED, GLOSS: mark})]


def _state(bundle: Bundle) -> list[object]:
    return [(each.text, [dict(cell.values) for cell in each.cells], dict(each.values)) for each in bundle.columns]
