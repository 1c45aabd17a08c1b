"""Open a file as whole texts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

from lexicon.formats.cldf.data_set import EXAMPLES
from lexicon.formats.elan.reader import ElanSource
from lexicon.formats.flextext.reader import FlexTextSource
from lexicon.formats.flextext.text_writer import originals
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.interlinear.roles import UNREAD, role_of
from lexicon.formats.interlinear.sources import InterlinearSource
from lexicon.formats.plain_text.prose import ProseSource
from lexicon.formats.plain_text.reader import WordListSource
from lexicon.formats.reading import FORMATS, open_source
from lexicon.formats.records import FormatError, ReadOptions, Record, Source
from lexicon.formats.tables.reader import KeyedSource, TableSource
from lexicon.formats.tables.sentences import SentenceTable, lacks_header
from lexicon.formats.xml_files import serialized
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

TEXT_FORMATS = {
    name: title
    for name, title in FORMATS.items()
    if name not in ("lift", "toolbox", "words", "sigmorphon", "morfessor")
}
_LINES = ("sentence", "word", "analysis", "morph_gloss", "translation")
_LISTED = 20


@dataclass
class TextFile:
    """An opened file: what was chosen or guessed about it, and its texts."""

    source: InterlinearSource
    options: ReadOptions

    def __post_init__(self) -> None:
        source = self.source
        self.format, self.encoding, self.encoding_is_guess = source.format, source.encoding, source.encoding_is_guess
        self.columns, self.mapping = source.columns, source.mapping
        self.warnings = source.warnings  # complete once `texts` has been read to its end

    @property
    def progress(self) -> float:
        return self.source.progress

    @property
    def writing_system(self) -> WritingSystem:
        return self.source.writing_system

    @property
    def guessed_writing_system(self) -> WritingSystem:
        return self.source.guessed_writing_system

    def texts(self, *, as_written: bool = False) -> Iterator[TextRecord]:
        """With `as_written`, no analysis is held back, and lines that match token for token are taken as they stand."""
        self.source.as_written = as_written
        texts, kept = self.source.texts(), dict(enumerate(self._originals()))
        self._warn_of_held_back()
        if not any(text.sentences for text in texts):
            raise FormatError(_("%(name)s holds no sentence.") % {"name": self.source.name})
        left_out = {key: each for key, each in self.options.mapping.items() if not each or role_of(key) == UNREAD}
        for number, text in enumerate(texts):
            if text.sentences:
                original = text.original or kept.get(number, "")
                yield replace(text, original=original, mapping=left_out | dict(self.mapping), encoding=self.encoding)

    def _originals(self) -> Iterable[str]:
        if isinstance(self.source, ElanSource) and self.format == "elan":
            return [serialized(self.source.document.root)]
        return originals(self.source.text) if isinstance(self.source, FlexTextSource) else []

    def _warn_of_held_back(self) -> None:
        for each in self.source.held_back[:_LISTED]:
            message = _("Line %(line)d: “%(analysis)s” is not taken as the analysis of “%(word)s”. %(reason)s")
            self.warnings.append(
                message % {name: getattr(each, name) for name in ("line", "analysis", "word", "reason")}
            )
        if self.source.held_back_count > _LISTED:
            self.warnings.append(
                _("Analyses that are not taken, in all: %(count)d.") % {"count": self.source.held_back_count}
            )


def open_texts(path: Path, options: ReadOptions, name: str = "") -> TextFile:
    """`name` is the user's name for the file, where `path` is a temporary copy."""
    options = replace(options, sentences=False)
    # A dictionary's reader does not know a text's roles. Of a table, it only has to find the header.
    plain = replace(options, mapping={key: each for key, each in options.mapping.items() if key in _LINES})
    source = open_source(path, plain, name)

    def reopened(**choices: Any) -> Any:
        return open_source(path, replace(options, **choices), name)

    if isinstance(source, TableSource) and not options.format and lacks_header(source):
        source = reopened(format="headerless", mapping={})
    if isinstance(source, KeyedSource | SentenceTable):
        table = source.table if isinstance(source, SentenceTable) else source
        return TextFile(SentenceTable(table, options), options)
    if source.format in ("text", "words", "morfessor", "sigmorphon"):
        return TextFile(ProseSource(reopened(format="text")), options)
    if source.format == "cldf" and EXAMPLES in source.parts:
        return TextFile(reopened(part=EXAMPLES), options)
    if source.format == "toolbox" and "lx" not in source.columns and not options.format:
        return TextFile(reopened(format="toolbox-text"), options)
    if not isinstance(source, InterlinearSource):
        message = _("%(name)s is a dictionary, and not a text. Load it as one; its examples can then be made a text.")
        raise FormatError(message % {"name": name or path.name})
    return TextFile(source if plain == options else reopened(), options)


def holds_text(path: Path, name: str, when_unsure: bool) -> bool:
    """Or else a dictionary. A list of short lines, or a table of unknown columns, may be either."""
    try:
        return _is_text(open_source(path, ReadOptions(), name), when_unsure)
    except FormatError:
        return when_unsure


def _is_text(source: Source, when_unsure: bool) -> bool:
    if isinstance(source, InterlinearSource):
        # A word list that was exported as FLExText or CoNLL-U has entries where a text has sentences.
        return not any(isinstance(part, Record) for part in islice(source.sentences(), 2))
    if isinstance(source, KeyedSource) and "word" not in source.mapping:
        is_named = "sentence" in source.mapping or lacks_header(source)
        return when_unsure or is_named or _has_phrases(SentenceTable(source, ReadOptions()), "sentence")
    return not source.lists_entries or (source.format == "words" and when_unsure)


def may_be_text(source: Source) -> bool:
    """Whether a file that was read for its words may have sentences to keep."""
    if isinstance(source, WordListSource):
        return not source.has_counts and any(len(line.split()) > 1 for _number, line in source.text.sample())
    if isinstance(source, KeyedSource):
        return "word" not in source.mapping or _has_phrases(source, "word")
    return not source.lists_entries or (source.format == "cldf" and EXAMPLES in source.parts)


def _has_phrases(source: Source, role: str) -> bool:
    values = source.samples.get(source.mapping.get(role, ""), [])
    return sum(len(value.split()) > 1 for value in values) * 2 > len(values)
