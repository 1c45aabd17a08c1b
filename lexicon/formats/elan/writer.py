"""Write a text as an ELAN file: into the one that it came from, or else into a new one."""

import mimetypes
import tempfile
from collections.abc import Iterable
from typing import IO, BinaryIO

from lxml import etree

from lexicon.formats.elan.document import ROOT, Annotation, Document
from lexicon.formats.elan.editing import Editor
from lexicon.formats.elan.guessing import voices_of
from lexicon.formats.elan.lines import LineTiers, is_read_only, line_tiers
from lexicon.formats.elan.reader import TITLE_PROPERTY, translations_of
from lexicon.formats.elan.spooling import spool, write_with_spooled
from lexicon.formats.elan.tiers import Tiers
from lexicon.formats.elan.utterances import Utterance, utterance_of
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.elan.words import WordWriter
from lexicon.formats.interlinear.changes import mended
from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.further_lines import FLAG
from lexicon.formats.interlinear.habits import Habits
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord
from lexicon.formats.records import About
from lexicon.formats.xml_files import DECLARATION, Element, add, parse
from lexicon.writing_systems import WritingSystem

_XSI = "http://www.w3.org/2001/XMLSchema-instance"
# ELAN has no sentence without a time. One that has none gets this many milliseconds, after the one before.
_UNTIMED = 3000
_SENTENCES_IN_MEMORY = 50  # of a new document


def write_elan(texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
    [text] = texts
    if text.format == "elan" and text.original:
        document = Document(parse(text.original.encode()))
        _Writer(document, voices_of(document, text.mapping), text, about.writing_system, notes).write()
        file.write(_as_bytes(document))
        return
    document = Document(_empty(text))
    with tempfile.TemporaryFile() as spooled:
        _Writer(document, [], text, about.writing_system, notes).write(spooled)
        write_with_spooled(_as_bytes(document), spooled, file)


def _as_bytes(document: Document) -> bytes:
    return DECLARATION.encode() + etree.tostring(document.root.getroottree(), encoding="utf-8") + b"\n"


def _empty(text: TextRecord) -> Element:
    root = etree.Element(ROOT, AUTHOR="", DATE="2000-01-01T00:00:00Z", FORMAT="3.0", VERSION="3.0", nsmap={"xsi": _XSI})
    root.set(f"{{{_XSI}}}noNamespaceSchemaLocation", "http://www.mpi.nl/tools/elan/EAFv3.0.xsd")
    header = add(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    for media in text.media:
        given = {"RELATIVE_MEDIA_URL": media.relative_url, "TIME_ORIGIN": str(media.time_origin or "")}
        media_type = media.media_type or mimetypes.guess_type(media.url)[0] or "unknown"
        attributes = {name: value for name, value in given.items() if value}
        add(header, "MEDIA_DESCRIPTOR", MEDIA_URL=media.url, MIME_TYPE=media_type, **attributes)
    add(header, "PROPERTY", text.title, NAME=TITLE_PROPERTY)
    add(root, "TIME_ORDER")
    return root


class _Writer:
    def __init__(
        self,
        document: Document,
        voices: list[SpeakerTiers],
        text: TextRecord,
        writing: WritingSystem,
        notes: ExportNotes,
    ) -> None:
        self.editor, self.text, self.writing, self.notes = Editor(document), text, writing, notes
        self.tiers = Tiers(self.editor, text)
        self.lines = [line_tiers(document, voice) for voice in voices]
        self._new_voices: dict[str, list[LineTiers]] = {}
        self._latest = 0

    def write(self, spooled: IO[bytes] | None = None) -> None:
        places = {
            each.id: (each, lines, utterance_of(each, lines, self.writing))
            for lines in self.lines
            for each in lines.voice.anchor.annotations
        }
        habits = Habits.of((word.cells, word.record) for *_place, earlier in places.values() for word in earlier.words)
        for number, sentence in enumerate(self.text.sentences, 1):
            if spooled and not number % _SENTENCES_IN_MEMORY:
                spool(self.editor.document.tiers, spooled)
            if sentence.is_untouched:
                continue
            is_known = sentence.place in places
            annotation, lines, earlier = places.pop(sentence.place) if is_known else self._new_sentence(sentence)
            self._latest = max(self._latest, annotation.timed().end or 0)
            self._write_lines(sentence, annotation, lines, earlier)
            self._write_translations(sentence, annotation, lines.voice)
            words = WordWriter(annotation, lines, self.tiers, self.writing, habits)
            if words.write(sentence, earlier):
                for word, values in words.dropped:
                    self.notes.dropped(self.text, number, word, values)
                back = utterance_of(annotation, lines, self.writing)
                self.notes.compare(self.text, number, back.text, [word.record for word in back.words])
        self.tiers.note_roles(lines.voice for lines in self.lines)
        self.editor.finish()

    def _new_sentence(self, sentence: SentenceRecord) -> tuple[Annotation, LineTiers, Utterance]:
        start = self._latest if sentence.start is None else sentence.start
        end = sentence.end if sentence.end is not None and sentence.end > start else start + _UNTIMED
        # The annotations of one tier may not overlap.
        voices = self._new_voices.setdefault(sentence.speaker, [])
        lines = next((each for each in voices if (each.voice.anchor.annotations[-1].end or 0) <= start), None)
        if not lines:
            tier = self.tiers.for_sentences(sentence.speaker)
            voices.append(lines := LineTiers(SpeakerTiers(tier, {"sentence": tier})))
            self.lines.append(lines)
        voice = lines.voice
        annotation = self.editor.new_timed(voice.anchor, sentence.text, start, end)
        if sentence.id:
            self.editor.put(annotation, self.tiers.with_role(voice, "id", voice.anchor), sentence.id)
        return annotation, lines, utterance_of(annotation, lines, self.writing)

    def _write_lines(
        self, sentence: SentenceRecord, annotation: Annotation, lines: LineTiers, earlier: Utterance
    ) -> None:
        if (tier := lines.voice.roles.get("sentence")) and earlier.text != sentence.text and not sentence.keeps_wording:
            written = " ".join(each.value for each in annotation.on(tier))
            new = mended(written, earlier.text, sentence.text) if written.strip("* ") else sentence.text
            self.editor.put(annotation, tier, new)
        for line, value in sentence.lines.items():
            if line != FLAG and (value or line in lines.of_sentences):
                tier = self.tiers.of_sentences(lines, line)
                if not is_read_only(line, tier):
                    self.editor.put(annotation, tier, value)

    def _write_translations(self, sentence: SentenceRecord, annotation: Annotation, voice: SpeakerTiers) -> None:
        earlier = translations_of(annotation, voice)
        tiers = {self.tiers.labels.get(tier, tier.name): tier for tier in voice.translations}
        for label, translation in sentence.translations.items():
            if translation.split() != earlier.get(label, "").split():
                tier = tiers.get(label) or (None if label else voice.roles.get("translation"))
                self.editor.put(annotation, tier or self.tiers.for_translation(voice, label), translation)
