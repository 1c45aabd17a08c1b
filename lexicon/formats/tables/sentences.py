"""A table with a sentence in each row, and perhaps its morphs, glosses, translation, speaker and times."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice

from lexicon.analysis.belonging import is_plainly_other
from lexicon.formats.fields import RecordMaker, guess_mapping, header_key, with_own_spelling
from lexicon.formats.interlinear.further_lines import GLOSS, line_for, title_of
from lexicon.formats.interlinear.glossed_lines import (
    Glossed,
    glossed_morphs,
    glossed_words,
    guess_from_lines,
    spelled_by,
    word_over,
    words_over,
)
from lexicon.formats.interlinear.line_roles import LineRoles
from lexicon.formats.interlinear.lines import is_in_step
from lexicon.formats.interlinear.parts import FORM, Cell, with_morph_lines
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.formats.interlinear.roles import UNREAD, as_mapping, check_roles, columns_with
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, milliseconds
from lexicon.formats.records import FIELDS, FormatError, ReadOptions, Refusal
from lexicon.formats.tables.reader import KeyedSource
from lexicon.messages import gettext as _

# The headers that mean more in a table of sentences than in a dictionary. The likeliest is first.
_HEADERS = {
    "sentence": "sentence text transcription transcript tx t vernacular orthography example source line original",
    "analysis": "analysis mb m morphemebreaks",
    "morph_gloss": "morphgloss gl g",
    "other_gloss": "",
    "morph_pos": "pos ps partofspeech",
    "translation": "translation ft l free trans target english meaning spanish french chinese traduccion traduction",
    "other_translation": "",
    "literal": "literal literaltranslation lit",
    "note": "note notes comment comments remarks nt",
    "id": "id ref reference number no segnum",
    "title": "title texttitle story textid",
    "speaker": "speaker participant who hablante locuteur 說話者 说话人",
    "start": "start begin starttime begintime begintimessmsec begintimehhmmssms begintimemsec startms from tmin",
    "end": "end endtime endtimessmsec endtimehhmmssms endtimemsec endms to tmax",
}
SENTENCE_ROLES = tuple(_HEADERS)
_CHECKED = ("sentence", "analysis", "morph_gloss", "translation")  # for what a spreadsheet does to text
_SAMPLE = 5000  # rows


class SentenceTable(InterlinearSource):
    def __init__(self, table: KeyedSource, options: ReadOptions) -> None:
        super().__init__(table.format, table.file, options)
        self.table, self.columns, self.warnings = table, table.columns, table.warnings
        self.parts, self.part, self.roles = table.parts, table.part, SENTENCE_ROLES
        check_roles(options.mapping, dict.fromkeys([*self.roles, *FIELDS]))
        rows = [row for _line, row in islice(self._rows(), _SAMPLE) if not isinstance(row, str)]
        self.note_samples(rows)
        self.mapping = as_mapping(_roles(table, rows, with_own_spelling(self.name, options.mapping, self.columns)))
        lines, morphs = ([self._cell(row, role) for row in rows] for role in ("sentence", "analysis"))
        self.guess(guess_from_lines(lines if any(lines) else morphs, morphs))
        self._is_in_seconds = self._has_seconds(rows)

    @property
    def is_glossed(self) -> bool:
        """The marks of tone sandhi are an analysis too, but have no glosses."""
        lines = self.samples.get(self.mapping.get("analysis") or self.mapping.get("sentence", ""), [])
        return "morph_gloss" in self.mapping and any(len(_tokens(line)) > 1 for line in lines)

    def sentences(self) -> Iterator[TextPart]:
        if not self.mapping.keys() & {"sentence", "analysis"}:
            message = _("Choose the column of %(name)s that holds the sentences. It has: %(columns)s.")
            raise FormatError(message % {"name": self.name, "columns": ", ".join(self.columns[:60])})
        checked = {role: self.mapping[role] for role in _CHECKED if role in self.mapping}
        # A row may have only its morphs.
        check = RecordMaker(checked | ({"word": checked["analysis"]} if "analysis" in checked else {}), self.warn)
        title, unread = "", dict[str, None]()
        for line, row in self._rows():
            self.record_count += 1
            if isinstance(row, str):
                yield Refusal(line, row)
            elif isinstance(refusal := check(line, row), Refusal):
                yield refusal
            else:
                if self._cell(row, "title") not in ("", title):
                    yield TextRecord(title := self._cell(row, "title"), ())
                unread |= dict.fromkeys(column for column in row if column not in self.mapping.values())
                yield self._sentence(line, row)
        if columns := [*unread, *columns_with(UNREAD, self.mapping)]:
            self.warn(_("These columns are not read: %(columns)s.") % {"columns": ", ".join(columns)})

    def _rows(self) -> Iterator[tuple[int, Mapping[str, str] | str]]:
        for line, row in self.table.keyed_rows():
            self.advance(self.table.progress)
            yield line, row

    def _cell(self, row: Mapping[str, str], role: str) -> str:
        return row.get(self.mapping.get(role, ""), "")

    def _sentence(self, line: int, row: Mapping[str, str]) -> TextPart:
        columns = [*columns_with("translation", self.mapping), *columns_with("other_translation", self.mapping)]
        sentence = SentenceRecord(
            (),
            {column: row[column] for column in columns if column in row},
            id=self._cell(row, "id"),
            speaker=self._cell(row, "speaker"),
            start=self._time(line, self._cell(row, "start")),
            end=self._time(line, self._cell(row, "end")),
            line=line,
            lines={name: row[column] for name, column in self._lines("literal", "note").items() if column in row},
        )
        text, morphs, glosses = (self._cell(row, role) for role in ("sentence", "analysis", "morph_gloss"))
        if text and morphs and is_plainly_other(text, morphs):
            self.warn_at(line, _("The morphs do not spell the sentence, so only the words are read."))
            return self.with_tokens(sentence, text)
        if glosses and not morphs:
            morphs = text
        glossed = glossed_morphs(_tokens(morphs), _tokens(glosses), line, self)
        tokens = text.split() or spelled_by(glossed)
        return self.with_tokens(sentence, " ".join(tokens), self._words(tokens, glossed, line, row))

    def _lines(self, *roles: str) -> dict[str, str]:
        """The columns of further lines, by the names of those."""
        found: dict[str, str] = {}
        for role in roles:
            for column in columns_with(role, self.mapping):
                found[line_for(role, column, found)] = column
        return found

    def _words(self, tokens: list[str], glossed: list[Glossed], line: int, row: Mapping[str, str]) -> list[TokenRecord]:
        words = glossed_words(tokens, glossed, line, self)
        cells = [{FORM: form, GLOSS: gloss} for form, gloss in glossed]
        further = {
            name: _tokens(row[each]) for name, each in self._lines("other_gloss", "morph_pos").items() if each in row
        }
        if not further:
            return words
        for name, values in further.items():
            if len(values) != len(cells):
                self.warn_at(line, _("“%s” does not line up with the morphs, and is left out.") % title_of(name))
            for cell, value in zip(cells, values if len(values) == len(cells) else (), strict=False):
                cell[name] = value
        groups = zip(tokens, words_over(tokens, glossed, self.writing_system)[0], strict=True)
        found = (
            (word_over(token, tuple(glossed[at] for at in own), self.writing_system), own) for token, own in groups
        )
        return [with_morph_lines(word, [Cell(cells[at]) for at in own]) for word, own in found if word]

    def _has_seconds(self, rows: list[Mapping[str, str]]) -> bool:
        """Whole numbers are milliseconds if the header says so, or if a sentence would else last for minutes."""
        spans = [(self._cell(row, "start"), self._cell(row, "end")) for row in rows]
        if not all(each.isdecimal() for span in spans for each in span if each):
            return True
        lengths = [int(end[:12]) - int(start[:12]) for start, end in spans if start and end]
        return "ms" not in self.mapping.get("start", "").lower() and max(lengths, default=0) < 300

    def _time(self, line: int, value: str) -> int | None:
        time = int(value[:12]) if value.isdecimal() and not self._is_in_seconds else milliseconds(value)
        if value and time is None:
            self.warn(_("Line %(line)d: “%(value)s” is not a time.") % {"line": line, "value": value[:40]})
        return time


def lacks_header(table: KeyedSource) -> bool:
    """A first row with a full stop, or with long cells, is a sentence."""
    known = {name for names in _HEADERS.values() for name in names.split()}
    if table.mapping.keys() & {"sentence", "word"} or known & set(map(header_key, table.columns)):
        return False
    return any(column[-1] in ".!?。" or len(column.split()) > 2 for column in table.columns)


def _is_span(first: str, second: str) -> bool:
    start, end = milliseconds(first), milliseconds(second)
    return start is not None and end is not None and start < end and not (first + second).isdecimal()


def _tokens(cell: str) -> list[str]:
    r"""CLDF parts the words of a cell with a tab, which some data sets write as \t."""
    return [word.strip() for word in re.split(r"\t|\\t", cell)] if re.search(r"\t|\\t", cell) else cell.split()


def _roles(table: KeyedSource, rows: list[Mapping[str, str]], chosen: Mapping[str, str]) -> dict[str, str]:
    usual = guess_mapping(table.columns)
    named = {column: role for role, column in usual.items() if role in _HEADERS}
    by_key = {header_key(column): column for column in reversed(table.columns)}
    for role, keys in _HEADERS.items():
        for key in filter(by_key.__contains__, keys.split()):
            named.setdefault(by_key[key], role)
    spaced = [{column: " ".join(_tokens(cell)) for column, cell in row.items()} for row in rows[:100]]
    found = LineRoles(spaced, named, chosen)
    found.find_morphs("sentence")
    if not found.column("analysis") and "word" not in usual:
        found.give("sentence", [column for column in found.free() if not column.endswith("ID")])
    sentence = found.column("sentence")
    is_cut = any(found.glosses_cuts_of(sentence, each) for each in (found.column("morph_gloss"), *found.free()))
    if is_cut and not found.column("analysis") and "analysis" not in found.barred and "sentence" not in chosen:
        found.roles[sentence] = "analysis"
    found.find_glosses()
    # Beside a sentence, a "gloss" is the gloss line, unless there is no other translation.
    if gloss := usual.get("gloss"):
        if not found.column("translation"):
            found.give("translation", [gloss])
        elif found.column("analysis") or found.mostly(is_in_step, sentence, gloss):
            found.give("morph_gloss", [gloss])
    if table.format == "headerless":
        if "2" in table.columns and found.mostly(_is_span, "1", "2"):  # as Audacity exports its labels
            found.give("start", ["1"])
            found.give("end", ["2"])
        found.give("translation", found.free())
    found.find_translation("sentence")
    return {column: role for column, role in found.roles.items() if role in (*_HEADERS, UNREAD)}
