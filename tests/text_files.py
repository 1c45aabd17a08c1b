"""Texts in and out of files, for the tests."""

import io
import tempfile
from dataclasses import replace
from pathlib import Path

from lexicon.formats.interlinear.export_notes import ExportNotes
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.interlinear.tokens import tokens_of
from lexicon.formats.records import About, ReadOptions
from lexicon.formats.text_reading import open_texts
from lexicon.formats.text_writing import TEXT_WRITERS
from lexicon.writing_systems import WritingSystem


def read(content, name="text", **options):
    """The opened file, and its texts."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        file = open_texts(path, ReadOptions(**options))
        return file, list(file.texts())


def read_text(content, name="text", **options):
    [text] = read(content, name, **options)[1]
    return text


def written(format, *texts, notes=None, **about):
    file = io.BytesIO()
    TEXT_WRITERS[format].write(iter(texts), About("Test", **about), file, notes or ExportNotes())
    return file.getvalue()


def sentence(text, morphs="", glosses="", translation="", **more):
    """The lines have a token for each word, and _ where it has none."""
    cells = [iter("" if cell == "_" else cell for cell in line.split()) for line in (morphs, glosses)]
    tokens = tuple(
        replace(token, analysis=next(cells[0], ""), morph_gloss=next(cells[1], "")) if token.is_word else token
        for token in tokens_of(text, WritingSystem())
    )
    return SentenceRecord(tokens, **{"translations": {"": translation} if translation else {}} | more)


def words(*sentences):
    return [(each.text, each.analysis, each.morph_gloss) for one in sentences for each in one.tokens if each.is_word]


def with_sentence(text, number, new):
    """The text as it is after that sentence was edited."""
    old = text.sentences[number]
    edited = replace(old, tokens=new.tokens, translations=new.translations or old.translations)
    return replace(text, sentences=[edited if each is old else each for each in text.sentences])
