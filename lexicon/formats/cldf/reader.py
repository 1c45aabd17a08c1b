"""Read a CLDF data set: the entries of a Dictionary, or the glossed examples."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from lexicon.formats.cldf.data_set import ENTRIES, EXAMPLES, DataSet
from lexicon.formats.entries import joined, with_analyses
from lexicon.formats.fields import RecordMaker, choose_mapping, guess_mapping
from lexicon.formats.interlinear.further_lines import LITERAL, NOTE
from lexicon.formats.interlinear.glossed_lines import glossed_morphs, glossed_words, guess_from_morphs
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, milliseconds
from lexicon.formats.records import ReadOptions, Record, Refusal, Source
from lexicon.formats.sources import FileSource
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

ANALYSES = "analyses.csv"  # an export's own table, since an entry may have several analyses
SOURCE_ID = "Source_ID"  # an id that CLDF's pattern for ids does not allow
TEXT_TITLE = "Text_Title"
_SAMPLE = 2000
_MAIN_ENTRY = "Main_Entry"  # Dictionaria's link from a derived word
_JOINED = {"gloss": "Sense", "example": "Example", "translation": "Translation"}


def cldf_source(data: DataSet, options: ReadOptions) -> Source:
    part = data.chosen_part(options.part)
    source = _Dictionary(data, options) if part == ENTRIES else _Examples(data, options)
    source.parts, source.part = tuple(data.parts), part
    return source


class _Examples(InterlinearSource):
    def __init__(self, data: DataSet, options: ReadOptions) -> None:
        self.data, self.table = data, data.parts[EXAMPLES]
        super().__init__("cldf", data.text(self.table), options)
        rows = islice(data.rows(self.table), _SAMPLE)
        self.guess(guess_from_morphs(" ".join(self.table.items(row, "analyzedWord")) for _line, row in rows))
        self.guess(WritingSystem(data.language_tag()))

    def sentences(self) -> Iterator[TextPart]:
        table, languages, title = self.table, set(), ""
        for line, row in self.data.rows(table, self.advance):
            self.record_count += 1
            languages.add(table.get(row, "languageReference"))
            if row.get(TEXT_TITLE, title) != title:
                yield TextRecord(title := row[TEXT_TITLE], ())
            text, translation = table.get(row, "primaryText"), table.get(row, "translatedText")
            morphs, glosses = table.items(row, "analyzedWord"), table.items(row, "gloss")
            glossed = glossed_morphs(morphs, glosses if any(glosses) else [], line, self)
            further = {NOTE: table.get(row, "comment"), LITERAL: row.get("Literal_Translation", "")}
            sentence = SentenceRecord(
                (),
                {table.get(row, "metaLanguageReference"): translation} if translation else {},
                id=row.get(SOURCE_ID) or table.get(row, "id"),
                speaker=row.get("Speaker", ""),
                start=milliseconds(row.get("Start", "")),
                end=milliseconds(row.get("End", "")),
                line=line,
                lines={name: value for name, value in further.items() if value},
            )
            words = [] if self.options.sentences else glossed_words(text.split(), glossed, line, self)
            yield self.with_tokens(sentence, text, words)
        if len(languages - {""}) > 1:
            self.warn(
                _("The examples are in %(count)d languages, and all are read.") % {"count": len(languages - {""})}
            )


class _Dictionary(FileSource):
    def __init__(self, data: DataSet, options: ReadOptions) -> None:
        entries = self.entries = data.parts[ENTRIES]
        super().__init__("cldf", data.text(entries), options)
        self.name, self.data, self.tables = data.name, data, data.tables
        unlinked = [name for name in entries.columns if name not in entries.terms.values() and name != SOURCE_ID]
        named = {"word": "headword", "pos": "partOfSpeech", "id": "id"}
        guessed = guess_mapping([entries.terms["headword"], *unlinked]) | _JOINED
        guessed |= {field: entries.terms[term] for field, term in named.items() if term in entries.terms}
        guessed.pop("sentence", None)
        for field, pattern in (("variant", "variant|allomorph"), ("root", _MAIN_ENTRY)):
            if column := next((name for name in unlinked if re.search(pattern, name, re.IGNORECASE)), ""):
                guessed.setdefault(field, column)
        self.guess(WritingSystem(data.language_tag()))
        self.columns = tuple(dict.fromkeys([*entries.columns, *_JOINED.values()]))
        self.mapping = choose_mapping(self.name, self.columns, guessed, options.mapping)

    def read(self) -> Iterator[Record | Refusal]:
        make = RecordMaker(self.mapping, self.warn)
        (joined_columns, examples_of), analyses, headwords = self._senses(), self._analyses(), self._headwords()
        for line, row in self.data.rows(self.entries, self.advance):
            self.record_count += 1
            entry = self.entries.get(row, "id")
            row.pop(self.entries.terms.get("languageReference", ""), None)
            source_id = row.pop(SOURCE_ID, "")
            found = {column: joined(values) for column, values in joined_columns.get(entry, {}).items()}
            if main := headwords.get(row.get(_MAIN_ENTRY, "").split(";")[0].strip()):
                row[_MAIN_ENTRY] = main
            record = make(line, found | row)
            if isinstance(record, Refusal):
                yield record
            else:
                record = replace(record, id=source_id or record.id, examples=tuple(examples_of.get(entry, ())))
                yield from with_analyses(record, analyses.get(entry, []))
        if ANALYSES in self.tables and (examples := self.tables.get("ExampleTable")):
            for line, row in self.data.rows(examples):
                self.record_count += 1
                example, text = examples.get(row, "id"), examples.get(row, "primaryText")
                translation = examples.get(row, "translatedText")
                record = Record(text, True, line, row.get(SOURCE_ID, example), translation=translation)
                yield from with_analyses(record, analyses.get(example, [])) if text else ()
        if EXAMPLES in self.parts:
            self.warn(_("The glossed examples are not read as gold. For that, load the part “examples” as well."))

    def _headwords(self) -> dict[str, str]:
        rows = self.data.rows(self.entries) if _MAIN_ENTRY in self.entries.columns else ()
        return {self.entries.get(row, "id"): self.entries.get(row, "headword") for _line, row in rows}

    def _senses(self) -> tuple[dict[str, dict[str, list[str]]], dict[str, list[tuple[str, str]]]]:
        """For each entry, what its senses say, with the first example of any of them; and all its examples."""
        examples_of = defaultdict(list)
        found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        entry_of = {}
        if senses := self.tables.get("SenseTable"):
            links = {senses.terms.get(term) for term in ("id", "entryReference")}
            if ANALYSES in self.tables:
                links.add("Definition")  # In an export of ours. As a kept column, it would pass for a change.
            for _line, row in self.data.rows(senses):
                entry = entry_of[senses.get(row, "id")] = senses.get(row, "entryReference")
                for column in (name for name in row if name not in links):
                    name = "Sense" if column == senses.terms.get("description") else f"Sense {column}"
                    found[entry][name].append(row[column])
        if (examples := self.tables.get("ExampleTable")) and "Sense_IDs" in examples.columns:
            for _line, row in self.data.rows(examples):
                for sense in row.get("Sense_IDs", "").split(examples.separators.get("Sense_IDs", ";")):
                    entry = entry_of.get(sense.strip(), "")
                    examples_of[entry].append((examples.get(row, "primaryText"), examples.get(row, "translatedText")))
                    columns = found[entry]
                    for column, term in (("Example", "primaryText"), ("Translation", "translatedText")):
                        if column not in columns and (value := examples.get(row, term)):
                            columns[column].append(value)
        return found, examples_of

    def _analyses(self) -> dict[str, list[dict[str, str]]]:
        found = defaultdict(list)
        if table := self.tables.get(ANALYSES):
            for _line, row in self.data.rows(table):
                found[row.get("Entry_ID") or row.get("Example_ID", "")].append({key.lower(): row[key] for key in row})
        return found
