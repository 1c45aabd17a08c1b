"""Write texts for Toolbox. One that came from Toolbox goes back with all its lines."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count
from typing import BinaryIO

from lexicon.formats.files import some
from lexicon.formats.interlinear.cells import seconds, unspaced
from lexicon.formats.interlinear.changes import is_renamed
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import FLAG, GLOSS, LITERAL, NOTE, kind_of, label_of
from lexicon.formats.interlinear.habits import Habits
from lexicon.formats.interlinear.languages import translation_tags
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord
from lexicon.formats.records import About
from lexicon.formats.toolbox import layout as markers
from lexicon.formats.toolbox.bundles import Bundle
from lexicon.formats.toolbox.layout import Layout, bundles_in, header_of, title_field
from lexicon.formats.toolbox.sfm import Field, fields_of
from lexicon.formats.toolbox.words import WordWriter
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

_HEADER = ["\\_sh v3.0  400  Text", ""]
_TRANSLATIONS = ("ft", "fn", "fr", "ftn", "fe")
_FURTHER_TRANSLATIONS = ("ftn", "fr")
_OF_SENTENCES = {NOTE: ("nt", "nq", "ng"), LITERAL: ("lt",)}
_WORD_NOTES = "wn"


def write_toolbox(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    line_end, main_markers = "", dict[str, None]()
    lines: Iterable[str]
    for text in texts:
        writer = _Writer(text, about.writing_system, notes)
        header, lines = writer.returning_lines() if writer.is_returning else (_HEADER, writer.new_lines())
        if line_end and writer.is_returning and not any(line.startswith(f"\\{markers.TITLE} ") for line in lines):
            lines = ["", *_field(markers.TITLE, text.title).lines, "", *lines]
        if not line_end:
            line_end, lines = "\r\n" if "\r\n" in text.original[:10_000] else "\n", chain(header, lines)
        file.writelines((line + line_end).encode() for line in lines)
        main_markers[f"\\{writer.layout.text}"] = None
        if writer.is_returning and text.encoding and not text.encoding.lower().startswith(("utf-8", "ascii")):
            message = _("“%(title)s” came in the encoding %(encoding)s, and is written in UTF-8.")
            notes.remark(message % {"title": text.title, "encoding": text.encoding})
    if len(main_markers) > 1:
        message = _("The texts came with different markers (%(markers)s). For Toolbox, export them one by one.")
        notes.remark(message % {"markers": some(list(main_markers))})


class _Writer:
    def __init__(self, text: TextRecord, writing: WritingSystem, notes: ExportNotes) -> None:
        self.text, self.writing, self.notes = text, writing, notes
        self.is_returning = text.format == "toolbox-text" and bool(text.original)
        original = re.split("\r?\n", text.original.removesuffix("\n").removesuffix("\r")) if self.is_returning else []
        self.fields = list(fields_of(enumerate(original, 1)))
        places = [int(each.place) for each in text.sentences if each.place.isdecimal() and self.is_returning]
        if places:
            self.layout = Layout.of(self.fields, text.mapping, self.fields[places[-1]].marker)
        else:
            self.layout = Layout("tx", morphs="mb", of_morphs={GLOSS: "ge"})
        self.translations = {marker: marker for marker in self.layout.translations}
        self.tags = translation_tags(text)

    def new_lines(self) -> Iterator[str]:
        records = (self._new_record(sentence, number) for number, sentence in enumerate(self.text.sentences, 1))
        return (line for fields in chain([self._new_start()], records) for each in fields for line in each.lines)

    def returning_lines(self) -> tuple[list[str], list[str]]:
        """The file's header, and the text."""
        records = {str(each.start): each for each in self.layout.records(self.fields)}
        written: dict[int, list[Field]] = {at: [each] for at, each in enumerate(self.fields)}
        last = max(0, min(map(int, records), default=0) - 1)
        for number, sentence in enumerate(self.text.sentences, 1):
            if places := records.pop(sentence.place, None):
                written |= {at: [] for at in places} | {places[-1]: self._record(sentence, number, places)}
                last = places[-1]
            else:
                written[last] += self._new_record(sentence, number)
        title = title_field(self.fields, self.layout.text)
        if title and title.value and is_renamed(title.value, self.text.title):
            _set(title, self.text.title)
        fields = [each for found in written.values() for each in found]
        header = header_of(fields)
        return _lines_of(header), _lines_of(fields[len(header) :])

    def _new_start(self) -> list[Field]:
        fields = [_field(markers.TITLE, self.text.title)]
        for media in self.text.media:
            given = {markers.MEDIA_TYPE: media.media_type, markers.MEDIA_ORIGIN: str(media.time_origin or "")}
            fields += [_field(markers.MEDIA_URL, media.url), *(_field(*each) for each in given.items() if each[1])]
        fields[-1].lines.append("")
        return fields

    def _new_record(self, sentence: SentenceRecord, number: int) -> list[Field]:
        """With the markers for times and speakers that ELAN's import of Toolbox files looks for."""
        given = {
            self.layout.head: sentence.id or f"{unspaced(self.text.title)}.{number:03}",
            markers.BEGIN: seconds(sentence.start),
            markers.END: seconds(sentence.end),
            markers.SPEAKER: sentence.speaker,
        }
        fields = [_field(marker, value) for marker, value in given.items() if value and marker != self.layout.text]
        for lines in self._word_writer().new_bundles(sentence):
            fields += [Field(marker, 0, [line]) for marker, line in lines.items()]
            fields[-1].lines.append("")
        fields = self._with_lines(sentence, fields)
        if fields[-1].lines[-1]:
            fields[-1].lines.append("")
        return fields

    def _record(self, sentence: SentenceRecord, number: int, places: range) -> list[Field]:
        fields = self.fields[places.start : places.stop]
        bundles = [Bundle(each, self.layout, self.writing) for each in bundles_in(fields, self.layout.text)]
        words = self._word_writer()
        changed = words.write(sentence, bundles)
        for bundle, lines in changed:
            previous = bundle.fields[self.layout.text]
            for marker, line in lines.items():
                old = bundle.fields.get(marker)
                if old and marker in words.overwritten:
                    fields.insert(fields.index(old), _field(f"{marker}_old", old.value))
                    what = _("its line \\%(marker)s did not match the words, and is kept as \\%(marker)s_old.")
                    self.notes.of_sentence(self.text, number, what % {"marker": marker})
                previous = _set_line(old, line) if old else _insert(fields, previous, Field(marker, 0, [line]))
        for word, values in words.dropped:
            self.notes.dropped(self.text, number, word, values)
        if changed:
            bundles = [Bundle(each, self.layout, self.writing) for each in bundles_in(fields, self.layout.text)]
            columns = [column for bundle in bundles for column in bundle.columns]
            back = [read for column in columns if (read := column.word(self.writing))]
            self.notes.compare(self.text, number, " ".join(column.text for column in columns), back)
        return self._with_lines(sentence, fields)

    def _with_lines(self, sentence: SentenceRecord, fields: list[Field]) -> list[Field]:
        layout, values = self.layout, dict[str, str]()
        for label, translation in sentence.translations.items():
            if label not in self.translations:
                self.translations[label] = self._translation_marker(label)
            values[self.translations[label]] = translation
        for line, value in sentence.lines.items():
            if line != FLAG and value and line not in layout.of_sentences:
                usual = _OF_SENTENCES.get(kind_of(line), ())
                layout.of_sentences[line] = self._free(usual, usual[0] if usual else label_of(line))
            if line in layout.of_sentences:
                values[layout.of_sentences[line]] = value
        noted = [f"{token.text}: {token.lines[NOTE]}" for token in sentence.tokens if token.lines.get(NOTE)]
        for marker, value in (values | ({_WORD_NOTES: " | ".join(noted)} if noted else {})).items():
            found = [each for each in fields if each.marker == marker]
            if " ".join(each.value for each in found).split() == value.split():
                continue
            for at, each in enumerate(found):
                _set(each, "" if at else value)
            if not found:
                _insert(fields, fields[-1], _field(marker, value), after_gap=not self.is_returning)
        return fields

    def _translation_marker(self, label: str) -> str:
        """Two speakers' tiers may be one line."""
        same = [marker for other, marker in self.translations.items() if self.tags.get(other) == self.tags[label]]
        if known := self.layout.translations if not label else same:
            return known[0]
        # A new line must not look more like the main translation than the file's own does.
        usual = _FURTHER_TRANSLATIONS if self.is_returning and self.layout.translations else _TRANSLATIONS
        self.layout.translations.append(self._free(usual, "ft"))
        return self.layout.translations[-1]

    def _word_writer(self) -> WordWriter:
        return WordWriter(self.layout, self.writing, lambda: self._habits, self._free)

    @cached_property
    def _habits(self) -> Habits:
        """From the original, since `fields` change as they are written."""
        original = fields_of(enumerate(re.split("\r?\n", self.text.original if self.is_returning else "")))
        bundles = (Bundle(each, self.layout, self.writing) for each in bundles_in(original, self.layout.text))
        columns = (column for bundle in bundles for column in bundle.columns)
        return Habits.of((each.cells, word) for each in columns if (word := each.word(self.writing)))

    def _free(self, usual: Sequence[str], name: str) -> str:
        """A marker that the text does not use yet."""
        name = re.sub(r"[\s\\]+", "_", name).lstrip("_") or "x"
        choices = chain(usual, [name], (f"{name}_{number}" for number in count(2)))
        taken = self.layout.markers | {markers.TITLE, "lx"}
        return next(marker for marker in choices if marker not in taken)


def _lines_of(fields: Iterable[Field]) -> list[str]:
    return [line for each in fields for line in each.lines]


def _field(marker: str, value: str) -> Field:
    return Field(marker, 0, [" ".join([f"\\{marker}", *value.split()])])


def _set(field: Field, value: str) -> None:
    _set_line(field, _field(field.marker, value).lines[0])


def _set_line(field: Field, line: str) -> Field:
    """The empty lines after it stay."""
    filled = max(at for at, each in enumerate(field.lines) if each.strip())
    if " ".join(field.lines[: filled + 1]).rstrip() != line:
        field.lines[: filled + 1] = [line]
    return field


def _insert(fields: list[Field], previous: Field, new: Field, *, after_gap: bool = False) -> Field:
    while not previous.lines[-1].strip() and not after_gap:
        new.lines.append(previous.lines.pop())
    fields.insert(next(at for at, each in enumerate(fields) if each is previous) + 1, new)
    return new
