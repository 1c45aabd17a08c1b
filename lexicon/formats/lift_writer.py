"""Write LIFT 0.13: each entry as it came, or newly made, with its analyses in fields of their own."""

import re
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from lxml import etree

from lexicon.formats.entries import edits, entries, joined
from lexicon.formats.lift import OWN, Frame, slots_of, value_of
from lexicon.formats.records import About, Record
from lexicon.formats.xml_files import DECLARATION, Element, add, allowed, parse, serialized

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_REWRITTEN = re.compile(rf"{OWN}(analysis|morph-gloss|proposal|edited)")
_DECLARED = {
    "analysis": "The gold analysis, in Leipzig signs.",
    "analysis-root": "The root of the gold analysis.",
    "morph-gloss": "A gloss for each morph of the gold analysis.",
    "proposal": "An analysis that is not gold.",
}


def write_lift(records: Iterable[Record], about: About, file: BinaryIO) -> None:
    came_from_lift = about.source_format == "lift"
    frame = Frame.parse(about.frame if came_from_lift else "")
    frame.writing_system = frame.writing_system or about.language_code or "und"
    file.write(f'{DECLARATION}<lift version="0.13" producer="morphapp">\n{_header(frame)}\n'.encode())
    for group in entries(records):
        record = group[0]
        entry = _given_back(record, frame) if came_from_lift and record.original else _made(record, frame)
        _add_analyses(entry, group, frame)
        file.write(f"{serialized(entry)}\n".encode())
    for kept in frame.kept:
        file.write(f"{kept}\n".encode())
    file.write(b"</lift>\n")


def _header(frame: Frame) -> str:
    header = parse(frame.header or "<header/>")
    fields = header.find("fields")
    fields = add(header, "fields") if fields is None else fields
    declared = {field.get("tag") for field in fields.iterchildren("field")}
    for name, description in _DECLARED.items():
        if OWN + name not in declared:
            _add_form(add(fields, "field", tag=OWN + name), "en", description)
    return serialized(header)


def _given_back(record: Record, frame: Frame) -> Element:
    entry = parse(record.original)
    for field in entry.findall("field"):
        if _REWRITTEN.match(field.get("type", "")):
            entry.remove(field)
    slots = slots_of(entry, frame)
    mapped = {"word" if name == "sentence" else name: slots[column] for name, column in frame.mapping.items()}
    as_loaded = {name: joined(map(value_of, found)) for name, found in mapped.items()}
    texts = [joined(map(value_of, found)) for found in slots.values()]
    for name, value in edits(record, as_loaded, texts).items():
        found = mapped.get(name, [])
        if len(found) != 1:
            # Which sense was meant cannot be told, so the senses stay as they are.
            _add_field(entry, f"edited-{name}", frame.meaning_language, value)
        elif (text := found[0].find("text")) is not None:
            text.clear()
            text.text = allowed(value)
        else:
            found[0].set("value", allowed(value))
    return entry


def _made(record: Record, frame: Frame) -> Element:
    vernacular, meaning = frame.writing_system, frame.meaning_language
    entry = etree.Element("entry", {"id": allowed(record.id)} if record.id else {})
    if _UUID.fullmatch(record.id):
        entry.set("guid", record.id)
    is_numbered = bool(re.fullmatch("[1-9][0-9]{0,8}", record.homograph))
    if is_numbered:
        entry.set("order", record.homograph)
    _add_form(add(entry, "lexical-unit"), vernacular, record.text)
    if morph_type := "phrase" if record.is_sentence else record.affix_type:
        add(entry, "trait", name="morph-type", value=morph_type)
    if record.is_sentence:
        add(entry, "trait", name=f"{OWN}kind", value="sentence")
    if record.variant:
        _add_form(add(entry, "variant"), vernacular, record.variant)
    if record.gloss or record.pos or record.example or record.translation:
        sense = add(entry, "sense")
        if record.pos:
            add(sense, "grammatical-info", value=record.pos)
        if record.gloss:
            add(add(sense, "gloss", lang=meaning), "text", record.gloss)
        if record.example or record.translation:
            example = add(sense, "example")
            if record.example:
                _add_form(example, vernacular, record.example)
            if record.translation:
                _add_form(add(example, "translation"), meaning, record.translation)
    if not record.is_gold:
        _add_field(entry, "root", vernacular, record.root)
    _add_field(entry, "homograph", meaning, "" if is_numbered else record.homograph)
    _add_field(entry, "frequency", meaning, "" if record.frequency is None else str(record.frequency))
    for column, value in record.extra.items():
        _add_field(entry, f"column-{column}", meaning, value)
    etree.indent(entry)
    return entry


def _add_analyses(entry: Element, group: Sequence[Record], frame: Frame) -> None:
    """LIFT allows one field of each type, so further analyses are numbered."""
    for number, record in enumerate((record for record in group if record.is_gold), 1):
        suffix = f"-{number}" if number > 1 else ""
        _add_field(entry, f"analysis{suffix}", frame.writing_system, record.analysis)
        _add_field(entry, f"analysis-root{suffix}", frame.writing_system, record.root)
        _add_field(entry, f"morph-gloss{suffix}", frame.meaning_language, record.morph_gloss)
    proposals = joined(record.analysis for record in group if not record.is_gold)
    _add_field(entry, "proposal", frame.writing_system, proposals)


def _add_field(entry: Element, name: str, language: str, value: str) -> None:
    if value:
        field = add(entry, "field", type=OWN + name)
        field.tail = "\n"
        _add_form(field, language, value)


def _add_form(parent: Element, language: str, text: str) -> None:
    add(add(parent, "form", lang=language), "text", text)
