"""The formats that texts can be exported in."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from lexicon.formats.cldf.text_writer import write_cldf
from lexicon.formats.conllu.text_writer import write_conllu
from lexicon.formats.elan.writer import write_elan
from lexicon.formats.flextext.text_writer import write_flextext
from lexicon.formats.interlinear.export_notes import Content, ExportNotes
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.records import About
from lexicon.formats.toolbox.sigmorphon_writer import write_sigmorphon
from lexicon.formats.toolbox.text_writer import write_toolbox
from lexicon.messages import gettext_noop

_TEXT = "text/plain; charset=utf-8"


@dataclass(frozen=True)
class TextWriter:
    title: str  # translated when it is shown
    extension: str  # with no dot
    media_type: str
    writer: Callable[[Iterable[TextRecord], About, BinaryIO, ExportNotes], None]
    lacks: frozenset[Content] = frozenset({Content.FLAG})  # what it has no place for
    gives_back: str = ""  # the format whose texts it writes into the files that they came as
    holds_one_text: bool = False

    def write(self, texts: Iterable[TextRecord], about: About, file: BinaryIO, notes: ExportNotes) -> None:
        def counted() -> Iterator[TextRecord]:
            for text in texts:
                notes.leave_out(text, self.lacks)
                yield text

        self.writer(counted(), about, file, notes)


_ONLY_SENTENCES = frozenset(Content) - {
    Content.TITLE, Content.SPEAKER, Content.TIME, Content.SECOND_TRANSLATION, Content.LITERAL, Content.NOTE
}  # fmt: skip
_UNKNOWN_LINES = frozenset({Content.FLAG, Content.OTHER})
TEXT_WRITERS = {
    "flextext": TextWriter(
        gettext_noop("FLExText"), "flextext", "application/xml", write_flextext, _UNKNOWN_LINES, "flextext"
    ),
    "elan": TextWriter(
        gettext_noop("ELAN"), "eaf", "application/xml", write_elan, gives_back="elan", holds_one_text=True
    ),
    "toolbox": TextWriter(
        gettext_noop("Toolbox interlinear text"), "txt", _TEXT, write_toolbox, gives_back="toolbox-text"
    ),
    "conllu": TextWriter(
        gettext_noop("CoNLL-U"), "conllu", _TEXT, write_conllu, _UNKNOWN_LINES | {Content.SECOND_MEDIA}
    ),
    "cldf": TextWriter(gettext_noop("CLDF examples"), "zip", "application/zip", write_cldf, _ONLY_SENTENCES),
    "sigmorphon": TextWriter(
        gettext_noop("SIGMORPHON 2023 glossed text"), "txt", _TEXT, write_sigmorphon, frozenset(Content)
    ),
}
