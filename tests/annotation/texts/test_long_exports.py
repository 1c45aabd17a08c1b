"""An export holds only a batch of sentences, and a paragraph of FLExText, at a time."""

import io
import tempfile

from lxml import etree

from annotation.models import spooling
from annotation.models.bulk import BATCH
from annotation.models.spooling import Spooled
from annotation.models.text_records import text_record
from annotation.transfer.text_exports import export_texts, texts_of
from tests.cast import fresh
from tests.text_cast import GLOSSED, load_text, text_of, token_of


def test_sequences_that_share_a_file_each_read_as_their_list():
    lists = [list(range(2 * BATCH + 3)), [], list("abc")]
    with tempfile.TemporaryFile() as file:
        spooled = [Spooled(iter(each), file, lambda item: item) for each in lists]
        for one, given in zip(spooled, lists, strict=True):
            assert (list(one), list(one), len(one)) == (given, given, len(given))
            assert (one[1:600], one[-1:]) == (given[1:600], given[-1:])
        assert (spooled[0][BATCH], spooled[0][0], spooled[2][-1]) == (BATCH, 0, "c")


def test_sentences_come_back_from_the_file_as_they_went(empty, monkeypatch):
    monkeypatch.setattr(spooling, "BATCH", 1)
    monkeypatch.setattr(spooling, "batches", lambda items: ([each] for each in items))
    load_text(empty, GLOSSED)
    token_of(empty, 1, "sapah").sentence.tokens.update(lines={"note": "ŋ"}, morphs=[["sapah", "house", {"pos": "n"}]])
    with tempfile.TemporaryFile() as file:
        assert list(text_record(text_of(empty), spool=file).sentences) == text_record(text_of(empty)).sentences


def test_flextext_written_in_pieces_is_one_evenly_indented_document(empty):
    sentences = [[f"{word} wada.", f"{word} sapah.", f"{word} madis."] for word in ("Laqi", "Tama")]
    for number, lines in enumerate(sentences):
        load_text(empty, "\n\n".join(lines).encode(), f"story-{number}.txt")
    export_texts(fresh(empty), list(texts_of(empty)), "flextext", file := io.BytesIO())
    document = etree.fromstring(file.getvalue())
    assert [text.xpath("paragraphs/*/*/phrase/item[@type='txt']/text()") for text in document] == sentences
    written = etree.tostring(document)
    etree.indent(document)
    assert etree.tostring(document) == written
