"""Write FLExText as FLEx's importer (BIRDInterlinearImporter.cs) needs it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import BinaryIO

from lxml import etree

from lexicon.analysis import AFFIX_SIGN, UNKNOWN, Kind, unescape
from lexicon.formats.flextext.lines import OWN
from lexicon.formats.flextext.reader import word_record
from lexicon.formats.morphs import ListedMorph, listed_morphs
from lexicon.formats.records import About, Record
from lexicon.formats.xml_files import DECLARATION, Element, add, serialized
from lexicon.writing_systems import WritingSystem


def write_flextext(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    """One text, with a paragraph for each analysis."""
    vernacular, gloss_tag = about.language_tag, about.gloss_tag
    outside = etree.Element("interlinear-text")
    title = add(outside, "item", about.name, type="title", lang=gloss_tag)
    file.write(f'{DECLARATION}<document version="2">\n<interlinear-text>\n{serialized(title)}\n<paragraphs>\n'.encode())
    for record in records:
        paragraph = etree.Element("paragraph")
        phrase = add(add(paragraph, "phrases"), "phrase")
        _add_items(phrase, vernacular, {"txt": record.text})
        words = add(phrase, "words")
        if record.is_sentence:
            _add_tokens(words, record.text, about.writing_system, vernacular)
            _add_items(phrase, gloss_tag, {"gls": record.translation, f"{OWN}kind": "sentence", f"{OWN}id": record.id})
            _add_items(phrase, vernacular, {f"{OWN}analysis": record.analysis if record.is_gold else ""})
        else:
            _add_word(words, record, vernacular, gloss_tag)
        etree.indent(paragraph)
        file.write(f"{serialized(paragraph)}\n".encode())
    languages = add(outside, "languages")
    add(languages, "language", lang=vernacular, vernacular="true")
    if vernacular != gloss_tag:
        add(languages, "language", lang=gloss_tag)
    file.write(f"</paragraphs>\n{serialized(languages)}\n</interlinear-text>\n</document>\n".encode())


def _add_word(words: Element, record: Record, vernacular: str, gloss_tag: str) -> Element:
    word = add(words, "word")
    _add_items(word, vernacular, {"txt": record.text})
    gloss = record.gloss
    if record.is_gold:
        morphemes = add(word, "morphemes", analysisStatus="humanApproved")
        for piece in listed_morphs(record):
            morph, form = add(morphemes, "morph", type=_morph_type(piece)), _with_markers(piece)
            _add_items(morph, vernacular, {"txt": form, "cf": form})
            _add_items(morph, gloss_tag, {"gls": "" if piece.gloss == UNKNOWN else piece.gloss})
        # FLEx drops the morphs of a new word that has no gloss of its own.
        gloss = gloss or unescape(record.morph_gloss) or UNKNOWN
    _add_items(word, gloss_tag, {"gls": gloss, "pos": record.pos, f"{OWN}id": record.id})
    if record.is_gold and (read_back := word_record(word)):
        for name in ("analysis", "root", "morph_gloss", "gloss"):
            if getattr(read_back, name) != getattr(record, name):
                add(word, "item", getattr(record, name), type=OWN + name.replace("_", "-"), lang=vernacular)
    return word


def _add_items(parent: Element, language: str, items: dict[str, str]) -> None:
    for item_type, value in items.items():
        if value:
            add(parent, "item", value, type=item_type, lang=language)


def _add_tokens(words: Element, sentence: str, system: WritingSystem, vernacular: str) -> None:
    position = 0
    for start, end in [*system.word_spans(sentence), (len(sentence), len(sentence))]:
        for name, text in (("punct", sentence[position:start].strip()), ("txt", sentence[start:end])):
            if text:
                _add_items(add(words, "word"), vernacular, {name: text})
        position = end


def _with_markers(piece: ListedMorph) -> str:
    """FLEx finds an entry by its form with its type's markers, and it has no type for a reduplicant."""
    if piece.kind == Kind.REDUPLICANT:
        piece = replace(piece, before=piece.before and AFFIX_SIGN, after=piece.after and AFFIX_SIGN)
    return str(piece)


def _morph_type(piece: ListedMorph) -> str:
    if piece.kind == Kind.CLITIC:
        return "enclitic" if piece.before else "proclitic"
    if piece.kind == Kind.REDUPLICANT:
        return "suffix" if piece.before else "prefix"
    return str(piece.kind)
